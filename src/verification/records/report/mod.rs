//! A report in the database: loading, saving, and moving it through its lifecycle.

mod details;
pub(crate) mod fields;
mod status;

pub(crate) use details::initials;
pub use details::{BY_NAME, BY_NUMBER, BY_TRN, Correction, DETAILS, ReportDetails, SEARCH, SORTED};
pub use fields::Corrections;
pub use status::ReportStatus;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    decision::{self, RejectionCode, Sequel},
    document::{self, DocumentType},
    request::outcome,
    trn_report as stored,
};
use crate::kernel::ids::{IdentityId, ReportId};
use crate::people::identities::{self, Customer, Owned};
use crate::{Actor, Error, Member, Platform, Result};

pub const NOTE: &str = "report_history.note";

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

impl Report {
    pub async fn create(
        conn: &mut PgConnection,
        platform: &Platform,
        customer: &Customer,
        details: &ReportDetails,
        by: Actor,
    ) -> Result<ReportId> {
        let now = platform.now();
        let id = ReportId::new(now);
        let [by_name, by_number, by_trn] = details.sort_keys(platform, false);
        sqlx::query!(
            "insert into reports (id, customer_id, status, details, search, created_at, name_order, number_order, trn_order)
             values ($1, $2, 'new', $3, array_to_tsvector($4), $5, $6, $7, $8)",
            id.uuid(),
            customer.id.uuid(),
            customer.key.seal(DETAILS, id, details)?,
            &details.search_terms(platform),
            now,
            by_name,
            by_number,
            by_trn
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
             join reports r on r.id = named.id
             where $2::uuid is null or exists (select from access_grants g where g.tenant_id = $2 and g.report_id = r.id)
             order by named.place limit 1",
            id.uuid(),
            member.confined_to()
        )
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(|| Error::not_found("Report"))?;
        Self::lock(conn, platform, id.into()).await
    }

    pub async fn lock(conn: &mut PgConnection, platform: &Platform, id: ReportId) -> Result<Self> {
        let customer = identities::lock_owner(conn, platform, Owned::Report(id)).await?;
        Self::load(conn, &customer, id).await
    }

