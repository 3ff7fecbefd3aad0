//! Between a flow and the fields of its form.
//!
//! A field is named as the API names it, so that a refusal finds its control. A text in English has that very name, and
//! one in another language has the tag behind it, as in `questions[0].label.es`.

use std::collections::{BTreeMap, BTreeSet};

use crate::shared::request_types::{OPTIONAL, REQUIRED};
use countersign::kernel::language::Wording;
use countersign::verification::records::{
    ConsentTerms, DocumentType, FlowDefinition, Question, QuestionChoice, QuestionKind, RequestType,
};
use countersign::{Error, FieldError, Result};

use crate::page::Fields;

pub fn question(index: usize, part: &str) -> String {
    format!("questions[{index}].{part}")
}

pub fn in_language(name: &str, tag: &str) -> String {
    match tag {
        "en" => name.into(),
        _ => format!("{name}.{tag}"),
    }
}

/// A field of a question, as its number and the rest of its name.
fn of_question(name: &str) -> Option<(usize, &str)> {
    let (index, part) = name.strip_prefix("questions[")?.split_once("].")?;
    Some((index.parse().ok()?, part))
}

/// The numbers of the questions that have any words, and are not ticked to be removed.
pub fn written_questions(fields: &Fields) -> BTreeSet<usize> {
    let is_written = |(name, value): (&str, &str)| {
        let (index, part) = of_question(name)?;
        let has_words =
            (part.starts_with("label") || part.starts_with("choice")) && !value.trim().is_empty();
        (has_words && !fields.has(&question(index, "remove"))).then_some(index)
    };
    fields.iter().filter_map(is_written).collect()
}

/// Without the questions that were emptied or removed, and with the others numbered as the flow will have them.
pub fn renumbered(fields: &Fields) -> Fields {
    let kept = Vec::from_iter(written_questions(fields));
    let rename = |(name, value): (&str, &str)| match of_question(name) {
        Some((index, part)) => Some((
            question(kept.binary_search(&index).ok()?, part),
            value.to_owned(),
        )),
        None => Some((name.to_owned(), value.to_owned())),
    };
    fields.iter().filter_map(rename).collect()
}

/// The tags that some text of the form is written in.
pub fn languages_used(fields: &Fields) -> BTreeSet<String> {
    let tag = |(name, _): (&str, &str)| {
        let part = of_question(name)
            .map(|(_, part)| part)
            .or(name.strip_prefix("consent."))?;
        Some(part.split_once('.')?.1.to_owned())
    };
    fields.iter().filter_map(tag).collect()
}

/// What is filled in for each language.
fn texts(fields: &Fields, name: &str) -> BTreeMap<String, String> {
    let text = |(field, value): (&str, &str)| {
        let rest = field.strip_prefix(name)?;
        let tag = if rest.is_empty() {
            "en"
        } else {
            rest.strip_prefix('.')?
        };
        (!value.trim().is_empty()).then(|| (tag.to_owned(), value.replace("\r\n", "\n")))
    };
    fields.iter().filter_map(text).collect()
}

fn wording(mut texts: BTreeMap<String, String>) -> Option<Wording> {
    match texts.len() {
        0 => None,
        1 if texts.contains_key("en") => texts.remove("en").map(Wording::ForAll),
        _ => Some(Wording::ByLanguage(texts)),
    }
}

fn lines(text: &str) -> Vec<String> {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(Into::into)
        .collect()
}

/// Names are parted by commas, and codes by spaces too.
fn countries(text: &str) -> Vec<String> {
    let are_codes = text.split([',', ' ']).all(|word| word.len() <= 3);
    lines(&text.replace(|sign| sign == ',' || (are_codes && sign == ' '), "\n"))
}

