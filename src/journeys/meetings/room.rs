//! Entering a room, and WebRTC signalling for the rooms that we host. Each browser leaves its offer or answer
//! in the database and collects the other's, so the two need not reach the same server.

use super::{
    Exchange, MeetingStatus, Presence, Room, Seat, daily, require_agent,
    stored::{Meeting, PRESENCE},
};
use crate::platform::audit::{Action, Entry};
use crate::say;
use crate::{Actor, Caller, Error, Platform, Result};

const SIGNAL: &str = "meeting_seats.signal";
/// How long credentials for a TURN server work. A browser gets new ones each time that it connects.
const RELAY_LIFE: chrono::TimeDelta = chrono::TimeDelta::hours(2);
const LONGEST_DESCRIPTION: usize = 32 * 1024;

/// Changes nothing, since mail scanners open links too.
pub async fn view_room(platform: &Platform, _caller: &Caller, token: String) -> Result<Room> {
    let mut conn = platform.db.acquire().await?;
    let meeting = Meeting::of_link(&mut conn, platform, &token).await?;
    Ok(Room {
        operator: platform.operator_name(&mut conn).await?,
        status: meeting.status,
        has_expired: meeting.status.is_active() && !meeting.is_open(platform),
        is_at_daily: meeting.is_at_daily(),
    })
}

/// The customer comes in, and shows as waiting. For a Daily room, returns its address with their token.
pub async fn enter_room(
    platform: &Platform,
    _caller: &Caller,
    token: String,
) -> Result<Option<String>> {
    let meeting = Meeting::of_link(&mut *platform.db.acquire().await?, platform, &token).await?;
    let closed = |_| Error::conflict(say!("call-closed"));
    meeting.require_open(platform).map_err(closed)?;
    let entrance = daily::entrance(platform, &meeting, false).await?;
    let mut tx = platform.db.begin().await?;
    let mut meeting = meeting.locked(&mut tx, platform).await?;
    meeting.require_open(platform).map_err(closed)?;
    if meeting.arrived_at.is_none() {
        (meeting.status, meeting.arrived_at) = (MeetingStatus::Meeting, Some(platform.now()));
        meeting.save(&mut tx, platform).await?;
        let by = Actor::Customer(meeting.customer.id);
        Entry::new(platform.operator, by, Action::MeetingEntered, meeting.id)
            .record(&mut tx, platform)
            .await?;
    }
    tx.commit().await?;
    Ok(entrance)
}

/// Each browser calls this once a second, from `public/scripts/call.js`, after its side has entered or joined.
pub async fn exchange_signal(
    platform: &Platform,
    caller: &Caller,
    seat: Seat,
    presence: Presence,
) -> Result<Exchange> {
    let mut conn = platform.db.acquire().await?;
    let (own, meeting) = match &seat {
        Seat::Customer(token) => (
            "customer",
            Meeting::of_link(&mut conn, platform, token).await?,
        ),
        Seat::Agent(name) => (
            require_agent(caller).map(|_| "agent")?,
            Meeting::named(&mut conn, platform, name).await?,
        ),
    };
    let (tab, signal) = (presence.tab, presence.signal);
    let description_length = signal.description.as_ref().map_or(0, String::len);
    let is_id =
        |text: &String| text.len() <= 64 && text.bytes().all(|byte| byte.is_ascii_graphic());
    if !is_id(&tab)
        || !is_id(&signal.attempt)
        || !signal.to.iter().all(is_id)
        || description_length > LONGEST_DESCRIPTION
    {
        return Err(Error::invalid(
            "presence",
            "This is not a signal of the meeting page.",
        ));
    }
    if !meeting.is_open(platform) {
        return Ok(Exchange::Over);
    }
    let has_joined = match seat {
        Seat::Agent(_) => meeting.agent_attended,
        Seat::Customer(_) => meeting.arrived_at.is_some(),
    };
    if !has_joined {
        return Err(Error::conflict("Join the meeting first."));
    }
    let (now, key) = (platform.now(), &meeting.customer.key);
    let seated = sqlx::query!(
        "insert into meeting_seats (meeting_id, seat, tab, signal, seen_at) values ($1, $2, $3, $4, $5)
         on conflict (meeting_id, seat) do update set tab = $3, signal = $4, seen_at = $5 where $6 or meeting_seats.tab = $3",
        meeting.id.uuid(),
        own,
        tab,
        key.seal(SIGNAL, meeting.id, &signal)?,
        now,
        presence.enters
    );
    if seated.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(Exchange::Replaced);
    }
    let peer = sqlx::query_scalar!(
        "select signal from meeting_seats where meeting_id = $1 and seat <> $2 and seen_at > $3",
        meeting.id.uuid(),
        own,
        now - PRESENCE
    );
    let peer = peer
        .fetch_optional(&mut *conn)
        .await?
        .map(|encrypted| key.open(SIGNAL, meeting.id, &encrypted))
        .transpose()?;
    Ok(Exchange::Open {
        peer,
        ice_servers: platform
            .settings
            .video
            .ice_servers_for(&meeting.id.to_string(), now + RELAY_LIFE)?,
    })
}
