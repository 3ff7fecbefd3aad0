//! Changing an identity's status. Every change enters the history and the tenant's webhooks.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    ChangedBy, IdentityStatus, StatusChange, StatusChanged, StatusEvent, stored::Identity,
};
use crate::kernel::ids::{IdentityId, StatusChangeId, UserId};
use crate::kernel::validate::{self, Faults};
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::platform::installation::Change;
use crate::platform::listing::to_strings;
use crate::platform::webhooks::{self, Heading, WebhookEvent};
use crate::{Actor, Caller, Error, ErrorCode, Platform, Privilege, Result};

pub const REMARKS: &str = "status_history.remarks";
const ACTION: Action = Action::IdentityStatusChanged;

/// The encrypted part of a history entry.
#[derive(Default, Serialize, Deserialize)]
pub struct Remarks {
    pub comment: Option<String>,
    /// As the caller gave it.
    pub actor_id: Option<String>,
}

impl Remarks {
    pub fn actor_id(&self, authenticated: Actor) -> String {
        self.actor_id
            .clone()
            .unwrap_or_else(|| match authenticated.to_columns() {
                (_, Some(id)) => UserId::from(id).to_string(),
                (kind, None) => kind.into(),
            })
    }
}

/// A person's change of status. It leaves open hits open, and activates nobody who has a confirmed one.
pub async fn change_status(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
    change: StatusChange,
) -> Result<StatusChanged> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut faults = Faults::default();
    let comment = validate::optional_text("comment", change.comment.as_deref(), 2000);
    let actor_id = validate::optional_line("actorId", change.actor_id.as_deref(), 200);
    let remarks = Remarks {
        comment: faults.check(comment).flatten(),
        actor_id: faults.check(actor_id).flatten(),
    };
    faults.finish()?;

    let mut write =
        match idempotency::begin(platform, caller, ACTION.as_str(), &(id, &change)).await? {
            Begun::Replay(reply) => return Ok(reply),
            Begun::Fresh(write) => write,
        };
    let conn = &mut *write.tx;
    let mut identity = Identity::lock_in(conn, platform, member.identity_scope(), id).await?;
    let (previous_status, next_status) = (identity.status, change.next_status);
    let allowed = previous_status.next(ChangedBy::Person);
    if !allowed.contains(&next_status) {
        return Err(not_allowed(previous_status, next_status));
    }
    if next_status == IdentityStatus::Active && super::has_confirmed_hit(conn, id).await? {
        return Err(ErrorCode::InvalidStatusTransition.because(
            "A watchlist hit on this person is confirmed, so they cannot become ACTIVE.",
        ));
    }
    let by = (ChangedBy::Person, member.actor);
    advance(conn, platform, &mut identity, next_status, by, remarks).await?;
    let changed = StatusChanged {
        identity_id: id,
        previous_status,
        next_status,
        updated_at: identity.updated_at,
    };
    write.commit(platform, &identity.key, changed).await
}

fn not_allowed(from: IdentityStatus, to: IdentityStatus) -> Error {
    let choices = to_strings(&from.next(ChangedBy::Person)).join(" or ");
    ErrorCode::InvalidStatusTransition.because(if choices.is_empty() {
        format!("This identity is {from}, which is final.")
    } else {
        format!("This identity is {from}, so it cannot become {to}. It can become {choices}.")
    })
}

/// Makes a change that the lifecycle allows, and tells the tenant. Barring a customer retracts their verifications.
pub async fn advance(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    next: IdentityStatus,
    by: (ChangedBy, Actor),
    remarks: Remarks,
) -> Result<()> {
    let event = record(conn, platform, identity, next, by, remarks).await?;
    let heading = Heading {
        event: WebhookEvent::StatusChanged,
        request: None,
        identity: Some(identity.id),
    };
    let tenant = identity.tenant;
    webhooks::publish(conn, platform, tenant, &identity.key, heading, &event).await?;
    if next.is_barred() && tenant == platform.operator {
        let barred = Change::CustomerBarred {
            customer: identity.id,
            by: by.1,
        };
        platform.announce(conn, barred).await?;
    } else if event.previous_status.is_barred() {
        platform
            .announce(conn, Change::BlockEnded(identity.id))
            .await?;
    }
    Ok(())
}

/// Stores a change, and tells nobody. Alone, it suits only an identity on which nothing rests yet.
pub async fn record(
    conn: &mut PgConnection,
    platform: &Platform,
    identity: &mut Identity,
    next: IdentityStatus,
    (changed_by, actor): (ChangedBy, Actor),
    remarks: Remarks,
) -> Result<StatusEvent> {
    let now = platform.now();
    let (id, previous) = (StatusChangeId::new(now), identity.status);
    identity.status = next;
    identity.last_changed_by = changed_by;
    identity.updated_at = now;
    let (actor_kind, actor_id) = actor.to_columns();
    sqlx::query!(
        "with moved as (update identities set status = $4, moved_by_person = $9, updated_at = $8 where id = $2)
         insert into status_history (id, identity_id, from_status, to_status, actor_kind, actor_id, remarks, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8)",
        id.uuid(),
        identity.id.uuid(),
        previous.as_str(),
        next.as_str(),
        actor_kind,
        actor_id,
        identity.key.seal(REMARKS, id, &remarks)?,
        now,
        changed_by == ChangedBy::Person
    )
    .execute(&mut *conn)
    .await?;
    let detail = format!("{previous} to {next}");
    let entry = identity.entry(actor, ACTION).with_detail(detail);
    entry.record(conn, platform).await?;
    Ok(StatusEvent {
        event: WebhookEvent::StatusChanged.to_string(),
        occurred_at: now,
        identity_id: identity.id,
        status_history_id: id,
        previous_status: previous,
        next_status: next,
        actor_id: remarks.actor_id(actor),
        comment: remarks.comment,
    })
}
