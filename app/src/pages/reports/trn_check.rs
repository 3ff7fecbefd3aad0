//! Asking the TRN register from the page of an ID report.

use countersign::Result;
use countersign::kernel::ids::ReportId;
use countersign::people::registers::Agreement;
use countersign::verification::records::{DocumentType, is_from_trn_country};
use countersign::verification::reports::ReportView;
use countersign::verification::trn::{TrnQuestion, Validated};
use leptos::prelude::*;

use crate::{
    components::{Tone, callout, card_with, once},
    functions,
    page::Fields,
    paths,
    shared::trn_details,
};

/// Asks about the number that is typed, or else about the one that the report has.
pub async fn ask(id: ReportId, posted: &Fields) -> Result<Validated> {
    let is_on_document = DocumentType::parse("documentType", posted.get("decision.documentType"))
        .is_ok_and(DocumentType::carries_trn)
        && is_from_trn_country(Some(posted.get("decision.countryOfIssue")));
    let typed = posted
        .opt("decision.trn")
        .or_else(|| posted.opt("decision.idNumber").filter(|_| is_on_document));
    let question = TrnQuestion {
        trn: typed.unwrap_or_else(|| "id-check".into()),
        report_id: id,
    };
    Ok(functions::trn::validate_typed_trn(question, trn_details::corrections(posted)).await?)
}

/// During a review the button submits the decision form, so that nothing typed is lost.
pub fn button(report: &ReportView, deciding: bool) -> Option<AnyView> {
    let button = view! { <button type="submit" class="btn btn-sm" name="action" value="check-trn">"Check TRN"</button> }.into_any();
    let summary = &report.summary;
    let has_trn = summary.unique_id_number.is_some()
        || (summary.document_type.is_some_and(DocumentType::carries_trn)
            && is_from_trn_country(report.document_info.country_of_issue.as_deref()));
    match deciding {
        true => Some(button),
        false => (has_trn && summary.status.has_own_pictures())
            .then(|| view! { <form method="post">{once()} {button}</form> }.into_any()),
    }
}

pub fn card(id: ReportId, answer: Validated) -> AnyView {
    let own = Some(answer.trn_report.id).filter(|&own| own != id);
    let link = own.map(|own| {
        view! { <a class="link" href=paths::trn_report(own)>"Open TRN report"</a> }.into_any()
    });
    card_with(
        "TRN register",
        link,
        trn_details::answer(answer.trn_report.status, answer.message, answer.comparison),
    )
}

/// Warns of the register's values while they differ from the report's.
pub fn mismatch(report: &ReportView) -> Option<AnyView> {
    let answer = report.internal.as_ref()?.assessment.register.as_ref()?;
    let differing = answer
        .comparison
        .iter()
        .filter(|field| field.agreement == Agreement::Differs);
    let words: Vec<String> = differing
        .filter_map(|field| {
            Some(format!(
                "{} {}",
                field.label.to_lowercase(),
                trn_details::format_value(field.register.clone()?)
            ))
        })
        .collect();
    (!words.is_empty()).then(|| {
        callout(
            Tone::Warning,
            format!("The TRN register has: {}.", words.join("; ")),
        )
    })
}
