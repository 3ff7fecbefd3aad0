//! A request in the database: making and loading it.

mod evidence;
pub(crate) mod outcome;
mod status;
mod transition;

pub use outcome::RequestOutcome;
pub use status::{RequestStatus, RetractionCause};

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    person::ContactInfo,
    report::{Report, ReportStatus},
};
use crate::kernel::ids::{IdentityId, ReportId, RequestId, TenantId};
use crate::people::identities::{self, Customer, Owned};
use crate::platform::crypto::SortField;
use crate::{Error, Member, Platform, Result};

pub const DETAILS: &str = "requests.details";
pub const LINK: &str = "requests.link";
pub const SEARCH: &str = "requests.search";
pub const BY_NAME: SortField = SortField::new("requests", "name_order");
pub const BY_ORIGINATOR: SortField = SortField::new("requests", "originator_order");
pub const SORTED: [SortField; 2] = [BY_NAME, BY_ORIGINATOR];

/// The sealed part of a request.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct RequestDetails {
    pub name: String,
    pub contact: ContactInfo,
    pub reference_number: Option<String>,
    pub originator: Option<String>,
    pub trn_requested: bool,
    pub stated_trn: Option<String>,
    pub link_token: String,
}

impl RequestDetails {
    pub fn search_terms(&self, platform: &Platform) -> Vec<String> {
        let findable = [
            &self.contact.email_address,
            &self.contact.phone_number,
            &self.reference_number,
            &self.originator,
        ];
        let findable = findable.into_iter().filter_map(Option::as_deref);
        platform
            .keyring
            .search_terms(SEARCH, findable.chain([self.name.as_str()]))
    }

    /// For [`SORTED`].
    pub fn sort_keys(&self, platform: &Platform) -> [Vec<u8>; 2] {
        [
            platform.keyring.sort_key(BY_NAME, Some(&self.name)),
            platform
                .keyring
                .sort_key(BY_ORIGINATOR, self.originator.as_deref()),
        ]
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
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
}

impl Request {
    /// Locks and loads a request that the member may see: any for staff, its own for a merchant.
    pub async fn lock_for(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: RequestId,
    ) -> Result<Self> {
        sqlx::query_scalar!(
            "select id from requests where id = $1 and ($2::uuid is null or tenant_id = $2)",
            id.uuid(),
            member.confined_to()
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::not_found("Request"))?;
        let customer = identities::lock_owner(conn, platform, Owned::Request(id)).await?;
        Self::load(conn, &customer, id).await
    }

