//! Checking one of the merchant's own reference numbers.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::{ReportStatus, RequestOutcome, outcome, reference_digest};
use crate::{Caller, ErrorCode, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReferenceQuestion {
    pub reference_number: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ReferencedReport {
    pub id: ReportId,
    pub status: ReportStatus,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

/// Succeeds only for a cleared report to which the caller's own organisation holds a grant under that number,
/// and whose request has neither lapsed nor been retracted. A request that asks for proofs must be verified.
pub async fn verify_reference(
    platform: &Platform,
    caller: &Caller,
    question: ReferenceQuestion,
) -> Result<ReferencedReport> {
    let member = caller.require(Privilege::ListReports)?;
    let reference = validate::line("referenceNumber", &question.reference_number, 100)?;
    outcome::catch_up(platform).await?;
    let mut conn = platform.db.acquire().await?;
    let found = sqlx::query!(
        r#"select coalesce(p.id, r.id) as "id!", q.outcome, r.created_at,
                  case when q.types = '{identity}' then r.status when q.outcome = 'verified' then 'cleared' else 'submitted' end as "status!",
                  greatest(p.updated_at, (select max(created_at) from report_history where report_id = r.id)) as "updated_at!"
           from requests q join reports r on r.id = q.report_id
           left join proofs p on r.status = 'skipped' and p.request_id = q.id and p.type = q.types[1]
           where q.tenant_id = $1 and q.reference_digest = $2 and r.status <> 'deleted'
             and (q.outcome = 'retracted' or exists (select from access_grants where request_id = q.id))
           order by q.outcome = 'verified' desc, r.status = 'cleared' and q.outcome not in ('retracted', 'lapsed') desc, q.created_at desc limit 1"#,
        member.tenant.uuid(),
        reference_digest(platform, Some(&reference))
    );
    let found = found.fetch_optional(&mut *conn).await?;
    let subject = found.as_ref().map_or(member.tenant.uuid(), |row| row.id);
    Entry::by(member, Action::ReferenceChecked, subject)
        .record(&mut conn, platform)
        .await?;
    let found = found.ok_or_else(|| {
        ErrorCode::ReferenceNotFound.because(ErrorCode::ReferenceNotFound.label())
    })?;
    let why = match (found.outcome.parse()?, found.status.parse()?) {
        (RequestOutcome::Retracted, _) => "was retracted",
        (RequestOutcome::Lapsed, _) => "has expired",
        (_, status @ ReportStatus::Cleared) => {
            return Ok(ReferencedReport {
                id: found.id.into(),
                status,
                created_at: found.created_at,
                updated_at: found.updated_at,
            });
        }
        (RequestOutcome::Rejected, _) | (_, ReportStatus::Rejected) => "was rejected",
        _ => "is not decided yet",
    };
    Err(ErrorCode::ReferenceNotVerified
        .because(format!("The verification with this reference number {why}")))
}
