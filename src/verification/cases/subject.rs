//! Finds what an id names: a report, a request, a hit, an identity or a recovery.

use std::collections::HashMap;

use sqlx::{AssertSqlSafe, PgConnection, Row, postgres::PgRow};
use uuid::Uuid;

use super::NamedSubject;
use crate::kernel::ids::SubjectId;
use crate::people::identities::{IdentityStatus, open_details};
use crate::people::screening::HitStatus;
use crate::platform::crypto::PersonKey;
use crate::verification::records::{
    Columns, REPORT_KINDS, Report, ReportKind, ReportStatus, Request, RequestOutcome, Reviewed,
    SubjectKind, initials, name_in,
};
use crate::{Error, Member, Platform, Privilege, Result};

pub(crate) struct Subject {
    pub named: NamedSubject,
    /// The encryption key of the person whom it is about.
    pub key: PersonKey,
    /// The row that holds its details: for a recovery, the report.
    pub row: Uuid,
    pub tenant: Uuid,
    /// It was deleted, so only initials are shown.
    pub is_masked: bool,
}

impl Subject {
    pub fn id(&self) -> Uuid {
        self.named.id.uuid()
    }

    /// The case that `id` names for this member of staff. While a recovery is open, its report names it too.
    pub async fn case(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: SubjectId,
    ) -> Result<Self> {
        let recovery = sqlx::query_scalar!(
            "select id from recovery_cases where report_id = $1 and resolution is null",
            id.uuid()
        );
        let id = recovery
            .fetch_optional(&mut *conn)
            .await?
            .unwrap_or(id.uuid());
        let found = Self::all(conn, platform, &[id]).await?.remove(&id);
        let is_in_reach = |subject: &Self| match subject.named.kind {
            SubjectKind::Hit => {
                member.can(Privilege::ReadIdentities)
                    && member.identity_scope().includes(subject.tenant.into())
            }
            kind => SubjectKind::CASES.contains(&kind),
        };
        found
            .filter(is_in_reach)
            .ok_or_else(|| Error::not_found("Case"))
    }

    /// Loads them in one query. It does not check who may see them: the caller must.
    pub async fn all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<HashMap<Uuid, Self>> {
        let reports = REPORT_KINDS.map(|kind| {
let (subject, table) = (kind.subject_sql(), kind.table.name);
format!("select id, {subject}, id, customer_id, status, details from {table} where id in (table wanted)")
});
        let query = format!(
            "with wanted as (select unnest((select $1::uuid[])) as id), found (id, kind, row_id, owner, status, details) as (
                 {}
                 union all select id, 'request', id, customer_id, outcome, details from requests where id in (table wanted)
                 union all select id, 'hit', id, identity_id, status, null from screening_hits where id in (table wanted)
                 union all select id, 'identity', id, id, status, null from identities where id in (table wanted)
                 union all select c.id, 'recovery', r.id, r.customer_id, r.status, r.details
                           from recovery_cases c join reports r on r.id = c.report_id where c.id in (table wanted))
             select f.id, f.kind, f.row_id, f.owner, f.status, coalesce(f.details, i.details) as details, i.tenant_id,
                    i.deleted_at is not null as is_deleted, wrapped_key(i.key_id) as key
             from found f join identities i on i.id = f.owner",
reports.join(" union all "));
        let rows = sqlx::query(AssertSqlSafe(query))
            .bind(ids)
            .fetch_all(conn)
            .await?;
        let subjects = rows.iter().map(|row| Self::of_row(platform, row));
        subjects
            .map(|subject| subject.map(|subject| (subject.id(), subject)))
            .collect()
    }

    fn of_row(platform: &Platform, row: &PgRow) -> Result<Self> {
        let (kind, status) = (row.text("kind")?.parse()?, row.text("status")?);
        let key = platform.keyring.open_key(&row.try_get("key")?)?;
        let row_id = row.id("row_id")?;
        let encrypted: Option<&[u8]> = row.try_get("details")?;
        let (name, status, is_masked) = match kind {
            SubjectKind::Request => (
                name_in::<Request>(&key, row_id, encrypted.unwrap_or_default())?,
                status.parse::<RequestOutcome>()?.label(),
                false,
            ),
            SubjectKind::Hit | SubjectKind::Identity => {
                let status = match kind {
                    SubjectKind::Hit => status.parse::<HitStatus>()?.label(),
                    _ => status.parse::<IdentityStatus>()?.label(),
                };
                let name = open_details(&key, row.id("owner")?, encrypted)?.display_name();
                (name, status, row.try_get("is_deleted")?)
            }
            // A recovery has the details of the ID report that was sent for it.
            _ => {
                let name = ReportKind::of(kind).unwrap_or(Report::KIND).name;
                let status: ReportStatus = status.parse()?;
                let name = name(&key, row_id, encrypted.unwrap_or_default())?;
                (name, status.label(), status == ReportStatus::Deleted)
            }
        };
        let named = NamedSubject {
            id: row.id("id")?,
            kind,
            name: if is_masked { initials(&name) } else { name },
            status: status.into(),
        };
        Ok(Self {
            named,
            key,
            row: row_id,
            tenant: row.id("tenant_id")?,
            is_masked,
        })
    }
}
