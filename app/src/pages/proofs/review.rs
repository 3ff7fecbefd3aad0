//! One proof: its pages, what was stated, the checks and the decision.

use countersign::kernel::ids::ReportId;
use countersign::verification::policy::Reasons;
use countersign::verification::proofs::{ProofFindings, ProofView};
use countersign::verification::records::{ReportStatus, RequestOutcome, RequestType, RetryScope};
use countersign::verification::reports::Overturning;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Editors, Icon, Tone, callout, card, confirm, console, customer_button, empty_state,
        enter_guard, form_error, once, page_header, status_badge,
    },
    functions::{policy, proofs, reports},
    islands::Reload,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{
        case_toolbar::CaseToolbar,
        concerns,
        decision::{self, DECISION_RECORDED},
        next_case::{finish_case, leave_case, needs_second_approval},
        proof_details,
    },
};

/// What a posted form leads to.
enum Outcome {
    Leave(Reply),
    /// The page is shown again with what was typed, and this notice.
    Stay(&'static str),
}

async fn act(visit: &Visit, id: ReportId, posted: &Fields) -> Result<Outcome> {
    if let Some(done) = concerns::decide_posted_hit(posted).await? {
        return Ok(Outcome::Stay(done));
    }
    let notice = match posted.get("action") {
        "delete" => {
            reports::delete_report(id).await?;
            return leave_case(visit, paths::PROOFS.into(), None, "The report is deleted.")
                .await
                .map(Outcome::Leave);
        }
        "analyse" => {
            reports::analyse_report(id).await?;
            return Ok(Outcome::Leave(Reply::redirect(visit.url())));
        }
        "overturn" => {
            reports::overturn_report(
                id,
                Overturning {
                    reason: posted.get("reason").into(),
                },
            )
            .await?;
            "The clearance is overturned, and the news is on its way."
        }
        _ => decision::submit_decision(id, posted)
            .await
            .map(|_| DECISION_RECORDED)?,
    };
    finish_case(visit, paths::proof(id), notice)
        .await
        .map(Outcome::Leave)
}

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let id = visit.id("id")?;
    let (mut form, mut other_form, mut done) = (Form::blank(), Form::blank(), None);
    if let Some(posted) = visit.form.clone() {
        match act(&visit, id, &posted).await {
            Ok(Outcome::Leave(reply)) => return Ok(reply),
            Ok(Outcome::Stay(notice)) => (form, done) = (Form::prefilled(posted), Some(notice)),
            Err(error) if needs_second_approval(&error) => {
                return finish_case(&visit, paths::proof(id), &error.to_string()).await;
            }
            Err(error) if posted.has("rejectionCode") => form = Form::refused(posted, error)?,
            Err(error) => other_form = Form::refused(posted, error)?,
        }
    }
    let proof = proofs::view_proof(id).await?;
    let toolbar = CaseToolbar::of(&visit, id.uuid().into()).await?;
    let (clock, status, is_reviewer) = (
        Clock::of(&visit),
        form.status().max(other_form.status()),
        visit.caller.can(Privilege::DecideReports),
    );
    let is_deciding = is_reviewer && proof.summary.status.is_undecided() && !toolbar.has_proposal();
    let reasons = match is_deciding {
        true => policy::list_reasons(Some(id)).await?,
        false => Reasons::default(),
    };
    let (here, may_decide_hits) = (visit.url(), visit.caller.can(Privilege::WriteIdentities));
    let reads_people = visit.caller.can(Privilege::ReadIdentities);
    let reply = console(&visit, "Proof", move || {
        let findings = proof.internal.as_ref();
        let checks =
            findings.map(|findings| proof_details::checks(findings, progress(findings, &here)));
        let decision = findings.filter(|_| is_deciding).map(|findings| {
            decision::proof_controls(&findings.assessment.concerns, &form, &reasons)
        });
        let (stated, timeline) = (proof_details::stated(&proof, clock), toolbar.timeline());
        // A company's diagram and table need the width of two columns.
        let columns = match proof_details::company(&proof) {
            Some(company) => view! {
                <div class="proof-review company">
                    <div class="stack">{company} {pages(&proof)}</div>
                    <div class="stack">{checks} {decision} {stated} {timeline}</div>
                </div>
            }
            .into_any(),
            None => view! {
                <div class="proof-review">
                    <div class="stack">{pages(&proof)}</div>
                    <div class="stack">{checks} {stated}</div>
                    <div class="stack">{decision} {timeline}</div>
                </div>
            }
            .into_any(),
        };
        let body = match findings.filter(|_| is_deciding) {
            Some(findings) => {
                let concerns = concerns::in_decision_form(&findings.assessment, may_decide_hits);
                view! { <form method="post" class="contents">{once()} {enter_guard()} {concerns} {columns}</form> }.into_any()
            }
            None => (standing_concerns(&proof), columns).into_any(),
        };
        let editors = Editors::new(here, other_form);
        let done = done.map(|words| callout(Tone::Success, words));
        (
            header(&proof, is_reviewer, reads_people, &editors),
            toolbar.view(),
            form_error(&form),
            editors.other_refusal(),
            done,
            rejection(&proof),
            body,
        )
    });
    Ok(reply.with_status(status))
}

