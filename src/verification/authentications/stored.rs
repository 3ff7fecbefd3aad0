//! An authentication in the database.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::AuthenticationStatus;
use crate::kernel::ids::{AuthenticationId, MediaId, ReportId, RequestId, TenantId};
use crate::people::identities::Customer;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::SortField;
use crate::say;
use crate::verification::analysis::{CheckStatus, Findings};
use crate::verification::records::{
    Columns, Details, DocumentInfo, DocumentType, Index, PersonalInfo, Record, Report,
    ReportStatus, RequestStatus, Table,
};
use crate::{Actor, Error, Platform, Result, TenantScope};

pub const LINK: &str = "authentications.link";

/// The encrypted part.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct AuthenticationDetails {
    pub requested_name: String,
    pub reference_number: Option<String>,
    pub link_token: String,
    pub require_liveness: bool,
    /// The contact is the request's; the rest is read from the ID that is sent.
    pub person: PersonalInfo,
    pub document: DocumentInfo,
    pub document_type: Option<DocumentType>,
    pub findings: Option<Findings>,
    pub reason: Option<String>,
}

impl Details for AuthenticationDetails {
    const TABLE: &'static Table = &Table {
        name: "authentications",
        noun: "Authentication",
        details_label: "authentications.details",
        search_label: "authentications.search",
        sort_fields: &[Authentication::BY_NAME],
        columns: "r.tenant_id, r.request_id, r.document_id, r.selfie_id, r.created_at, r.expires_at, r.decided_at,
                  (select name from tenants where id = r.tenant_id) as organisation,
                  (select status from requests where id = r.request_id) as request_status,
                  (select is_revoked from requests where id = r.request_id) as is_revoked",
        merchant_access: Some("r.tenant_id = $1"),
    };

    fn name(&self) -> String {
        self.person.name_or(&self.requested_name)
    }

    fn searchable(&self) -> Vec<Option<String>> {
        vec![
            Some(self.name()),
            self.document.id_number.clone(),
            self.reference_number.clone(),
            self.person.contact.email_address.clone(),
            self.person.contact.phone_number.clone(),
        ]
    }

    fn sortable(&self) -> Vec<Option<String>> {
        vec![Some(self.name())]
    }
}

impl AuthenticationDetails {
    pub fn liveness(&self) -> CheckStatus {
        self.findings
            .as_ref()
            .map_or(CheckStatus::NotChecked, |findings| findings.liveness.status)
    }
}

pub struct Authentication {
    pub id: AuthenticationId,
    pub tenant: TenantId,
    pub organisation: String,
    pub request: RequestId,
    pub request_status: RequestStatus,
    /// The customer has revoked the merchant's access through the request.
    pub is_revoked: bool,
    pub customer: Customer,
    pub status: AuthenticationStatus,
    pub details: AuthenticationDetails,
    pub document: Option<MediaId>,
    pub selfie: Option<MediaId>,
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
    pub decided_at: Option<DateTime<Utc>>,
}

impl Record for Authentication {
    type Id = AuthenticationId;
    type Details = AuthenticationDetails;

    fn from_row(row: &PgRow, customer: Customer, details: AuthenticationDetails) -> Result<Self> {
        Ok(Self {
            id: row.id("id")?,
            tenant: row.id("tenant_id")?,
            organisation: row.try_get("organisation")?,
            request: row.id("request_id")?,
            request_status: row.text("request_status")?.parse()?,
            is_revoked: row.try_get("is_revoked")?,
            customer,
            status: row.text("status")?.parse()?,
            details,
            document: row.optional_id("document_id")?,
            selfie: row.optional_id("selfie_id")?,
            created_at: row.try_get("created_at")?,
            expires_at: row.try_get("expires_at")?,
            decided_at: row.try_get("decided_at")?,
        })
    }
}

impl Authentication {
    pub const BY_NAME: SortField = SortField::new("authentications", "name_order");

    /// Its request was refused, withdrawn, retracted or revoked.
    pub fn has_request_ended(&self) -> bool {
        self.is_revoked
            || matches!(
                self.request_status,
                RequestStatus::Denied | RequestStatus::Withdrawn
            )
    }