    pub async fn lock_by_link(
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Self> {
        let id = sqlx::query_scalar!(
            "select id from requests where link_digest = $1",
            platform.keyring.digest(LINK, token)
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| {
            Error::NotFound("This link is not valid. Check that you copied all of it.".into())
        })?;
        let customer = identities::lock_owner(conn, platform, Owned::Request(id.into())).await?;
        Self::load(conn, &customer, id.into()).await
    }

    /// Oldest first.
    pub async fn of_report(conn: &mut PgConnection, report: &Report) -> Result<Vec<Self>> {
        let ids = sqlx::query_scalar!(
            "select id from requests where report_id = $1 order by created_at",
            report.id.uuid()
        )
        .fetch_all(&mut *conn)
        .await?;
        let mut requests = Vec::new();
        for id in ids {
            requests.push(Self::load(conn, &report.customer, id.into()).await?);
        }
        Ok(requests)
    }

    /// The requests that a decision on the report answers.
    pub async fn awaiting(conn: &mut PgConnection, report: &Report) -> Result<Vec<Self>> {
        let mut requests = Self::of_report(conn, report).await?;
        requests.retain(|request| request.status == RequestStatus::AwaitingClearance);
        Ok(requests)
    }

    pub async fn load(conn: &mut PgConnection, customer: &Customer, id: RequestId) -> Result<Self> {
        let row = sqlx::query!(
            "select q.tenant_id, t.name, q.identity_id, q.report_id, q.promised_report_id, q.mode, q.status,
                    q.details, q.created_at, q.expires_at
             from requests q join tenants t on t.id = q.tenant_id where q.id = $1",
            id.uuid()
        )
        .fetch_one(conn)
        .await?;
        Ok(Self {
            id,
            tenant: row.tenant_id.into(),
            organisation: row.name,
            customer: customer.clone(),
            identity_id: row.identity_id.map(Into::into),
            report_id: row.report_id.into(),
            promised_report_id: row.promised_report_id.into(),
            mode: row.mode.parse()?,
            status: row.status.parse()?,
            details: customer.key.open(DETAILS, id, &row.details)?,
            created_at: row.created_at,
            expires_at: row.expires_at,
        })
    }

    pub async fn report(&self, conn: &mut PgConnection) -> Result<Report> {
        Report::load(conn, &self.customer, self.report_id).await
    }

    /// Of the customer's link.
    pub fn path(&self) -> String {
        format!("/verify/{}", self.details.link_token)
    }

    pub fn url(&self, platform: &Platform) -> String {
        platform.url(&self.path())
    }

    /// When the link expires, as a message says it.
    pub fn deadline(&self, platform: &Platform) -> String {
        self.expires_at
            .with_timezone(&platform.settings.time_zone)
            .format("%-d %B at %H:%M %Z")
            .to_string()
    }

    /// A link expires only while the request waits for the customer, never while staff review it.
    pub fn has_lapsed(&self, report: &Report, now: DateTime<Utc>) -> bool {
        self.status.is_open()
            && matches!(report.status, ReportStatus::New | ReportStatus::Rejected)
            && self.expires_at <= now
    }

    /// Whether the customer is to send a TRN: one was asked for, and the report neither has one nor
    /// may yet get one from its document or from the merchant's word. At a counter there is no way to send one,
    /// so such a request waits only for its document's own TRN, which the register has held up.
    pub fn wants_trn(&self, report: &Report) -> bool {
        let may_come = report.carries_trn() || self.details.stated_trn.is_some();
        let is_due =
            report.status == ReportStatus::Cleared || (report.status.is_undecided() && !may_come);
        let is_held_up = report.carries_trn() && report.details.register.is_some();
        self.details.trn_requested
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
        Error::conflict(format!(
            "This request is already {}.",
            self.status.label().to_lowercase()
        ))
    }

    /// Points the request and its grant at another report, whose customer's key then seals it.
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
            customer.key.seal(DETAILS, self.id, &self.details)?
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn insert(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        let [by_name, by_originator] = self.details.sort_keys(platform);
        sqlx::query!(
            "insert into requests (id, tenant_id, customer_id, identity_id, report_id, promised_report_id, mode,
                                   status, details, link_digest, search, created_at, expires_at, reference_digest,
                                   name_order, originator_order)
             values ($1, $2, $3, $4, $5, $5, $6, 'pending', $7, $8, array_to_tsvector($9), $10, $11, $12, $13, $14)",
            self.id.uuid(),
            self.tenant.uuid(),
            self.customer.id.uuid(),
            self.identity_id.map(IdentityId::uuid),
            self.report_id.uuid(),
            self.mode.as_str(),
            self.customer.key.seal(DETAILS, self.id, &self.details)?,
            platform.keyring.digest(LINK, &self.details.link_token),
            &self.details.search_terms(platform),
            self.created_at,
            self.expires_at,
            digest(platform, self.details.reference_number.as_deref()),
            by_name,
            by_originator ) .execute(&mut *conn) .await?;
        outcome::refresh(conn, platform, self.customer.id).await
    }

    /// As it is stored, so call it after the changes of this transaction.
    pub async fn outcome(&self, conn: &mut PgConnection) -> Result<RequestOutcome> {
        let stored =
            sqlx::query_scalar!("select outcome from requests where id = $1", self.id.uuid());
        stored.fetch_one(conn).await?.parse()
    }
}

/// Case and outer spaces do not count. Empty without a reference.
pub(crate) fn digest(platform: &Platform, reference: Option<&str>) -> Vec<u8> {
    reference
        .map(|text| {
            platform
                .keyring
                .digest("requests.reference", &text.trim().to_lowercase())
        })
        .unwrap_or_default()
}

/// The furthest ahead that a link's expiry may be set.
pub(crate) const LONGEST_LIFE: TimeDelta = TimeDelta::days(3);

words! {
    /// Who takes the pictures.
    Mode {
        Full = "full", "By link";
        InPerson = "in-person", "In person";
    }
}
