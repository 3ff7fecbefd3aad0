//! A request in the database: making and loading it.

mod consent;
mod details;
mod evidence;
mod readdress;
mod requirements;
mod status;
mod transition;

pub use consent::ConsentRecord;
pub(crate) use details::RequestDetails;
pub(crate) use evidence::audiences;
pub use requirements::{Asked, RequestType};
pub(crate) use requirements::{Requirement, Requirements};
pub use status::{RequestStatus, RetractionCause};

use chrono::{DateTime, TimeDelta, Utc};
use sqlx::{PgConnection, Row, postgres::PgRow, types::Json};

use super::{
    Columns, Details, Index, ProofStanding, Record, Report, ReportStatus, RequestOutcome, outcome,
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{FlowId, IdentityId, ReportId, RequestId, TenantId};
use crate::kernel::language::{self, Language};
use crate::people::identities::Customer;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::SortField;
use crate::platform::listing::to_strings;
use crate::platform::messaging::MessagePurpose;
use crate::tenancy::branding::Letter;
use crate::{Actor, Error, Platform, Result, TenantScope, say};

pub const REQUEST_LINK: &str = "requests.link";
/// The furthest ahead that a link's expiry may be set, unless its flow allows more.
pub(crate) const LONGEST_LIFE: TimeDelta = TimeDelta::days(3);

words! {
    /// Who takes the pictures.
    Mode {
        Full = "full", "By link";
        InPerson = "in-person", "In person";
    }
}

pub struct Request {
    pub id: RequestId,
    pub tenant: TenantId,
    pub organisation: String,
    pub customer: Customer,
    pub identity_id: Option<IdentityId>,
    pub report_id: ReportId,
    pub promised_report_id: ReportId,
    pub mode: Mode,
    pub status: RequestStatus,
    pub details: RequestDetails,
    /// As they stood when the request was loaded, in the order of their types.
    pub proofs: Vec<ProofStanding>,
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
}

impl Record for Request {
    type Id = RequestId;
    type Details = RequestDetails;

    fn from_row(row: &PgRow, customer: Customer, details: RequestDetails) -> Result<Self> {
        let proofs: Option<Json<Vec<ProofStanding>>> = row.try_get("proofs")?;
        let mut proofs = proofs.unwrap_or_default().0;
        proofs.sort_by_key(|proof| proof.kind);
        Ok(Self {
            proofs,
            id: row.id("id")?,
            tenant: row.id("tenant_id")?,
            organisation: row.try_get("organisation")?,
            customer,
            identity_id: row.optional_id("identity_id")?,
            report_id: row.id("report_id")?,
            promised_report_id: row.id("promised_report_id")?,
            mode: row.text("mode")?.parse()?,
            status: row.text("status")?.parse()?,
            details,
            created_at: row.try_get("created_at")?,
            expires_at: row.try_get("expires_at")?,
        })
    }
}

impl Request {
    pub const BY_NAME: SortField = SortField::new("requests", "name_order");
    pub const BY_ORIGINATOR: SortField = SortField::new("requests", "originator_order");

    pub async fn lock_by_link(
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Self> {
        let found = sqlx::query!(
            "select id, tenant_id from requests where link_digest = $1",
            platform.keyring.digest(REQUEST_LINK, token)
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::NotFound(say!("link-invalid")))?;
        let scope = TenantScope::only(found.tenant_id.into());
        Self::lock(conn, platform, scope, found.id.into()).await
    }

    /// Oldest first.
    pub async fn of_report(conn: &mut PgConnection, report: &Report) -> Result<Vec<Self>> {
        let (customer, id) = (&report.customer, report.id.uuid());
        let mut requests = Self::load_where(conn, customer, "r.report_id = $2", id).await?;
        requests.reverse();
        Ok(requests)
    }

    /// The requests that a decision on the report answers.
    pub async fn awaiting(conn: &mut PgConnection, report: &Report) -> Result<Vec<Self>> {
        let mut requests = Self::of_report(conn, report).await?;
        requests.retain(|request| request.status == RequestStatus::AwaitingClearance);
        Ok(requests)
    }

    pub async fn report(&self, conn: &mut PgConnection) -> Result<Report> {
        Report::load(conn, &self.customer, self.report_id).await
    }

    /// An audit entry about this request, in its merchant's log.
    pub fn entry(&self, by: Actor, action: Action) -> Entry {
        Entry::new(self.tenant, by, action, self.id)
    }

    /// The same, about one of its reports.
    pub fn entry_about(&self, report: ReportId, by: Actor, action: Action) -> Entry {
        Entry::new(self.tenant, by, action, report)
    }

    /// Where the link and the codes go.
    pub fn contact(&self) -> Result<Contact> {
        let contact = self.details.contact.primary();
        contact.ok_or_else(|| Error::internal("a request has no contact"))
    }

    /// The language of its messages.
    pub fn language(&self, platform: &Platform) -> Language {
        let known = self
            .details
            .language
            .as_ref()
            .or(self.details.locale.as_ref());
        platform
            .settings
            .languages
            .or_english(known.map(String::as_str))
    }

    /// For a message that belongs to no request: the language of the customer's newest.
    pub async fn language_of(
        conn: &mut PgConnection,
        platform: &Platform,
        customer: &Customer,
    ) -> Result<Language> {
        let requests = Self::all_of(conn, customer).await?;
        Ok(match requests.first() {
            Some(newest) => newest.language(platform),
            None => platform.settings.languages.english(),
        })
    }

    /// The operator asks for itself, so the customer deals with one organisation.
    pub fn is_the_operators(&self, platform: &Platform) -> bool {
        self.tenant == platform.operator
    }

    /// Sends the customer what `write` makes in their language. The request's page then lists it.
    pub async fn send(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        purpose: MessagePurpose,
        write: impl FnOnce() -> Letter,
    ) -> Result<()> {
        let letter = self
            .language(platform)
            .during(write)
            .about(self.id, purpose);
        let (key, to) = (&self.customer.key, self.contact()?);
        letter.send(conn, platform, self.tenant, key, to).await
    }

    /// The path of the customer's link.
    pub fn path(&self) -> String {
        format!("/verify/{}", self.details.link_token)
    }

    pub fn url(&self, platform: &Platform) -> String {
        platform.url(&self.path())
    }

    /// When the link expires, as a message says it.
    pub fn deadline(&self, platform: &Platform) -> String {
        language::day_and_time(self.expires_at, platform.settings.time_zone)
    }

    /// The id that `initiate` gave: that of the ID report or, where no ID is asked for, of the first required proof.
    pub fn result_id(&self) -> ReportId {
        let first = self.proofs.iter().find(|proof| proof.is_required);
        let first = first.filter(|_| !self.details.requirements.has_identity());
        first.map_or(self.promised_report_id, |proof| proof.id.into())
    }

    pub fn proof(&self, kind: RequestType) -> Option<&ProofStanding> {
        self.proofs.iter().find(|proof| proof.kind == kind)
    }

    /// A required proof was rejected for good, so the request can never be verified.
    pub fn failed_proof(&self) -> Option<&ProofStanding> {
        self.proofs
            .iter()
            .find(|proof| proof.is_required && proof.is_final)
    }

    fn is_rejected_for_good(&self, report: &Report) -> bool {
        self.failed_proof().is_some()
            || (report.status == ReportStatus::Rejected && !report.may_try_again())
    }

    /// Whether the request waits for the customer to answer it, or to send an ID or a required proof.
    pub fn is_customers_turn(&self, report: &Report) -> bool {
        let is_id_due = report.status == ReportStatus::New || report.may_try_again();
        let is_proof_due = self
            .proofs
            .iter()
            .any(|proof| proof.is_required && proof.is_due());
        self.status.is_open() && !self.is_rejected_for_good(report) && (is_id_due || is_proof_due)
    }

    /// The proofs that may be sent now. An optional one may still follow the approval, while the link lasts.
    pub fn due_proofs(
        &self,
        report: &Report,
        now: DateTime<Utc>,
    ) -> impl Iterator<Item = &ProofStanding> {
        let is_open = matches!(
            self.status,
            RequestStatus::AwaitingClearance | RequestStatus::Approved
        ) && !self.is_rejected_for_good(report)
            && now < self.expires_at;
        self.proofs
            .iter()
            .filter(move |proof| is_open && proof.is_due())
    }

    /// A link expires only while the request waits for the customer, never while staff review it or after
    /// a final rejection.
    pub fn has_lapsed(&self, report: &Report, now: DateTime<Utc>) -> bool {
        self.is_customers_turn(report) && self.expires_at <= now
    }

    /// Whether `report` and the proofs give all that is required, so that the request may be approved.
    pub fn is_met_by(&self, report: &Report) -> bool {
        let requirements = &self.details.requirements;
        let has_id = report.status == ReportStatus::Cleared || !requirements.has_identity();
        has_id && !self.wants_trn(report) && self.has_required_proofs()
    }

    pub fn has_required_proofs(&self) -> bool {
        let is_cleared = |asked: Asked| {
            self.proof(asked.kind)
                .is_some_and(|proof| proof.status == ReportStatus::Cleared)
        };
        self.details
            .requirements
            .proofs()
            .filter(|asked| asked.required)
            .all(is_cleared)
    }

    /// Whether the customer is to send a TRN: one was asked for, and the report neither has one nor may yet
    /// get one from its document or from the merchant. An in-person customer has no way to send one, so such
    /// a request waits only if the register has held up the TRN on the document.
    pub fn wants_trn(&self, report: &Report) -> bool {
        let may_come = report.carries_trn() || self.details.requirements.stated_trn().is_some();
        let is_due =
            report.status == ReportStatus::Cleared || (report.status.is_undecided() && !may_come);
        let is_held_up = report.carries_trn() && report.details.register.is_some();
        self.details.requirements.has_trn()
            && (self.mode == Mode::Full || is_held_up)
            && report.details.trn.is_none()
            && is_due
    }

    /// The customer has consented, and has not taken that back.
    pub async fn is_granted(&self, conn: &mut PgConnection) -> Result<bool> {
        let grant = sqlx::query_scalar!(
            "select report_id from access_grants where request_id = $1",
            self.id.uuid()
        );
        Ok(matches!(
            self.status,
            RequestStatus::AwaitingClearance | RequestStatus::Approved
        ) && grant.fetch_optional(conn).await?.is_some())
    }

    /// The refusal of a change that comes too late.
    pub fn already(&self) -> Error {
        let status = self.status.label().to_lowercase();
        Error::conflict(format!("This request is already {status}."))
    }

    /// Points the request and its grant at another report, whose customer's key then encrypts it.
    /// The caller refreshes the outcome.
    pub async fn move_to(
        &mut self,
        conn: &mut PgConnection,
        report: ReportId,
        customer: &Customer,
    ) -> Result<()> {
        (self.report_id, self.customer) = (report, customer.clone());
        sqlx::query!(
            "with grants as (update access_grants set report_id = $2 where request_id = $1)
             update requests set report_id = $2, customer_id = $3, details = $4 where id = $1",
            self.id.uuid(),
            report.uuid(),
            customer.id.uuid(),
            self.details.seal(&customer.key, self.id)?
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn insert(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        let Index { terms, sort_keys } = self.details.index(platform);
        sqlx::query!(
            "insert into requests (id, tenant_id, customer_id, identity_id, report_id, promised_report_id, mode,
                                   status, details, link_digest, search, created_at, expires_at, reference_digest,
                                   name_order, originator_order, flow_id, asks_again, types)
             values ($1, $2, $3, $4, $5, $5, $6, 'pending', $7, $8, array_to_tsvector($9), $10, $11, $12, $13, $14, $15, $16, $17)",
            self.id.uuid(),
            self.tenant.uuid(),
            self.customer.id.uuid(),
            self.identity_id.map(IdentityId::uuid),
            self.report_id.uuid(),
            self.mode.as_str(),
            self.details.seal(&self.customer.key, self.id)?,
            platform.keyring.digest(REQUEST_LINK, &self.details.link_token),
            &terms,
            self.created_at,
            self.expires_at,
            reference_digest(platform, self.details.reference_number.as_deref()),
            sort_keys[0],
            sort_keys[1],
            self.details.flow.as_ref().and_then(|flow| flow.id).map(FlowId::uuid),
            self.details.flow().ask_again,
&to_strings(&self.details.requirements.types())
        )
        .execute(&mut *conn)
        .await?;
        outcome::refresh(conn, platform, self.customer.id).await?;
        outcome::note_changes(conn, platform, &[self.id.uuid()], &[None]).await
    }

    /// For a change to the details that no list searches or sorts by.
    pub async fn save_details(&self, conn: &mut PgConnection) -> Result<()> {
        let details = self.details.seal(&self.customer.key, self.id)?;
        sqlx::query!(
            "update requests set details = $2 where id = $1",
            self.id.uuid(),
            details
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    /// As it is stored, so call it after the changes of this transaction.
    pub async fn outcome(&self, conn: &mut PgConnection) -> Result<RequestOutcome> {
        let stored =
            sqlx::query_scalar!("select outcome from requests where id = $1", self.id.uuid());
        stored.fetch_one(conn).await?.parse()
    }
}

/// Case and outer spaces do not count. Empty without a reference.
pub(crate) fn reference_digest(platform: &Platform, reference: Option<&str>) -> Vec<u8> {
    let reference = reference.map(|text| text.trim().to_lowercase());
    let digest = reference.map(|text| platform.keyring.digest("requests.reference", &text));
    digest.unwrap_or_default()
}
