//! Analyses a submitted report.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::duplicates;
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{ReportId, TenantId};
use crate::platform::audit::{Action, Entry};
use crate::platform::installation::{Change, NO_MODELS, Urgency};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::verification::analysis::{
    self, Findings, SeenPictures, faces, fill, look_at_stored, signals,
    stored::{self, State},
};
use crate::verification::gate::{self, Case, ServiceAnswers};
use crate::verification::records::{
    Record, Report, ReportStatus, Request, Reviewed, is_from_trn_country, pictures,
};
use crate::vision::document::{FieldName, Reading};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// Queues the analysis of the report's current try, if there are models to do it.
pub(crate) async fn start(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
) -> Result<()> {
    if !platform.engine.has_models() {
        return Ok(());
    }
    stored::save(conn, report, None).await?;
    let asker = sqlx::query_scalar!(
        "select tenant_id from requests where report_id = $1 order by created_at limit 1",
        report.id.uuid()
    );
    let tenant = asker.fetch_optional(&mut *conn).await?.map(Into::into);
    jobs::enqueue(conn, AnalyseReport::of(report, tenant)).await
}

/// For a report that came in without models, or whose analysis broke off.
pub async fn analyse_report(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let member = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let report = Report::lock_for(&mut tx, platform, member, id).await?;
    match stored::load(&mut tx, &report).await? {
        _ if !report.status.has_own_pictures() => {
            return Err(report.refusal("it has nothing to analyse"));
        }
        _ if !platform.engine.has_models() => return Err(Error::conflict(NO_MODELS)),
        State::Done(findings) if findings.gap.is_none() => {
            return Err(Error::conflict("This report is already analysed."));
        }
        State::Waiting => return Ok(()),
        _ => start(&mut tx, platform, &report).await?,
    }
    Entry::by(member, Action::ReportAnalysisRequested, report.id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}

#[derive(Serialize, Deserialize)]
pub(crate) struct AnalyseReport {
    id: ReportId,
    attempt: i32,
    /// Whose request brought it.
    tenant: Option<TenantId>,
}

impl Job for AnalyseReport {
    const NAME: &'static str = "analyse_report";

    fn place(&self) -> Place {
        Place::of(JobClass::Analysis).for_tenant(self.tenant)
    }

    /// The slow part holds no lock and no connection.
    async fn run(self, platform: &Platform) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let Some(report) = self.waiting(&mut tx, platform).await? else {
            return Ok(());
        };
        let pictures = pictures::own(&mut tx, &report).await?;
        tx.rollback().await?;

        let mut examined = SeenPictures::default();
        for picture in pictures {
            let seen = look_at_stored(
                platform,
                Urgency::Backlog,
                &report.customer.key,
                picture.id,
                picture.side,
            )
            .await?;
            examined.0.insert(picture.side, seen);
        }
        // A server's first search reads every face, which should not happen under the locks.
        faces::catch_up(&mut *platform.db.acquire().await?, platform).await?;

        let reading = examined.reading(platform);
        let mut answers = ServiceAnswers::tolerating_outage();
        loop {
            let mut tx = platform.db.begin().await?;
            let Some(mut report) = self.waiting(&mut tx, platform).await? else {
                return Ok(());
            };
            if report.status.is_undecided() {
                if let Some(reading) = &reading {
                    fill_report(&mut report, reading);
                }
                let requests = Request::awaiting(&mut tx, &report).await?;
                let case = Case::new(&report, &requests);
                match answers.cover(tx, platform, &case).await? {
                    Some(covered) => tx = covered,
                    None => continue,
                }
                answers.keep_on(&mut report);
                report.save(&mut tx, platform).await?;
            }
            conclude(&mut tx, platform, &mut report, &examined, reading, &answers).await?;
            return Ok(tx.commit().await?);
        }
    }
}

impl AnalyseReport {
    pub fn of(report: &Report, tenant: Option<TenantId>) -> Self {
        let (id, attempt) = (report.id, report.attempt);
        Self {
            id,
            attempt,
            tenant,
        }
    }

    async fn waiting(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<Report>> {
        let report = Report::lock(conn, platform, self.scope(), self.id).await?;
        let is_due = report.attempt == self.attempt && report.status != ReportStatus::Deleted;
        let is_waiting = is_due && matches!(stored::load(conn, &report).await?, State::Waiting);
        Ok(is_waiting.then_some(report))
    }
}

async fn conclude(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &mut Report,
    examined: &SeenPictures,
    reading: Option<Reading>,
    answers: &ServiceAnswers,
) -> Result<()> {
    faces::lock(conn).await?;
    let analyses = examined.0.values().flatten();
    let found: Vec<_> = analyses.filter_map(|seen| seen.face.as_ref()).collect();
    let alike = faces::search(conn, platform, report.id, &found).await?;
    faces::remember(conn, report.id, &alike).await?;
    for picture in pictures::own(conn, report).await? {
        if let Some(face) = examined
            .seen(picture.side)
            .and_then(|seen| seen.face.as_ref())
        {
            faces::add(conn, &report.customer.key, picture.id, face).await?;
        }
    }
    let numbered = duplicates::of(conn, platform, report).await?;

    let mut more = Vec::new();
    if let Some(reading) = &reading {
        let same_face = alike.iter().map(|likeness| likeness.report);
        let related: Vec<ReportId> = same_face.chain(numbered.iter().copied()).collect();
        let requested_name = &report.details.requested_name;
        more = analysis::of_document(platform, reading, report.document_type, requested_name);
        more.push(analysis::submitted_before(conn, platform, report, examined, &related).await?);
    }
    let findings = Findings {
        shares_face: alike
            .iter()
            .any(|likeness| likeness.customer != report.customer.id),
        shares_number: !numbered.is_empty(),
        ..Findings::of(examined, reading, more)
    };
    stored::save(conn, report, Some(&findings)).await?;
    let mut failures = findings.failures();
    if report.status.is_undecided() {
        let requests = Request::awaiting(conn, report).await?;
        let judgement = gate::judge(conn, platform, &Case::new(report, &requests), answers).await?;
        let mut more = judgement.failed_checks();
        more.retain(|check| !failures.contains(check));
        failures.extend(more);
    }
    signals::analysed(conn, platform, report, &findings).await?;
    let change = Change::ReportAnalysed {
        report: report.id,
        attempt: report.attempt,
    };
    platform.announce(conn, change).await?;

    let failed = (!failures.is_empty()).then(|| format!("Failed: {}.", failures.join(", ")));
    if failed.is_some() && report.status.may_become(ReportStatus::Flagged) {
        let (next, note) = (ReportStatus::Flagged, failed.as_deref());
        report
            .advance(conn, platform, next, Actor::System, note)
            .await?;
    }
    let gap = findings.gap.map(|_| "A picture was not analysed.".into());
    let detail = Vec::from_iter(gap.into_iter().chain(failed)).join(" ");
    let entry = Entry::by_system(platform, Action::ReportAnalysed, report.id);
    entry.with_detail(detail).record(conn, platform).await
}

/// A TRN that is also the document's number is left to follow that number, should staff correct it.
fn fill_report(report: &mut Report, reading: &Reading) {
    let details = &mut report.details;
    fill(&mut details.person, &mut details.document, reading);
    let read = reading.text(FieldName::Trn).map(str::to_owned);
    let read = read.filter(|_| is_from_trn_country(details.document.country_of_issue.as_deref()));
    if report.details.trn.is_none() && read != report.trn_on_document() {
        report.details.trn = read;
    }
}
