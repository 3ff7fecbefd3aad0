//! Results, and the decisions on them.

use countersign::console::casework;
use countersign::kernel::ids::ReportId;
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::reports::{
    self, Checked, Decided, Decision, MergePreview, MergeRequest, Merged, Overturning, Rejection,
    ReportCheck, ReportReview, ReportRow, ReportView,
};

use super::server_functions;

server_functions! {
    read "list_reports" fn list_reports(query: ListQuery) -> Paged<ReportRow> = reports::list_reports(query);
    read "view_report" fn view_report(id: ReportId) -> ReportView = reports::view_report(id);
    read "review_report" fn review_report(id: ReportId) -> ReportReview = reports::review_report(id);
    write "decide_report" fn decide_report(decision: Decision) -> Decided = casework::decide_any_report(decision);
    write "reject_in_words" fn reject_in_words(id: ReportId, rejection: Rejection) -> Decided = reports::reject_in_words(id, rejection);
    read "check_report" fn check_report(id: ReportId, typed: ReportCheck) -> Checked = reports::check_report(id, typed);
    write "overturn_report" fn overturn_report(id: ReportId, input: Overturning) -> () = casework::overturn_any_report(id, input);
    write "delete_report" fn delete_report(id: ReportId) -> () = casework::delete_any_report(id);
    write "analyse_report" fn analyse_report(id: ReportId) -> () = casework::analyse_any_report(id);
    read "preview_merge" fn preview_merge(order: MergeRequest) -> MergePreview = reports::preview_merge(order);
    write "merge_reports" fn merge_reports(order: MergeRequest) -> Merged = reports::merge_reports(order);
}
