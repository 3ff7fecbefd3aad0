//! A case in the database, and what may be done about it.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{CaseKind, CaseRow, CaseStatus, Resolution};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, RecoveryId, RequestId};
use crate::verification::records::{self, Details, Record, Report, ReportStatus, Request};
use crate::{Error, Platform, Result};

pub(super) struct Case {
    pub id: RecoveryId,
    pub kind: CaseKind,
    pub request: RequestId,
    pub report: Report,
    pub pending: IdentityId,
    pub original: Option<IdentityId>,
    pub device: Option<Vec<u8>>,
    pub resolution: Option<Resolution>,
    /// Another case has moved the contact since this one began.
    pub is_overtaken: bool,
    pub created_at: DateTime<Utc>,
    pub resolved_at: Option<DateTime<Utc>>,
}

impl Case {
    /// Takes no lock.
    pub async fn load(
        conn: &mut PgConnection,
        platform: &Platform,
        id: RecoveryId,
    ) -> Result<Self> {
        let mut found = Self::load_all(conn, platform, &[id.uuid()]).await?;
        found
            .pop()
            .ok_or_else(|| Error::NotFound("Recovery session not found.".into()))
    }

    /// Those of `ids` that exist, in that order.
    pub async fn load_all(
        conn: &mut PgConnection,
        platform: &Platform,
        ids: &[Uuid],
    ) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            r#"select c.id, c.kind, c.request_id, c.report_id, c.pending_id, c.original_id, c.device_digest, c.resolution,
                      c.created_at, c.resolved_at,
                      exists (select from contact_changes x where x.lost_digest = c.contact_digest and x.created_at > c.created_at) as "is_overtaken!"
               from unnest($1::uuid[]) with ordinality page (id, place) join recovery_cases c on c.id = page.id
               order by page.place"#,
            ids
        );
        let rows = rows.fetch_all(&mut *conn).await?;
        let report_ids: Vec<Uuid> = rows.iter().map(|row| row.report_id).collect();
        let mut reports: HashMap<Uuid, Report> = Report::peek_all(conn, platform, &report_ids)
            .await?
            .into_iter()
            .map(|report| (report.id.uuid(), report))
            .collect();
        let mut cases = Vec::new();
        for row in rows {
            // An erasure between the two queries takes the case along with its report.
            let Some(report) = reports.remove(&row.report_id) else {
                continue;
            };
            cases.push(Self {
                id: row.id.into(),
                kind: row.kind.parse()?,
                request: row.request_id.into(),
                report,
                pending: row.pending_id.into(),
                original: row.original_id.map(Into::into),
                device: row.device_digest,
                resolution: row.resolution.map(|word| word.parse()).transpose()?,
                is_overtaken: row.is_overtaken,
                created_at: row.created_at,
                resolved_at: row.resolved_at,
            });
        }
        Ok(cases)
    }

    /// The contact that the customer proved with a code.
    pub fn contact(&self) -> Result<Contact> {
        let contact = self.report.details.person.contact.primary();
        contact.ok_or_else(|| Error::internal("a recovery case has no contact"))
    }

    pub fn status(&self) -> CaseStatus {
        match self.report.status {
            _ if self.resolution.is_some() => CaseStatus::Resolved,
            ReportStatus::Deleted => CaseStatus::Cancelled,
            status if status.is_undecided() => CaseStatus::Pending,
            _ => CaseStatus::Collecting,
        }
    }

    /// The resolutions that staff may choose. If another case has moved the contact since, only those that
    /// move nothing are left, or the contact's earlier holder could take it back.
    pub fn fitting(&self) -> &'static [Resolution] {
        use Resolution::*;
        match (self.kind, self.original, self.is_overtaken) {
            _ if self.status() != CaseStatus::Pending => &[],
            (CaseKind::NewDevice, _, true) => &[NewDeviceRejected],
            (CaseKind::NewDevice, _, false) => {
                &[NewDeviceVerified, NewDeviceRejected, DifferentPersons]
            }
            (_, _, true) => &[],
            (_, Some(_), false) => &[SameUser, DifferentUser],
            (_, None, false) => &[DifferentUser],
        }
    }

    pub fn row(&self) -> CaseRow {
        let name = self.report.details.name();
        CaseRow {
            recovery_id: format!("REC-{}", &self.id.to_string()[16..]),
            recovery_session_id: self.id,
            status: self.status(),
            kind: self.kind,
            name: if self.report.status == ReportStatus::Deleted {
                records::initials(&name)
            } else {
                name
            },
            identity_verification_id: self.report.id,
            original_user_id: self.original,
            resolution_type: self.resolution,
            created_at: self.created_at,
            resolved_at: self.resolved_at,
        }
    }
}

pub async fn resolution_of(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<Option<Resolution>> {
    if request.tenant != platform.operator {
        return Ok(None);
    }
    let found = sqlx::query_scalar!(
        "select resolution from recovery_cases where request_id = $1",
        request.id.uuid()
    );
    let resolution = found.fetch_optional(conn).await?.flatten();
    resolution.map(|word| word.parse()).transpose()
}
