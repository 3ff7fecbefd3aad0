//! The reviewer's decision: its controls, and what they post.

use countersign::{
    Error, Result,
    ids::ReportId,
    reports::{Decided, Decision, RejectionCode, ReportView, Verdict},
};
use leptos::prelude::*;

use super::{LIST, fields};
use crate::{
    components::{Icon, Tone, callout, card, choice, field, icon},
    functions::reports,
    page::{Fields, Form},
};

pub async fn send(id: ReportId, posted: &Fields) -> Result<Decided> {
    let status = Verdict::parse("action", posted.get("action"))?;
    let (code, reason) = (posted.opt("rejectionCode"), posted.opt("rejectionReason"));
    if status == Verdict::Rejected && code.is_none() && reason.is_none() {
        return Err(Error::invalid(
            "rejectionCode",
            "Choose a reason, so that the customer knows what to mend.",
        ));
    }
    let decision = Decision {
        report_id: id,
        corrections: fields::corrections(posted),
        status,
        with_trn: Some(posted.has("withTrn")),
        override_duplicate: Some(posted.has("override")),
        rejection_code: code
            .map(|code| RejectionCode::parse("rejectionCode", &code))
            .transpose()?,
        rejection_reason: reason,
    };
    reports::decide_report(decision)
        .await
        .map_err(|failure| match failure.0 {
            // The page now shows a colleague's decision, which could be mistaken for one's own.
            Error::Conflict(why) => Error::conflict(format!("{why} Your decision was not saved.")),
            other => other,
        })
}

/// `duplicate` is the reply that stopped the last try to clear.
pub fn controls(report: &ReportView, form: &Form, duplicate: Option<String>) -> AnyView {
    let reasons = RejectionCode::ALL
        .iter()
        .map(|code| choice(code, code.label()));
    let overriding = duplicate.map(|message| {
        let message = format!("{message} Nothing was changed. ");
        let warning = callout(Tone::Warning, (message, others_with_the_number(form)));
        (
            warning,
            field(
                form,
                "override",
                "Clear despite the duplicate. This is audited.",
            )
            .checkbox(),
        )
            .into_any()
    });
    let rejecting = vec![
        field(form, "rejectionCode", "Reason for rejection")
            .placeholder("Choose a reason")
            .select(reasons),
        field(form, "rejectionReason", "Note to the customer").textarea(2),
    ];
    let body = view! {
        <div class="review-decision">
            {adopt_trn(report, form)}
            {overriding}
            <button type="submit" class="btn btn-primary" name="action" value="cleared">{icon(Icon::Check)} "Clear"</button>
            <hr />
            {rejecting}
            <button type="submit" class="btn text-danger" name="action" value="rejected">{icon(Icon::Cross)} "Reject"</button>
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

/// In a new tab, so that what was typed here stays.
fn others_with_the_number(form: &Form) -> AnyView {
    let typed = form.value("decision.idNumber").chars();
    let number: String = typed.filter(|c| c.is_alphanumeric()).collect();
    let search = Fields::default().with("keywords", number).to_query();
    view! { <a class="link" href=format!("{LIST}?{search}") target="_blank">"See who"</a> }
        .into_any()
}
