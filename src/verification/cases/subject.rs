//! From bare ids to what they name. Whether the caller may see it is for the caller to know.

use std::collections::HashMap;

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Named, SubjectKind};
use crate::kernel::ids::SubjectId;
use crate::people::identities::{IdentityStatus, open_details};
use crate::people::screening::HitStatus;
use crate::platform::crypto::PersonKey;
use crate::verification::records::{
    report::{self, ReportStatus, initials},
    request::{self, outcome::RequestOutcome},
    trn_report,
};
use crate::{Error, Member, Platform, Privilege, Result};

pub(crate) struct Subject {
    pub named: Named,
    /// Of the person whom it is about.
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
                    && member
                        .identities_of()
                        .is_none_or(|own| own == subject.tenant)
            }
            kind => SubjectKind::CASES.contains(&kind),
        };
        found
            .filter(is_in_reach)
            .ok_or_else(|| Error::not_found("Case"))
    }

    /// In one query.
    pub async fn all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<HashMap<Uuid, Self>> {
        let rows = sqlx::query!(
            r#"with wanted as (select unnest((select $1::uuid[])) as id), found as (
                 select id, 'id' as kind, id as row_id, customer_id as owner, status, details from reports where id in (table wanted)
                 union all select id, 'trn', id, customer_id, status, details from trn_reports where id in (table wanted)
                 union all select id, 'request', id, customer_id, outcome, details from requests where id in (table wanted)
                 union all select id, 'hit', id, identity_id, status, null from screening_hits where id in (table wanted)
                 union all select id, 'identity', id, id, status, null from identities where id in (table wanted)
                 union all select c.id, 'recovery', r.id, r.customer_id, r.status, r.details
                           from recovery_cases c join reports r on r.id = c.report_id where c.id in (table wanted))
               select f.id as "id!", f.kind as "kind!", f.row_id as "row_id!", f.status as "status!", i.id as owner,
                      coalesce(f.details, i.details) as details, i.tenant_id, i.deleted_at, wrapped_key(i.key_id) as key
               from found f join identities i on i.id = f.owner"#,
            ids
        );
        let mut subjects = HashMap::new();
        for row in rows.fetch_all(conn).await? {
            let key = platform.keyring.open_key(&row.key)?;
            let (kind, sealed) = (
                row.kind.parse()?,
                row.details.as_deref().unwrap_or_default(),
            );
            let (name, is_masked) = match kind {
                SubjectKind::Id | SubjectKind::Recovery => {
                    let details: report::ReportDetails =
                        key.open(report::DETAILS, row.row_id, sealed)?;
                    (details.name(), row.status == ReportStatus::Deleted.as_str())
                }
                SubjectKind::Trn => {
                    let details: trn_report::TrnDetails =
                        key.open(trn_report::DETAILS, row.row_id, sealed)?;
                    (
                        details.bio.full_name().unwrap_or_else(|| "No name".into()),
                        row.status == ReportStatus::Deleted.as_str(),
                    )
                }
                SubjectKind::Request => {
                    let details: request::RequestDetails =
                        key.open(request::DETAILS, row.row_id, sealed)?;
                    (details.name, false)
                }
                SubjectKind::Hit | SubjectKind::Identity => (
                    open_details(&key, row.owner, row.details.as_deref())?.display_name(),
                    row.deleted_at.is_some(),
                ),
            };
            let named = Named {
                id: row.id.into(),
                kind,
                name: if is_masked { initials(&name) } else { name },
                status: status_in_words(kind, &row.status)?.into(),
            };
            subjects.insert(
                row.id,
                Self {
                    named,
                    key,
                    row: row.row_id,
                    tenant: row.tenant_id,
                    is_masked,
                },
            );
        }
        Ok(subjects)
    }
}

fn status_in_words(kind: SubjectKind, status: &str) -> Result<&'static str> {
    Ok(match kind {
        SubjectKind::Id | SubjectKind::Trn | SubjectKind::Recovery => {
            status.parse::<ReportStatus>()?.label()
        }
        SubjectKind::Request => status.parse::<RequestOutcome>()?.label(),
        SubjectKind::Hit => status.parse::<HitStatus>()?.label(),
        SubjectKind::Identity => status.parse::<IdentityStatus>()?.label(),
    })
}
