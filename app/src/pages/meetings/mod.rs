//! The meetings page, and the agent's side of a call.

mod list;
mod panels;
mod room;

use countersign::meetings::{MeetingRow, MeetingStatus};
use leptos::prelude::AnyView;

use crate::{
    components::{Tone, badge},
    page::PageRoute,
    paths,
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::MEETINGS, list::page),
        PageRoute::new("/identity/meetings/{id}", room::page),
    ]
}

pub fn status_badge(meeting: &MeetingRow) -> AnyView {
    match (meeting.status, meeting.has_agent, meeting.arrived_at) {
        (MeetingStatus::Meeting, false, None) => {
            badge(Tone::Info, MeetingStatus::Scheduled.label())
        }
        (MeetingStatus::Meeting, false, Some(_)) => badge(Tone::Warning, "Waiting"),
        (MeetingStatus::Meeting, true, Some(_)) => badge(Tone::Success, "With an agent"),
        (MeetingStatus::Meeting, true, None) => badge(Tone::Info, "Agent is waiting"),
        (MeetingStatus::Scheduled, ..) => badge(Tone::Info, meeting.status.label()),
        (status, ..) => badge(Tone::Neutral, status.label()),
    }
}
