//! The form with which a proof is sent, by its customer or at the counter.

use countersign::kernel::language::country_name;
use countersign::people::screening::country_codes;
use countersign::verification::proofs::ProofSubmission;
use countersign::verification::records::{RequestType, StatedField, Statement};
use countersign::{Result, say};
use leptos::prelude::*;

use crate::{
    components::{Choice, Field, choice, field, hidden},
    page::{Fields, Form, Visit},
};

/// By their names in the current language.
fn countries() -> Vec<Choice> {
    let mut countries =
        Vec::from_iter(country_codes().map(|code| choice(code, country_name(code))));
    countries.sort_by_cached_key(|(_, name)| deunicode::deunicode(name));
    countries
}

pub fn country(control: Field) -> AnyView {
    control.select(countries())
}

/// The values that a form starts on.
pub fn prefilled(stated: &Statement, home_country: &str) -> Fields {
    let given: Fields = stated
        .0
        .iter()
        .filter(|(_, value)| !value.is_empty())
        .collect();
    match given.has(StatedField::COUNTRY) {
        true => given,
        false => given.with(StatedField::COUNTRY, home_country),
    }
}

/// A control for each thing that is to be stated. Several types may stand on one page.
pub fn stated(form: &Form, kind: RequestType) -> Vec<AnyView> {
    let control = |stated: &StatedField| {
        let is_country = stated.name == StatedField::COUNTRY;
        let label = match stated.is_required || is_country {
            true => stated.label(),
            false => say!("question-optional", question = stated.label()),
        };
        let control = field(form, stated.name, label)
            .id(format!("{kind}-{}", stated.name))
            .without_autofocus();
        let control = control.autocomplete(match stated.name {
            "line1" => "address-line1",
            "line2" => "address-line2",
            "town" => "address-level2",
            "region" => "address-level1",
            "postalCode" => "postal-code",
            _ => "off",
        });
        match (is_country, stated.is_required) {
            (true, _) => country(control),
            (_, true) => control.required().input("text"),
            _ => control.input("text"),
        }
    };
    StatedField::of(kind).iter().map(control).collect()
}

pub fn files(form: &Form, kind: RequestType) -> Vec<AnyView> {
    let control = |name, label| {
        field(form, name, label)
            .id(format!("{kind}-{name}"))
            .without_autofocus()
    };
    vec![
        hidden("type", kind.as_str()),
        control("front", say!("proof-file"))
            .hint(say!("proof-file-hint"))
            .required()
            .input("file"),
        control(
            "back",
            say!("question-optional", question = say!("proof-second-file")),
        )
        .input("file"),
    ]
}

pub fn submission(visit: &mut Visit, posted: &Fields) -> Result<ProofSubmission> {
    let front = visit.take_file("front")?;
    let kind = RequestType::parse("type", posted.get("type"))?;
    Ok(ProofSubmission {
        kind,
        stated: Statement::read(kind, |name| posted.opt(name)),
        entries: Vec::new(),
        front,
        back: visit.take_optional_file("back")?,
    })
}
