//! Runs a submitted proof's checks.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::company;
use crate::kernel::caller::Unattended;
use crate::kernel::ids::{ReportId, TenantId};
use crate::platform::audit::{Action, Entry};
use crate::platform::installation::{Change, NO_MODELS, Urgency};
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::media::{Size, store};
use crate::verification::gate;
use crate::verification::records::{Proof, ReportStatus, Request, RequestType, Reviewed};
use crate::vision::paper::{Finding, Paper};
use crate::vision::{CheckName, Models, picture};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

/// Queues the checks, unless they need models and there are none. The caller saves the proof.
pub(super) async fn start(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
    proof: &mut Proof,
) -> Result<()> {
    proof.is_analysing = proof.kind == RequestType::Company || platform.engine.has_models();
    match proof.is_analysing {
        true => jobs::enqueue(conn, AnalyseProof::of(proof, request)).await,
        false => Ok(()),
    }
}

pub(super) fn may_repeat(platform: &Platform, proof: &Proof) -> Result<()> {
    let why_not = match proof.kind {
        _ if !proof.status.is_undecided() => "This report waits for no decision.",
        _ if proof.is_analysing => "This report is being analysed.",
        RequestType::Company => return Ok(()),
        _ if !platform.engine.has_models() => NO_MODELS,
        _ if proof.details.contents.is_none() => "This report is already analysed.",
        _ => return Ok(()),
    };
    Err(Error::conflict(why_not))
}

/// For a paper that came in without models or whose analysis broke off, and for a company whose register is to be asked again.
pub async fn analyse_proof(platform: &Platform, caller: &Caller, id: ReportId) -> Result<()> {
    let member = caller.require(Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let (mut proof, request) =
        Proof::lock_with_request(&mut tx, platform, member.verification_scope(), id).await?;
    may_repeat(platform, &proof)?;
    start(&mut tx, platform, &request, &mut proof).await?;
    proof.save(&mut tx, platform).await?;
    Entry::by(member, Action::ProofAnalysisRequested, id)
        .commit(tx, platform)
        .await
}

#[derive(Serialize, Deserialize)]
pub(crate) struct AnalyseProof {
    id: ReportId,
    attempt: i32,
    tenant: TenantId,
    is_company: bool,
}

impl Job for AnalyseProof {
    const NAME: &'static str = "analyse_proof";

    fn place(&self) -> Place {
        let class = if self.is_company {
            JobClass::Registers
        } else {
            JobClass::Analysis
        };
        Place::of(class).for_tenant(Some(self.tenant))
    }

    /// The slow part holds no lock and no connection.
    async fn run(self, platform: &Platform) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let Some((proof, request)) = self.waiting(&mut tx, platform).await? else {
            return Ok(());
        };
        tx.rollback().await?;
        let (mut answers, mut read) = (None, None);
        match self.is_company {
            true => answers = Some(company::consult(platform, &proof, &request).await?),
            false => read = Some(read_pages(platform, &proof, &request).await?),
        }

        let mut tx = platform.db.begin().await?;
        let Some((mut proof, request)) = self.waiting(&mut tx, platform).await? else {
            return Ok(());
        };
        proof.is_analysing = false;
        answers
            .into_iter()
            .for_each(|answers| answers.keep_on(&mut proof));
        match read {
            Some(Ok(findings)) => {
                (
                    proof.details.findings,
                    proof.details.contents,
                    proof.details.gap,
                ) = (findings, None, None)
            }
            Some(Err(cause)) => proof.details.gap = Some(cause),
            None => {}
        }
        finish(&mut tx, platform, proof, &request).await?;
        Ok(tx.commit().await?)
    }
}

impl AnalyseProof {
    pub fn of(proof: &Proof, request: &Request) -> Self {
        Self {
            id: proof.id,
            attempt: proof.attempt,
            tenant: request.tenant,
            is_company: proof.kind == RequestType::Company,
        }
    }

    /// `None` if the job has run before, or the proof has since been sent again or erased.
    async fn waiting(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
    ) -> Result<Option<(Proof, Request)>> {
        let found = Proof::lock_unless_erased(conn, platform, self.scope(), self.id).await?;
        Ok(found.filter(|(proof, _)| proof.is_analysing && proof.attempt == self.attempt))
    }
}

/// The inner error says, for staff, why the pages were not read.
async fn read_pages(
    platform: &Platform,
    proof: &Proof,
    request: &Request,
) -> Result<Result<Vec<Finding>, String>> {
    let mut files = Vec::new();
    for &page in &proof.pages {
        files.push(store::read(platform, &proof.customer.key, page, Size::Full).await?);
    }
    let (details, most_days) = (&proof.details, request.details.flow().most_days());
    let (statement, contents) = (
        details
            .statement
            .to_look_for(platform, proof.kind, &details.requested_name, most_days),
        details.contents.clone(),
    );
    // By the day on which it was sent, so that the time in the queue does not count.
    let sent_on = proof
        .submitted_at
        .unwrap_or(platform.now())
        .with_timezone(&platform.settings.time_zone)
        .date_naive();
    let work = move |models: &Models| {
        let Some(pages) = files
            .iter()
            .map(|file| picture::decode(file).ok())
            .collect()
        else {
            return Ok(None);
        };
        Paper::read(models, pages, contents.unwrap_or_default())?
            .check(models, &statement, sent_on)
            .map(Some)
    };
    let read = platform.engine.run(Urgency::Backlog, work).await;
    Ok(read.and_then(|findings| findings.ok_or_else(|| "A stored page is damaged.".into())))
}

/// Flags a waiting proof that has failed a check, and hands it to the rules.
async fn finish(
    conn: &mut PgConnection,
    platform: &Platform,
    mut proof: Proof,
    request: &Request,
) -> Result<()> {
    let judgement = gate::judge_proof(conn, platform, &proof, request).await?;
    let mut failed = judgement.checks().iter().filter(|check| check.failed());
    // A company's people have only just been sent their links.
    let has_failed = failed.any(|check| check.name != CheckName::PeopleVerified);
    match has_failed && proof.status.may_become(ReportStatus::Flagged) {
        true => {
            proof
                .advance(conn, platform, ReportStatus::Flagged, Actor::System, None)
                .await?
        }
        false => proof.save(conn, platform).await?,
    }
    proof
        .entry(platform, Actor::System, Action::ProofAnalysed)
        .record(conn, platform)
        .await?;
    platform
        .announce(
            conn,
            Change::ProofReady {
                proof: proof.id,
                attempt: proof.attempt,
            },
        )
        .await
}
