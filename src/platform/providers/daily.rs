//! Private video rooms at Daily (daily.co). It learns nobody's name, because a room is named after its meeting's id.

use std::time::Duration;

use chrono::{DateTime, Utc};
use reqwest::{Client, StatusCode};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::json;

use super::egress::{self, Failure};
use crate::kernel::ids::MeetingId;
use crate::{Error, ErrorCode, Result};

const TIMEOUT: Duration = Duration::from_secs(10);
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

pub(crate) fn down(cause: impl std::fmt::Display) -> Error {
    tracing::warn!(%cause, "Daily gave no answer");
    ErrorCode::VideoDown.because(format!("The video provider is not available, and nothing was changed. {cause}. Try again in a few minutes."))
}

impl Daily {
    /// `url` is another address for its API.
    pub fn new(key: String, url: Option<&str>) -> Result<Self> {
        let url = url.unwrap_or("https://api.daily.co");
        Ok(Self {
            url: url.trim_end_matches('/').into(),
            key,
            client: egress::client(TIMEOUT).build().map_err(Error::internal)?,
        })
    }

    /// Only a rate limit is tried again: after any other failure the room may exist, and its name be taken.
    async fn post<T: DeserializeOwned>(&self, path: &str, body: serde_json::Value) -> Result<T> {
        let url = format!("{}/v1/{path}", self.url);
        let call = self.client.post(url).bearer_auth(&self.key).json(&body);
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

    /// A token that lets one side into the meeting's room.
    pub(crate) async fn issue_token(
        &self,
        meeting: MeetingId,
        expires_at: DateTime<Utc>,
        is_agent: bool,
    ) -> Result<String> {
        #[derive(Deserialize)]
        struct Token {
            token: String,
        }

        let properties = json!({
            "room_name": room_name(meeting),
            "exp": expires_at.timestamp(),
            "is_owner": is_agent,
            "user_name": if is_agent { "Agent" } else { "Customer" },
        });
        let issued = self.post::<Token>("meeting-tokens", json!({ "properties": properties }));
        Ok(issued.await?.token)
    }

    pub(crate) async fn delete_room(&self, meeting: MeetingId) -> Result<()> {
        let url = format!("{}/v1/rooms/{}", self.url, room_name(meeting));
        let call = self.client.delete(url).bearer_auth(&self.key);
        match egress::fetch(call, LARGEST_REPLY).await {
            Ok(_) => Ok(()),
            // A room that has expired is not found.
            Err(Failure::Refused(refusal)) if refusal.status == StatusCode::NOT_FOUND => Ok(()),
            Err(failure) => Err(down(failure)),
        }
    }
}
