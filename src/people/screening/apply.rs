//! Acting on a finding: the hits, the result and the person's status.

use sqlx::PgConnection;

use super::{
    Decision, Outcome,
    consult::{Answer, Finding},
    denial, hits, results,
};
use crate::people::events::{self, Event};
use crate::people::identities::{
    self, ChangedBy, IdentityStatus,
    stored::Identity,
    transition::{self, Remarks},
};
use crate::{Actor, Error, Platform, Result};

/// Why a person is screened.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Trigger {
    /// They were created.
    Onboarding,
    /// Their document was cleared.
    Clearance,
    Correction,
    /// Someone asked for it.
    Refresh,
    HitDecided(Actor),
    ListUpdate,
    Periodic,
}

impl Trigger {
    /// Nobody is looking at this person. Such a screening sends them to review only for something
    /// new, and leaves it to a person to deny them on the strength of a list.
    fn is_unprompted(self) -> bool {
        matches!(
            self,
            Self::Clearance | Self::ListUpdate | Self::Periodic | Self::HitDecided(_)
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
    occasion: Trigger,
) -> Result<Decision> {
    if finding.subject != identity.details.subject() {
        return Err(changed_meanwhile());
    }
    let last = results::newest(conn, identity).await?;
    let has_history = occasion != Trigger::Onboarding;
    let (mut decision, is_new) = match finding.answer {
        Answer::NoLists => {
            tell_feed(conn, platform, identity, Event::VerificationNotConfigured).await?;
            (Decision::without_lists(), false)
        }
        Answer::Matches(found) => {
            let hits = hits::reconcile(conn, platform, identity, found, has_history).await?;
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
    if has_history && identities::has_confirmed_hit(conn, identity.id).await? {
        decision = decision.confirmed();
    }
    let repeats = !is_new && last.is_some_and(|last| last.says_the_same(&decision));
    if !(repeats && occasion == Trigger::ListUpdate) {
        results::record(conn, platform, identity, &decision).await?;
    }

    // A person who was approved in the face of this very finding stays approved.
    let was_weighed = identity.status == IdentityStatus::Active
        && !is_new
        && match occasion {
            Trigger::HitDecided(_) => decision.outcome == Outcome::Review,
            _ => occasion.is_unprompted(),
        };
    let actor = match occasion {
        Trigger::HitDecided(actor) => actor,
        _ => Actor::System,
    };
    if identity.status == IdentityStatus::Denied {
        denial::undo_if_dismissed(conn, platform, identity, &decision, actor).await?;
    } else if !was_weighed {
        follow(conn, platform, identity, &decision, actor).await?;
    }
    Ok(decision)
}

/// Gives the person the status that the decision calls for, where screening may.
pub(super) async fn follow(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    decision: &Decision,
    by: Actor,
) -> Result<()> {
    let (next, default_comment) = match decision.outcome {
        Outcome::Allow => (IdentityStatus::Active, "Compliance approved"),
        Outcome::Review => (IdentityStatus::InReview, "Compliance hold"),
        Outcome::Denied => (IdentityStatus::Denied, "Compliance denied"),
    };
    if !identity
        .status
        .yields_to_screening(identity.last_mover, next)
    {
        return Ok(());
    }
    let remarks = Remarks {
        comment: decision
            .reason
            .clone()
            .or_else(|| Some(default_comment.into())),
        actor_id: None,
    };
    transition::advance(
        conn,
        platform,
        identity,
        next,
        (ChangedBy::Screening, by),
        remarks,
    )
    .await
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
