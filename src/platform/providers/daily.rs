//! Private rooms at Daily. It is told no name: a room is called after its meeting's id.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use reqwest::{Client, StatusCode};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::json;

use super::egress::{self, Failure};
use crate::journeys::meetings::Meeting;
use crate::kernel::ids::MeetingId;
use crate::platform::jobs::Job;
use crate::platform::provider_health::{self, Provider};
use crate::{Error, ErrorCode, Platform, Result};

const TIMEOUT: Duration = Duration::from_secs(10);
const TOKEN_LIFE: TimeDelta = TimeDelta::hours(2);
const LARGEST_REPLY: usize = 64 * 1024;

#[derive(Clone)]
pub struct Daily {
    pub(crate) url: String,
    key: String,
    client: Client,
}

#[derive(Deserialize)]
pub(crate) struct DailyRoom {
    pub name: String,
    pub url: String,
}

fn room_name(meeting: MeetingId) -> String {
    format!("countersign-{meeting}")
}

fn down(cause: impl std::fmt::Display) -> Error {
    tracing::warn!(%cause, "Daily gave no answer");
    ErrorCode::VideoDown.because(format!("The video provider is not available, and nothing was changed. {cause}. Try again in a few minutes."))
}

impl Daily {
    /// `url` is another address for its API.
    pub fn new(key: String, url: Option<&str>) -> Result<Self> {
        let url = url
            .unwrap_or("https://api.daily.co")
            .trim_end_matches('/')
            .into();
        Ok(Self {
            url,
            key,
            client: egress::client(TIMEOUT).build().map_err(Error::internal)?,
        })
    }

    /// Only a rate limit is tried again: after any other failure the room may exist, and its name be taken.
    async fn post<T: DeserializeOwned>(&self, path: &str, body: serde_json::Value) -> Result<T> {
        let call = self
            .client
            .post(format!("{}/v1/{path}", self.url))
            .bearer_auth(&self.key)
            .json(&body);
        let reply = egress::fetch_retrying(call, LARGEST_REPLY, Failure::is_rate_limit)
            .await
            .map_err(down)?;
        serde_json::from_slice(&reply).map_err(|_| down("Its reply was not understood"))
    }

    pub(crate) async fn create_room(
        &self,
        meeting: MeetingId,
        expires_at: DateTime<Utc>,
    ) -> Result<DailyRoom> {
        let properties = json!({ "exp": expires_at.timestamp(), "eject_at_room_exp": true, "max_participants": 2 });
        let room: DailyRoom = self.post("rooms", json!({ "name": room_name(meeting), "privacy": "private", "properties": properties })).await?;
        // It becomes a link on our pages.
        if room.url.starts_with("https://") {
            Ok(room)
        } else {
            Err(down("Its room has no https address"))
        }
    }
}

/// The address of the meeting's Daily room with a token for one side. `None` for a room of our own.
pub(crate) async fn entrance(
    platform: &Platform,
    meeting: &Meeting,
    is_agent: bool,
) -> Result<Option<String>> {
    #[derive(Deserialize)]
    struct Token {
        token: String,
    }
    let Some(url) = &meeting.details.external.daily_co_meeting_url else {
        return Ok(None);
    };
    let daily = platform
        .settings
        .video
        .daily
        .as_ref()
        .ok_or_else(|| down("Daily is no longer set up here"))?;
    let properties = json!({
        "room_name": room_name(meeting.id),
        "exp": meeting.expires_at.min(platform.now() + TOKEN_LIFE).timestamp(),
        "is_owner": is_agent,
        "user_name": if is_agent { "Agent" } else { "Customer" },
    });
    let issued = daily
        .post::<Token>("meeting-tokens", json!({ "properties": properties }))
        .await;
    let failure = issued.as_ref().err().map(ToString::to_string);
    provider_health::note(platform, Provider::Daily, failure).await;
    Ok(Some(format!("{url}?t={}", issued?.token)))
}

#[derive(Serialize, Deserialize)]
pub(crate) struct DeleteRoom {
    pub meeting: MeetingId,
}

impl Job for DeleteRoom {
    const NAME: &'static str = "delete_daily_room";

    async fn run(self, platform: &Platform) -> Result<()> {
        let Some(daily) = &platform.settings.video.daily else {
            return Ok(());
        };
        let url = format!("{}/v1/rooms/{}", daily.url, room_name(self.meeting));
        let call = daily.client.delete(url).bearer_auth(&daily.key);
        match egress::fetch(call, LARGEST_REPLY).await {
            Ok(_) => Ok(()),
            // A room that has expired is not found.
            Err(Failure::Refused(refusal)) if refusal.status == StatusCode::NOT_FOUND => Ok(()),
            Err(failure) => Err(down(failure)),
        }
    }
}
