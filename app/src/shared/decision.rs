//! The reviewer's decision: its controls, and what they post.

use countersign::kernel::error::{Concern, ConcernKind};
use countersign::kernel::ids::ReportId;
use countersign::verification::policy::{Reason, Reasons, RejectionDraft};
use countersign::verification::records::{RejectionCode, RetryScope, Verdict};
use countersign::verification::reports::{Decided, Decision, Rejection, ReportView};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{concerns::has_failed_check, fields};
use crate::{
    components::{Icon, Tone, callout, card, choice, field, icon},
    functions::{policy, reports},
    page::{Fields, Form},
};

/// The language model's draft, which is sent as it stands in this field.
const MESSAGE: &str = "message";
pub const DECISION_RECORDED: &str = "The decision is recorded, and the news is on its way.";

fn code(posted: &Fields) -> Result<Option<RejectionCode>> {
    let code = posted.choices("rejectionCode", RejectionCode::parse)?.pop();
    if code.is_none() && posted.opt("rejectionReason").is_none() && posted.opt(MESSAGE).is_none() {
        return Err(Error::invalid(
            "rejectionCode",
            "Choose a reason, so that the customer knows what to mend.",
        ));
    }
    Ok(code)
}

pub async fn submit_decision(id: ReportId, posted: &Fields) -> Result<Decided> {
    let (status, corrections) = (
        Verdict::parse("action", posted.get("action"))?,
        fields::corrections(posted),
    );
    let rejection_code = if status == Verdict::Rejected {
        code(posted)?
    } else {
        None
    };
    let call = match posted.opt(MESSAGE).filter(|_| status == Verdict::Rejected) {
        Some(message) => reports::reject_in_words(
            id,
            Rejection {
                message,
                rejection_code,
                corrections,
            },
        ),
        None => reports::decide_report(Decision {
            report_id: id,
            corrections,
            status,
            with_trn: Some(posted.has("withTrn")),
            override_duplicate: Some(posted.has("override")),
            rejection_code,
            rejection_reason: posted.opt("rejectionReason"),
        }),
    };
    Ok(call.await?)
}

/// What was posted, with a draft for the reviewer to read.
pub async fn rewrite(id: ReportId, posted: &Fields) -> Result<Fields> {
    let draft = RejectionDraft {
        rejection_code: code(posted)?,
        rejection_reason: posted.opt("rejectionReason"),
    };
    Ok(posted.with(MESSAGE, policy::rewrite_reason(id, draft).await?.message))
}

/// `duplicate` is the warning about a duplicate that stopped the last attempt to clear, if any.
pub fn controls(
    report: &ReportView,
    form: &Form,
    duplicate: Option<String>,
    reasons: &Reasons,
) -> AnyView {
    let concerns = report
        .internal
        .iter()
        .flat_map(|internal| &internal.assessment.concerns);
    let is_blocked = concerns.clone().any(|concern| concern.blocks);
    let awaits_recovery = report
        .internal
        .iter()
        .any(|internal| internal.awaits_recovery);
    let is_duplicate = duplicate.is_some()
        || form.fields().has("override")
        || concerns
            .clone()
            .any(|concern| concern.kind == ConcernKind::Duplicate);
    let stopped =
        duplicate.map(|message| callout(Tone::Warning, format!("{message} Nothing was changed.")));
    let overriding =
        (is_duplicate && !is_blocked && !awaits_recovery).then(|| duplicate_override(form));
    // The safe action is the prominent one. After a mere warning, neither is.
    let is_clean = !is_duplicate && concerns.clone().next().is_none();
    let reject = match has_failed_check(report) {
        true => "btn btn-danger grow",
        false => "btn text-danger grow",
    };
    let clear = match is_blocked {
        _ if awaits_recovery => view! { <p class="muted">"To accept this ID, resolve its recovery case."</p> }.into_any(),
        true => view! {
            <div class="flex gap-2">
                <button type="submit" class="btn grow" name="action" value="cleared" disabled>{icon(Icon::Lock)} "Clear"</button>
                <button type="submit" class="btn grow" name="action" value="check">"Check again"</button>
            </div>
        }.into_any(),
        false => view! { <button type="submit" class="btn" class:btn-primary=is_clean name="action" value="cleared" data-focus-key="c">{icon(Icon::Check)} "Clear"</button> }.into_any(),
    };
    let has_draft = form.fields().opt(MESSAGE).is_some();
    let rejecting = vec![
        rejection(form, reasons, |reason| reason.sequel.wording()),
        has_draft
            .then(|| {
                field(form, MESSAGE, "Draft to send instead")
                    .doubt("A model wrote it. Read it, then mend it or empty it.")
                    .autofocus()
                    .textarea(5)
            })
            .into_any(),
    ];
    let rewrite = reasons.can_rewrite.then(|| view! { <button type="submit" class="btn btn-ghost" name="action" value="rewrite">"Rewrite"</button> }.into_any());
    let body = view! {
        <div class="review-decision">
            {adopt_trn(report, form)}
            {stopped} {overriding}
            {clear}
            <hr />
            {rejecting}
            <div class="flex gap-2">{rewrite} <button type="submit" class=reject name="action" value="rejected">{icon(Icon::Cross)} "Reject"</button></div>
        </div>
    };
    card("Decision", body)
}

