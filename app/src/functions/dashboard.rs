//! The dashboard's figures.

use countersign::console::dashboard::{self, DateRange, Drilldown, Summary};
use countersign::console::insights::{self, InsightRow, Insights};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    read "dashboard_summary" fn dashboard_summary() -> Summary = dashboard::dashboard_summary();
    read "dashboard_category" fn dashboard_category(document_type: String, category: String, dates: DateRange) -> Drilldown
        = dashboard::dashboard_category(document_type, category, dates);
    read "view_insights" fn view_insights(query: ListQuery) -> Insights = insights::view_insights(query);
    read "list_insight_rows" fn list_insight_rows(query: ListQuery) -> Paged<InsightRow> = insights::list_insight_rows(query);
}
