//! Meetings as they enter and leave the library.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::MeetingStatus;
use crate::kernel::ids::{IdentityId, MeetingId, ReportId};
use crate::platform::media::MediaLink;
use crate::platform::providers::IceServer;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", default)]
pub struct NewMeeting {
    /// Your own id for it, given back as `videoSdkMeetingId`.
    pub external_meeting_id: Option<String>,
    /// The time in the invitation, within the next 23 hours. The default is now.
    pub start_time: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MeetingRow {
    #[serde(rename = "_id")]
    pub id: MeetingId,
    pub meeting_id: String,
    pub user_id: IdentityId,
    pub report_id: ReportId,
    pub customer_name: String,
    pub title: String,
    /// One whose link has expired is `cancelled`, or `closed` if an agent attended.
    pub status: MeetingStatus,
    pub start_time: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
    /// When the customer first came in.
    pub arrived_at: Option<DateTime<Utc>>,
    /// Their browser is in our room now. Unknown in a Daily room.
    pub customer_present: Option<bool>,
    pub has_agent: bool,
    pub agent_attended: bool,
    pub external_meeting_ids: ExternalIds,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ExternalIds {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub video_sdk_meeting_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub daily_co_meeting_id: Option<String>,
    /// It opens only with a token.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub daily_co_meeting_url: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MeetingView {
    #[serde(flatten)]
    pub summary: MeetingRow,
    pub notes: Option<String>,
    pub stills: Vec<MediaLink>,
    pub questions: Vec<AskedQuestion>,
    /// Why no more questions can be asked, if so.
    pub questions_locked: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct AskedQuestion {
    pub question: String,
    /// Absent until it is answered.
    pub passed: Option<bool>,
}

/// The customer's way in.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Room {
    pub operator: String,
    pub status: MeetingStatus,
    pub has_expired: bool,
    pub is_at_daily: bool,
}

/// Whose browser is calling: the holder of the link, or staff in the meeting with this id.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Seat {
    Customer(String),
    Agent(String),
}

/// What one browser tells the other.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Signal {
    /// New for each try to connect.
    pub attempt: String,
    /// The other side's attempt that `description` is meant for.
    pub to: Option<String>,
    /// The offer or the answer, with all its candidates.
    pub description: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Presence {
    /// Random for each open page.
    pub tab: String,
    /// Takes the seat from another tab.
    pub enters: bool,
    pub signal: Signal,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(
    tag = "state",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub enum Exchange {
    /// `peer` is absent while the other seat is empty.
    Open {
        peer: Option<Signal>,
        ice_servers: Vec<IceServer>,
    },
    /// Another tab has taken this seat.
    Replaced,
    Over,
}
