//! The stand-in for the reviewer. The log shows its decisions as the system's.

use super::{Stage, customer::holder_for};
use crate::kernel::ids::ReportId;
use crate::verification::gate::{self, ServiceAnswers};
use crate::verification::records::{
    Corrections, Record, RejectionCode, Request, RetryScope, Verdict,
};
use crate::verification::reports::{self, Decision, Overturning, clear::Clearance, draft::Draft};
use crate::verification::{policy, proofs};
use crate::{Actor, Caller, Error, Member, Platform, Result, Role};

pub(super) const REMARK: &str = "Simulated in the sandbox.";

/// What a reviewer would type from the specimen where nothing has been read, with a country that the flow accepts.
fn typed(platform: &Platform, request: &Request) -> Corrections {
    let (_, holder) = holder_for(platform, request);
    let country = request.details.flow().countries.iter().flatten().next();
    Corrections {
        first_name: Some(holder.given_names),
        middle_name: Some(String::new()),
        last_name: Some(holder.surname),
        date_of_birth: Some(holder.born.to_string()),
        id_number: Some(holder.number),
        issue_date: Some(holder.issued.to_string()),
        expiration_date: Some(holder.expires.to_string()),
        country_of_issue: Some(country.map_or("Utopia".into(), Clone::clone)),
        ..Corrections::default()
    }
}

impl Stage<'_> {
    pub(super) fn reviewer(&self) -> Caller {
        Caller::from(Member {
            actor: Actor::System,
            name: "System".into(),
            tenant: self.platform.operator,
            tenant_name: String::new(),
            is_operator: true,
            roles: vec![Role::Operations],
            privileges: Role::Operations.privileges(),
        })
    }

    /// A report that a reviewer has opened is left alone by the rules, which could otherwise clear it first.
    pub(super) async fn open_report(&self) -> Result<()> {
        let (_, report) = self.load().await?;
        reports::view_report(self.platform, &self.reviewer(), report.id)
            .await
            .map(drop)
    }

    /// With a reason that has the wanted effect under the operator's policy.
    pub(super) async fn reject(&self, report_id: ReportId, is_final: bool) -> Result<()> {
        let reviewer = self.reviewer();
        let reasons = policy::list_reasons(self.platform, &reviewer, Some(report_id))
            .await?
            .reasons;
        // A forgery would send the customer's other clearances back to a reviewer.
        let mut usable = reasons
            .iter()
            .filter(|reason| reason.code != RejectionCode::Forged);
        let reason = usable.find(|reason| (reason.sequel == RetryScope::Final) == is_final);
        let reason = reason.ok_or_else(|| {
            Error::conflict("Under the review policy, no rejection of this try has that outcome.")
        })?;
        let decision = Decision {
            report_id,
            corrections: Corrections::default(),
            status: Verdict::Rejected,
            with_trn: None,
            override_duplicate: None,
            rejection_code: Some(reason.code),
            rejection_reason: None,
        };
        let decided = match self.undecided_proofs().await?.contains(&report_id) {
            true => proofs::decide::decide(self.platform, reviewer.member()?, decision, None).await,
            false => reports::decide_report(self.platform, &reviewer, decision).await,
        };
        decided.map(drop)
    }

    /// Specimens share a few faces, so it goes against every warning, and with no second approval. A block holds.
    /// Pictures that a person has sent are judged as they were read.
    pub(super) async fn clear(&self) -> Result<()> {
        self.finish_analysis().await?;
        let (platform, mut answers) = (self.platform, ServiceAnswers::default());
        let (mut tx, draft) = loop {
            let mut tx = platform.db.begin().await?;
            let request =
                Request::lock(&mut tx, platform, self.member.verification_scope(), self.id).await?;
            let report = request.report(&mut tx).await?;
            if !report.status.is_undecided() {
                return Ok(());
            }
            let mut draft = Draft::of(&mut tx, platform, report).await?;
            let read_number = draft.report.details.document.id_number.as_ref();
            if read_number.is_none_or(|number| *number == holder_for(platform, &request).1.number) {
                draft.correct(platform, &typed(platform, &request), Actor::System)?;
            }
            draft.choose_trn(&mut tx, true).await?;
            if request.details.requirements.has_trn() && draft.report.trn().is_none() {
                let trn = Corrections {
                    trn: Some(holder_for(platform, &request).1.trn),
                    ..Corrections::default()
                };
                draft.correct(platform, &trn, Actor::System)?;
            }
            if let Some(tx) = answers.cover(tx, platform, &draft.case()).await? {
                break (tx, draft);
            }
        };
        let judgement = gate::judge(&mut tx, platform, &draft.case(), &answers).await?;
        let clearance = Clearance {
            pass: &judgement.pass_simulated(platform, &draft.report_digest)?,
            answers: &answers,
            by: Actor::System,
            remarks: vec![REMARK.into()],
        };
        clearance.carry_out(&mut tx, platform, draft).await?;
        Ok(tx.commit().await?)
    }

    pub(super) async fn overturn(&self) -> Result<()> {
        let (request, report) = self.load().await?;
        if report.id != request.promised_report_id {
            return Err(Error::conflict(
                "This request rests on a clearance that was made for another. Make a new request, and simulate that.",
            ));
        }
        let reason = Overturning {
            reason: REMARK.into(),
        };
        match request.details.requirements.has_identity() {
            true => {
                reports::overturn_report(self.platform, &self.reviewer(), report.id, reason).await
            }
            false => {
                proofs::overturn_proof(self.platform, &self.reviewer(), request.result_id(), reason)
                    .await
            }
        }
    }
}
