//! Takes a sandbox's request to any outcome, so that a merchant can test its integration with no person at either end.
//!
//! Start with [`simulate_request`]. It sets no outcome itself: `customer.rs` and `reviewer.rs` stand in for the two
//! people, and call the operations that those would. So the gate, the webhooks and the messages are the real ones.

mod customer;
mod proofs;
mod reviewer;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::RequestId;
use crate::platform::audit::Action;
use crate::verification::records::{
    Mode, Record, Report, ReportStatus, Request, RequestOutcome, RequestStatus, outcome,
    recovery_claim,
};
use crate::verification::requests::{self, Expiration, RequestRow};
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Simulation {
    pub outcome: RequestOutcome,
}

/// The outcomes to which a request can be taken from where it stands.
pub fn reachable_outcomes(request: &RequestRow) -> Vec<RequestOutcome> {
    use RequestOutcome::*;
    let after_review = [
        Verified, Retry, Rejected, Withdrawn, Revoked, Lapsed, Retracted,
    ];
    let mut outcomes = match request.outcome {
        Waiting | Retry => [&[Review, Expired], &after_review[..]].concat(),
        Review => after_review.into(),
        Verified | Lapsed => vec![Revoked, Lapsed, Retracted],
        Expired => vec![Waiting, Withdrawn],
        Rejected | Refused | Withdrawn | Revoked | Retracted => Vec::new(),
    };
    if (request.outcome, request.status, request.mode)
        == (Waiting, RequestStatus::Pending, Mode::Full)
    {
        outcomes.push(Refused);
    }
    outcomes.retain(|&outcome| outcome != request.outcome);
    outcomes
}

/// A request that has the outcome already is left as it is.
pub async fn simulate_request(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    Simulation { outcome: wanted }: Simulation,
) -> Result<RequestRow> {
    let member = caller.require(Privilege::ManageRequests)?;
    if !platform.settings.sandbox {
        return Err(Error::Forbidden(
            "Outcomes are simulated in a sandbox only. Start the server with --sandbox or --demo."
                .into(),
        ));
    }
    let stage = Stage {
        platform,
        caller,
        member,
        id,
    };
    let before = stage.row().await?;
    if before.outcome == wanted {
        return Ok(before);
    }
    if !reachable_outcomes(&before).contains(&wanted) {
        return Err(Error::conflict(format!(
            "A request whose outcome is {} cannot become {wanted}. Make a new request.",
            before.outcome
        )));
    }
    stage.begin(wanted).await?;
    stage.play(wanted).await?;
    let after = stage.row().await?;
    match after.outcome {
        reached if reached == wanted => Ok(after),
        // A link that is extended goes on where it stopped.
        RequestOutcome::Retry if wanted == RequestOutcome::Waiting => Ok(after),
        reached => Err(Error::conflict(format!(
            "The real operations have left this request {reached}, and not {wanted}. Its page says why."
        ))),
    }
}

/// The request that is played, and who asked for that.
struct Stage<'a> {
    platform: &'a Platform,
    caller: &'a Caller,
    member: &'a Member,
    id: RequestId,
}

impl Stage<'_> {
    async fn row(&self) -> Result<RequestRow> {
        outcome::catch_up(self.platform).await?;
        requests::row(
            &mut *self.platform.db.acquire().await?,
            self.platform,
            self.member,
            self.id,
        )
        .await
    }

    /// As they stand now. No lock is kept.
    async fn load(&self) -> Result<(Request, Report)> {
        let conn = &mut *self.platform.db.acquire().await?;
        let request = Request::lock(
            conn,
            self.platform,
            self.member.verification_scope(),
            self.id,
        )
        .await?;
        let report = request.report(conn).await?;
        Ok((request, report))
    }

    /// The entry comes first, so that the log explains the steps that follow even if one of them fails.
    async fn begin(&self, wanted: RequestOutcome) -> Result<()> {
        let (request, report) = self.load().await?;
        let mut tx = self.platform.db.begin().await?;
        recovery_claim::refuse_if_open(&mut tx, report.id).await?;
        let entry = request.entry(self.member.actor, Action::RequestSimulated);
        entry
            .with_detail(format!("{}.", wanted.label()))
            .commit(tx, self.platform)
            .await
    }

    async fn play(&self, wanted: RequestOutcome) -> Result<()> {
        use RequestOutcome::*;
        let (platform, caller, id) = (self.platform, self.caller, self.id);
        match wanted {
            Waiting => {
                return requests::extend_request(platform, caller, id, Expiration::default())
                    .await
                    .map(drop);
            }
            Withdrawn => {
                return requests::withdraw_request(platform, caller, id)
                    .await
                    .map(drop);
            }
            Refused => return self.refuse().await,
            Expired => return self.end_by_itself(wanted).await,
            _ => {}
        }
        self.consent().await?;
        let (_, report) = self.load().await?;
        if matches!(report.status, ReportStatus::New | ReportStatus::Rejected) {
            self.send_pictures().await?;
        }
        self.send_proofs().await?;
        let (_, report) = self.load().await?;
        match wanted {
            Review => Ok(()),
            Retry | Rejected => {
                let proof = self
                    .undecided_proofs()
                    .await?
                    .pop()
                    .filter(|_| !report.status.is_undecided());
                self.reject(proof.unwrap_or(report.id), wanted == Rejected)
                    .await
            }
            _ => {
                if report.status.is_undecided() {
                    self.clear().await?;
                }
                self.clear_proofs().await?;
                match wanted {
                    Retracted => self.overturn().await,
                    Revoked | Lapsed => self.end_by_itself(wanted).await,
                    _ => Ok(()),
                }
            }
        }
    }

    /// What time, or the customer's own page, would do. A real revocation would end the merchant's other requests too.
    async fn end_by_itself(&self, wanted: RequestOutcome) -> Result<()> {
        let (platform, now) = (self.platform, self.platform.now());
        let mut tx = platform.db.begin().await?;
        let mut request =
            Request::lock(&mut tx, platform, self.member.verification_scope(), self.id).await?;
        match wanted {
            RequestOutcome::Expired => request.extend_to(&mut tx, platform, now).await?,
            RequestOutcome::Lapsed => request.lapse_at(&mut tx, platform, now).await?,
            _ => {
                request.revoke(&mut tx, platform).await?;
                let entry = request.entry(Actor::System, Action::RequestAccessRevoked);
                entry.record(&mut tx, platform).await?;
            }
        }
        Ok(tx.commit().await?)
    }
}
