//! Keeps a page that was drawn earlier from overwriting what a colleague has done since.

use sqlx::PgConnection;
use uuid::Uuid;

use super::in_words;
use crate::{Actor, Error, Platform, Result};

/// Any of these changes what each of the others was about.
const DECISIONS: &[&str] = &[
    "report.submitted",
    "report.cleared",
    "report.rejected",
    "report.deleted",
    "report.overturned",
    "report.upheld",
    "report.merged",
    "report.duplicated",
    "trn.cleared",
    "trn.rejected",
    "trn.deleted",
    "hit.confirmed",
    "hit.dismissed",
    "recovery.resolved",
];

/// Each of these says anew who is to have a case.
const ROUTINGS: &[&str] = &[
    "case.assigned",
    "case.handed_over",
    "case.unassigned",
    "case.escalated",
];

/// Refuses `action` if someone else has done the like to `subject` since [`Platform::as_seen_at`].
/// The subject is locked by now, so the answer holds until the commit.
pub(crate) async fn refuse_if_stale(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    action: &str,
    subject: Uuid,
) -> Result<()> {
    let (Some(seen_at), Actor::User(user)) = (platform.seen_at, by) else {
        return Ok(());
    };
    let rivals = match action {
        // These add to what is there, and overwrite nothing.
        _ if action.ends_with("viewed")
            || matches!(
                action,
                "case.commented" | "case.claimed" | "report.rewrite_requested" | "trn.validated"
            ) =>
        {
            return Ok(());
        }
        _ if DECISIONS.contains(&action) => DECISIONS,
        _ if ROUTINGS.contains(&action) => ROUTINGS,
        _ => &[action],
    };
    let later = sqlx::query!(
        "select action, actor_kind, actor_id, created_at,
                (select t.id from users u join tenants t on t.id = u.tenant_id where u.id = $3 and not t.is_operator) as merchant
         from audit_entries
         where subject_id = $1 and created_at > $2 and actor_id is distinct from $3 and action = any($4)
         order by created_at limit 1",
        subject,
        seen_at,
        user.uuid(),
        rivals as &[&str]
    );
    let Some(later) = later.fetch_optional(&mut *conn).await? else {
        return Ok(());
    };
    let other = Actor::from_columns(&later.actor_kind, later.actor_id);
    let mut names = super::names_on(conn, platform, later.merchant, &[other]).await?;
    let when = later.created_at.with_timezone(&platform.settings.time_zone);
    Err(Error::conflict(format!(
        "{} by {} at {}, after you opened this page. Your change was not saved.",
        in_words(&later.action),
        names.remove(&other).unwrap_or_default(),
        when.format("%H:%M")
    )))
}
