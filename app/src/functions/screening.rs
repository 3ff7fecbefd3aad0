//! Screening results, and the hits that wait for a person.

use countersign::kernel::ids::{HitId, IdentityId};
use countersign::people::onboarding;
use countersign::people::screening::{
    self, CaseDecision, ComplianceResult, Hit, HitDecision, Refreshed,
};
use countersign::platform::listing::{ListQuery, Paged};

use super::server_functions;

server_functions! {
    write "refresh_compliance" fn refresh_compliance(id: IdentityId) -> Refreshed = onboarding::refresh_compliance(id);
    read "list_compliance" fn list_compliance(id: IdentityId, limit: Option<u32>) -> Vec<ComplianceResult>
        = screening::list_compliance(id, limit);
    read "list_identity_hits" fn list_identity_hits(id: IdentityId) -> Vec<Hit> = screening::list_identity_hits(id);
    read "list_hits" fn list_hits(query: ListQuery) -> Paged<Hit> = screening::list_hits(query);
    read "view_hit" fn view_hit(id: HitId) -> Hit = screening::view_hit(id);
    read "list_hit_cases" fn list_hit_cases(query: ListQuery) -> Paged<Vec<Hit>> = screening::list_hit_cases(query);
    read "view_hit_case" fn view_hit_case(id: HitId) -> Vec<Hit> = screening::view_hit_case(id);
    write "decide_hits" fn decide_hits(input: CaseDecision) -> Refreshed = screening::decide_hits(input);
    write "decide_hit" fn decide_hit(id: HitId, input: HitDecision) -> Refreshed = screening::decide_hit(id, input);
}
