//! One TRN report: its picture, the register's answer and the decision.

use countersign::kernel::ids::ReportId;
use countersign::verification::records::{ReportStatus, Verdict};
use countersign::verification::trn::{ANOTHERS_TRN, TrnDecision, TrnQuestion, TrnView, Validated};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, callout, card, confirm, console, customer_button, enter_guard, field,
        form_error, icon, once, page_header, status_badge,
    },
    functions::trn,
    islands::{Marks, ZoomPicture},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        case_toolbar::CaseToolbar,
        concerns,
        decision::{DECISION_RECORDED, duplicate_override},
        next_case::{finish_case, leave_case, needs_second_approval},
        trn_details,
    },
};

/// The result of a posted form after which the reviewer stays on the page.
enum Outcome {
    Validated(Box<Validated>),
    Duplicate(String),
}

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ViewReport)?;
    let id = visit.id("id")?;
    let (mut form, mut outcome) = (None, None);
    if let Some(posted) = visit.form.clone() {
        visit.caller.require(Privilege::DecideReports)?;
        if posted.get("action") == "delete" {
            trn::delete_trn_report(id).await?;
            let list = paths::TRN_REPORTS.into();
            return leave_case(&visit, list, None, "The TRN report is deleted.").await;
        }
        match act(id, &posted).await {
            Ok(None) => {
                return finish_case(&visit, paths::trn_report(id), DECISION_RECORDED).await;
            }
            Err(error) if needs_second_approval(&error) => {
                return finish_case(&visit, paths::trn_report(id), &error.to_string()).await;
            }
            Ok(stayed) => (form, outcome) = (Some(Form::prefilled(posted)), stayed),
            Err(error) => form = Some(Form::refused(posted, error)?),
        }
    }
    let report = trn::view_trn_report(id).await?;
    let form = form.unwrap_or_else(|| prefilled(&report));
    let (clock, status) = (Clock::of(&visit), form.status());
    let (is_reviewer, reads_people) = (
        visit.caller.can(Privilege::DecideReports),
        visit.caller.can(Privilege::ReadIdentities),
    );
    let toolbar = CaseToolbar::of(&visit, id.uuid().into()).await?;
    let reply = console(&visit, "TRN report", move || {
        let (validated, duplicate) = match outcome {
            Some(Outcome::Validated(validated)) => (Some(*validated), None),
            Some(Outcome::Duplicate(message)) => (None, Some(message)),
            None => (None, None),
        };
        let warn = |warning: &String| {
            let holders = (warning == ANOTHERS_TRN).then(|| concerns::see_who(&report.holders));
            callout(Tone::Warning, (format!("{warning} "), holders))
        };
        let mut warnings: Vec<AnyView> = report.warnings.iter().map(warn).collect();
        warnings.extend(
            report
                .rejection_reason
                .as_ref()
                .map(|reason| callout(Tone::Danger, format!("Rejected: {reason}"))),
        );
        let details =
            match is_reviewer && report.summary.status.is_undecided() && !toolbar.has_proposal() {
                true => decision(&form, duplicate),
                false => trn_details::read_only(&report, clock),
            };
        let pictures = report.media.iter().map(|link| {
            let (url, label) = (link.path().to_owned(), link.label.clone());
            view! { <div class="card"><ZoomPicture url=url label=label marks={Marks::default()} /></div> }.into_any()
        });
        let pictures: Vec<AnyView> = pictures.collect();
        let register = trn_details::register_card(&report, validated, is_reviewer, clock);
        view! {
            {header(&report, is_reviewer, reads_people)} {toolbar.view()} {form_error(&form)} {warnings}
            <form method="post" class="trn-review">
                {once()}
                {enter_guard()}
                <div class="trn-pictures">{pictures}</div>
                <div class="stack">{register} {toolbar.timeline()}</div>
                {details}
            </form>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// `None` once a decision is made.
async fn act(id: ReportId, posted: &Fields) -> Result<Option<Outcome>> {
    if posted.get("action") == "validate" {
        let question = TrnQuestion {
            trn: posted
                .opt(trn_details::NUMBER_FIELD)
                .unwrap_or_else(|| "id-check".into()),
            report_id: id,
        };
        return Ok(Some(Outcome::Validated(
            trn::validate_typed_trn(question, trn_details::corrections(posted))
                .await?
                .into(),
        )));
    }
    let decision = TrnDecision {
        report_id: id,
        corrections: trn_details::corrections(posted),
        status: Verdict::parse("action", posted.get("action"))?,
        override_duplicate: Some(posted.has("override")),
        rejection_reason: posted.opt("rejectionReason"),
    };
    let decided = trn::decide_trn_report(decision).await?;
    Ok(decided
        .message
        .filter(|_| decided.duplicate)
        .map(Outcome::Duplicate))
}

fn prefilled(report: &TrnView) -> Form {
    let bio = report.bio.clone();
    Form::prefilled(Fields::of([
        (
            trn_details::NUMBER_FIELD,
            Some(report.summary.document_number.clone()),
        ),
        ("decision.firstName", bio.first_name),
        ("decision.middleName", bio.middle_name),
        ("decision.lastName", bio.last_name),
        (
            "decision.dateOfBirth",
            bio.date_of_birth.map(|day| day.to_string()),
        ),
    ]))
}

fn header(report: &TrnView, is_reviewer: bool, reads_people: bool) -> AnyView {
    let link = |href: String, label: &'static str| {
        view! { <a class="btn" href=href>{label}</a> }.into_any()
    };
    let delete = (is_reviewer && report.summary.status != ReportStatus::Deleted).then(|| {
        confirm("delete", "Delete", "Delete this TRN report?", "It is masked, and its data are kept. The customer's ID reports keep a TRN that it gave them.")
            .action("delete", "Delete report")
            .view()
    });
    page_header(&report.summary.name)
        .back(paths::TRN_REPORTS, "TRNs")
        .badge(status_badge(report.summary.status))
        .description(format!(
            "TRN {}, from a {}.",
            report.summary.document_number,
            noun(report.summary.document_type.label())
        ))
        .action(
            report
                .source_report_id
                .map(|id| link(paths::report(id), "Open ID report")),
        )
        .action(reads_people.then(|| customer_button(report.summary.id)))
        .action(delete)
        .view()
}

fn noun(label: &str) -> String {
    label
        .replace("Driver", "driver")
        .replace("National", "national")
}

fn decision(form: &Form, duplicate: Option<String>) -> AnyView {
    let input = |name, label, kind| field(form, name, label).autocomplete("off").input(kind);
    let may_override = duplicate.is_some() || form.fields().has("override");
    let warning =
        duplicate.map(|message| callout(Tone::Warning, format!("{message} Nothing was changed.")));
    let overriding = may_override.then(|| (warning, duplicate_override(form)));
    let inputs = vec![
        input(trn_details::NUMBER_FIELD, "TRN", "text"),
        input("decision.firstName", "First name", "text"),
        input("decision.middleName", "Middle name", "text"),
        input("decision.lastName", "Last name", "text"),
        input("decision.dateOfBirth", "Date of birth", "date"),
    ];
    let body = view! {
        <div class="review-decision">
            {inputs}
            {overriding}
            <button type="submit" class="btn btn-primary" name="action" value="cleared" data-focus-key="c">{icon(Icon::Check)} "Clear"</button>
            {field(form, "rejectionReason", "Note to the customer, if you reject").textarea(2)}
            <button type="submit" class="btn text-danger" name="action" value="rejected" data-focus-key="r">{icon(Icon::Cross)} "Reject"</button>
        </div>
    };
    card("Decision", body)
}
