//! A proof in the database: the report that answers a request for an address, an income, a qualification, a reference
//! or a company. Each is made with its request, and belongs to that one alone.
//!
//! `statement.rs` has what the customer states for each type.

mod details;
mod statement;

pub use details::ProofDetails;
pub(super) use statement::checked_country;
pub use statement::{StatedField, Statement};

use chrono::{DateTime, Utc};
use serde::Deserialize;
use sqlx::{PgConnection, Row, postgres::PgRow};
use uuid::Uuid;

use super::{
    Asked, Columns, CompanyDetails, Details, Index, Record, ReportKind, ReportStatus, Request,
    RequestType, Reviewed, SubjectKind, initials, kind::Actions, name_in, outcome,
};
use crate::kernel::ids::{MediaId, ReportId, RequestId};
use crate::people::identities::{self, Customer};
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::SortField;
use crate::platform::listing::Source;
use crate::{Actor, Error, Platform, Result, TenantScope};

pub struct Proof {
    pub id: ReportId,
    pub customer: Customer,
    pub request: RequestId,
    pub kind: RequestType,
    pub is_required: bool,
    pub status: ReportStatus,
    pub attempt: i32,
    /// It was rejected, and no new try may follow.
    pub is_final: bool,
    pub is_analysing: bool,
    pub details: ProofDetails,
    pub pages: Vec<MediaId>,
    pub shared_from: Option<ReportId>,
    pub created_at: DateTime<Utc>,
    pub submitted_at: Option<DateTime<Utc>>,
    /// Since when it waits for staff. A company first waits for its people.
    pub queued_at: Option<DateTime<Utc>>,
    pub cleared_at: Option<DateTime<Utc>>,
}

/// What a request knows of each of its proofs.
#[derive(Clone, Copy, Deserialize)]
pub struct ProofStanding {
    pub id: Uuid,
    pub kind: RequestType,
    pub is_required: bool,
    pub status: ReportStatus,
    pub is_final: bool,
    pub attempt: i32,
}

impl ProofStanding {
    /// It is the customer's to send, for the first time or again.
    pub fn is_due(&self) -> bool {
        self.status == ReportStatus::New
            || (self.status == ReportStatus::Rejected && !self.is_final)
    }
}

impl Record for Proof {
    type Id = ReportId;
    type Details = ProofDetails;

    fn from_row(row: &PgRow, customer: Customer, details: ProofDetails) -> Result<Self> {
        let pages: Vec<Uuid> = row.try_get("pages")?;
        Ok(Self {
            id: row.id("id")?,
            customer,
            request: row.id("request_id")?,
            kind: row.text("type")?.parse()?,
            is_required: row.try_get("is_required")?,
            status: row.text("status")?.parse()?,
            attempt: row.try_get("attempt")?,
            is_final: row.try_get("is_final")?,
            is_analysing: row.try_get("is_analysing")?,
            details,
            pages: pages.into_iter().map(Into::into).collect(),
            shared_from: row.optional_id("shared_from")?,
            created_at: row.try_get("created_at")?,
            submitted_at: row.try_get("submitted_at")?,
            queued_at: row.try_get("queued_at")?,
            cleared_at: row.try_get("cleared_at")?,
        })
    }
}

