//! The video meetings and the recovery case that belong to a report.

use countersign::Result;
use countersign::journeys::meetings::MeetingRow;
use countersign::kernel::ids::{RecoveryId, ReportId};
use countersign::platform::media::MediaLink;
use countersign::verification::reports::ReportView;
use leptos::prelude::*;

use crate::{
    components::{Clock, Tone, callout, card, confirm, gallery, meeting_badge},
    functions, paths,
};

#[derive(Default)]
pub struct RelatedWork {
    meetings: Vec<MeetingRow>,
    stills: Vec<MediaLink>,
    case: Option<RecoveryId>,
}

impl RelatedWork {
    pub async fn of(report: ReportId) -> Result<Self> {
        let (meetings, mut stills) = (
            functions::meetings::meetings_of_report(report).await?,
            Vec::new(),
        );
        for meeting in meetings.iter().filter(|meeting| meeting.agent_attended) {
            stills.extend(
                functions::meetings::view_meeting(meeting.meeting_id.clone())
                    .await?
                    .stills,
            );
        }
        Ok(Self {
            meetings,
            stills,
            case: functions::recovery::case_of_report(report).await?,
        })
    }

    pub fn button(&self, report: &ReportView, may_invite: bool) -> Option<AnyView> {
        if let Some(active) = self
            .meetings
            .iter()
            .find(|meeting| meeting.status.is_active())
        {
            return Some(
                view! { <a class="btn" href=paths::meeting(active)>"Open meeting"</a> }.into_any(),
            );
        }
        let question = confirm(
            "meet",
            "Request a meeting",
            "Invite the customer to a video call?",
            "They are sent a link that works for 24 hours. When they come in, they show under Meetings.",
        );
        (may_invite && report.summary.status.has_own_pictures()).then(|| {
            question
                .action("meet", "Send the invitation")
                .harmless()
                .view()
        })
    }

    pub fn is_of_a_recovery(&self) -> bool {
        self.case.is_some()
    }

    pub fn notice(&self) -> Option<AnyView> {
        self.case.map(|case| callout(Tone::Info, view! { "This report was sent to recover an account. " <a class="link" href=paths::recovery(case)>"Open the recovery case"</a> }))
    }

    pub fn card(&self, clock: Clock) -> Option<AnyView> {
        let row = |meeting: &MeetingRow| {
            view! { <li><div><a class="link" href=paths::meeting(meeting)>{clock.relative(meeting.start_time)}</a> {meeting_badge(meeting)}</div></li> }.into_any()
        };
        let stills = gallery(&self.stills, false);
        (!self.meetings.is_empty()).then(|| card("Meetings", view! { <div class="stack"><ul class="checks">{self.meetings.iter().map(row).collect::<Vec<_>>()}</ul> {stills}</div> }))
    }
}
