//! The controls of a flow.

use countersign::verification::records::QuestionKind;
use leptos::prelude::*;

use super::values::{self, in_language, question};
use crate::{
    components::{Choice, card, choices_of, document_choices, field, form_row},
    page::Form,
    shared::request_types,
};

/// `languages` are the installation's.
pub fn sections(form: &Form, languages: &[Choice]) -> Vec<AnyView> {
    // A text that the API gave in a language that is not installed must not be lost by saving.
    let mut others = Vec::from_iter(languages.iter().skip(1).cloned());
    for tag in values::languages_used(form.fields()) {
        if others.iter().all(|(known, _)| *known != tag) {
            others.push((tag.clone(), tag));
        }
    }
    let section =
        |title, controls: Vec<AnyView>| card(title, view! { <div class="form">{controls}</div> });
    vec![
        section("Flow", general(form)),
        section("What is asked for", asked(form)),
        section("Which ID is accepted", accepted(form)),
        section("Link and time", times(form)),
        section("Questions", questions(form, &others)),
        section("Consent", consent(form, &others)),
    ]
}

fn general(form: &Form) -> Vec<AnyView> {
    vec![
        field(form, "name", "Name")
            .hint("Customers never see it.")
            .autocomplete("off")
            .required()
            .input("text"),
        field(
            form,
            "isDefault",
            "Use it for every request that names no flow",
        )
        .checkbox(),
        field(form, "allowedOrigins", "Sites that may embed it")
            .placeholder("https://shop.example")
            .hint("One on each line, with no path.")
            .textarea(2),
    ]
}

fn asked(form: &Form) -> Vec<AnyView> {
    vec![
        request_types::controls(form, "A company includes its representative's ID."),
        field(
            form,
            "recentDays",
            "Days that a proof of address or income may be old",
        )
        .hint("90 if empty.")
        .input("number"),
    ]
}

fn accepted(form: &Form) -> Vec<AnyView> {
    vec![
        field(form, "documentTypes", "Documents").checkboxes(document_choices()),
        form_row(
            field(form, "countries", "Issued by")
                .placeholder("JM, GB, US")
                .hint("Any country, if empty.")
                .autocomplete("off")
                .input("text"),
            field(form, "minimumAge", "Minimum age")
                .hint("Any age, if empty.")
                .input("number"),
        ),
        field(form, "liveSelfie", "Demand a live selfie")
            .hint("The camera and head turns, and no uploaded photo.")
            .checkbox(),
        field(
            form,
            "reuseDays",
            "Accept an earlier clearance up to this many days old",
        )
        .hint("Of any age, if empty. With 0, everyone sends new photos.")
        .input("number"),
    ]
}

fn times(form: &Form) -> Vec<AnyView> {
    vec![
        field(form, "contactCode", "Ask for a one-time code")
            .hint("Untick it only where you have signed the customer in. Anyone with the link can then use it, and no earlier clearance can be shared.")
            .checkbox(),
        form_row(
            field(form, "linkHours", "Hours that the link works").hint("24 if empty. At most 720.").input("number"),
            field(form, "reverifyMonths", "Months until it lapses").hint("If empty, when the ID expires.").input("number"),
        ),
        field(form, "askAgain", "When it lapses, send the customer a new request").checkbox(),
    ]
}

/// Folded away, unless something in it is wrong.
fn folded(form: &Form, summary: &'static str, prefix: &str, controls: Vec<AnyView>) -> AnyView {
    let faults = form
        .refusal()
        .map(|error| error.fields())
        .unwrap_or_default();
    let is_open = faults.iter().any(|fault| fault.field.starts_with(prefix));
    view! { <details class="flow-more" open=is_open><summary>{summary}</summary> <div class="form">{controls}</div></details> }.into_any()
}

fn questions(form: &Form, others: &[Choice]) -> Vec<AnyView> {
    let count = values::written_questions(form.fields()).len();
    let mut all = Vec::from_iter((0..count).map(|index| one_question(form, index, others)));
    let another = view! { <div class="actions"><button type="submit" class="btn btn-sm" name="action" value="preview" formnovalidate>"Keep it, and add another"</button></div> };
    let blank = vec![one_question(form, count, others), another.into_any()];
    all.push(folded(form, "Add a question", &question(count, ""), blank));
    all
}

fn one_question(form: &Form, index: usize, others: &[Choice]) -> AnyView {
    let name = |part| question(index, part);
    let labels = |tag: &str, label: String| {
        let control = field(form, &in_language(&name("choiceLabels"), tag), label);
        view! { <div class="flow-choices">{control.hint("Optional. One line for each choice, in their order.").textarea(3)}</div> }.into_any()
    };
    let id = field(form, &name("id"), "Name of the answer").hint("In the API. Made up if empty.");
    let mut more = vec![
        id.autocomplete("off").input("text"),
        labels("en", "Choices as shown in English".into()),
    ];
    for (tag, language) in others {
        more.push(
            field(
                form,
                &in_language(&name("label"), tag),
                format!("Question in {language}"),
            )
            .autocomplete("off")
            .input("text"),
        );
        more.push(labels(tag, format!("Choices in {language}")));
    }
    let choices = field(form, &name("choices"), "Choices")
        .hint("One on each line.")
        .textarea(3);
    let mut controls = vec![
        form_row(
            field(form, &name("label"), "Question")
                .autocomplete("off")
                .input("text"),
            field(form, &name("type"), "Answer")
                .select(choices_of(QuestionKind::ALL, QuestionKind::label)),
        ),
        view! { <div class="flow-choices">{choices}</div> }.into_any(),
        field(form, &name("optional"), "It may be left out").checkbox(),
        folded(form, "Other languages, and its name", &name(""), more),
    ];
    let is_written = values::written_questions(form.fields()).contains(&index);
    controls.extend(
        is_written.then(|| field(form, &name("remove"), "Remove this question").checkbox()),
    );
    view! { <fieldset class="flow-question form"><legend>{format!("Question {}", index + 1)}</legend> {controls}</fieldset> }.into_any()
}

fn consent(form: &Form, others: &[Choice]) -> Vec<AnyView> {
    let control = |name, tag: &str, label: String| field(form, &in_language(name, tag), label);
    let mut more = Vec::new();
    for (tag, language) in others {
        more.extend([
            control("consent.text", tag, format!("Text in {language}")).textarea(3),
            control(
                "consent.privacyUrl",
                tag,
                format!("Privacy notice in {language}"),
            )
            .input("url"),
            control(
                "consent.biometricsText",
                tag,
                format!("Words beside the box in {language}"),
            )
            .textarea(2),
        ]);
    }
    vec![
        field(form, "consent.text", "Your own text")
            .hint("It takes the place of the built-in list of what is shared.")
            .textarea(4),
        field(form, "consent.privacyUrl", "Your privacy notice")
            .placeholder("https://shop.example/privacy")
            .input("url"),
        field(
            form,
            "consent.biometrics",
            "Add a separate box for biometrics",
        )
        .checkbox(),
        field(form, "consent.biometricsText", "Words beside that box")
            .hint("The built-in ones, if empty. With any here, the box is shown.")
            .textarea(2),
        folded(form, "Other languages", "consent.", more),
    ]
}
