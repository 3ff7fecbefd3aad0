//! Acting on a finding: the hits, the result and the person's status.

use sqlx::PgConnection;

use super::{
    Decision, Outcome, Party,
    consult::{Answer, Finding},
    denial, hits, results,
};
use crate::people::events::Event;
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
    /// They were created by an import, which tells nobody.
    Import,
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
    /// Whether nobody asked for this screening. It then sends a person to review only for something
    /// new, and leaves it to a reviewer to deny them for a list match.
    fn is_unprompted(self) -> bool {
        matches!(
            self,
            Self::Import
                | Self::Clearance
                | Self::ListUpdate
                | Self::Periodic
                | Self::HitDecided(_)
        )
    }
}

pub(crate) fn changed_meanwhile() -> Error {
    Error::conflict("This person's name or birth date changed a moment ago. Please try again.")
}

/// Updates the hits, records the result and changes the status. The caller has locked `identity`.
pub(crate) async fn apply(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    finding: Finding,
    trigger: Trigger,
) -> Result<Decision> {
    if finding.party != Party::of(&identity.details) {
        return Err(changed_meanwhile());
    }
    let last = results::newest(conn, platform, identity).await?;
    let has_history = !matches!(trigger, Trigger::Onboarding | Trigger::Import);
    let (mut decision, is_new) = match finding.answer {
        Answer::NoLists => {
            hits::reconcile(conn, platform, identity, Vec::new(), has_history).await?;
            record_event(conn, platform, identity, Event::VerificationNotConfigured).await?;
            (Decision::without_lists(), false)
        }
        Answer::Matches(found, editions) => {
            let hits = hits::reconcile(conn, platform, identity, found, has_history).await?;
            let may_deny = !trigger.is_unprompted();
            let mut decision = Decision::on(hits.standing, may_deny).against(editions);
            let harmless = |list| format!("Confirmed on {list}, which is not a sanctions list");
            decision.reason = decision.reason.or(hits.confirmed_on.map(harmless));
            (decision, hits.any_opened)
        }
        Answer::Service(decision) => {
            let is_new = last
                .as_ref()
                .is_none_or(|last| has_new_concern(&decision, last));
            (decision, is_new)
        }
    };
    if has_history && identities::has_confirmed_hit(conn, identity.id).await? {
        decision = decision.confirmed();
    }
    let repeats = !is_new && last.is_some_and(|last| last.is_same_finding(&decision));
    if !(repeats && trigger == Trigger::ListUpdate) {
        results::record(conn, platform, identity, &decision).await?;
    }

    // A person who was approved despite this same finding stays approved.
    let stays_approved = identity.status == IdentityStatus::Active
        && !is_new
        && match trigger {
            Trigger::HitDecided(_) => decision.outcome == Outcome::Review,
            _ => trigger.is_unprompted(),
        };
    let actor = match trigger {
        Trigger::HitDecided(actor) => actor,
        _ => Actor::System,
    };
    if identity.status == IdentityStatus::Denied {
        denial::undo_if_dismissed(conn, platform, identity, &decision, actor).await?;
    } else if trigger == Trigger::Import {
        let (next, remarks) = decision.next_status();
        let by = (ChangedBy::Screening, actor);
        transition::record(conn, platform, identity, next, by, remarks).await?;
    } else if !stays_approved {
        update_status(conn, platform, identity, &decision, actor).await?;
    }
    Ok(decision)
}

/// Gives the person the status that the decision calls for, where screening may.
pub(super) async fn update_status(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    decision: &Decision,
    by: Actor,
) -> Result<()> {
    let (next, remarks) = decision.next_status();
    if !identity
        .status
        .yields_to_screening(identity.last_changed_by, next)
    {
        return Ok(());
    }
    let by = (ChangedBy::Screening, by);
    transition::advance(conn, platform, identity, next, by, remarks).await
}

fn has_new_concern(now: &Decision, last: &Decision) -> bool {
    let is_new = |id| !last.matched_rule_ids.contains(id);
    now.outcome > last.outcome || now.matched_rule_ids.iter().any(is_new)
}

impl Decision {
    fn next_status(&self) -> (IdentityStatus, Remarks) {
        let (next, default_comment) = match self.outcome {
            Outcome::Allow => (IdentityStatus::Active, "Compliance approved"),
            Outcome::Review => (IdentityStatus::InReview, "Compliance hold"),
            Outcome::Denied => (IdentityStatus::Denied, "Compliance denied"),
        };
        let comment = Some(self.reason.as_deref().unwrap_or(default_comment).into());
        (
            next,
            Remarks {
                comment,
                actor_id: None,
            },
        )
    }

    fn is_same_finding(&self, other: &Self) -> bool {
        (self.outcome, &self.matched_rule_ids) == (other.outcome, &other.matched_rule_ids)
    }
}

/// All of a person's screening is one conversation, under their own id.
pub(super) async fn record_event(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &Identity,
    event: Event,
) -> Result<()> {
    let id = identity.id;
    identity.record_event(conn, platform, id, event).await
}
