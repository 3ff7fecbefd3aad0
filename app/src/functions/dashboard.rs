//! The dashboard's figures.

use countersign::console::attention::{self, Attention};
use countersign::console::dashboard::{self, DateRange, Drilldown, Summary};
use countersign::console::insights::{self, InsightRow, Insights};
use countersign::console::period_report::{self, PeriodReport, PeriodRow};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    read "dashboard_summary" fn dashboard_summary() -> Summary = dashboard::dashboard_summary();
    read "dashboard_category" fn dashboard_category(document_type: String, category: String, dates: DateRange) -> Drilldown
        = dashboard::dashboard_category(document_type, category, dates);
    read "view_attention" fn view_attention() -> Attention = attention::view_attention();
    read "view_period_report" fn view_period_report(query: ListQuery) -> PeriodReport = period_report::view_period_report(query);
    read "list_period_rows" fn list_period_rows(query: ListQuery) -> Paged<PeriodRow> = period_report::list_period_rows(query);
    read "view_insights" fn view_insights(query: ListQuery) -> Insights = insights::view_insights(query);
    read "list_insight_rows" fn list_insight_rows(query: ListQuery) -> Paged<InsightRow> = insights::list_insight_rows(query);
}