/// `fields` are [`renumbered`].
pub fn read(fields: &Fields) -> Result<FlowDefinition> {
    let documents = fields.choices("documentTypes", DocumentType::parse)?;
    let countries = countries(fields.get("countries"));
    let text = |name| wording(texts(fields, name));
    let consent = ConsentTerms {
        text: text("consent.text"),
        privacy_url: text("consent.privacyUrl"),
        biometrics: fields.has("consent.biometrics"),
        biometrics_text: text("consent.biometricsText"),
    };
    let questions = written_questions(fields)
        .into_iter()
        .map(|index| read_question(fields, index));
    Ok(FlowDefinition {
        name: fields.get("name").into(),
        types: fields.choices(REQUIRED, RequestType::parse)?,
        optional_types: fields.choices(OPTIONAL, RequestType::parse)?,
        recent_days: fields.number("recentDays")?,
        document_types: (documents != DocumentType::ALL).then_some(documents),
        countries: (!countries.is_empty()).then_some(countries),
        minimum_age: fields.number("minimumAge")?,
        live_selfie: fields.has("liveSelfie"),
        reuse_days: fields.number("reuseDays")?,
        reverify_months: fields.number("reverifyMonths")?,
        ask_again: fields.has("askAgain"),
        contact_code: fields.has("contactCode"),
        link_hours: fields.number("linkHours")?,
        questions: questions.collect::<Result<_>>()?,
        consent: (consent != ConsentTerms::default()).then_some(consent),
        allowed_origins: lines(fields.get("allowedOrigins")),
    })
}

fn read_question(fields: &Fields, index: usize) -> Result<Question> {
    let name = |part| question(index, part);
    let kind = QuestionKind::parse(&name("type"), fields.get(&name("type")))?;
    let values = match kind {
        QuestionKind::Choice => lines(fields.get(&name("choices"))),
        _ => Vec::new(),
    };
    let mut labels = vec![BTreeMap::new(); values.len()];
    for (tag, text) in texts(fields, &name("choiceLabels"))
        .into_iter()
        .filter(|_| !values.is_empty())
    {
        let written = lines(&text);
        if written.len() != values.len() {
            let message = format!("Write one line for each of the {} choices.", values.len());
            return Err(Error::invalid(
                in_language(&name("choiceLabels"), &tag),
                message,
            ));
        }
        for (label, line) in labels.iter_mut().zip(written) {
            label.insert(tag.clone(), line);
        }
    }
    let choice = |(value, mut label): (String, BTreeMap<String, String>)| {
        if label.is_empty() {
            return QuestionChoice::Plain(value);
        }
        label.entry("en".into()).or_insert_with(|| value.clone());
        let label = wording(label).unwrap_or_default();
        QuestionChoice::Labelled { value, label }
    };
    Ok(Question {
        id: fields.get(&name("id")).into(),
        kind,
        label: wording(texts(fields, &name("label"))).unwrap_or_default(),
        required: !fields.has(&name("optional")),
        choices: values.into_iter().zip(labels).map(choice).collect(),
    })
}

pub fn stored(flow: &FlowDefinition, is_default: bool) -> Fields {
    let number = |number: Option<i32>| number.map(|number| number.to_string());
    let tick = |is_ticked: bool| is_ticked.then(|| "true".to_owned());
    let consent = flow.consent.clone().unwrap_or_default();
    let single = [
        ("name", Some(flow.name.clone())),
        ("isDefault", tick(is_default)),
        (
            "countries",
            flow.countries.as_ref().map(|codes| codes.join(", ")),
        ),
        ("recentDays", number(flow.recent_days)),
        ("minimumAge", number(flow.minimum_age)),
        ("liveSelfie", tick(flow.live_selfie)),
        ("reuseDays", number(flow.reuse_days)),
        ("reverifyMonths", number(flow.reverify_months)),
        ("askAgain", tick(flow.ask_again)),
        ("contactCode", tick(flow.contact_code)),
        ("linkHours", number(flow.link_hours)),
        ("consent.biometrics", tick(consent.biometrics)),
        ("allowedOrigins", Some(flow.allowed_origins.join("\n"))),
    ];
    let mut fields = Vec::from_iter(
        single
            .into_iter()
            .filter_map(|(name, value)| Some((name.to_owned(), value?))),
    );
    fields.extend(
        flow.documents()
            .iter()
            .map(|document| ("documentTypes".into(), document.to_string())),
    );
    for (name, types) in [(REQUIRED, &flow.types), (OPTIONAL, &flow.optional_types)] {
        fields.extend(types.iter().map(|kind| (name.into(), kind.to_string())));
    }
    for (name, wording) in [
        ("consent.text", consent.text),
        ("consent.privacyUrl", consent.privacy_url),
        ("consent.biometricsText", consent.biometrics_text),
    ] {
        fields.extend(
            wording
                .iter()
                .flat_map(|wording| stored_wording(name, wording)),
        );
    }
    for (index, one) in flow.questions.iter().enumerate() {
        fields.extend(stored_question(index, one));
    }
    fields.into_iter().collect()
}

