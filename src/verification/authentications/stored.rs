//! An authentication in the database.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::AuthenticationStatus;
use crate::kernel::ids::{AuthenticationId, MediaId, RequestId, TenantId};
use crate::people::identities::{self, Customer};
use crate::platform::crypto::SortField;
use crate::verification::analysis::{CheckStatus, Findings};
use crate::verification::records::{
    DocumentInfo, DocumentType, PersonalInfo,
    report::{Report, ReportStatus},
};
use crate::{Error, Member, Platform, Result};

pub const DETAILS: &str = "authentications.details";
pub const LINK: &str = "authentications.link";
pub const SEARCH: &str = "authentications.search";
pub const BY_NAME: SortField = SortField::new("authentications", "name_order");

/// The sealed part.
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

impl AuthenticationDetails {
    pub fn name(&self) -> String {
        self.person
            .biography
            .full_name()
            .unwrap_or_else(|| self.requested_name.clone())
    }

    pub fn sort_key(&self, platform: &Platform) -> Vec<u8> {
        platform.keyring.sort_key(BY_NAME, Some(&self.name()))
    }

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
    pub customer: Customer,
    pub status: AuthenticationStatus,
    pub details: AuthenticationDetails,
    pub document: Option<MediaId>,
    pub selfie: Option<MediaId>,
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
    pub decided_at: Option<DateTime<Utc>>,
}

/// A waiting one whose time has passed reads as expired.
pub fn status_now(
    platform: &Platform,
    stored: &str,
    expires_at: DateTime<Utc>,
) -> Result<AuthenticationStatus> {
    Ok(match stored.parse()? {
        AuthenticationStatus::Waiting if expires_at <= platform.now() => {
            AuthenticationStatus::Expired
        }
        status => status,
    })
}

fn not_found() -> Error {
    Error::not_found("Authentication")
}

impl Authentication {
    /// Any for staff, its own for a merchant.
    pub async fn lock_for(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: AuthenticationId,
    ) -> Result<Self> {
        let found = sqlx::query_scalar!(
            "select id from authentications where id = $1 and ($2::uuid is null or tenant_id = $2)",
            id.uuid(),
            member.confined_to()
        );
        found
            .fetch_optional(&mut *conn)
            .await?
            .ok_or_else(not_found)?;
        Self::lock(conn, platform, id).await
    }

    pub async fn lock_by_link(
        conn: &mut PgConnection,
        platform: &Platform,
        token: &str,
    ) -> Result<Self> {
        let found = sqlx::query_scalar!(
            "select id from authentications where link_digest = $1",
            platform.keyring.digest(LINK, token)
        );
        let id = found
            .fetch_optional(&mut *conn)
            .await?
            .ok_or_else(not_found)?;
        Self::lock(conn, platform, id.into()).await
    }

    pub async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        id: AuthenticationId,
    ) -> Result<Self> {
        let customer = sqlx::query_scalar!(
            "select customer_id from authentications where id = $1",
            id.uuid()
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(not_found)?;
        let customer = identities::lock(conn, platform, customer.into()).await?;
        let row = sqlx::query!(
            "select a.tenant_id, t.name, a.request_id, a.status, a.details, a.document_id, a.selfie_id, a.created_at, a.expires_at, a.decided_at
             from authentications a join tenants t on t.id = a.tenant_id where a.id = $1",
            id.uuid()
        )
        .fetch_optional(conn)
        .await?
        .ok_or_else(not_found)?;
        let status = status_now(platform, &row.status, row.expires_at)?;
        Ok(Self {
            id,
            tenant: row.tenant_id.into(),
            organisation: row.name,
            request: row.request_id.into(),
            status,
            details: customer.key.open(DETAILS, id, &row.details)?,
            customer,
            document: row.document_id.map(Into::into),
            selfie: row.selfie_id.map(Into::into),
            created_at: row.created_at,
            expires_at: row.expires_at,
            decided_at: row.decided_at,
        })
    }

    pub fn url(&self, platform: &Platform) -> String {
        platform.url(&format!("/authenticate/{}", self.details.link_token))
    }

    /// The cleared report that the customer has shared through the request, if there is one.
    pub async fn clearance(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<Report>> {
        let granted = sqlx::query_scalar!(
            "select report_id from access_grants where request_id = $1",
            self.request.uuid()
        );
        let Some(id) = granted.fetch_optional(&mut *conn).await? else {
            return Ok(None);
        };
        Ok(Some(Report::peek(conn, platform, id.into()).await?)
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
        Error::conflict(format!(
            "This authentication is already {}.",
            self.status.label().to_lowercase()
        ))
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
        let AuthenticationDetails {
            person,
            document,
            reference_number,
            link_token,
            ..
        } = &self.details;
        let name = Some(self.details.name());
        let findable = [
            &name,
            &document.id_number,
            reference_number,
            &person.contact.email_address,
            &person.contact.phone_number,
        ];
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
            self.customer.key.seal(DETAILS, self.id, &self.details)?,
            self.document.map(MediaId::uuid),
            self.selfie.map(MediaId::uuid),
            platform.keyring.digest(LINK, link_token),
            &platform.keyring.search_terms(SEARCH, findable.into_iter().filter_map(Option::as_deref)),
            self.created_at,
            self.expires_at,
            self.decided_at,
            self.details.sort_key(platform)
        )
        .execute(conn)
        .await?;
        Ok(())
    }
}
