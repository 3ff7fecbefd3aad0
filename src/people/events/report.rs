//! Recording what happened in an outside channel, such as a call centre.

use chrono::{DateTime, SubsecRound, TimeDelta, Utc};
use sqlx::PgConnection;

use super::{
    Context, IdentityEvent, NewEvent, contract, member_of,
    principal::{Filing, require_known},
    retention, store, time,
};
use crate::kernel::ids::{ConversationId, TenantId};
use crate::platform::audit::{Action, Entry};
use crate::platform::idempotency::{self, Begun};
use crate::{Caller, Error, Platform, Privilege, Result};

/// How far the sender's clock may run ahead of ours.
const SKEW: TimeDelta = TimeDelta::minutes(5);

/// The event is only the sender's claim, so it is recorded in this workspace and changes nothing else.
pub async fn report_event(
    platform: &Platform,
    caller: &Caller,
    workspace: TenantId,
    input: NewEvent,
) -> Result<IdentityEvent> {
    let member = member_of(caller, workspace, Privilege::WriteEvents)?;
    let conversation = input
        .conversation_id
        .unwrap_or_else(|| ConversationId::new(platform.now()));
    let context = Context {
        tenant: workspace,
        conversation: conversation.uuid(),
        contact: input.factor_bound_to_principal,
    };
    let fields = contract::check(&input, context, &platform.settings.phone_region)?;

    let mut write = match idempotency::begin(platform, caller, "events.report", &input).await? {
        Begun::Replay(event) => return Ok(event),
        Begun::Fresh(write) => write,
    };
    let conn = &mut *write.tx;
    let at = occurred_at(conn, platform, workspace, &input).await?;
    if let Some(principal) = fields.principal {
        require_known(conn, workspace, principal).await?;
    }
    let filing = Filing::of(conn, platform, context, fields.principal).await?;
    let kind = input.event_type;
    let event = store::insert(conn, platform, &filing, context, kind, fields, at).await?;
    let entry = Entry::by(member, Action::EventRecorded, event.id).with_detail(kind.label());
    entry.record(conn, platform).await?;
    write.commit(platform, &filing.key, event).await
}

async fn occurred_at(
    conn: &mut PgConnection,
    platform: &Platform,
    workspace: TenantId,
    input: &NewEvent,
) -> Result<DateTime<Utc>> {
    const FIELD: &str = "occurredAt";
    let now = platform.now();
    let Some(text) = &input.occurred_at else {
        return Ok(now);
    };
    let at = time::instant(FIELD, text, platform.settings.time_zone)?.trunc_subsecs(6);
    if at > now + SKEW {
        let message = "`occurredAt` is in the future. Check the sender's clock and time zone.";
        return Err(Error::invalid(FIELD, message));
    }
    let months = retention::months_of(conn, workspace).await?;
    if at < retention::cutoff(now, months) {
        let message = format!("This workspace keeps no event older than {months} months.");
        return Err(Error::invalid(FIELD, message));
    }
    Ok(at)
}
