//! Undoing a denial that a list alone made. Any other denial is final.

use sqlx::PgConnection;

use super::{Decision, Match, Outcome, hits, results::DECISION};
use crate::people::identities::{
    ChangedBy, IdentityStatus,
    stored::Identity,
    transition::{self, Remarks},
};
use crate::{Actor, Platform, Result};

/// Undoes it once every hit behind it is dismissed, or is no longer one on a sanctions list. `decision` is the denied person's latest.
pub(super) async fn undo_if_dismissed(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    decision: &Decision,
    by: Actor,
) -> Result<()> {
    let still_denies =
        decision.outcome == Outcome::Denied || decision.matches.iter().any(Match::denies);
    if identity.last_changed_by == ChangedBy::Person || still_denies {
        return Ok(());
    }
    let behind = sqlx::query!(
        r#"with changes as (select * from status_history where identity_id = $1 order by position desc limit 2)
           select id, decision,
                  exists (select from changes where to_status = 'IN_REVIEW' and actor_kind <> 'system') as "was_held!"
           from compliance_results where identity_id = $1 and created_at <= (select max(created_at) from changes)
           order by position desc limit 1"#,
        identity.id.uuid()
    );
    let Some(behind) = behind.fetch_optional(&mut *conn).await? else {
        return Ok(());
    };
    let mut denial: Decision = identity.key.open(DECISION, behind.id, &behind.decision)?;
    // A compliance service's denial has no matches.
    denial.matches.retain(Match::denies);
    if denial.matches.is_empty()
        || !hits::are_lifted(conn, platform, identity, &denial.matches).await?
    {
        return Ok(());
    }
    let (next, changed_by) = match decision.outcome {
        // The review that a person had opened goes on.
        _ if behind.was_held => (IdentityStatus::InReview, ChangedBy::Person),
        Outcome::Allow => (IdentityStatus::Active, ChangedBy::Screening),
        _ => (IdentityStatus::InReview, ChangedBy::Screening),
    };
    let remarks = Remarks {
        comment: Some("The watchlist hit behind the denial no longer stands".into()),
        actor_id: None,
    };
    transition::advance(conn, platform, identity, next, (changed_by, by), remarks).await
}