    /// A waiting one whose time has passed, or whose request has ended, reads as expired, though nothing stores that.
    pub fn with_expiry(mut self, platform: &Platform) -> Self {
        let is_over = self.expires_at <= platform.now() || self.has_request_ended();
        if self.status == AuthenticationStatus::Waiting && is_over {
            self.status = AuthenticationStatus::Expired;
        }
        self
    }

    /// Like [`Record::lock`], then [`Self::with_expiry`].
    pub async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: AuthenticationId,
    ) -> Result<Self> {
        let stored = <Self as Record>::lock(conn, platform, scope, id).await?;
        Ok(stored.with_expiry(platform))
    }

    pub async fn lock_by_link(
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Self> {
        let found = sqlx::query!(
            "select id, tenant_id from authentications where link_digest = $1",
            platform.keyring.digest(LINK, token)
        );
        let found = found.fetch_optional(&mut *conn).await?;
        let found = found.ok_or_else(Self::not_found)?;
        let scope = TenantScope::only(found.tenant_id.into());
        Self::lock(conn, platform, scope, found.id.into()).await
    }

    /// The path of the customer's link.
    pub fn path(&self) -> String {
        format!("/authenticate/{}", self.details.link_token)
    }

    pub fn url(&self, platform: &Platform) -> String {
        platform.url(&self.path())
    }

    /// An audit entry about this authentication, in its merchant's log.
    pub fn entry(&self, by: Actor, action: Action) -> Entry {
        Entry::new(self.tenant, by, action, self.id)
    }

    /// The report that the customer has shared through the request, whatever its status.
    pub async fn granted_report(&self, conn: &mut PgConnection) -> Result<Option<ReportId>> {
        let granted = sqlx::query_scalar!(
            "select report_id from access_grants where request_id = $1",
            self.request.uuid()
        );
        Ok(granted.fetch_optional(conn).await?.map(Into::into))
    }

    /// The cleared report that the customer has shared through the request, if there is one.
    pub async fn clearance(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<Report>> {
        let Some(id) = self.granted_report(conn).await? else {
            return Ok(None);
        };
        Ok(Some(Report::peek(conn, platform, id).await?)
            .filter(|report| report.status == ReportStatus::Cleared))
    }

    pub async fn needs_document(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<bool> {
        Ok(self.status == AuthenticationStatus::Waiting
            && self.document.is_none()
            && self.clearance(conn, platform).await?.is_none())
    }

    /// Refuses unless pictures may still be sent.
    pub fn ensure_waiting(&self) -> Result<()> {
        match self.status {
            AuthenticationStatus::Waiting => Ok(()),
            _ => Err(self.already()),
        }
    }

    fn already(&self) -> Error {
        Error::conflict(say!("face-ended", status = self.status.as_str()))
    }

    pub fn advance(&mut self, next: AuthenticationStatus) -> Result<()> {
        if !self.status.may_become(next) {
            return Err(self.already());
        }
        self.status = next;
        Ok(())
    }

    /// Inserts or updates.
    pub async fn save(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        let Index { terms, sort_keys } = self.details.index(platform);
        sqlx::query!(
            "insert into authentications (id, tenant_id, request_id, customer_id, status, details, document_id, selfie_id,
                                          link_digest, search, created_at, expires_at, decided_at, name_order)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, array_to_tsvector($10), $11, $12, $13, $14)
             on conflict (id) do update set status = $5, details = $6, document_id = $7, selfie_id = $8,
                                            search = excluded.search, decided_at = $13, name_order = $14",
            self.id.uuid(),
            self.tenant.uuid(),
            self.request.uuid(),
            self.customer.id.uuid(),
            self.status.as_str(),
            self.details.seal(&self.customer.key, self.id)?,
            self.document.map(MediaId::uuid),
            self.selfie.map(MediaId::uuid),
            platform.keyring.digest(LINK, &self.details.link_token),
            &terms,
            self.created_at,
            self.expires_at,
            self.decided_at,
            sort_keys[0]
        )
        .execute(conn)
        .await?;
        Ok(())
    }
}
