//! The addresses of the pages that other pages link to. The routes themselves are listed in the
//! `mod.rs` of each area under `pages`.

use countersign::journeys::meetings::MeetingRow;
use countersign::kernel::ids::{
    AuthenticationId, FlowId, HitId, IdentityId, ImportId, Prefixed, RecoveryId, ReportId,
    RequestId, SubjectId, TenantId,
};
use countersign::verification::records::{RequestOutcome, SubjectKind};

pub const REQUESTS: &str = "/identity/requests";
pub const BULK_REQUESTS: &str = "/identity/requests/bulk";
pub const NEW_REQUEST: &str = "/identity/requests/new";
pub const FLOWS: &str = "/settings/flows";
pub const NEW_FLOW: &str = "/settings/flows/new";
pub const REPORTS: &str = "/identity/results";
pub const TRN_REPORTS: &str = "/identity/trn/results";
pub const PROOFS: &str = "/identity/proofs";
pub const AUTHENTICATIONS: &str = "/identity/authentications";
pub const MEETINGS: &str = "/identity/meetings";
pub const RECOVERIES: &str = "/identity/recovery";
pub const IDENTITIES: &str = "/identities";
pub const NEW_IDENTITY: &str = "/identities/new";
/// A customer's page is under it, by the id of anything of theirs.
pub const CUSTOMERS: &str = "/customers";
pub const IMPORTS: &str = "/imports";
pub const PERIOD_REPORT: &str = "/insights/report";
pub const SETTINGS: &str = "/settings";
pub const FEATURES: &str = "/settings/features";
pub const HEALTH: &str = "/settings/health";
pub const WEBHOOKS: &str = "/settings/webhooks";
pub const HITS: &str = "/screening";
pub const WATCHLISTS: &str = "/settings/watchlists";
pub const QUEUE: &str = "/queue";
pub const EVENTS: &str = "/events";
pub const EVENT_RETENTION: &str = "/events/retention";
pub const REVIEW_POLICY: &str = "/settings/review";
pub const REJECTION_REASONS: &str = "/settings/review/reasons";
pub const RULES: &str = "/settings/review/rules";
pub const NEW_RULE: &str = "/settings/review/rules/new";
pub const REGISTERS: &str = "/settings/registers";
pub const TENANTS: &str = "/settings/tenants";
pub const SAVED_VIEWS: &str = "/views";
/// The customer's own page. Its cookie reaches the pages under it too.
pub const CUSTOMER_HOME: &str = "/me";
pub const RECOVER: &str = "/recover";

pub fn request(id: RequestId) -> String {
    format!("{REQUESTS}/{id}")
}

/// The form for a new request, filled in for one of the merchant's identities.
pub fn new_request_for(identity: IdentityId) -> String {
    format!("{NEW_REQUEST}?identityId={identity}")
}

/// The list, filtered to one outcome.
pub fn requests_with_outcome(outcome: RequestOutcome) -> String {
    format!("{REQUESTS}?outcome={outcome}")
}

pub fn flow(id: FlowId) -> String {
    format!("{FLOWS}/{id}")
}

pub fn report(id: ReportId) -> String {
    format!("/identity/report/{id}/details")
}

pub fn report_merge(id: ReportId) -> String {
    format!("/identity/report/{id}/merge")
}

pub fn trn_report(id: ReportId) -> String {
    format!("/identity/trn/report/{id}/details")
}

pub fn proof(id: ReportId) -> String {
    format!("{PROOFS}/{id}")
}

/// Where a merchant enters the company of an in-person request.
pub fn request_company(id: RequestId) -> String {
    format!("{}/company", request(id))
}

pub fn authentication(id: AuthenticationId) -> String {
    format!("{AUTHENTICATIONS}/{id}")
}

pub fn meeting(meeting: &MeetingRow) -> String {
    format!("{MEETINGS}/{}", meeting.meeting_id)
}

pub fn recovery(id: RecoveryId) -> String {
    format!("{RECOVERIES}/{id}")
}

pub fn identity(id: IdentityId) -> String {
    format!("{IDENTITIES}/{}", id.prefixed())
}

/// The page of the customer whom a request, a report, a hit or any other record is about.
pub fn customer(id: impl std::fmt::Display) -> String {
    format!("{CUSTOMERS}/{id}")
}

pub fn evidence(customer: SubjectId) -> String {
    format!("/api/v1/customers/{customer}/evidence")
}

pub fn customer_import(id: ImportId) -> String {
    format!("{IMPORTS}/{id}")
}

pub fn identity_privacy(id: IdentityId) -> String {
    format!("{}/privacy", identity(id))
}

pub fn hit(id: HitId) -> String {
    format!("{HITS}/{}", id.prefixed())
}

/// The page on which a case, or anything else that a search finds, is handled.
pub fn subject(kind: SubjectKind, id: SubjectId) -> String {
    let id = id.uuid();
    match kind {
        SubjectKind::Id => report(id.into()),
        SubjectKind::Trn => trn_report(id.into()),
        SubjectKind::Address
        | SubjectKind::Income
        | SubjectKind::Qualification
        | SubjectKind::Reference
        | SubjectKind::Company => proof(id.into()),
        SubjectKind::Hit => hit(id.into()),
        SubjectKind::Recovery => recovery(id.into()),
        SubjectKind::Request => request(id.into()),
        SubjectKind::Identity => identity(id.into()),
    }
}

pub fn register_import(id: ImportId) -> String {
    format!("{REGISTERS}/imports/{id}")
}

pub fn tenant(id: TenantId) -> String {
    format!("{TENANTS}/{id}")
}

pub fn team(tenant: TenantId) -> String {
    format!("/settings/team?tenant={tenant}")
}
