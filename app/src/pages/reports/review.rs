//! One report: pictures, details, checks and the decision, side by side.

use countersign::console::casework::AnyReport;
use countersign::journeys::meetings::NewMeeting;
use countersign::kernel::ids::ReportId;
use countersign::platform::features::Feature;
use countersign::verification::policy::Reasons;
use countersign::verification::records::ReportStatus;
use countersign::verification::reports::{Overturning, ReportReview, ReportView};
use countersign::verification::trn::Validated;
use countersign::{Error, ErrorCode, Privilege, Result};
use futures_util::future::join;
use leptos::prelude::*;

use super::{faces, pictures::pictures, related::RelatedWork, trn_check};
use crate::{
    components::{
        Clock, Editors, Tone, badge, callout, card_with, confirm, console, customer_button,
        enter_guard, form_error, once, page_header, stamp, status_badge, tabs,
    },
    functions::{meetings, policy, proofs, reports},
    islands::Reload,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        case_toolbar::CaseToolbar,
        checks, concerns,
        decision::{self, DECISION_RECORDED},
        fields, findings,
        next_case::{finish_case, keeping_place, leave_case, needs_second_approval},
        sending,
    },
};

/// The result of a posted form.
enum Outcome {
    Redirect(Reply),
    Checked(Box<Validated>),
    Drafted(Fields),
    /// Show the page again with what was typed, and an optional notice.
    Redisplay(Option<&'static str>),
    Duplicate(Option<String>),
}

async fn act(visit: &Visit, id: ReportId, posted: &Fields) -> Result<Outcome> {
    if let Some(done) = concerns::decide_posted_hit(posted).await? {
        return Ok(Outcome::Redisplay(Some(done)));
    }
    let here = Reply::redirect(visit.url());
    Ok(Outcome::Redirect(match posted.get("action") {
        "delete" => {
            reports::delete_report(id).await?;
            leave_case(visit, paths::REPORTS.into(), None, "The report is deleted.").await?
        }
        "overturn" => {
            let reason = posted.get("reason").into();
            reports::overturn_report(id, Overturning { reason }).await?;
            let notice = "The clearance is overturned, and the news is on its way.";
            finish_case(visit, paths::report(id), notice).await?
        }
        "check" => return Ok(Outcome::Redisplay(None)),
        "analyse" => reports::analyse_report(id).await.map(|()| here)?,
        "meet" => {
            meetings::request_meeting(id, NewMeeting::default()).await?;
            here.with_notice(sending::notice("invitation", None)?)
        }
        "check-trn" => return Ok(Outcome::Checked(trn_check::ask(id, posted).await?.into())),
        "rewrite" => return Ok(Outcome::Drafted(decision::rewrite(id, posted).await?)),
        _ => match decision::submit_decision(id, posted).await? {
            decided if decided.duplicate => return Ok(Outcome::Duplicate(decided.message)),
            _ => {
                let notice = match posted.has("decision.documentType") {
                    true => DECISION_RECORDED,
                    false => "The clearance is upheld.",
                };
                finish_case(visit, paths::report(id), notice).await?
            }
        },
    }))
}

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let id = visit.id("id")?;
    let (mut form, mut duplicate, mut register, mut other_form) = (None, None, None, None);
    let mut done = None;
    if let Some(posted) = visit.form.clone() {
        match act(&visit, id, &posted).await {
            Ok(Outcome::Redirect(reply)) => return Ok(reply),
            Ok(Outcome::Checked(answer)) => {
                (form, register) = (Some(Form::prefilled(posted)), Some(*answer))
            }
            Ok(Outcome::Drafted(fields)) => form = Some(Form::prefilled(fields)),
            Ok(Outcome::Redisplay(notice)) => {
                (form, done) = (Some(Form::prefilled(posted)), notice)
            }
            Ok(Outcome::Duplicate(message)) => {
                (form, duplicate) = (Some(Form::prefilled(posted)), message)
            }
            Err(error) if needs_second_approval(&error) => {
                return finish_case(&visit, paths::report(id), &error.to_string()).await;
            }
            // Only the decision's own form has details to keep.
            Err(error) if posted.has("decision.documentType") => {
                form = Some(Form::refused(posted, error)?)
            }
            Err(error) => other_form = Some(Form::refused(posted, error)?),
        }
    }

