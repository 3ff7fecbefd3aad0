//! Account recovery.

use countersign::journeys::recovery::{
    self, CaseRow, CaseView, OriginalUser, Recovered, RecoveryDecision, RecoveryRequest,
    SignInOutcome,
};
use countersign::kernel::ids::{IdentityId, RecoveryId, ReportId};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    write "begin_recovery" fn begin_recovery(wish: RecoveryRequest) -> SignInOutcome = recovery::begin_recovery(wish);
    read "list_cases" fn list_cases(query: ListQuery) -> Paged<CaseRow> = recovery::list_cases(query);
    read "view_session" fn view_session(id: RecoveryId) -> CaseRow = recovery::view_session(id);
    read "view_case" fn view_case(id: RecoveryId) -> CaseView = recovery::view_case(id);
    read "case_of_report" fn case_of_report(report: ReportId) -> Option<RecoveryId> = recovery::case_of_report(report);
    read "view_original_user" fn view_original_user(id: IdentityId, excluded: Option<ReportId>) -> OriginalUser
        = recovery::view_original_user(id, excluded);
    write "resolve_recovery" fn resolve_recovery(order: RecoveryDecision) -> Recovered = recovery::resolve_recovery(order);
}
