//! The dashboard's figures.

use countersign::dashboard::{self, DateRange, Drilldown, Summary};

use super::server_functions;

server_functions! {
    "dashboard_summary" fn dashboard_summary() -> Summary = dashboard::dashboard_summary();
    "dashboard_category" fn dashboard_category(document_type: String, category: String, dates: DateRange) -> Drilldown
        = dashboard::dashboard_category(document_type, category, dates);
}
