//! Checking one of the merchant's own reference numbers.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::platform::audit::{self, Entry};
use crate::verification::records::{
    report::ReportStatus,
    request::{
        DETAILS, RequestDetails,
        outcome::{self, RequestOutcome},
    },
};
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

/// Succeeds only for a cleared report to which the caller's own organisation holds a grant under that number,
/// and whose request has neither lapsed nor been retracted.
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
        r#"select r.id, r.status, q.outcome, r.created_at,
                  (select max(created_at) from report_history where report_id = r.id) as "updated_at!"
           from requests q join reports r on r.id = q.report_id
           where q.tenant_id = $1 and q.reference_digest = $2 and r.status <> 'deleted'
             and (q.outcome = 'retracted' or exists (select from access_grants where request_id = q.id))
           order by r.status = 'cleared' and q.outcome not in ('retracted', 'lapsed') desc, q.created_at desc limit 1"#,
        member.tenant.uuid(),
        digest(platform, Some(&reference))
    );
    let found = found.fetch_optional(&mut *conn).await?;
    audit::record(
        &mut conn,
        platform,
        Entry::by(
            member,
            "reference.checked",
            found.as_ref().map_or(member.tenant.uuid(), |row| row.id),
        ),
    )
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

/// For requests from before references were indexed. Safe to interrupt, and to run on several servers at once.
pub(crate) async fn index_earlier_references(platform: &Platform) -> Result<()> {
    loop {
        let rows = sqlx::query!(
            "select q.id, q.details, i.key_id, k.wrapped from requests q
             join identities i on i.id = q.customer_id join person_keys k on k.id = i.key_id
             where q.reference_digest is null limit 1000"
        );
        let (mut ids, mut digests) = (Vec::new(), Vec::new());
        for row in rows.fetch_all(&platform.db).await? {
            let key = (row.key_id.into(), &row.wrapped[..]);
            let details: Option<RequestDetails> =
                platform
                    .keyring
                    .open_unless_damaged(key, DETAILS, row.id, &row.details);
            let reference = details.and_then(|details| details.reference_number);
            ids.push(row.id);
            digests.push(digest(platform, reference.as_deref()));
        }
        if ids.is_empty() {
            return Ok(());
        }
        sqlx::query!("update requests q set reference_digest = d.digest from unnest($1::uuid[], $2::bytea[]) d (id, digest) where q.id = d.id", &ids, &digests)
            .execute(&platform.db)
            .await?;
    }
}
