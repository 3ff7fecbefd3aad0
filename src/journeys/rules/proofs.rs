//! Applies the first rule that fits a proof which has its checks and is in the queue.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::conditions::{Facts, Found};
use super::{Effect, Rule, apply, manage};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::ReportId;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::verification::cases::assign::Ownership;
use crate::verification::gate::{self, Judgement};
use crate::verification::proofs::decide;
use crate::verification::records::{Proof, Record, ReportStatus, Request};
use crate::{Actor, Platform, Result};

pub(crate) async fn apply_to_proof_soon(
    conn: &mut PgConnection,
    id: ReportId,
    attempt: i32,
) -> Result<()> {
    match apply::is_any_on(conn).await? {
        true => jobs::enqueue(conn, ApplyRulesToProof { id, attempt }).await,
        false => Ok(()),
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ApplyRulesToProof {
    id: ReportId,
    attempt: i32,
}

impl Job for ApplyRulesToProof {
    const NAME: &'static str = "apply_rules_to_proof";

    fn place(&self) -> Place {
        Place::of(JobClass::Screening)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let (scope, id) = (self.scope(), self.id);
        let Some((_, request)) =
            Proof::lock_unless_erased(&mut *platform.db.acquire().await?, platform, scope, id)
                .await?
        else {
            return Ok(());
        };
        decide::screen_without_id(platform, scope, &request).await?;
        let mut tx = platform.db.begin().await?;
        let Some((proof, request)) =
            Proof::lock_unless_erased(&mut tx, platform, scope, id).await?
        else {
            return Ok(());
        };
        Ownership::lock_all(&mut tx).await?;
        if proof.attempt != self.attempt
            || proof.is_analysing
            || !apply::is_untouched(&mut tx, platform, &proof).await?
        {
            return Ok(());
        }
        let judgement = gate::judge_proof(&mut tx, platform, &proof, &request).await?;
        // A new request must not be a way round a reviewer's rejection.
        let own = Proof::all_of(&mut tx, &proof.customer).await?;
        let was_rejected = own
            .iter()
            .any(|other| other.kind == proof.kind && other.status == ReportStatus::Rejected);
        let may_clear = !was_rejected && request.is_granted(&mut tx).await?;
        let pass = judgement.pass_unattended().filter(|_| may_clear);
        let applies = |rule: &Rule| {
            rule.is_on
                && fits(rule, &proof, &request, &judgement)
                && (pass.is_some() || rule.definition.effect != Effect::Clear)
        };
        let Some(rule) = manage::load(&mut tx).await?.into_iter().find(applies) else {
            return Ok(());
        };
        let attempt = (id, self.attempt);
        match pass.filter(|_| rule.definition.effect == Effect::Clear) {
            None => apply::route(&mut tx, platform, attempt, &rule).await?,
            Some(pass) if apply::note_action(&mut tx, platform, attempt, &rule).await? => {
                decide::clear(
                    &mut tx,
                    platform,
                    proof,
                    &pass,
                    Actor::System,
                    &apply::by_rule(&rule),
                )
                .await?
            }
            Some(_) => {}
        }
        Ok(tx.commit().await?)
    }
}

pub(super) fn fits(rule: &Rule, proof: &Proof, request: &Request, judgement: &Judgement) -> bool {
    let verdicts = Vec::from_iter(judgement.checks().iter().map(|check| check.status));
    let flow = request
        .details
        .flow
        .as_ref()
        .and_then(|flow| Some(flow.id?.uuid()));
    rule.definition.fits(&Facts {
        found: Found::Proof(proof.kind, &verdicts),
        attempt: proof.attempt,
        tenants: &[request.tenant.uuid()],
        flows: flow.as_slice(),
    })
}
