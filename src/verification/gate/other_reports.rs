//! Concerns that other reports raise: those of other customers, and the person's own.

use sqlx::PgConnection;
use uuid::Uuid;

use super::Case;
use crate::kernel::error::{Concern, ConcernKind};
use crate::people::identities;
use crate::platform::locks;
use crate::verification::analysis::Findings;
use crate::verification::records::{Record, RejectionCode, Report, RetryScope, holders};
use crate::vision::CheckName;
use crate::{Platform, Result};

/// With `is_deciding`, the number and the TRN stay locked until the transaction ends, so that of two
/// customers who are cleared at once with one number, the second is caught.
pub(super) async fn duplicates(
    conn: &mut PgConnection,
    platform: &Platform,
    case: &Case<'_>,
    people: &[Uuid],
    findings: Option<&Findings>,
    is_deciding: bool,
) -> Result<Vec<Concern>> {
    let (report, mut people) = (case.report, people.to_vec());
    if let Some(claimed) = case.claimed {
        people.extend(identities::same_person(conn, claimed).await?);
    }
    let number = report.details.number_digest(platform);
    let trn = report.trn_digest(platform);
    for digest in number.iter().chain(&trn).filter(|_| is_deciding) {
        locks::hold(conn, digest).await?;
    }
    // A TRN that staff have verified for this person is theirs, whoever else has it.
    let found = sqlx::query!(
        r#"with unsettled as (
               select $3::bytea as digest
               where not exists (select from trn_reports where trn_digest = $3 and customer_id = any($1) and status = 'cleared')
           ), others as (
               select status, customer_id, cleared_at from reports where number_digest = $2
               union all select status, customer_id, cleared_at from reports where trn_digest = (table unsettled)
               union all select status, customer_id, null from trn_reports where trn_digest = (table unsettled) and status = 'cleared')
           select count(*) > 0 as "is_shared!", count(*) filter (where status in ('cleared', 'expired')) > 0 as "is_cleared!",
                  count(*) filter (where status = 'rejected' and cleared_at is not null) > 0 as "is_overturned!",
                  min((select status from identities where id = customer_id and status in ('DENIED', 'BLOCKED', 'FROZEN'))) as bar,
                  exists (select from face_matches m join reports o on o.id = m.other_id
                          join reports p on p.id = coalesce(o.merged_into, o.id)
                          where m.report_id = $4 and p.status <> 'deleted' and p.customer_id <> all($1)) as "has_like_face!"
           from others where customer_id <> all($1) and status not in ('deleted', 'duplicated')"#,
        &people,
        number,
        trn, report.id.uuid())
    .fetch_one(&mut *conn)
    .await?;

    // Someone who sends a cleared customer's number later casts doubt on their own report.
    let came_second =
        report.status.is_undecided() || findings.is_some_and(|found| found.shares_number);

    let mut holder = String::new();
    if let Some(bar) = found.bar {
        holder += &format!(" That customer is {}.", bar.to_lowercase());
    }
    if found.is_overturned {
        holder += " Staff overturned a clearance with it.";
    }
    let concerns = [
        (
            found.is_cleared,
            ConcernKind::Duplicate,
            format!("Another customer was cleared with this document number or TRN.{holder}"),
        ),
        (
            found.is_shared && !found.is_cleared && came_second,
            ConcernKind::SharedNumber,
            format!("Another customer has sent this document number or TRN.{holder}"),
        ),
        (
            found.has_like_face && findings.is_some_and(|found| found.shares_face),
            ConcernKind::SharedFace,
            "Another customer's report has a like face.".into(),
        ),
    ];
    let raised = concerns.into_iter().filter(|(is_raised, ..)| *is_raised);
    let mut concerns = Vec::from_iter(raised.map(|(_, kind, message)| Concern::new(kind, message)));
    if let Some(duplicate) = concerns
        .iter_mut()
        .find(|concern| concern.kind == ConcernKind::Duplicate)
    {
        duplicate.holders =
            holders::others(conn, &people, number.as_deref(), trn.as_deref()).await?;
    }
    Ok(concerns)
}

/// A face or a picture that resembles another customer's asks whether the two are one person. A reviewer
/// who clears the report has answered, and a share or a merge does not ask again.
pub(super) async fn drop_answered_resemblances(
    conn: &mut PgConnection,
    report: &Report,
    concerns: &mut Vec<Concern>,
) -> Result<()> {
    let is_resemblance = |concern: &Concern| {
        concern.kind == ConcernKind::SharedFace
            || concern.title == CheckName::SubmittedBefore.label()
    };
    if !report.status.is_clearance() || !concerns.iter().any(is_resemblance) {
        return Ok(());
    }
    // Nobody has seen what an analysis found after the clearance.
    let is_unseen = sqlx::query_scalar!(
        r#"select exists (select from audit_entries where subject_id = $1 and action = 'report.analysed' and created_at > $2) as "is!""#,
        report.id.uuid(),
        report.cleared_at
    );
    if !is_unseen.fetch_one(conn).await? {
        concerns.retain(|concern| !is_resemblance(concern));
    }
    Ok(())
}

/// Neither a new request nor an earlier clearance is a way round a final rejection. The concern ends with a
/// later clearance, or when this one is upheld. A rejection does not count if the person is confirmed to be
/// on that merchant's own watchlist, since the hit already blocks that merchant's requests.
pub(super) async fn final_rejection(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    people: &[Uuid],
) -> Result<Option<Concern>> {
    let later = sqlx::query_scalar!(
        "select id from reports
         where customer_id = any($1) and id <> $2 and status in ('rejected', 'duplicated') and rejected_at > greatest(
             '-infinity', $3, (select max(cleared_at) from reports where customer_id = any($1) and status = 'cleared'))
           and not exists (select from requests q join screening_hits h on h.merchant_id = q.tenant_id
                           where q.report_id = reports.id and h.identity_id = any($1) and h.status = 'confirmed' and h.category = 'sanctions')",
        people,
        report.id.uuid(),
        report.details.upheld_at
    );
    let later = later.fetch_all(&mut *conn).await?;
    if later.is_empty() {
        return Ok(None);
    }
    let rejected = Report::peek_all(conn, platform, &later).await?.into_iter();
    let newest = rejected
        .filter(|other| other.details.sequel == Some(RetryScope::Final))
        .max_by_key(|other| other.rejected_at);
    Ok(newest.map(|other| {
        let code = other.details.rejection_code.unwrap_or(RejectionCode::Other);
        let reason = code.label().to_lowercase();
        let message = format!("Another report of this customer was rejected for good ({reason}).");
        Concern::new(ConcernKind::FinalRejection, message)
    }))
}
