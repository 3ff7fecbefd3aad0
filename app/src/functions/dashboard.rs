//! The dashboard's figures.

use countersign::console::dashboard::{self, DateRange, Drilldown, Summary};
use countersign::console::insights::{self, InsightRow, Insights};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    "dashboard_summary" fn dashboard_summary() -> Summary = dashboard::dashboard_summary();
    "dashboard_category" fn dashboard_category(document_type: String, category: String, dates: DateRange) -> Drilldown
        = dashboard::dashboard_category(document_type, category, dates);
    "view_insights" fn view_insights(query: ListQuery) -> Insights = insights::view_insights(query);
    "list_insight_rows" fn list_insight_rows(query: ListQuery) -> Paged<InsightRow> = insights::list_insight_rows(query);
}
