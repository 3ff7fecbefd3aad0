//! Account recovery.

use countersign::journeys::recovery::{
    self, CaseRow, CaseView, OriginalUser, Recovered, RecoveryDecision, RecoveryRequest,
    SignInOutcome,
};
use countersign::kernel::ids::{IdentityId, RecoveryId, ReportId};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    "begin_recovery" fn begin_recovery(wish: RecoveryRequest) -> SignInOutcome = recovery::begin_recovery(wish);
    "list_cases" fn list_cases(query: ListQuery) -> Paged<CaseRow> = recovery::list_cases(query);
    "view_session" fn view_session(id: RecoveryId) -> CaseRow = recovery::view_session(id);
    "view_case" fn view_case(id: RecoveryId) -> CaseView = recovery::view_case(id);
    "case_of_report" fn case_of_report(report: ReportId) -> Option<RecoveryId> = recovery::case_of_report(report);
    "view_original_user" fn view_original_user(id: IdentityId, excluded: Option<ReportId>) -> OriginalUser
        = recovery::view_original_user(id, excluded);
    "resolve_recovery" fn resolve_recovery(order: RecoveryDecision) -> Recovered = recovery::resolve_recovery(order);
}