fn pages(proof: &ProofView) -> AnyView {
    let why_none = match proof.summary.status {
        _ if !proof.media.is_empty() => {
            return view! { <div class="proof-pages">{proof_details::pages(proof)}</div> }
                .into_any();
        }
        ReportStatus::New => "The customer has not sent it yet.",
        ReportStatus::Skipped => "It was optional, and the customer passed over it.",
        ReportStatus::Deleted => "The report is deleted.",
        _ => "They were removed at the end of their retention period.",
    };
    card(
        "Document",
        empty_state(Icon::Document, "No pages", why_none, ()),
    )
}

fn progress(findings: &ProofFindings, here: &str) -> Option<AnyView> {
    let here = here.to_owned();
    findings.analysis.pending.then(|| {
        view! { <Reload to=here.clone() /> <a class="link text-xs" href=here>"Refresh"</a> }
            .into_any()
    })
}

/// Once the review is over, only what blocks still matters.
fn standing_concerns(proof: &ProofView) -> Option<AnyView> {
    let mut concerns = proof.internal.as_ref()?.assessment.concerns.clone();
    concerns.retain(|concern| {
        proof.summary.status.is_undecided()
            || (concern.blocks && proof.summary.status == ReportStatus::Cleared)
    });
    Some(concerns::with_evidence(&concerns))
}

fn rejection(proof: &ProofView) -> Option<AnyView> {
    let sequel = match proof.sequel? {
        RetryScope::Final => "No new try may follow.",
        _ => "The customer may send it again.",
    };
    Some(callout(
        Tone::Danger,
        format!(
            "Rejected: {} {sequel}",
            proof.rejection_reason.as_deref().unwrap_or_default()
        ),
    ))
}

fn header(proof: &ProofView, is_reviewer: bool, reads_people: bool, editors: &Editors) -> AnyView {
    let summary = &proof.summary;
    let link = |href: String, label: &'static str| {
        view! { <a class="btn" href=href>{label}</a> }.into_any()
    };
    let follows = match (summary.required, proof.outcome) {
        (true, RequestOutcome::Verified | RequestOutcome::Lapsed) => format!(
            "We tell {} that the verification no longer stands.",
            summary.organisation
        ),
        (true, outcome) if outcome.is_open() => "Its request can then never be verified.".into(),
        _ => "Its request stays as it is.".into(),
    };
    let overturn = (is_reviewer && summary.status == ReportStatus::Cleared).then(|| {
        let consequence = format!("It is rejected for good, with any copy that the customer has shared. {follows} This cannot be undone.");
        let editor = editors.editor("overturn", "overturn", Fields::default());
        let reason = editor.field("reason", "Reason").hint("Only staff see it.").required().textarea(3);
        let controls = vec![view! { <p class="muted">{consequence}</p> }.into_any(), reason];
        editor.opened_by("btn", "Overturn").destructive().view("Overturn this clearance?", controls, "Overturn clearance")
    });
    let delete = (is_reviewer && summary.status.may_become(ReportStatus::Deleted)).then(|| {
        let consequence =
            format!("It is masked for staff and merchants alike, and its data are kept. {follows}");
        confirm("delete", "Delete", "Delete this report?", consequence)
            .action("delete", "Delete report")
            .view()
    });
    let findings = proof.internal.as_ref();
    let label = if summary.kind == RequestType::Company {
        "Ask the register again"
    } else {
        "Analyse pages"
    };
    let analyse = findings.filter(|findings| is_reviewer && findings.analysis.can_repeat);
    let analyse = analyse.map(|_| view! { <form method="post">{once()} <button type="submit" class="btn" name="action" value="analyse">{label}</button></form> }.into_any());
    page_header(&summary.name)
        .back(paths::PROOFS, "Proofs")
        .badge(status_badge(summary.status))
        .description(format!(
            "{}, for {}.",
            summary.kind.title(),
            summary.organisation
        ))
        .action(analyse)
        .action(
            findings
                .and_then(|findings| findings.shared_from)
                .map(|id| link(paths::proof(id), "Open the original")),
        )
        .action(
            proof
                .identity_result_id
                .map(|id| link(paths::report(id), "Open ID report")),
        )
        .action(reads_people.then(|| customer_button(summary.id)))
        .action(overturn)
        .action(delete)
        .view()
}
