//! A report as a decision would leave it: corrected in memory, so that the gate can judge it first.

use sqlx::PgConnection;

use super::{Checked, ReportCheck};
use crate::kernel::ids::ReportId;
use crate::platform::audit::{Action, Entry};
use crate::verification::gate::{self, Case, ReportDigest, ServiceAnswers};
use crate::verification::records::{
    CorrectedField, Corrections, Report, Request, fields,
    recovery_claim::{self, Claim},
};
use crate::verification::trn::link;
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

pub(crate) struct Draft {
    pub report: Report,
    /// Those that a decision on it answers.
    pub requests: Vec<Request>,
    /// A digest of the report as it is stored, before any correction.
    pub report_digest: ReportDigest,
    /// The names of the fields that were changed.
    pub corrected: Vec<&'static str>,
    /// What its open recovery case claims, if it has one.
    pub claim: Option<Claim>,
}

impl Draft {
    /// The report is locked.
    pub async fn of(conn: &mut PgConnection, platform: &Platform, report: Report) -> Result<Self> {
        Ok(Self {
            requests: Request::awaiting(conn, &report).await?,
            report_digest: ReportDigest::of(conn, platform, &report).await?,
            claim: recovery_claim::claim_of(conn, report.id).await?,
            corrected: Vec::new(),
            report,
        })
    }

    /// Each change is kept on the report, with the value that it replaces and who made it.
    pub fn correct(&mut self, platform: &Platform, typed: &Corrections, by: Actor) -> Result<()> {
        for change in fields::correct(&mut self.report, typed, platform.today())? {
            self.corrected.push(change.field);
            self.report.details.corrections.push(CorrectedField {
                field: change.field.into(),
                read: change.from,
                value: change.to,
                by,
                at: platform.now(),
            });
        }
        Ok(())
    }

    /// The TRN of a clearance is the one that the reviewer typed, else the document's number where that
    /// is one, else the customer's verified one, else the merchant's if the reviewer adopts it.
    pub async fn choose_trn(&mut self, conn: &mut PgConnection, adopts_stated: bool) -> Result<()> {
        let verified = link::verified(conn, &self.report.customer).await?;
        let stated = self
            .requests
            .iter()
            .find_map(|request| request.details.requirements.stated_trn());
        let stated = stated.filter(|_| adopts_stated);
        self.report.details.trn = self.report.trn().or(verified).or(stated);
        Ok(())
    }

    pub fn case(&self) -> Case<'_> {
        let joins = self.claim.filter(|claim| claim.takes_report);
        Case {
            claimed: self.claim.and_then(|claim| claim.original),
            joining: Vec::from_iter(joins.and_then(|claim| claim.original)),
            ..Case::new(&self.report, &self.requests)
        }
    }

    pub fn require_name(&self) -> Result<()> {
        let name = self.report.details.person.biography.full_name();
        name.map(drop).ok_or_else(|| {
            Error::invalid(
                "decision.firstName",
                "Enter the name on the document. One name is enough.",
            )
        })
    }
}

/// Runs the checks on the fields as typed, as a clearance would. It saves none of them and decides
/// nothing, but a name that matches a watchlist opens a hit.
pub async fn check_report(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
    typed: ReportCheck,
) -> Result<Checked> {
    let reviewer = caller.require(Privilege::DecideReports)?;
    let mut answers = ServiceAnswers::tolerating_outage();
    let (mut tx, draft) = loop {
        let mut tx = platform.db.begin().await?;
        let report = Report::lock_for(&mut tx, platform, reviewer, id).await?;
        if !report.status.is_undecided() {
            return Err(report.refusal("it waits for no decision"));
        }
        let mut draft = Draft::of(&mut tx, platform, report).await?;
        draft.correct(platform, &typed.corrections, reviewer.actor)?;
        draft
            .choose_trn(&mut tx, typed.with_trn == Some(true))
            .await?;
        if let Some(tx) = answers.cover(tx, platform, &draft.case()).await? {
            break (tx, draft);
        }
    };
    let judgement = gate::judge(&mut tx, platform, &draft.case(), &answers).await?;
    Entry::by(reviewer, Action::ReportViewed, draft.report.id)
        .with_detail("Its checks were run again.")
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    let (analysis, assessment) = judgement.show(
        platform,
        reviewer,
        draft.report.status,
        &draft.report_digest,
    );
    Ok(Checked {
        analysis,
        assessment,
    })
}
