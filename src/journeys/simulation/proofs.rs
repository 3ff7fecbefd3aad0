//! The stand-ins' steps for the proofs that a request requires.

use super::Stage;
use super::reviewer::REMARK;
use crate::journeys::{customer, specimens};
use crate::kernel::ids::ReportId;
use crate::platform::jobs::Job;
use crate::verification::gate::{self, ReportDigest};
use crate::verification::proofs::{self, AnalyseProof, CompanyChange, decide};
use crate::verification::records::{Company, CompanyEntry, Mode, Proof, ReportStatus, RequestType};
use crate::{Actor, Result};

impl Stage<'_> {
    /// Sends each that is due. A company is owned by its representative alone, so that nobody else is sent a link.
    pub(super) async fn send_proofs(&self) -> Result<()> {
        let (platform, (request, report)) = (self.platform, self.load().await?);
        let due = Vec::from_iter(
            request
                .due_proofs(&report, platform.now())
                .filter(|proof| proof.is_required)
                .copied(),
        );
        for proof in due {
            let mut submission = specimens::proof(
                platform,
                proof.kind,
                &request.details.name,
                request.details.company.clone(),
            )
            .await?;
            if proof.kind == RequestType::Company {
                submission.entries = vec![CompanyEntry {
                    is_representative: true,
                    percent: Some(100.0),
                    ..CompanyEntry::default()
                }];
            }
            if request.mode == Mode::InPerson {
                proofs::submit_proof_in_person(platform, self.caller, self.id, submission).await?;
            } else {
                let (customer, token) = (&self.customer(&request).await?, || {
                    request.details.link_token.clone()
                });
                if proof.kind == RequestType::Company
                    && proof.attempt == 1
                    && proof.status == ReportStatus::New
                {
                    let (company, entry) = (
                        Company::of(&submission.stated),
                        submission.entries.remove(0),
                    );
                    for change in [
                        CompanyChange::State { company },
                        CompanyChange::Add { entry },
                    ] {
                        customer::change_company(platform, customer, token(), change).await?;
                    }
                }
                customer::submit_proof(platform, customer, token(), submission).await?;
            }
            // A proof that a reviewer has opened is left alone by the rules.
            proofs::view_proof(platform, &self.reviewer(), proof.id.into()).await?;
        }
        Ok(())
    }

    /// The required proofs that wait for a decision.
    pub(super) async fn undecided_proofs(&self) -> Result<Vec<ReportId>> {
        let proofs = self.load().await?.0.proofs.into_iter();
        Ok(proofs
            .filter(|proof| proof.is_required && proof.status.is_undecided())
            .map(|proof| proof.id.into())
            .collect())
    }

    /// It goes against every warning, and a block holds.
    pub(super) async fn clear_proofs(&self) -> Result<()> {
        let (platform, scope) = (self.platform, self.member.verification_scope());
        for id in self.undecided_proofs().await? {
            let (proof, request) =
                Proof::lock_with_request(&mut *platform.db.acquire().await?, platform, scope, id)
                    .await?;
            decide::screen_without_id(platform, scope, &request).await?;
            // The gate holds a company until it is screened, so this does the job's work and does not wait for it.
            if proof.kind == RequestType::Company {
                AnalyseProof::of(&proof, &request).run(platform).await?;
            }
            let mut tx = platform.db.begin().await?;
            let (proof, request) = Proof::lock_with_request(&mut tx, platform, scope, id).await?;
            let judgement = gate::judge_proof(&mut tx, platform, &proof, &request).await?;
            let pass =
                judgement.pass_simulated(platform, &ReportDigest::of_proof(platform, &proof))?;
            decide::clear(&mut tx, platform, proof, &pass, Actor::System, REMARK).await?;
            tx.commit().await?;
        }
        Ok(())
    }
}
