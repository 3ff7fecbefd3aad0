//! Screening reports in the background: after an approval, and when a list changes.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::caller::Unattended;
use crate::kernel::ids::{IdentityId, ReportId, SubjectId, TenantId};
use crate::people::screening;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::sweep;
use crate::verification::completion;
use crate::verification::gate::{self, Case, ServiceAnswers};
use crate::verification::records::{Record, Report, ReportStatus, Request, Reviewed};
use crate::verification::retraction;
use crate::vision::CheckName;
use crate::{Actor, Error, Platform, Result, TenantScope};

const BATCH: i64 = 500;

/// Brings one report's hits up to date, and approves the requests that only a block held up.
#[derive(Serialize, Deserialize)]
pub(crate) struct ScreenReport {
    id: ReportId,
}

/// After an approval it catches a list that changed during the decision.
pub(crate) async fn screen_soon(conn: &mut PgConnection, id: ReportId) -> Result<()> {
    jobs::enqueue(conn, ScreenReport { id }).await
}

/// Call it when a hit or a bar on `identity` ends. A request whose TRN or proof came meanwhile may have waited for that.
pub(crate) async fn resume_waiting(conn: &mut PgConnection, identity: IdentityId) -> Result<()> {
    let waiting = sqlx::query_scalar!(
        r#"select distinct r.id from (select q.* from same_person($1) person join requests q on q.customer_id = person
                                      union all select * from requests where identity_id = $1) q
           join reports r on r.id = q.report_id where q.status = 'awaitingClearance' and r.status in ('cleared', 'skipped')"#,
        identity.uuid()
    );
    for id in waiting.fetch_all(&mut *conn).await? {
        screen_soon(conn, id.into()).await?;
    }
    Ok(())
}

impl Job for ScreenReport {
    const NAME: &'static str = "screen_report";

    fn place(&self) -> Place {
        Place::of(JobClass::Screening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        screen(platform, self.scope(), self.id).await
    }
}

async fn screen(platform: &Platform, scope: TenantScope, id: ReportId) -> Result<()> {
    let mut answers = ServiceAnswers::tolerating_outage();
    loop {
        let mut tx = platform.db.begin().await?;
        let mut report = Report::lock(&mut tx, platform, scope, id).await?;
        if report.status == ReportStatus::Skipped {
            tx.rollback().await?;
            return screen_requested_name(platform, scope, id).await;
        }
        let is_undecided = report.status.is_undecided();
        if !is_undecided && report.status != ReportStatus::Cleared {
            return Ok(());
        }
        // A compliance service screens a cleared customer by their own record.
        if is_undecided || platform.settings.compliance_service.is_none() {
            let requests = match is_undecided {
                true => Request::awaiting(&mut tx, &report).await?,
                false => retraction::relying_on(&mut tx, &report).await?,
            };
            let case = Case::new(&report, &requests);
            let Some(covered) = answers.cover(tx, platform, &case).await? else {
                continue;
            };
            tx = covered;
            let judgement = gate::judge(&mut tx, platform, &case, &answers).await?;
            if is_undecided {
                answers.keep_on(&mut report);
                let has_hit = judgement
                    .failed_checks()
                    .contains(&CheckName::Screening.label());
                let (next, by) = (ReportStatus::Flagged, Actor::System);
                if has_hit && report.status.may_become(next) {
                    let note = Some("Failed: Screening.");
                    report.advance(&mut tx, platform, next, by, note).await?;
                } else {
                    report.save(&mut tx, platform).await?;
                }
            }
        }
        completion::approve_waiting_requests(&mut tx, platform, &report).await?;
        return Ok(tx.commit().await?);
    }
}

/// For the empty report of a request that asks for no ID. That request is not approved before this has run, and it
/// fails while the compliance service is down.
pub(crate) async fn screen_requested_name(
    platform: &Platform,
    scope: TenantScope,
    id: ReportId,
) -> Result<()> {
    let mut answers = ServiceAnswers::default();
    loop {
        let mut tx = platform.db.begin().await?;
        let mut report = Report::lock(&mut tx, platform, scope, id).await?;
        let mut requests = Request::awaiting(&mut tx, &report).await?;
        requests.extend(retraction::relying_on(&mut tx, &report).await?);
        if requests.is_empty() {
            return Ok(());
        }
        let case = Case::new(&report, &requests);
        let Some(mut tx) = answers.cover(tx, platform, &case).await? else {
            continue;
        };
        gate::judge(&mut tx, platform, &case, &answers).await?;
        answers.keep_on(&mut report);
        report.save(&mut tx, platform).await?;
        completion::approve_waiting_requests(&mut tx, platform, &report).await?;
        return Ok(tx.commit().await?);
    }
}

/// One batch of a sweep over the reports that wait or stand in for an ID, and, for a `merchant`'s own list, over those that it
/// relies on. Against the operator's lists a cleared customer is screened by their own record.
#[derive(Serialize, Deserialize)]
pub(crate) struct ScreenReports {
    merchant: Option<TenantId>,
    /// The last report, or with a merchant the last request, of the batch before.
    after: Option<SubjectId>,
}

pub(crate) async fn screen_all_soon(
    conn: &mut PgConnection,
    merchant: Option<TenantId>,
) -> Result<()> {
    let after = None;
    jobs::enqueue(conn, ScreenReports { merchant, after }).await
}

impl Job for ScreenReports {
    const NAME: &'static str = "screen_reports";

    fn place(&self) -> Place {
        Place::of(JobClass::Rescreening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        if platform.settings.compliance_service.is_some() {
            return Ok(());
        }
        let batch = sqlx::query!(
            r#"select place as "place!", id as "id!",
                      exists (select from screening_hits where report_id = due.id and status = 'open') as "has_hit!"
               from (select id as place, id from reports
                     where $1::uuid is null and status in ('submitted', 'processing', 'flagged') and id > $2
                     union all
                     select id, id from reports where $1::uuid is null and status = 'skipped' and id > $2
                     union all
                     select id, report_id from requests
                     where tenant_id = $1 and status in ('awaitingClearance', 'approved') and id > $2
                     order by 1 limit $3) due order by 1"#,
            self.merchant.map(TenantId::uuid),
            self.after.map_or(Uuid::nil(), SubjectId::uuid), BATCH
        )
        .fetch_all(&platform.db)
        .await?;
        for row in &batch {
            let screened = self.screen_if_affected(platform, row.id, row.has_hit).await;
            sweep::unless_damaged(platform, "screening", row.id, screened).await?;
        }
        if let Some(last) = batch.get(BATCH as usize - 1) {
            let next = Self {
                after: Some(last.place.into()),
                ..self
            };
            jobs::enqueue(&mut *platform.db.acquire().await?, next).await?;
        }
        Ok(())
    }
}

impl ScreenReports {
    /// Nothing is locked for a cleared report that has neither a match nor a hit.
    async fn screen_if_affected(&self, platform: &Platform, id: Uuid, has_hit: bool) -> Result<()> {
        let found = Report::peek_all(&mut *platform.db.acquire().await?, platform, &[id])
            .await?
            .pop();
        let Some((subject, report)) = found.and_then(|report| Some((report.party()?, report)))
        else {
            return Ok(());
        };
        let is_affected = has_hit
            || report.status.is_undecided()
            || screening::screen_document(platform, self.merchant.as_slice(), subject)
                .await?
                .has_matches();
        if !is_affected {
            return Ok(());
        }
        match screen(platform, self.scope(), report.id).await {
            // It was erased meanwhile.
            Err(Error::NotFound(_)) => Ok(()),
            screened => screened,
        }
    }
}
