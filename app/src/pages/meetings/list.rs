//! Who is waiting, and for how long.

use chrono::{DateTime, Utc};
use countersign::console::exports::ListName;
use countersign::journeys::meetings::{MeetingRow, MeetingStatus};
use countersign::platform::listing::FilterValue;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, List, choices_of, columns_with_end, console, empty_state, export_link,
        meeting_badge, page_header, person_link, text_or_dash, two_lines,
    },
    functions::meetings,
    page::{Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::DecideReports)?;
    let mut list = List::of(&visit, &["status"]);
    let mut query = list.query()?;
    query.filters.entry("status".into()).or_insert_with(|| {
        FilterValue::Many(MeetingStatus::ALL.iter().map(ToString::to_string).collect())
    });
    let page = list.accept(meetings::list_meetings(query.clone()).await)?;
    let (clock, now, status) = (Clock::of(&visit), visit.now, list.status());
    let reply = console(&visit, "Meetings", move || {
        let row = |meeting: MeetingRow| {
            vec![
                two_lines(
                    person_link(
                        paths::meeting(&meeting),
                        meeting.customer_name.clone(),
                        meeting.id,
                    ),
                    meeting.meeting_id.clone(),
                ),
                meeting_badge(&meeting),
                text_or_dash(waiting(&meeting, now)),
                clock.relative(meeting.start_time),
            ]
        };
        let columns = columns_with_end(["Customer", "Status", "Waiting for", "Invited for"]);
        let empty = empty_state(
            Icon::Users,
            "No meetings yet",
            "Open a report and choose “Request a meeting”.",
            (),
        );
        view! {
            {page_header("Meetings").action(export_link(ListName::Meetings, &query)).description("Whoever has waited longest comes first. The list renews itself.").view()}
            {list.filters().select("status", "Status", choices_of(MeetingStatus::ALL, MeetingStatus::label)).view()}
            <div data-live>{list.table(&columns, page.records.into_iter().map(row).collect(), page.paging, empty)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn waiting(meeting: &MeetingRow, now: DateTime<Utc>) -> Option<String> {
    let since = meeting
        .arrived_at
        .filter(|_| meeting.status == MeetingStatus::Meeting && !meeting.has_agent)?;
    let length = match (now - since).num_minutes() {
        ..1 => "Under a minute".into(),
        minutes @ ..60 => format!("{minutes} min"),
        minutes => format!("{} h {} min", minutes / 60, minutes % 60),
    };
    Some(if meeting.customer_present == Some(false) {
        format!("{length}; their page is not open now")
    } else {
        length
    })
}