fn stored_wording(name: &str, wording: &Wording) -> Vec<(String, String)> {
    let field = |(tag, text): (&str, &str)| (in_language(name, tag), text.to_owned());
    wording.texts().into_iter().map(field).collect()
}

fn stored_question(index: usize, one: &Question) -> Vec<(String, String)> {
    let name = |part| question(index, part);
    let values = Vec::from_iter(one.choices.iter().map(QuestionChoice::value));
    let mut fields = stored_wording(&name("label"), &one.label);
    fields.extend([
        (name("id"), one.id.clone()),
        (name("type"), one.kind.to_string()),
        (name("choices"), values.join("\n")),
    ]);
    fields.extend((!one.required).then(|| (name("optional"), "true".into())));

    let label_of = |choice: &QuestionChoice| match choice {
        QuestionChoice::Plain(_) => None,
        QuestionChoice::Labelled { label, .. } => Some(label.clone()),
    };
    let labels = Vec::from_iter(one.choices.iter().map(label_of));
    let tags = labels
        .iter()
        .flatten()
        .flat_map(|label| label.texts())
        .map(|(tag, _)| tag);
    for tag in BTreeSet::from_iter(tags) {
        let lines = labels
            .iter()
            .zip(&values)
            .map(|(label, value)| label.as_ref().map_or(*value, |label| label.text_in(tag)));
        fields.push((
            in_language(&name("choiceLabels"), tag),
            Vec::from_iter(lines).join("\n"),
        ));
    }
    fields
}

/// The form has one control for a whole list, and no tag behind the English.
pub fn at_controls(error: Error) -> Error {
    let Error::Invalid(faults) = error else {
        return error;
    };
    let rename = |fault: FieldError| {
        let name = fault.field.strip_suffix(".en").unwrap_or(&fault.field);
        let list = ["countries", "allowedOrigins", "choices"]
            .into_iter()
            .find_map(|list| {
                let start = name.find(&format!("{list}["))?;
                Some(&name[..start + list.len()])
            });
        FieldError {
            field: list.unwrap_or(name).into(),
            message: fault.message,
        }
    };
    Error::Invalid(faults.into_iter().map(rename).collect())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_flow_comes_back_from_its_form_as_it_was() {
        let flow: FlowDefinition = serde_json::from_value(json!({
            "name": "Loans", "documentTypes": ["passport"], "countries": ["JM", "ES"], "minimumAge": 18, "liveSelfie": true,
            "reuseDays": 0, "reverifyMonths": 12, "askAgain": true, "contactCode": false, "linkHours": 720,
            "allowedOrigins": ["https://a.example", "https://b.example"],
            "consent": { "text": { "en": "One\ntwo", "pt-BR": "Um" }, "privacyUrl": "https://a.example/", "biometrics": true },
            "questions": [
                { "id": "born", "type": "date", "label": { "es": "¿Cuándo?" }, "required": false },
                { "id": "plain", "type": "choice", "label": "Which?", "choices": ["This", "That"] },
                { "id": "funds", "type": "choice", "label": "Funds?", "choices": [
                    { "value": "pay", "label": { "en": "Salary", "es": "Sueldo" } },
                    { "value": "gift", "label": { "en": "A gift", "es": "Un regalo" } },
                ] },
            ],
        }))
        .unwrap();
        for flow in [flow, FlowDefinition::default()] {
            assert_eq!(read(&renumbered(&stored(&flow, false))).unwrap(), flow);
        }
    }

    #[test]
    fn an_emptied_or_removed_question_goes_and_the_next_takes_its_number() {
        let fields = Fields::parse(
            "questions[0].label=&questions[0].id=a&questions[1].label.es=B&questions[1].id=b&questions[2].label=C&questions[2].remove=true&name=x",
        );
        assert_eq!(
            renumbered(&fields),
            Fields::parse("questions[0].label.es=B&questions[0].id=b&name=x")
        );
    }
}
