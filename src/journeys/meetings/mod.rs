//! Video meetings between a customer and a member of staff (the agent), about one report.
//!
//! Start with `invite.rs`. `room.rs` is the customer's side, and `conduct.rs` the agent's.

mod calendar;
mod conduct;
mod daily;
mod invite;
mod questions;
mod read;
mod room;
mod stored;
mod topics;
mod view;

pub use conduct::{close_meeting, join_meeting, save_notes, save_still};
pub(crate) use daily::DeleteRoom;
pub use invite::request_meeting;
pub use questions::{answer_question, ask_question};
pub use read::{list_meetings, meetings_of_report, view_meeting};
pub use room::{enter_room, exchange_signal, view_room};
pub(crate) use stored::{Meeting, cancel_about, cancel_for, path_for};
pub use view::*;

use crate::{Caller, Member, Privilege, Result};

words! {
    /// Where a meeting stands. It is `meeting` once either side has come in.
    MeetingStatus {
        Scheduled = "scheduled", "Invited";
        Meeting = "meeting", "In the room";
        Closed = "closed", "Closed";
        Cancelled = "cancelled", "Cancelled";
    }
}

impl MeetingStatus {
    pub fn is_active(self) -> bool {
        matches!(self, Self::Scheduled | Self::Meeting)
    }
}

fn require_agent(caller: &Caller) -> Result<&Member> {
    caller.require_staff(
        Privilege::DecideReports,
        "Only the operator's staff hold meetings.",
    )
}
