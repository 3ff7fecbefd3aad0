//! TRN reports.

use countersign::kernel::ids::ReportId;
use countersign::platform::listing::{ListQuery, Paged};
use countersign::verification::trn::{
    self, TrnCorrections, TrnDecided, TrnDecision, TrnQuestion, TrnRow, TrnView, Validated,
};

use super::server_functions;

server_functions! {
    read "list_trn_reports" fn list_trn_reports(query: ListQuery) -> Paged<TrnRow> = trn::list_trn_reports(query);
    read "view_trn_report" fn view_trn_report(id: ReportId) -> TrnView = trn::view_trn_report(id);
    write "validate_trn" fn validate_trn(question: TrnQuestion) -> Validated = trn::validate_trn(question);
    write "validate_typed_trn" fn validate_typed_trn(question: TrnQuestion, typed: TrnCorrections) -> Validated
        = trn::validate_typed_trn(question, typed);
    write "decide_trn_report" fn decide_trn_report(decision: TrnDecision) -> TrnDecided
        = trn::decide_trn_report(decision);
    write "delete_trn_report" fn delete_trn_report(id: ReportId) -> () = trn::delete_trn_report(id);
}