impl Reviewed for Proof {
    const KIND: &'static ReportKind = &ReportKind {
        subjects: &SubjectKind::PROOFS,
        table: Self::TABLE,
        noun: "report",
        actions: Actions {
            viewed: Action::ProofViewed,
            cleared: Action::ProofCleared,
            rejected: Action::ProofRejected,
            deleted: Action::ProofDeleted,
        },
        all: Source {
            tally: None,
            rows: "select *, type as kind from proofs",
        },
        shared: Source {
            tally: None,
            rows: "select p.*, p.type as kind, g.tenant_id from proofs p join access_grants g using (request_id)",
        },
        last_active: "r.updated_at",
        name: name_in::<Self>,
    };

    fn id(&self) -> ReportId {
        self.id
    }

    fn status(&self) -> ReportStatus {
        self.status
    }

    fn mask(details: &ProofDetails) -> ProofDetails {
        ProofDetails {
            requested_name: initials(&details.name()),
            ..ProofDetails::default()
        }
    }

    /// No search finds what the customer has not sent, or what is deleted.
    fn index(platform: &Platform, status: ReportStatus, details: &ProofDetails) -> Index {
        match status {
            ReportStatus::Deleted => Index {
                terms: Vec::new(),
                ..Self::mask(details).index(platform)
            },
            ReportStatus::New | ReportStatus::Skipped => Index {
                terms: Vec::new(),
                ..details.index(platform)
            },
            _ => details.index(platform),
        }
    }

    /// Only the gate's `Pass` can clear a proof.
    async fn store_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        _: Actor,
        _: Option<&str>,
    ) -> Result<()> {
        if next == ReportStatus::Cleared {
            return Err(Error::internal("a proof cannot be cleared without a pass"));
        }
        self.status = next;
        self.write(conn, platform, Some(next)).await
    }
}

impl Proof {
    pub const BY_NAME: SortField = SortField::new("proofs", "name_order");

    /// Stores the empty proof that a new request starts with.
    pub async fn create(
        conn: &mut PgConnection,
        platform: &Platform,
        request: &Request,
        asked: Asked,
    ) -> Result<ProofStanding> {
        let is_company = asked.kind == RequestType::Company;
        let named = request.details.company.as_ref().filter(|_| is_company);
        let proof = Self {
            id: ReportId::new(request.created_at),
            customer: request.customer.clone(),
            request: request.id,
            kind: asked.kind,
            is_required: asked.required,
            status: ReportStatus::New,
            attempt: 1,
            is_final: false,
            is_analysing: false,
            details: ProofDetails {
                requested_name: request.details.name.clone(),
                statement: named.map(Statement::from).unwrap_or_default(),
                company: is_company.then(CompanyDetails::default),
                ..ProofDetails::default()
            },
            pages: Vec::new(),
            shared_from: None,
            created_at: request.created_at,
            submitted_at: None,
            queued_at: None,
            cleared_at: None,
        };
        proof.save(conn, platform).await?;
        Ok(ProofStanding {
            id: proof.id.uuid(),
            kind: proof.kind,
            is_required: proof.is_required,
            status: proof.status,
            attempt: proof.attempt,
            is_final: false,
        })
    }

    pub async fn exists(conn: &mut PgConnection, id: ReportId) -> Result<bool> {
        let found = sqlx::query_scalar!("select id from proofs where id = $1", id.uuid());
        Ok(found.fetch_optional(conn).await?.is_some())
    }

    /// Locks the customer of its request first, as every change to that request does. A merchant needs the grant.
    pub async fn lock_with_request(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: ReportId,
    ) -> Result<(Self, Request)> {
        let request = sqlx::query_scalar!("select request_id from proofs where id = $1", id.uuid());
        let request = request
            .fetch_optional(&mut *conn)
            .await?
            .ok_or_else(Self::not_found)?;
        let request = Request::lock(conn, platform, scope, request.into())
            .await
            .map_err(|error| match error {
                Error::NotFound(_) => Self::not_found(),
                other => other,
            })?;
        Ok((Self::lock(conn, platform, scope, id).await?, request))
    }

    /// The same for a job, which may find that it has been erased.
    pub async fn lock_unless_erased(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: ReportId,
    ) -> Result<Option<(Self, Request)>> {
        match Self::lock_with_request(conn, platform, scope, id).await {
            Err(Error::NotFound(_)) => Ok(None),
            found => found.map(Some),
        }
    }