    let mut review = match proofs::open_report(id).await? {
        AnyReport::Id(review) => *review,
        AnyReport::Proof(_) => {
            return Ok(Reply::redirect(keeping_place(
                paths::proof(id),
                &visit.query,
            )));
        }
    };
    let form = match form {
        Some(form) => fields::restore_posted(&mut review.report, form).await?,
        None => fields::prefilled(&review.report),
    };
    let report = &review.report;
    let other_form = other_form.unwrap_or_default();
    let (clock, status, is_reviewer) = (
        Clock::of(&visit),
        form.status().max(other_form.status()),
        visit.caller.can(Privilege::DecideReports),
    );
    let related = async {
        match is_reviewer {
            true => RelatedWork::of(report.summary.id).await,
            false => Ok(RelatedWork::default()),
        }
    };
    let (related, toolbar) = join(
        related,
        CaseToolbar::of(&visit, report.summary.id.uuid().into()),
    )
    .await;
    let (related, toolbar) = (related?, toolbar?);
    let deciding = is_reviewer && report.summary.status.is_undecided() && !toolbar.has_proposal();
    let reasons = if deciding {
        policy::list_reasons(Some(report.summary.id)).await?
    } else {
        Reasons::default()
    };
    let (here, visit_url) = (visit.url(), visit.url());
    let merge_page = keeping_place(paths::report_merge(report.summary.id), &visit.query);
    let may_analyse = is_reviewer && visit.has_models;
    let has_meetings = visit.features.has(Feature::Meetings);
    let reads_people = visit.caller.can(Privilege::ReadIdentities);
    let may_decide_hits = visit.caller.can(Privilege::WriteIdentities);
    let reply = console(&visit, "Report", move || {
        let report = &review.report;
        let check = is_reviewer
            .then(|| trn_check::button(report, deciding))
            .into_any();
        let mismatch = trn_check::mismatch(report).filter(|_| register.is_none());
        let register = register.map(|answer| trn_check::card(id, answer));
        let columns = columns(
            &review,
            deciding.then_some((&form, duplicate, &reasons)),
            check,
            register,
            side_panels(report, related.card(clock), &toolbar, here),
        );
        let warnings = findings::warnings(
            report,
            (is_reviewer && !related.is_of_a_recovery()).then_some(merge_page),
        );
        let columns =
            view! { {mismatch} {warnings} <div class="review">{columns}</div> }.into_any();
        let body = match deciding {
            true => view! { <form method="post" class="contents">{once()} {enter_guard()} {concerns::for_decision(report, may_decide_hits)} {columns}</form> }.into_any(),
            false => (second_look(report).filter(|_| is_reviewer && !toolbar.has_proposal()), concerns::of_report(report), columns).into_any(),
        };
        let done = done.map(|words| callout(Tone::Success, words));
        let editors = Editors::new(visit_url, other_form);
        let header = header(
            report,
            is_reviewer,
            reads_people,
            may_analyse,
            related.button(report, has_meetings).filter(|_| is_reviewer),
            &editors,
        );
        view! { <div class="review-page">{header} {toolbar.view()} {refusal(&form)} {editors.other_refusal()} {done} {related.notice()} {body}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

/// A blocked decision needs no detail here, because the concerns below give the reasons.
fn refusal(form: &Form) -> AnyView {
    match form.refusal().and_then(Error::code) {
        Some(ErrorCode::Blocked) => {
            callout(Tone::Danger, "This is blocked, and nothing was decided.")
        }
        _ => form_error(form),
    }
}

fn second_look(report: &ReportView) -> Option<AnyView> {
    report
        .internal
        .as_ref()
        .filter(|internal| internal.needs_second_look)?;
    let is_blocked = report
        .internal
        .iter()
        .flat_map(|internal| &internal.assessment.concerns)
        .any(|concern| concern.blocks);
    let is_sound = !concerns::has_failed_check(report);
    let question = view! {
        <form method="post" class="desk-question">
            {once()}
            {stamp()} {fields::findings_version(report)}
            <p>
                <strong>"This clearance needs a second look."</strong>
                " Another report of the same person was rejected as altered, or overturned. Until you uphold or overturn this one, it cannot be shared and gives no badge."
            </p>
            <button type="submit" class="btn btn-sm" class:btn-primary=is_sound name="action" value="cleared" disabled=is_blocked data-focus-key="c">"Uphold"</button>
        </form>
    };
    Some(callout(Tone::Warning, question))
}

fn header(
    report: &ReportView,
    is_reviewer: bool,
    reads_people: bool,
    may_analyse: bool,
    meet: Option<AnyView>,
    editors: &Editors,
) -> AnyView {
    let told = match report
        .internal
        .as_ref()
        .map(|internal| internal.relying_merchants.join(" and "))
    {
        Some(names) if !names.is_empty() => Some(format!(
            "We tell {names} that the verification no longer stands."
        )),
        _ => None,
    };
    let overturn = (is_reviewer && report.summary.status.is_clearance()).then(|| {
        let told = told.as_deref().unwrap_or("No merchant relies on it now, so nobody is told.");
        let consequence = format!("The report is rejected for good, and can no longer be shared. {told} This cannot be undone.");
        let editor = editors.editor("overturn", "overturn", Fields::default());
        let reason = editor.field("reason", "Reason").hint("Only staff see it.").required().textarea(3);
        let controls = vec![view! { <p class="muted">{consequence}</p> }.into_any(), reason];
        editor.opened_by("btn", "Overturn").destructive().view("Overturn this clearance?", controls, "Overturn clearance")
    });
    let consequence = format!(
        "It is masked for staff and merchants alike, and requests that wait on it are withdrawn. Its data are kept. {}",
        told.unwrap_or_default()
    );
    let delete = (is_reviewer && report.summary.status != ReportStatus::Deleted).then(|| {
        let question = confirm("delete", "Delete", "Delete this report?", consequence);
        question.action("delete", "Delete report").view()
    });
    let customer = reads_people.then(|| customer_button(report.summary.id));
    let is_unanalysed = report
        .internal
        .as_ref()
        .is_some_and(|internal| !internal.analysis.complete && !internal.analysis.pending);
    let analyse = (may_analyse && is_unanalysed && report.summary.status.has_own_pictures())
        .then(|| view! { <form method="post">{once()} <button type="submit" class="btn" name="action" value="analyse">"Analyse pictures"</button></form> }.into_any());
    page_header(&report.summary.name)
        .back(paths::REPORTS, "Results")
        .badge(status_badge(report.summary.status))
        .action(analyse)
        .action(meet)
        .action(customer)
        .action(overturn)
        .action(delete)
        .view()
}

/// `deciding` holds the form, the duplicate reply if one stopped it, and the reasons to reject with.
fn columns(
    review: &ReportReview,
    deciding: Option<(&Form, Option<String>, &Reasons)>,
    check: AnyView,
    register: Option<AnyView>,
    side: AnyView,
) -> AnyView {
    let (report, pictures) = (&review.report, pictures(review, deciding.is_some()));
    let (details, controls) = match deciding {
        Some((form, duplicate, reasons)) => (
            fields::editable(report, form),
            Some(decision::controls(report, form, duplicate, reasons)),
        ),
        None => (fields::read_only_with_crops(report), None),
    };
    let controls =
        controls.map(|controls| view! { <div class="review-bar">{controls}</div> }.into_any());
    view! {
        <div class="review-pictures">{register} {pictures} {faces::card(review)}</div>
        <div class="review-details">{card_with("Details", check, details)}</div>
        <div class="review-side">{side}</div>
        {controls}
    }
    .into_any()
}

/// The checks, and behind them the case's background. A merchant has only its request.
/// `here` is the page's own address.
fn side_panels(
    report: &ReportView,
    meetings: Option<AnyView>,
    toolbar: &CaseToolbar,
    here: String,
) -> AnyView {
    let request = findings::request_card(report);
    let Some(internal) = &report.internal else {
        return request;
    };
    let waiting = internal.analysis.pending.then(|| {
        view! { <Reload to=here.clone() /> <a class="link text-xs" href=here>"Refresh"</a> }
            .into_any()
    });
    let remarks = Some(toolbar.remarks())
        .filter(|&count| count > 0)
        .map(|count| badge(Tone::Info, count.to_string()));
    let answers = report
        .requests
        .iter()
        .map(|request| request.answers.len())
        .sum::<usize>();
    let answers = (answers > 0).then(|| badge(Tone::Info, answers.to_string()));
    let panels = vec![
        (
            "Checks".into_any(),
            checks::card(&internal.analysis, waiting),
        ),
        (
            ("Request", answers).into_any(),
            (request, meetings).into_any(),
        ),
        (("Timeline", remarks).into_any(), toolbar.timeline()),
    ];
    tabs("side-tabs", panels)
}
