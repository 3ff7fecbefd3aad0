//! Acting on a finding: the hits, the result and the person's status.

use sqlx::PgConnection;

use super::{
    Decision, Outcome,
    consult::{Answer, Finding},
    hits, results,
};
use crate::{
    Actor, Error, Platform, Result,
    events::{self, Event},
    identities::{
        IdentityStatus, Mover,
        stored::Identity,
        transition::{self, Remarks},
    },
};

/// Why a person is screened.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Occasion {
    /// They were created, or their document was cleared.
    Onboarding,
    Correction,
    /// Someone asked for it.
    Refresh,
    HitDecided(Actor),
    ListUpdate,
    Periodic,
}

impl Occasion {
    /// Nobody is looking at this person. Such a screening sends them to review only for something
    /// new, and leaves it to a person to deny them on the strength of a list.
    fn is_unprompted(self) -> bool {
        matches!(
            self,
            Self::ListUpdate | Self::Periodic | Self::HitDecided(_)
        )
    }
}

pub(crate) fn changed_meanwhile() -> Error {
    Error::conflict("This person's name or birth date changed a moment ago. Please try again.")
}

/// `identity` is locked.
pub(crate) async fn apply(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    finding: Finding,
    occasion: Occasion,
) -> Result<Decision> {
    if finding.subject != identity.details.subject() {
        return Err(changed_meanwhile());
    }
    let last = results::newest(conn, identity).await?;
    let (mut decision, is_new) = match finding.answer {
        Answer::NoLists => {
            tell_feed(conn, platform, identity, Event::VerificationNotConfigured).await?;
            (Decision::without_lists(), false)
        }
        Answer::Matches(found) => {
            let hits = hits::reconcile(conn, platform, identity, found).await?;
            (
                Decision::on(hits.standing, !occasion.is_unprompted()),
                hits.any_opened,
            )
        }
        Answer::Service(decision) => {
            let is_new = last.as_ref().is_none_or(|last| says_more(&decision, last));
            (decision, is_new)
        }
    };
    if last.is_some() && hits::any_confirmed(conn, identity).await? {
        decision.outcome = Outcome::Denied;
        decision.reason = Some("A reviewer confirmed a watchlist match".into());
    }
    let repeats = !is_new && last.is_some_and(|last| last.says_the_same(&decision));
    if !(repeats && occasion == Occasion::ListUpdate) {
        results::record(conn, platform, identity, &decision).await?;
    }

    let (next, default_comment) = match decision.outcome {
        Outcome::Allow => (IdentityStatus::Active, "Compliance approved"),
        Outcome::Review => (IdentityStatus::InReview, "Compliance hold"),
        Outcome::Denied => (IdentityStatus::Denied, "Compliance denied"),
    };
    // A person who was approved in the face of this very finding stays approved.
    let was_weighed = identity.status == IdentityStatus::Active
        && !is_new
        && match occasion {
            Occasion::HitDecided(_) => decision.outcome == Outcome::Review,
            _ => occasion.is_unprompted(),
        };
    if !was_weighed
        && identity
            .status
            .yields_to_screening(identity.last_mover, next)
    {
        let actor = match occasion {
            Occasion::HitDecided(actor) => actor,
            _ => Actor::System,
        };
        let remarks = Remarks {
            comment: Some(
                decision
                    .reason
                    .clone()
                    .unwrap_or_else(|| default_comment.into()),
            ),
            actor_id: None,
        };
        transition::advance(
            conn,
            platform,
            identity,
            next,
            (Mover::Screening, actor),
            remarks,
        )
        .await?;
    }
    Ok(decision)
}

fn says_more(now: &Decision, last: &Decision) -> bool {
    now.outcome > last.outcome
        || now
            .matched_rule_ids
            .iter()
            .any(|id| !last.matched_rule_ids.contains(id))
}

impl Decision {
    fn says_the_same(&self, other: &Self) -> bool {
        (self.outcome, &self.matched_rule_ids) == (other.outcome, &other.matched_rule_ids)
    }
}

/// All of a person's screening is one conversation, under their own id.
pub(super) async fn tell_feed(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    event: Event,
) -> Result<()> {
    let context = events::Context {
        tenant: identity.tenant,
        conversation: identity.id.uuid(),
        contact: Some(identity.id),
    };
    events::record(conn, platform, context, event).await
}
