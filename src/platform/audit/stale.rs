//! Stops a form on an out-of-date page from overwriting what was done since, by a colleague or in another tab.

use sqlx::PgConnection;
use uuid::Uuid;

use super::action::{ADDITIONS, Action, DECISIONS, ROUTINGS};
use super::in_words;
use crate::{Actor, Error, Platform, Result};

/// Refuses `action` if a conflicting change was made to `subject` since [`Platform::as_seen_at`]. The
/// caller has locked the subject, so the answer holds until the commit.
pub(crate) async fn refuse_if_stale(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    action: Action,
    subject: Uuid,
) -> Result<()> {
    let (Some(seen), Actor::User(user)) = (platform.seen, by) else {
        return Ok(());
    };
    let is_among = |group: &[Action]| group.iter().any(|other| other.as_str() == action.as_str());
    if action.as_str().ends_with("viewed") || is_among(ADDITIONS) {
        return Ok(());
    }
    let conflicting = [DECISIONS, ROUTINGS]
        .into_iter()
        .find(|group| is_among(group));
    let conflicting: Vec<&str> = conflicting
        .unwrap_or(&[action])
        .iter()
        .map(|other| other.as_str())
        .collect();
    let later = sqlx::query!(
        "select action, actor_kind, actor_id, created_at,
                (select t.id from users u join tenants t on t.id = u.tenant_id where u.id = $3 and not t.is_operator) as merchant
         from audit_entries
         where subject_id = $1 and created_at > $2 and action = any($4)
           and (actor_id is distinct from $3 or (created_at > $5 and created_at < $6))
         order by created_at limit 1",
        subject,
        seen.begun_at,
        user.uuid(),
        &conflicting as &[&str],
        seen.drawn_at,
        seen.posted_at
    );
    let Some(later) = later.fetch_optional(&mut *conn).await? else {
        return Ok(());
    };
    let other = Actor::from_columns(&later.actor_kind, later.actor_id);
    let viewer = later.merchant.map_or(platform.operator, Into::into);
    let mut names = super::actor_names(conn, platform, viewer, &[other]).await?;
    let when = later.created_at.with_timezone(&platform.settings.time_zone);
    Err(Error::conflict(format!(
        "{} by {} at {}, after you opened this page. Your change was not saved.",
        in_words(&later.action),
        names.remove(&other).unwrap_or_default(),
        when.format("%H:%M")
    )))
}
