//! One report: pictures, details, checks and the decision, side by side.

use countersign::{
    Privilege, Result,
    meetings::NewMeeting,
    reports::{ReportStatus, ReportView},
};
use leptos::prelude::*;

use super::{
    LIST, checks, contact::Dealings, decision, fields, findings, path, pictures::pictures,
    status_badge, trn_check,
};
use crate::{
    components::{Clock, card_with, confirm, console, form_error, page_header},
    functions::{meetings, reports},
    islands::Reload,
    page::{Form, Reply, Visit},
    pages::identities,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let id = visit.id("id")?;
    let (mut form, mut duplicate, mut register, mut unsent) = (None, None, None, None);
    if let Some(posted) = visit.form.clone() {
        if posted.get("action") == "delete" {
            reports::delete_report(id).await?;
            return Ok(Reply::redirect(LIST).with_notice("The report is deleted."));
        }
        if posted.get("action") == "analyse" {
            reports::analyse_report(id).await?;
            return Ok(Reply::redirect(path(id)));
        }
        if posted.get("action") == "meet" {
            match meetings::request_meeting(id, NewMeeting::default()).await {
                Ok(_) => {
                    return Ok(
                        Reply::redirect(path(id)).with_notice("The invitation is on its way.")
                    );
                }
                Err(error) => unsent = Some(error),
            }
        } else if posted.get("action") == "check-trn" {
            match trn_check::ask(id, &posted).await {
                Ok(answer) => (form, register) = (Some(Form::prefilled(posted)), Some(answer)),
                Err(error) => form = Some(Form::refused(posted, error)?),
            }
        } else {
            match decision::send(id, &posted).await {
                Ok(decided) if decided.duplicate => {
                    (form, duplicate) = (Some(Form::prefilled(posted)), decided.message)
                }
                Ok(_) => {
                    return Ok(Reply::redirect(path(id))
                        .with_notice("The decision is recorded, and the news is on its way."));
                }
                Err(error) => form = Some(Form::refused(posted, error)?),
            }
        }
    }
    let report = reports::view_report(id).await?;
    let mut form = form.unwrap_or_else(|| fields::prefilled(&report));
    if let Some(error) = unsent {
        form = Form::refused(form.fields().clone(), error)?;
    }
    let (clock, status, is_reviewer) = (
        Clock::of(&visit),
        form.status(),
        visit.caller.can(Privilege::DecideReports),
    );
    let dealings = if is_reviewer {
        Dealings::of(report.summary.id).await?
    } else {
        Dealings::default()
    };
    let may_analyse = is_reviewer && visit.has_models;
    let reads_people = visit.caller.can(Privilege::ReadIdentities);
    let reply = console(&visit, "Report", move || {
        let deciding = is_reviewer && report.summary.status.is_undecided();
        let check = is_reviewer
            .then(|| trn_check::button(&report, deciding))
            .into_any();
        let register = register.map(|answer| trn_check::card(id, answer));
        let columns = columns(
            &report,
            deciding.then_some((&form, duplicate)),
            check,
            register,
            dealings.card(clock),
            clock,
        );
        let body = match deciding {
            // Enter in a field presses a form's first button. This one is disabled, so Enter decides nothing.
            true => view! { <form method="post" class="review"><button type="submit" disabled hidden></button> {columns}</form> }.into_any(),
            false => view! { <div class="review">{columns}</div> }.into_any(),
        };
        let header = header(
            &report,
            is_reviewer,
            reads_people,
            may_analyse,
            dealings.button(&report).filter(|_| is_reviewer),
        );
        view! { <div class="review-page">{header} {form_error(&form)} {dealings.notice()} {findings::warnings(&report, is_reviewer)} {body}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

fn header(
    report: &ReportView,
    is_reviewer: bool,
    reads_people: bool,
    may_analyse: bool,
    meet: Option<AnyView>,
) -> AnyView {
    let consequence = "It is masked for staff and merchants alike, and requests that wait on it are withdrawn. Its data are kept.";
    let delete = (is_reviewer && report.summary.status != ReportStatus::Deleted).then(|| {
        let question = confirm("delete", "Delete", "Delete this report?", consequence);
        question
            .confirm_label("Delete report")
            .hidden("action", "delete")
            .view()
    });
    let onward = (is_reviewer && !report.summary.status.is_undecided()).then(|| {
        view! { <a class="btn" href="/identity/dashboard/id/processing">"Review queue"</a> }
            .into_any()
    });
    // Customers are the operator's identities, so a merchant cannot open them.
    let customer = (reads_people && report.internal.is_some()).then(|| {
        view! { <a class="btn" href=identities::path(report.user_id)>"Open customer"</a> }
            .into_any()
    });
    let is_unanalysed = report
        .internal
        .as_ref()
        .is_some_and(|internal| !internal.analysis.complete && !internal.analysis.pending);
    let analyse = (may_analyse && is_unanalysed && report.summary.status.has_own_pictures())
        .then(|| view! { <form method="post"><button type="submit" class="btn" name="action" value="analyse">"Analyse pictures"</button></form> }.into_any());
    page_header(&report.summary.name)
        .back(LIST, "Results")
        .badge(status_badge(report.summary.status))
        .action(analyse)
        .action(meet)
        .action(customer)
        .action(onward)
        .action(delete)
        .view()
}

/// `deciding` holds the form, and the duplicate reply if one stopped it.
fn columns(
    report: &ReportView,
    deciding: Option<(&Form, Option<String>)>,
    check: AnyView,
    register: Option<AnyView>,
    meetings: Option<AnyView>,
    clock: Clock,
) -> AnyView {
    let (details, controls) = match deciding {
        Some((form, duplicate)) => (
            fields::editable(report, form),
            Some(decision::controls(report, form, duplicate)),
        ),
        None => (fields::read_only(report), None),
    };
    let internal = report.internal.as_ref();
    let middle = vec![
        card_with("Details", check, details),
        meetings.into_any(),
        findings::context(report),
    ];
    let checks = internal.map(|internal| {
        let waiting = internal.analysis.pending.then(|| {
            let here = path(report.summary.id);
            view! { <Reload to=here.clone() /> <a class="link text-xs" href=here>"Refresh"</a> }
                .into_any()
        });
        checks::card(&internal.analysis, waiting)
    });
    let history = internal.map(|internal| findings::history(&internal.history, clock));
    let side = internal.is_some().then(|| {
        view! { <div class="review-column">{checks} {controls} {history}</div> }.into_any()
    });
    view! { {pictures(report, register)} <div class="review-column">{middle}</div> {side} }
        .into_any()
}
