//! The fields that barcodes carry.

use chrono::NaiveDate;

use super::FieldName::{self, *};
use super::Source;
use super::compare::skeleton;
use super::heading::state_name;
use super::reading::{Field, Fields, Sheet};
use crate::{Check, CheckName};

/// The elements of an AAMVA record, which many licences carry as PDF417.
const ELEMENTS: [(&str, FieldName); 13] = [
    ("DCS", LastName),
    ("DAC", FirstName),
    ("DAD", MiddleName),
    ("DAQ", IdNumber),
    ("DBB", DateOfBirth),
    ("DBA", ExpirationDate),
    ("DBD", IssueDate),
    ("DCF", ControlNumber),
    ("DAG", Line1),
    ("DAH", Line2),
    ("DAI", Town),
    ("DAJ", Parish),
    ("DCG", CountryOfIssue),
];

/// The check is there only when a barcode is.
pub fn fields(sheets: &[Sheet], printed: &Fields) -> (Fields, Option<Check>) {
    let mut fields = Fields::new();
    let (mut seen, mut repeats_print) = (false, false);
    for (sheet, code) in sheets
        .iter()
        .flat_map(|sheet| sheet.page.barcodes.iter().map(move |code| (sheet, code)))
    {
        seen = true;
        let number = printed
            .get(&IdNumber)
            .and_then(|field| field.value.as_deref());
        repeats_print |=
            number.is_some_and(|number| skeleton(&code.text).contains(&skeleton(number)));
        for (name, value) in values(&code.text) {
            fields
                .entry(name)
                .or_insert_with(|| sheet.field(Source::Barcode, &code.strip, value));
        }
    }
    let mut differences = Vec::new();
    for name in [
        IdNumber,
        ControlNumber,
        LastName,
        DateOfBirth,
        ExpirationDate,
    ] {
        let clear = printed.get(&name).and_then(Field::undoubted);
        let (Some(field), Some(in_print)) = (fields.get_mut(&name), clear) else {
            continue;
        };
        let coded = field.value.clone().unwrap_or_default();
        if skeleton(&coded) == skeleton(in_print) {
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
    (fields, seen.then_some(check))
}

fn values(text: &str) -> Vec<(FieldName, String)> {
    if text.starts_with('@') && text.contains("ANSI") {
        return record(text);
    }
    // A Jamaican licence: the TRN, then the control number.
    if text.len() == 19 && text.bytes().all(|sign| sign.is_ascii_digit()) {
        let trn = format!("{}-{}-{}", &text[..3], &text[3..6], &text[6..9]);
        return vec![
            (IdNumber, trn.clone()),
            (Trn, trn),
            (ControlNumber, text[9..].into()),
        ];
    }
    Vec::new()
}

fn record(text: &str) -> Vec<(FieldName, String)> {
    let element = |line: &str| {
        // The first element follows the header and the kind of card without a break.
        let line = match line.starts_with("ANSI") {
            true => &line[line.find("DLD").or(line.rfind("IDD"))? + 2..],
            false => line.strip_prefix("DL").unwrap_or(line),
        };
        let (name, value) = ELEMENTS
            .iter()
            .find_map(|&(tag, name)| Some((name, line.strip_prefix(tag)?.trim())))?;
        let value = match name {
            // The United States put the year last and Canada first; no year begins with a month.
            DateOfBirth | ExpirationDate | IssueDate => {
                let format = if value.starts_with(['0', '1']) && !value.starts_with("19") {
                    "%m%d%Y"
                } else {
                    "%Y%m%d"
                };
                NaiveDate::parse_from_str(value, format).ok()?.to_string()
            }
            CountryOfIssue => state_name(value.get(..3)?),
            _ => value
                .chars()
                .filter(|sign| !sign.is_control())
                .take(200)
                .collect(),
        };
        (!value.is_empty() && value != "NONE").then_some((name, value))
    };
    text.split(['\n', '\r']).filter_map(element).collect()
}
