//! A report in the database: loading, saving, and moving it through its lifecycle.

mod details;

pub(crate) use details::initials;
pub use details::{CorrectedField, ReportDetails};

use chrono::{DateTime, Utc};
use sqlx::{PgConnection, Row, postgres::PgRow};

use super::{
    Columns, Details, DocumentType, Index, Record, RejectionCode, ReportKind, ReportStatus,
    RetryScope, Reviewed, SubjectKind, is_from_trn_country, kind::Actions, name_in, outcome,
    trn_digest,
};
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities::Customer;
use crate::people::identities::Subject;
use crate::people::screening::Party;
use crate::platform::audit::Action;
use crate::platform::crypto::SortField;
use crate::platform::listing::Source;
use crate::{Actor, Error, Member, Platform, Result, TenantScope};

pub const HISTORY_NOTE: &str = "report_history.note";

pub struct Report {
    pub id: ReportId,
    pub customer: Customer,
    pub status: ReportStatus,
    pub document_type: Option<DocumentType>,
    pub attempt: i32,
    pub details: ReportDetails,
    pub submitted_at: Option<DateTime<Utc>>,
    pub cleared_at: Option<DateTime<Utc>>,
    pub rejected_at: Option<DateTime<Utc>>,
    /// Since when the clearance has waited for a second look.
    pub recheck_since: Option<DateTime<Utc>>,
}

impl Record for Report {
    type Id = ReportId;
    type Details = ReportDetails;

    fn from_row(row: &PgRow, customer: Customer, details: ReportDetails) -> Result<Self> {
        let document_type: Option<&str> = row.try_get("document_type")?;
        Ok(Self {
            id: row.id("id")?,
            customer,
            status: row.text("status")?.parse()?,
            document_type: document_type.map(str::parse).transpose()?,
            attempt: row.try_get("attempt")?,
            details,
            submitted_at: row.try_get("submitted_at")?,
            cleared_at: row.try_get("cleared_at")?,
            rejected_at: row.try_get("rejected_at")?,
            recheck_since: row.try_get("recheck_since")?,
        })
    }
}

impl Reviewed for Report {
    const KIND: &'static ReportKind = &ReportKind {
        subjects: &[SubjectKind::Id],
        table: Self::TABLE,
        noun: "report",
        actions: Actions {
            viewed: Action::ReportViewed,
            cleared: Action::ReportCleared,
            rejected: Action::ReportRejected,
            deleted: Action::ReportDeleted,
        },
        all: Source {
            tally: Some("reports"),
            rows: "select *, coalesce(document_type, '') as kind from reports where status <> 'skipped'",
        },
        // The join costs nothing unless a search needs it.
        shared: Source {
            tally: Some("shared_reports"),
            rows: "select s.*, r.search, r.customer_id from shared_reports s left join reports r on r.id = s.id",
        },
        last_active: "greatest(r.cleared_at, r.rejected_at)",
        name: name_in::<Self>,
    };

    fn id(&self) -> ReportId {
        self.id
    }

    fn status(&self) -> ReportStatus {
        self.status
    }

    fn mask(details: &ReportDetails) -> ReportDetails {
        details.masked()
    }

    /// Only the gate's `Pass` can clear an ID report.
    async fn store_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()> {
        if next == ReportStatus::Cleared {
            return Err(Error::internal("a report cannot be cleared without a pass"));
        }
        self.note_step(conn, platform, next, by, note).await?;
        self.write(conn, platform, Some(next)).await
    }
}

impl Report {
    /// Whom to screen: the holder as the document names them. The merchant's name for them counts only where no ID is asked for.
    pub fn party(&self) -> Option<Party> {
        let holder = &self.details.person.biography;
        let subject = Subject {
            name: match self.status {
                ReportStatus::Skipped => self.details.requested_name.clone(),
                _ => holder.full_name()?,
            },
            date_of_birth: holder.date_of_birth,
        };
        Some(Party {
            document: self.details.document.for_screening(self.document_type),
            ..subject.into()
        })
    }

    pub const BY_NAME: SortField = SortField::new("reports", "name_order");
    pub const BY_NUMBER: SortField = SortField::new("reports", "number_order");
    pub const BY_TRN: SortField = SortField::new("reports", "trn_order");

