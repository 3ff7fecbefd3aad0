//! Meetings that are held at Daily, a hosted video service: the way into the room, and its removal afterwards.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use super::Meeting;
use crate::kernel::ids::MeetingId;
use crate::platform::jobs::Job;
use crate::platform::provider_health::{self, Provider};
use crate::platform::providers::down;
use crate::{Platform, Result};

const TOKEN_LIFE: TimeDelta = TimeDelta::hours(2);

/// The address of the meeting's Daily room with a token for one side. `None` for a room of our own.
pub(crate) async fn entrance(
    platform: &Platform,
    meeting: &Meeting,
    is_agent: bool,
) -> Result<Option<String>> {
    let Some(url) = &meeting.details.external.daily_co_meeting_url else {
        return Ok(None);
    };
    let daily = platform.settings.video.daily.as_ref();
    let daily = daily.ok_or_else(|| down("Daily is no longer set up here"))?;
    let expires_at = meeting.expires_at.min(platform.now() + TOKEN_LIFE);
    let issued = daily.issue_token(meeting.id, expires_at, is_agent);
    let issued = provider_health::call(platform, Provider::Daily, down, issued).await;
    Ok(Some(format!("{url}?t={}", issued?)))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct DeleteRoom {
    pub meeting: MeetingId,
}

impl Job for DeleteRoom {
    const NAME: &'static str = "delete_daily_room";

    async fn run(self, platform: &Platform) -> Result<()> {
        match &platform.settings.video.daily {
            Some(daily) => daily.delete_room(self.meeting).await,
            None => Ok(()),
        }
    }
}