    /// Takes the locks in the order of the customers' ids, so that two callers cannot deadlock.
    pub async fn lock_all(
        conn: &mut PgConnection,
        platform: &Platform,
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
            reports.push(Self::lock(conn, platform, id).await?);
        }
        Ok(reports)
    }

    /// For reading another customer's report, whose lock it would risk a deadlock to take.
    pub async fn peek(conn: &mut PgConnection, platform: &Platform, id: ReportId) -> Result<Self> {
        let mut found = Self::peek_all(conn, platform, &[id.uuid()]).await?;
        found.pop().ok_or_else(|| Error::not_found("Report"))
    }

    /// Like [`Self::peek`], for those of `ids` that exist, in no order.
    pub async fn peek_all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            "select r.id, r.customer_id, r.status, r.document_type, r.attempt, r.details, r.submitted_at, r.cleared_at,
                    r.rejected_at, r.recheck_since, key_of(r.customer_id) as key
             from reports r
             where r.id = any($1)",
            ids
        );
        let mut reports = Vec::new();
        for row in rows.fetch_all(conn).await? {
            let key = platform.keyring.open_key(&row.key)?;
            reports.push(Self {
                id: row.id.into(),
                status: row.status.parse()?,
                document_type: row.document_type.map(|kind| kind.parse()).transpose()?,
                attempt: row.attempt,
                details: key.open(DETAILS, row.id, &row.details)?,
                customer: Customer {
                    id: row.customer_id.into(),
                    key,
                },
                submitted_at: row.submitted_at,
                cleared_at: row.cleared_at,
                rejected_at: row.rejected_at,
                recheck_since: row.recheck_since,
            });
        }
        Ok(reports)
    }

    pub async fn load(conn: &mut PgConnection, customer: &Customer, id: ReportId) -> Result<Self> {
        let row = sqlx::query!(
            "select status, document_type, attempt, details, submitted_at, cleared_at, rejected_at, recheck_since
             from reports where id = $1 and customer_id = $2",
            id.uuid(),
            customer.id.uuid()
        )
        .fetch_optional(conn)
        .await?
        .ok_or_else(|| Error::not_found("Report"))?;
        Ok(Self {
            id,
            customer: customer.clone(),
            status: row.status.parse()?,
            document_type: row.document_type.map(|kind| kind.parse()).transpose()?,
            attempt: row.attempt,
            details: customer.key.open(DETAILS, id, &row.details)?,
            submitted_at: row.submitted_at,
            cleared_at: row.cleared_at,
            rejected_at: row.rejected_at,
            recheck_since: row.recheck_since,
        })
    }

    /// Newest first.
    pub async fn all_of(conn: &mut PgConnection, customer: &Customer) -> Result<Vec<Self>> {
        let ids = sqlx::query_scalar!(
            "select id from reports where customer_id = $1 order by created_at desc",
            customer.id.uuid()
        );
        let mut reports = Vec::new();
        for id in ids.fetch_all(&mut *conn).await? {
            reports.push(Self::load(conn, customer, id.into()).await?);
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
        let mut reports = Self::peek_all(conn, platform, &ids).await?;
        reports.sort_by_key(|report| ids.iter().position(|&id| id == report.id.uuid()));
        Ok(reports)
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

    pub fn needs_second_look(&self) -> bool {
        self.status == ReportStatus::Cleared && self.recheck_since.is_some()
    }

    pub fn carries_trn(&self) -> bool {
        self.document_type.is_some_and(DocumentType::carries_trn)
            && document::is_from_trn_country(self.details.document.country_of_issue.as_deref())
    }

    pub fn may_try_again(&self) -> bool {
        self.status == ReportStatus::Rejected && self.details.sequel != Some(Sequel::Final)
    }

    /// The document's number, where that is its holder's TRN.
    pub fn trn_on_document(&self) -> Option<String> {
        let number = self.details.document.id_number.as_deref()?;
        fields::trn("idNumber", number)
            .ok()
            .filter(|_| self.carries_trn())
    }

    /// Until a clearance settles the TRN, the one on the document stands for it.
    pub fn trn(&self) -> Option<String> {
        self.details.trn.clone().or_else(|| self.trn_on_document())
    }

    pub fn trn_digest(&self, platform: &Platform) -> Option<Vec<u8>> {
        Some(stored::digest(platform, &self.trn()?))
    }

    /// Adds a note to the history without a change of status.
    pub async fn remark(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        note: &str,
    ) -> Result<()> {
        let note = self.customer.key.seal(NOTE, self.id, note)?;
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

    /// Takes a step of the lifecycle, and saves. Only the gate's `Pass` can clear a report.
    pub async fn advance(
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

    /// Takes the step in memory, and adds it to the history. It does not store the status.
    pub async fn note_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()> {
        if !self.status.may_become(next) {
            return Err(Error::conflict(format!(
                "This report is {}, so it cannot become {next}.",
                self.status
            )));
        }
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
            .map(|note| self.customer.key.seal(NOTE, self.id, note))
            .transpose()?;
        let reason = self
            .details
            .rejection_code
            .filter(|_| next == ReportStatus::Rejected);
        add_history(conn, self.id, (next, reason), by, note, now).await?;
        if matches!(
            next,
            ReportStatus::Deleted | ReportStatus::Duplicated | ReportStatus::Rejected
        ) {
            decision::lapse(conn, self.id.uuid()).await?;
        }
        Ok(())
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
        // A deleted report is masked, and finding it by name would undo that.
        let deleted = self.status == ReportStatus::Deleted;
        let terms = if deleted {
            Vec::new()
        } else {
            self.details.search_terms(platform)
        };
        let [by_name, by_number, by_trn] = self.details.sort_keys(platform, deleted);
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
            self.customer.key.seal(DETAILS, self.id, &self.details)?,
            self.details.number_digest(platform),
            self.trn_digest(platform),
            self.details.document.expiration_date,
            &terms,
            self.submitted_at,
            self.cleared_at,
            self.rejected_at,
            deleted.then(|| platform.now()),
            by_name,
            by_number,
            by_trn, self.recheck_since ) .execute(&mut *conn) .await?;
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
