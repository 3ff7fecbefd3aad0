//! What a request's flow adds to its page: the questions, the consent, and the merchant's own data.

use countersign::verification::requests::RequestView;
use leptos::prelude::*;

use crate::{
    components::{Clock, card, definitions, hidden, mono, once, submit, text, text_or_dash},
    page::Form,
    paths,
    shared::{
        flow_choice::{demands, language_name},
        questions,
    },
};

/// Rows for the request's details.
pub fn facts(request: &RequestView, clock: Clock) -> Vec<(&'static str, AnyView)> {
    let terms = request.terms.clone();
    let mut rows = Vec::new();
    if let Some(flow) = terms.flow {
        let name = match flow.version {
            Some(version) => format!("{}, version {version}", flow.definition.name),
            None => "Given with the request".into(),
        };
        rows.extend([
            ("Flow", text(name)),
            ("Demands", text(demands(&flow.definition))),
        ]);
    }
    let earlier =
        |id| view! { <a class="link" href=paths::request(id)>"A lapsed request"</a> }.into_any();
    let company =
        |id| view! { <a class="link" href=paths::request(id)>"A company's request"</a> }.into_any();
    rows.extend(terms.company_request_id.map(|id| ("Made for", company(id))));
    rows.extend(terms.company.map(|named| {
        (
            "Company",
            text(format!(
                "{}, {}, {}",
                named.name, named.registration_number, named.country
            )),
        )
    }));
    rows.extend(terms.follows_request_id.map(|id| ("Follows", earlier(id))));
    rows.extend(
        terms
            .reverify_at
            .map(|at| ("Verify again", clock.relative(at))),
    );
    rows.extend(
        terms
            .locale
            .map(|tag| ("Language", text(language_name(&tag)))),
    );
    rows.extend(terms.return_url.map(|url| ("Returns to", text(url))));
    let metadata = Some(terms.metadata).filter(|metadata| !metadata.is_empty());
    rows.extend(metadata.map(|metadata| {
        (
            "Metadata",
            mono(serde_json::Value::from(metadata).to_string()),
        )
    }));
    rows
}

/// In person, staff put the questions until the documents are sent. `form` is the one that was refused, if any.
pub fn answers(request: &RequestView, may_ask: bool, form: &Form) -> Option<AnyView> {
    let asked = &request.terms.flow.as_ref()?.definition;
    if !may_ask || asked.questions.is_empty() {
        return questions::answered(request.terms.answers.clone())
            .map(|answers| card("Answers", answers));
    }
    let earlier = request
        .terms
        .answers
        .iter()
        .map(|one| (&one.id, &one.answer));
    let controls = match form.value("action") {
        "answers" => questions::controls(asked, form),
        _ => questions::controls(asked, &Form::prefilled(questions::prefilled(earlier))),
    };
    let body = view! {
        <form method="post" class="form">{once()} {hidden("action", "answers")} {controls} <div class="actions">{submit("Save the answers")}</div></form>
    };
    Some(card("First, ask the customer", body))
}

pub fn consent(request: &RequestView, clock: Clock) -> Option<AnyView> {
    let consent = request.terms.consent.clone()?;
    let mut rows = vec![
        (
            if consent.attested {
                "Attested"
            } else {
                "Given"
            },
            text(clock.exact(consent.given_at)),
        ),
        ("IP address", text_or_dash(consent.network_address)),
        ("Language", text(language_name(&consent.language))),
        ("Version", mono(consent.version)),
    ];
    rows.extend(
        consent
            .biometrics
            .then(|| ("Biometrics", text("Agreed to separately"))),
    );
    let words = view! {
        <details class="flow-more"><summary>"The exact text"</summary> <p class="whitespace-pre-line wrap-anywhere" lang=consent.language dir="auto">{consent.text}</p></details>
    };
    Some(card(
        "Consent",
        view! { <div class="stack">{definitions(rows)} {words}</div> },
    ))
}