    pub async fn create(
        conn: &mut PgConnection,
        platform: &Platform,
        customer: &Customer,
        details: &ReportDetails,
        by: Actor,
    ) -> Result<ReportId> {
        let now = platform.now();
        let id = ReportId::new(now);
        let Index { terms, sort_keys } = details.index(platform);
        sqlx::query!(
            "insert into reports (id, customer_id, status, details, search, created_at, name_order, number_order, trn_order)
             values ($1, $2, 'new', $3, array_to_tsvector($4), $5, $6, $7, $8)",
            id.uuid(),
            customer.id.uuid(),
            details.seal(&customer.key, id)?,
            &terms,
            now,
            sort_keys[0], sort_keys[1], sort_keys[2]
        )
        .execute(&mut *conn)
        .await?;
        add_history(conn, id, (ReportStatus::New, None), by, None, now).await?;
        Ok(id)
    }

    /// Locks and loads a report that the member may see: any for staff, a granted one for a merchant.
    /// The result id of a request also leads to the clearance that was shared in answer to it, and
    /// for a merchant the id of a duplicate leads to the report that took in its request.
    pub async fn lock_for(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: ReportId,
    ) -> Result<Self> {
        let id = sqlx::query_scalar!(
            "select r.id from unnest(array[
                 $1,
                 (select merged_into from reports where id = $1),
                 (select report_id from requests where promised_report_id = $1)]) with ordinality named (id, place)
             join reports r on r.id = named.id and r.status <> 'skipped'
             where $2::uuid is null or exists (select from access_grants g where g.tenant_id = $2 and g.report_id = r.id)
             order by named.place limit 1",
            id.uuid(),
            member.verification_scope().tenant()
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::not_found("Report"))?;
        Self::lock(conn, platform, member.verification_scope(), id.into()).await
    }

    /// Takes the locks in the order of the customers' ids, so that two callers cannot deadlock.
    pub async fn lock_all(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        ids: &[ReportId],
    ) -> Result<Vec<Self>> {
        let uuids: Vec<_> = ids.iter().map(|id| id.uuid()).collect();
        sqlx::query!(
            "select id from identities where id in (select customer_id from reports where id = any($1)) order by id for no key update",
            &uuids
        )
        .fetch_all(&mut *conn)
        .await?;
        let mut reports = Vec::new();
        for &id in ids {
            reports.push(Self::lock(conn, platform, scope, id).await?);
        }
        Ok(reports)
    }

    /// The customer's own, and other customers' that a merge took theirs into. Newest first.
    pub async fn held_by(
        conn: &mut PgConnection,
        platform: &Platform,
        customer: IdentityId,
    ) -> Result<Vec<Self>> {
        let ids = sqlx::query_scalar!(
            "select id from reports where id in (select held_reports($1)) order by created_at desc",
            customer.uuid()
        );
        let ids = ids.fetch_all(&mut *conn).await?;
        Self::peek_all(conn, platform, &ids).await
    }

    /// The copies that were made of it, or of a copy, when a share needed a reviewer. The person is locked.
    pub async fn copies(&self, conn: &mut PgConnection, platform: &Platform) -> Result<Vec<Self>> {
        let ids = sqlx::query_scalar!(
            r#"with recursive copies (id) as (
                   select id from reports where shared_from = $1
                   union select r.id from reports r join copies c on r.shared_from = c.id)
               select id as "id!" from copies where id <> $1"#,
            self.id.uuid()
        );
        let ids = ids.fetch_all(&mut *conn).await?;
        Self::peek_all(conn, platform, &ids).await
    }

    /// It is cleared, and its document is still good.
    pub fn is_valid_clearance(&self, platform: &Platform) -> bool {
        self.status == ReportStatus::Cleared && !self.details.document_expired(platform.today())
    }

    /// When its pictures were first cleared, which for the copy of a shared clearance is before the copy was made.
    pub fn verified_since(&self) -> Option<DateTime<Utc>> {
        self.details.first_cleared_at.or(self.cleared_at)
    }

    pub fn needs_second_look(&self) -> bool {
        self.status == ReportStatus::Cleared && self.recheck_since.is_some()
    }

    pub fn carries_trn(&self) -> bool {
        self.document_type.is_some_and(DocumentType::carries_trn)
            && is_from_trn_country(self.details.document.country_of_issue.as_deref())
    }

    /// A conflict that says what the report's status rules out.
    pub fn refusal(&self, consequence: &str) -> Error {
        Error::conflict(format!("This report is {}, so {consequence}.", self.status))
    }

    pub fn retry_scope(&self) -> RetryScope {
        self.details.sequel.unwrap_or(RetryScope::Everything)
    }

    pub fn may_try_again(&self) -> bool {
        self.status == ReportStatus::Rejected && self.details.sequel != Some(RetryScope::Final)
    }

    /// The document's number, where that is its holder's TRN.
    pub fn trn_on_document(&self) -> Option<String> {
        let number = self.details.document.id_number.as_deref()?;
        super::fields::trn("idNumber", number)
            .ok()
            .filter(|_| self.carries_trn())
    }

    /// Until a clearance settles the TRN, the one on the document stands for it.
    pub fn trn(&self) -> Option<String> {
        self.details.trn.clone().or_else(|| self.trn_on_document())
    }

    pub fn trn_digest(&self, platform: &Platform) -> Option<Vec<u8>> {
        Some(trn_digest(platform, &self.trn()?))
    }

    /// Adds a note to the history without a change of status.
    pub async fn remark(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        note: &str,
    ) -> Result<()> {
        let note = self.customer.key.seal(HISTORY_NOTE, self.id, note)?;
        sqlx::query!(
            "insert into report_history (report_id, status, actor_kind, actor_id, note, is_remark, created_at)
             values ($1, $2, $3, $4, $5, true, $6)",
            self.id.uuid(),
            self.status.as_str(),
            by.to_columns().0,
            by.to_columns().1,
            note,
            platform.now()
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    /// Takes the step in memory, and adds it to the history. It does not store the status.
    pub async fn note_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()> {
        let now = platform.now();
        self.status = next;
        match next {
            ReportStatus::New => (self.submitted_at, self.rejected_at) = (None, None),
            ReportStatus::Submitted => self.submitted_at = Some(now),
            ReportStatus::Cleared => self.cleared_at = Some(now),
            ReportStatus::Rejected => self.rejected_at = Some(now),
            _ => {}
        }
        let note = note
            .map(|note| self.customer.key.seal(HISTORY_NOTE, self.id, note))
            .transpose()?;
        let code = self.details.rejection_code;
        let reason = code.filter(|_| next == ReportStatus::Rejected);
        add_history(conn, self.id, (next, reason), by, note, now).await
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
        sqlx::query!(
            "update reports
             set status = coalesce($2, status), document_type = $3, attempt = $4, details = $5, number_digest = $6,
                 trn_digest = $7, document_expires_on = $8, search = array_to_tsvector($9),
                 submitted_at = $10, cleared_at = $11, rejected_at = $12, deleted_at = $13,
                 name_order = $14, number_order = $15, trn_order = $16, recheck_since = $17,
                 shared_from = case when $4 = 1 then shared_from end
             where id = $1", self.id.uuid(), status.map(ReportStatus::as_str),
            self.document_type.map(DocumentType::as_str),
            self.attempt,
            self.details.seal(&self.customer.key, self.id)?,
            self.details.number_digest(platform),
            self.trn_digest(platform),
            self.details.document.expiration_date,
            &terms,
            self.submitted_at,
            self.cleared_at,
            self.rejected_at,
            (self.status == ReportStatus::Deleted).then(|| platform.now()),
            sort_keys[0], sort_keys[1], sort_keys[2], self.recheck_since
        )
        .execute(&mut *conn)
        .await?;
        outcome::refresh(conn, platform, self.customer.id).await
    }
}

async fn add_history(
    conn: &mut PgConnection,
    report: ReportId,
    (status, reason): (ReportStatus, Option<RejectionCode>),
    by: Actor,
    sealed_note: Option<Vec<u8>>,
    now: DateTime<Utc>,
) -> Result<()> {
    let (actor_kind, actor_id) = by.to_columns();
    sqlx::query!(
        "insert into report_history (report_id, status, actor_kind, actor_id, note, created_at, reason)
         values ($1, $2, $3, $4, $5, $6, $7)",
        report.uuid(),
        status.as_str(),
        actor_kind,
        actor_id,
        sealed_note,
        now,
        reason.map(RejectionCode::as_str)
    )
    .execute(conn)
    .await?;
    Ok(())
}
