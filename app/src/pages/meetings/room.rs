//! One meeting: the call, with the report beside it.

use countersign::journeys::meetings::{MeetingView, Seat};
use countersign::kernel::ids::ReportId;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::panels;
use crate::{
    components::{Tone, call, callout, card, confirm, console, meeting_badge, page_header},
    functions::{meetings, policy, recovery, reports},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{concerns, decision, fields, next_case::needs_second_approval},
};

/// The result of a posted form.
enum Outcome {
    Done,
    /// The address of a Daily room.
    RoomUrl(String),
    Duplicate(String),
    Drafted(Fields),
    Redirect(&'static str),
}

pub async fn page(mut visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::DecideReports)?;
    let name = visit.param("id").to_owned();
    let posted = visit.form.clone();
    // The meeting is loaded once: after actions that change it, and before those that need its
    // report.
    let call_outcome = match &posted {
        Some(posted) => act_in_call(&mut visit, name.clone(), posted)
            .await
            .transpose(),
        None => None,
    };
    let meeting = meetings::view_meeting(name.clone()).await?;
    let report_id = meeting.summary.report_id;
    let (mut form, mut room_url, mut duplicate) = (Form::blank(), None, None);
    if let Some(posted) = posted {
        form = Form::prefilled(posted.clone());
        let outcome = match call_outcome {
            Some(outcome) => outcome,
            None => act_on_report(name.clone(), report_id, &posted).await,
        };
        match outcome {
            Ok(Outcome::Redirect(notice)) => {
                return Ok(leave(name, report_id, &posted, notice).await);
            }
            Ok(Outcome::RoomUrl(url)) => room_url = Some(url),
            Ok(Outcome::Duplicate(message)) => duplicate = Some(message),
            Ok(Outcome::Drafted(fields)) => form = Form::prefilled(fields),
            Ok(Outcome::Done) => {}
            Err(error) if needs_second_approval(&error) => {
                return Ok(leave(name, report_id, &posted, &error.to_string()).await);
            }
            Err(error) => form = Form::refused(posted, error)?,
        }
    }
    let (mut report, case, status) = (
        reports::view_report(report_id).await?,
        recovery::case_of_report(report_id).await?,
        form.status(),
    );
    if form.value("panel") == "decision" {
        form = fields::restore_posted(&mut report, form).await?;
    }
    let may_decide_hits = visit.caller.can(Privilege::WriteIdentities);
    let reasons = policy::list_reasons(Some(report_id)).await?;
    let reply = console(&visit, "Meeting", move || {
        let left = vec![
            call_panel(&meeting, &form, room_url),
            panels::stills(&meeting, &form),
        ];
        let right = vec![
            panels::report(&report),
            panels::questions(&meeting, &form),
            panels::notes(&meeting, &form, panels::decides(&report, case)),
            panels::decision(&report, case, &form, duplicate, &reasons, may_decide_hits),
        ];
        view! {
            {header(&meeting)}
            <div class="meeting"><div class="meeting-call">{left}</div> <div class="stack">{right}</div></div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// Goes on to the report, with the notes that were typed since they were last saved.
async fn leave(name: String, report: ReportId, posted: &Fields, notice: &str) -> Reply {
    let onward = Reply::redirect(paths::report(report));
    let Some(notes) = panels::edited_notes(posted) else {
        return onward.with_notice(notice);
    };
    match meetings::save_notes(name, notes).await {
        Ok(()) => onward.with_notice(notice),
        Err(error) => onward.with_warning(format!("{notice} Your notes were not saved. {error}")),
    }
}

/// Handles the actions of the call itself. `None` leaves the action to [`act_on_report`].
async fn act_in_call(visit: &mut Visit, name: String, posted: &Fields) -> Result<Option<Outcome>> {
    match posted.get("action") {
        "join" => {
            let room_url = meetings::join_meeting(name).await?;
            return Ok(Some(room_url.map_or(Outcome::Done, Outcome::RoomUrl)));
        }
        "notes" => meetings::save_notes(name, posted.get("notes").into()).await?,
        "still" => meetings::save_still(name, visit.take_file("still")?).await?,
        "ask" => drop(meetings::ask_question(name).await?),
        "answer" => drop(meetings::answer_question(name, posted.get("answer").into()).await?),
        "pass" => drop(meetings::answer_question(name, String::new()).await?),
        _ => return Ok(None),
    }
    Ok(Some(Outcome::Done))
}

/// Handles the review's actions and Close. A decision closes the meeting too.
async fn act_on_report(name: String, report: ReportId, posted: &Fields) -> Result<Outcome> {
    if concerns::decide_posted_hit(posted).await?.is_some() {
        return Ok(Outcome::Done);
    }
    let notice = match posted.get("action") {
        "check" => return Ok(Outcome::Done),
        "rewrite" => return Ok(Outcome::Drafted(decision::rewrite(report, posted).await?)),
        "close" => "The meeting is closed.",
        _ => {
            if let Some(message) = decision::submit_decision(report, posted).await?.message {
                return Ok(Outcome::Duplicate(message));
            }
            "The decision is recorded, and the meeting is closed."
        }
    };
    meetings::close_meeting(name).await?;
    Ok(Outcome::Redirect(notice))
}

fn header(meeting: &MeetingView) -> AnyView {
    let summary = &meeting.summary;
    let close = summary.status.is_active().then(|| {
        confirm(
            "close",
            "Close meeting",
            "Close this meeting?",
            "The call ends, and its link stops working. Notes that you have not saved are lost.",
        )
        .action("close", "Close it")
        .view()
    });
    page_header(&summary.customer_name)
        .back(paths::MEETINGS, "Meetings")
        .badge((!summary.status.is_active()).then(|| meeting_badge(summary)).into_any())
        .description(format!("Video call {}.", summary.meeting_id))
        .action(view! { <a class="btn" href=paths::report(summary.report_id) target="_blank">"Open report"</a> })
        .action(close)
        .view()
}

fn call_panel(meeting: &MeetingView, form: &Form, room_url: Option<String>) -> AnyView {
    let summary = &meeting.summary;
    if !summary.status.is_active() {
        return callout(
            Tone::Neutral,
            "This meeting is over. A new one can be requested from the report.",
        );
    }
    if summary.external_meeting_ids.daily_co_meeting_url.is_none() {
        return card("Call", call(&Seat::Agent(summary.meeting_id.clone())));
    }
    let way_in = match room_url {
        Some(url) => view! { <a class="btn btn-primary" href=url target="_blank" rel="noopener">"Open the room"</a> }.into_any(),
        None => panels::button("join", "btn btn-primary", "Join the call"),
    };
    panels::panel("call", "Call", form, view! { <p class="muted">"The call is held at Daily, in a window of its own."</p> <div class="actions">{way_in}</div> }.into_any())
}