    /// For code that has come to it through its request, or through a party of its company.
    pub async fn lock_by_reference(
        conn: &mut PgConnection,
        platform: &Platform,
        id: ReportId,
    ) -> Result<(Self, Request)> {
        let found = sqlx::query!(
            "select p.customer_id, q.id, q.tenant_id from proofs p join requests q on q.id = p.request_id where p.id = $1",
            id.uuid()
        );
        let found = found
            .fetch_optional(&mut *conn)
            .await?
            .ok_or_else(Self::not_found)?;
        let request = Request::lock(
            conn,
            platform,
            TenantScope::only(found.tenant_id.into()),
            found.id.into(),
        )
        .await?;
        identities::lock(conn, platform, found.customer_id.into()).await?;
        Ok((Self::peek(conn, platform, id).await?, request))
    }

    /// The copies that were made when the customer shared it. A copy is never shared itself.
    pub async fn copies(&self, conn: &mut PgConnection) -> Result<Vec<ReportId>> {
        let ids = sqlx::query_scalar!(
            "select id from proofs where shared_from = $1",
            self.id.uuid()
        );
        Ok(ids
            .fetch_all(conn)
            .await?
            .into_iter()
            .map(Into::into)
            .collect())
    }

    /// The pages that retention has left, each with its number from 1.
    pub async fn kept_pages(&self, conn: &mut PgConnection) -> Result<Vec<(usize, MediaId)>> {
        let kept = sqlx::query_scalar!(
            "select m.id from proofs p join media m on m.id = any(p.pages) where p.id = $1",
            self.id.uuid()
        );
        let kept = kept.fetch_all(conn).await?;
        Ok((1..)
            .zip(self.pages.iter().copied())
            .filter(|(_, page)| kept.contains(&page.uuid()))
            .collect())
    }

    /// An audit entry about it, in the operator's log.
    pub fn entry(&self, platform: &Platform, by: Actor, action: Action) -> Entry {
        Entry::new(platform.operator, by, action, self.id)
    }

    /// In the current language.
    pub fn rejection_for_customer(&self) -> Option<String> {
        Some(self.details.rejection.as_ref()?.text().into())
    }

    /// All but the status, which only a step of the lifecycle stores.
    pub async fn save(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        self.write(conn, platform, None).await
    }

    async fn write(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        status: Option<ReportStatus>,
    ) -> Result<()> {
        let Index { terms, sort_keys } = Self::index(platform, self.status, &self.details);
        let asker = sqlx::query_scalar!(
            r#"insert into proofs (id, customer_id, request_id, type, is_required, status, attempt, is_final, is_analysing, details, pages,
                                   shared_from, search, name_order, created_at, updated_at, submitted_at, queued_at, cleared_at)
               values ($1, $2, $3, $4, $5, 'new', $7, $8, $9, $10, $11, $12, array_to_tsvector($13), $14, $15, $16, $17, $18, $19)
               on conflict (id) do update set customer_id = $2, status = coalesce($6, proofs.status), attempt = $7, is_final = $8, is_analysing = $9,
                   details = $10, pages = $11, shared_from = $12, search = excluded.search, name_order = $14, updated_at = $16,
                   submitted_at = $17, queued_at = $18, cleared_at = $19
               returning (select customer_id from requests where id = $3) as "asker!""#,
            self.id.uuid(),
            self.customer.id.uuid(),
            self.request.uuid(),
            self.kind.as_str(),
            self.is_required,
            status.map(ReportStatus::as_str),
            self.attempt,
            self.is_final,
            self.is_analysing,
            self.details.seal(&self.customer.key, self.id)?,
            &Vec::from_iter(self.pages.iter().map(|page| page.uuid())),
            self.shared_from.map(ReportId::uuid),
            &terms,
            sort_keys[0],
            self.created_at,
            platform.now(),
            self.submitted_at,
            self.queued_at,
            self.cleared_at
        );
        let asker = asker.fetch_one(&mut *conn).await?;
        outcome::refresh(conn, platform, asker.into()).await
    }
}
