//! The fields that barcodes carry, held against the print.

mod aamva;

use std::collections::BTreeMap;

use super::FieldName::{self, *};
use super::Source;
use super::compare::skeleton;
use super::from_zone::PartialBirth;
use super::reading::{Field, Fields, Sheet};
use crate::{Check, CheckName};

const COMPARED: [FieldName; 5] = [
    IdNumber,
    ControlNumber,
    LastName,
    DateOfBirth,
    ExpirationDate,
];
/// No issuer has less room for a name, so a shorter one was not truncated unless the barcode says so.
const LEAST_ROOM: usize = 12;

type Coded = BTreeMap<FieldName, Value>;

enum Value {
    Whole(String),
    /// A name that the barcode says it has shortened.
    Truncated(String),
    /// A name of which it does not say.
    MaybeTruncated(String),
    /// A guess at one part of a name that the barcode does not divide.
    Guessed(String),
    Partial(PartialBirth),
}

/// The check is there only when a barcode is.
pub fn fields(sheets: &[Sheet], printed: &Fields) -> (Fields, Option<Check>) {
    let codes = sheets.iter().flat_map(|sheet| {
        let codes = sheet.page.barcodes.iter();
        codes.map(|code| {
            (
                code.text.as_str(),
                sheet.field(Source::Barcode, &code.strip, ""),
            )
        })
    });
    against_print(&codes.collect::<Vec<_>>(), printed)
}

/// Each of `codes` is a barcode's text, and an empty field at its place.
fn against_print(codes: &[(&str, Field)], printed: &Fields) -> (Fields, Option<Check>) {
    let clear = |name: FieldName| printed.get(&name).and_then(Field::undoubted);
    let mut fields = Fields::new();
    for (text, empty) in codes {
        for (name, value) in values(text, clear(LastName)) {
            fields
                .entry(name)
                .or_insert_with(|| field(value, empty.clone(), clear(name)));
        }
    }
    add_printed_given_names(&mut fields, printed);

    let number = printed
        .get(&IdNumber)
        .and_then(|field| field.value.as_deref());
    let mut repeats_print = number.is_some_and(|number| {
        let mut texts = codes.iter().map(|(text, _)| skeleton(text));
        texts.any(|text| text.contains(&skeleton(number)))
    });
    let mut differences = Vec::new();
    for name in COMPARED {
        let (Some(field), Some(in_print)) = (fields.get_mut(&name), clear(name)) else {
            continue;
        };
        let Some(coded) = &field.value else { continue };
        // The card's face may have less room for a name than its barcode.
        let is_cut_in_print = name == LastName && is_long_beginning(in_print, coded);
        if skeleton(coded) == skeleton(in_print) || is_cut_in_print {
            repeats_print = true;
        } else {
            differences.push(format!(
                "The barcode says {coded} where the print says {in_print}."
            ));
            field.dispute(in_print);
        }
    }
    let check = match (differences.is_empty(), repeats_print) {
        (false, _) => Check::judged(CheckName::Barcode, false, differences.join(" ")),
        (true, true) => Check::judged(
            CheckName::Barcode,
            true,
            "The barcode agrees with the print.",
        ),
        (true, false) => Check::skipped(
            CheckName::Barcode,
            "The barcode holds nothing that was also read in print.",
        ),
    };
    (fields, (!codes.is_empty()).then_some(check))
}

fn values(text: &str, printed_surname: Option<&str>) -> Coded {
    // A Jamaican licence: the TRN, then the control number.
    if text.len() == 19 && text.bytes().all(|sign| sign.is_ascii_digit()) {
        let trn = format!("{}-{}-{}", &text[..3], &text[3..6], &text[6..9]);
        return Coded::from([
            (IdNumber, Value::Whole(trn.clone())),
            (Trn, Value::Whole(trn)),
            (ControlNumber, Value::Whole(text[9..].into())),
        ]);
    }
    aamva::read(text, printed_surname).unwrap_or_default()
}

/// The print completes a name that the barcode leaves open. If it cannot, the name is marked.
fn field(value: Value, empty: Field, in_print: Option<&str>) -> Field {
    let plain = |text: &str| Field {
        value: Some(text.into()),
        ..empty.clone()
    };
    let doubted = |text: &str, doubt: &str| Field {
        doubt: Some(doubt.into()),
        ..plain(text)
    };
    let completed = |text: &str, whole: &str| Field {
        correction: Some(format!(
            "The barcode shortens it to {text}. The print says {whole}."
        )),
        ..plain(whole)
    };
    match value {
        Value::Whole(text) => plain(&text),
        Value::Partial(birth) => birth.describe(empty),
        Value::Truncated(text) => match in_print.filter(|whole| is_shortened(&text, whole)) {
            Some(whole) => completed(&text, whole),
            None => doubted(&text, "The barcode says that it is cut short."),
        },
        Value::MaybeTruncated(text) => in_print
            .filter(|whole| is_long_beginning(&text, whole))
            .map_or_else(|| plain(&text), |whole| completed(&text, whole)),
        Value::Guessed(text) => doubted(
            &text,
            "The barcode does not show which words are the surname.",
        ),
    }
}

/// The standard shortens a name by dropping letters from anywhere but the start of a word.
fn is_shortened(short: &str, whole: &str) -> bool {
    let (short, whole) = (skeleton(short), skeleton(whole));
    let mut rest = whole.chars();
    short.len() < whole.len()
        && short.get(..1) == whole.get(..1)
        && short.chars().all(|sign| rest.any(|other| other == sign))
}

fn is_long_beginning(short: &str, whole: &str) -> bool {
    let (start, whole) = (skeleton(short), skeleton(whole));
    short.len() >= LEAST_ROOM && start.len() < whole.len() && whole.starts_with(&start)
}

/// A name is taken from one source, so what the barcode's name lacks is added to it here.
fn add_printed_given_names(fields: &mut Fields, printed: &Fields) {
    let first = |fields: &Fields| Some(skeleton(fields.get(&FirstName)?.value.as_deref()?));
    let is_same_first_name = first(fields).is_none_or(|coded| Some(coded) == first(printed));
    if fields.contains_key(&LastName) && is_same_first_name {
        for name in [FirstName, MiddleName] {
            if let Some(field) = printed.get(&name) {
                fields.entry(name).or_insert_with(|| field.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests;
