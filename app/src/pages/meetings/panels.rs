//! The parts of the meeting page. Each posts by itself, so that the call goes on.

use countersign::journeys::meetings::{AskedQuestion, MeetingView};
use countersign::kernel::ids::RecoveryId;
use countersign::verification::policy::Reasons;
use countersign::verification::reports::ReportView;
use leptos::prelude::*;

use crate::{
    components::{
        Tone, badge, callout, card, enter_guard, field, form_error, gallery, hidden, once, stamp,
    },
    page::{Fields, Form},
    paths,
    shared::{checks, concerns, decision, fields},
};

/// The id of the decision's form. The notes are part of it, so that deciding never loses them.
const DECISION_FORM: &str = "decision";
/// The hidden field with the notes as the page showed them.
const NOTES_SHOWN: &str = "notesShown";

fn is_posted(form: &Form, name: &str) -> bool {
    match form.value("action") {
        "notes" => name == "notes",
        _ => form.value("panel") == name,
    }
}

/// Whether the page has the decision's form.
pub fn decides(report: &ReportView, case: Option<RecoveryId>) -> bool {
    case.is_none() && report.summary.status.is_undecided()
}

/// The notes in a posted form, if they differ from those that its page showed.
pub fn edited_notes(posted: &Fields) -> Option<String> {
    let notes = posted.sent("notes");
    notes.filter(|notes| !notes.lines().eq(posted.get(NOTES_SHOWN).lines()))
}

/// A refusal shows in the panel that was posted.
pub fn panel(name: &'static str, title: &'static str, form: &Form, body: AnyView) -> AnyView {
    let refusal = is_posted(form, name).then(|| form_error(form));
    let inner = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {hidden("panel", name)} {refusal} {body}</form> };
    view! { <div data-panel=name>{card(title, inner)}</div> }.into_any()
}

pub fn button(action: &'static str, class: &'static str, label: &'static str) -> AnyView {
    view! { <button type="submit" class=class name="action" value=action>{label}</button> }
        .into_any()
}

fn actions(buttons: Vec<AnyView>) -> AnyView {
    view! { <div class="actions">{buttons}</div> }.into_any()
}

pub fn report(report: &ReportView) -> AnyView {
    let pictures = gallery(&report.summary.media, false);
    card("Report", pictures)
}

pub fn stills(meeting: &MeetingView, form: &Form) -> AnyView {
    let saved = (!meeting.stills.is_empty()).then(|| gallery(&meeting.stills, false));
    let control = match meeting.summary.external_meeting_ids.daily_co_meeting_url {
        _ if !meeting.summary.status.is_active() => saved.is_none().then(|| view! { <p class="muted">"None was saved."</p> }).into_any(),
        Some(_) => (field(&Form::blank(), "still", "A screenshot of the call").required().input("file"), actions(vec![button("still", "btn", "Save a still")])).into_any(),
        None => view! {
            {hidden("action", "still")} <input type="file" name="still" hidden />
            <div class="actions"><button type="button" class="btn" data-do="still">"Save a still"</button></div>
        }
        .into_any(),
    };
    panel("stills", "Stills", form, (saved, control).into_any())
}

pub fn questions(meeting: &MeetingView, form: &Form) -> AnyView {
    let answered = |asked: &AskedQuestion| {
        let verdict = if asked.passed? {
            badge(Tone::Success, "Right")
        } else {
            badge(Tone::Danger, "Wrong")
        };
        Some(
            view! { <li><div><span>{asked.question.clone()}</span> {verdict}</div></li> }
                .into_any(),
        )
    };
    let answered: Vec<AnyView> = meeting.questions.iter().filter_map(answered).collect();
    let open = meeting
        .questions
        .iter()
        .find(|asked| asked.passed.is_none());
    let next = match (&meeting.questions_locked, open) {
        (Some(why), _) => callout(Tone::Danger, why.clone()),
        _ if !meeting.summary.status.is_active() => meeting
            .questions
            .is_empty()
            .then(|| view! { <p class="muted">"None was asked."</p> })
            .into_any(),
        (None, Some(open)) => {
            let input = field(form, "answer", open.question.clone())
                .hint("Enter what they say. Give a date as 15 May 1990.")
                .autocomplete("off")
                .required()
                .autofocus();
            let pass = view! { <button type="submit" class="btn" name="action" value="pass" formnovalidate>"They do not know"</button> }.into_any();
            (
                input.input("text"),
                actions(vec![button("answer", "btn", "Check the answer"), pass]),
            )
                .into_any()
        }
        (None, None) => actions(vec![button("ask", "btn", "Draw a question")]),
    };
    panel(
        "questions",
        "Knowledge questions",
        form,
        (
            (!answered.is_empty()).then(|| view! { <ul class="checks">{answered}</ul> }.into_any()),
            next,
        )
            .into_any(),
    )
}

pub fn notes(meeting: &MeetingView, form: &Form, decides: bool) -> AnyView {
    let is_saved = is_posted(form, "notes") && form.status() == 200;
    let stored = meeting.notes.clone().unwrap_or_default();
    let shown = match edited_notes(form.fields()).filter(|_| !is_saved) {
        Some(_) => form.clone(),
        None => Form::prefilled(Fields::default().with("notes", &stored)),
    };
    let owner = decides.then_some(DECISION_FORM);
    let saved = is_saved.then(|| view! { <span data-saved>{badge(Tone::Success, "Saved")}</span> });
    let controls = view! {
        <input type="hidden" form=owner name=NOTES_SHOWN value=stored />
        {field(&shown, "notes", "Only staff see them").part_of(owner).textarea(3)}
        <div class="actions">
            <button type="submit" class="btn" form=owner name="action" value="notes">"Save the notes"</button> {saved}
        </div>
    };
    if !decides {
        return panel("notes", "Notes", form, (stamp(), controls).into_any());
    }
    let refusal = is_posted(form, "notes").then(|| form_error(form));
    view! { <div data-panel="notes">{card("Notes", view! { <div class="form">{refusal} {controls}</div> })}</div> }.into_any()
}

pub fn decision(
    report: &ReportView,
    case: Option<RecoveryId>,
    form: &Form,
    duplicate: Option<String>,
    reasons: &Reasons,
    may_decide_hits: bool,
) -> AnyView {
    let refusal = is_posted(form, "decision").then(|| form_error(form));
    let body = if !decides(report, case) {
        let link = case.map(|case| view! { <a class="btn" href=paths::recovery(case) target="_blank">"Open the recovery case"</a> }.into_any());
        (refusal, card("Details", fields::read_only(report)), link).into_any()
    } else {
        let stored = fields::prefilled(report);
        let form = if form.value("panel") == "decision" {
            form
        } else {
            &stored
        };
        view! {
            <form method="post" id=DECISION_FORM class="stack">
                {once()}
                {enter_guard()}
                {hidden("panel", "decision")} {refusal}
                {concerns::for_decision(report, may_decide_hits)}
                {card("Details", fields::editable(report, form))}
                {report.internal.as_ref().map(|internal| checks::card(&internal.analysis, ()))}
                {decision::controls(report, form, duplicate, reasons)}
            </form>
        }
        .into_any()
    };
    view! { <div class="stack" data-panel="decision" data-done=paths::report(report.summary.id)>{body}</div> }.into_any()
}