/// The reason and the note. Below the reason stands what the customer would be told, which `sequel` ends.
fn rejection(form: &Form, reasons: &Reasons, sequel: fn(&Reason) -> String) -> AnyView {
    let has_draft = form.fields().opt(MESSAGE).is_some();
    // CSS shows only that of the selected reason.
    let preview = |reason: &Reason| {
        let words = match reason.code {
            _ if has_draft => "[The draft]".into(),
            RejectionCode::Other => format!("[Your note, or else:] {}", reason.wording),
            _ => format!("{} [Your note]", reason.wording),
        };
        view! { <p>{words} " " <strong>{sequel(reason)}</strong></p> }.into_any()
    };
    let codes = reasons
        .reasons
        .iter()
        .map(|reason| choice(reason.code, reason.code.label()));
    let previews = Vec::from_iter(reasons.reasons.iter().map(preview));
    (
        field(form, "rejectionCode", "Reason for rejection")
            .placeholder("Choose a reason")
            .key("r")
            .select(codes),
        view! { <div class="reason-previews" aria-live="polite"><p></p> {previews}</div> }
            .into_any(),
        field(form, "rejectionReason", "Note to the customer").textarea(2),
    )
        .into_any()
}

/// A proof has no fields to correct, and no duplicate to override.
pub fn proof_controls(concerns: &[Concern], form: &Form, reasons: &Reasons) -> AnyView {
    let clear = match concerns.iter().any(|concern| concern.blocks) {
        true => view! { <button type="submit" class="btn" name="action" value="cleared" disabled>{icon(Icon::Lock)} "Clear"</button> }.into_any(),
        false => view! { <button type="submit" class="btn" class:btn-primary=concerns.is_empty() name="action" value="cleared" data-focus-key="c">{icon(Icon::Check)} "Clear"</button> }.into_any(),
    };
    let has_failed = concerns
        .iter()
        .any(|concern| concern.kind == ConcernKind::FailedCheck);
    let sequel = |reason: &Reason| match reason.sequel {
        RetryScope::Final => "No new try may follow.".into(),
        _ => "They may send it again.".into(),
    };
    let body = view! {
        <div class="review-decision">
            {clear} <hr /> {rejection(form, reasons, sequel)}
            <button type="submit" class={if has_failed { "btn btn-danger" } else { "btn text-danger" }} name="action" value="rejected">{icon(Icon::Cross)} "Reject"</button>
        </div>
    };
    card("Decision", body)
}

/// Offered only when a merchant stated a TRN.
fn adopt_trn(report: &ReportView, form: &Form) -> Option<AnyView> {
    let mut requests = report.requests.iter();
    let stated = requests.find_map(|request| request.stated_trn.as_deref())?;
    let adopt = field(form, "withTrn", format!("Adopt the stated TRN, {stated}"))
        .hint("Only if no other TRN is given.");
    Some(adopt.checkbox())
}

pub fn duplicate_override(form: &Form) -> AnyView {
    let label = "Clear despite the duplicate. This is audited.";
    field(form, "override", label).checkbox()
}
