//! The AAMVA record that North American licences and ID cards carry as PDF417, in every version.
//!
//! After a header, each line is one element: a tag of three letters, then the value. Issuers mix the
//! tags of different versions, so the version number is not consulted.

use chrono::NaiveDate;

use super::{Coded, Value};
use crate::document::FieldName::{self, *};
use crate::document::compare::skeleton;
use crate::document::from_zone::PartialBirth;
use crate::document::heading::state_name;

/// For each field, the first of these tags that has a value counts.
const TEXTS: [(FieldName, &[&str]); 6] = [
    (IdNumber, &["DAQ"]),
    (ControlNumber, &["DCF"]),
    (Line1, &["DAG", "DAL"]),
    (Line2, &["DAH", "DAM"]),
    (Town, &["DAI", "DAN"]),
    (Parish, &["DAJ", "DAO"]),
];
const DATES: [(FieldName, &str); 3] = [
    (DateOfBirth, "DBB"),
    (ExpirationDate, "DBA"),
    (IssueDate, "DBD"),
];
/// What issuers write where they have no value.
const PLACEHOLDERS: [&str; 7] = [
    "NONE",
    "UNAVL",
    "UNAVAIL",
    "UNAVAILABLE",
    "UNKNOWN",
    "N/A",
    "NMN",
];
const NAME_SEPARATORS: [char; 3] = [',', '$', '@'];
const SUFFIXES: [&str; 8] = ["JR", "SR", "II", "III", "IV", "2ND", "3RD", "4TH"];
const LONGEST_VALUE: usize = 200;

/// `None` if the text is no such record. `printed_surname` divides a name that the record does not.
pub fn read(text: &str, printed_surname: Option<&str>) -> Option<Coded> {
    let record = Record::parse(text)?;
    let mut coded = names(&record, printed_surname);
    for (name, tags) in TEXTS {
        let text = tags.iter().find_map(|tag| record.get(tag));
        coded.extend(text.map(|text| (name, Value::Whole(text.into()))));
    }
    for (name, tag) in DATES {
        let value = record.get(tag).and_then(|text| date(name, text));
        coded.extend(value.map(|value| (name, value)));
    }
    let country = record.get("DCG").and_then(|code| code.get(..3));
    coded.extend(country.map(|code| (CountryOfIssue, Value::Whole(state_name(code)))));
    Some(coded)
}

/// The elements, each with its tag.
struct Record(Vec<String>);

impl Record {
    fn parse(text: &str) -> Option<Self> {
        let start = text.trim_start_matches(|sign: char| !sign.is_ascii_alphanumeric());
        let header = start.strip_prefix("ANSI").or(start.strip_prefix("AAMVA"))?;
        // The header is digits and two-letter subfile types, and may run into the first element.
        let is_word = |signs: &[u8]| signs.iter().all(u8::is_ascii_uppercase);
        let body = &header[header.as_bytes().windows(3).position(is_word)?..];
        let element = |line: &str| {
            // A subfile begins with its type: licence, ID card or enhanced licence.
            let mut types = ["DL", "ID", "EN"].into_iter();
            let line = types
                .find_map(|kind| line.strip_prefix(kind))
                .unwrap_or(line);
            let printable = line.chars().filter(|sign| !sign.is_control());
            printable.take(LONGEST_VALUE).collect()
        };
        Some(Self(
            body.split(['\n', '\r', '\u{1e}']).map(element).collect(),
        ))
    }

    fn get(&self, tag: &str) -> Option<&str> {
        let mut values = self.0.iter().filter_map(|line| line.strip_prefix(tag));
        values.find_map(filled)
    }
}

/// The text without its padding, unless nothing or a placeholder is left.
fn filled(text: &str) -> Option<&str> {
    let text = text.trim_matches([' ', ',']);
    let is_placeholder = |word: &&str| text.eq_ignore_ascii_case(word);
    (!text.is_empty() && !PLACEHOLDERS.iter().any(is_placeholder)).then_some(text)
}

/// Version 1 has the whole name in DAA, and perhaps its parts in DAB, DAC and DAD. Versions 2 and 3 have
/// the surname in DCS and all given names in DCT. Later ones have DCS, DAC and DAD.
fn names(record: &Record, printed_surname: Option<&str>) -> Coded {
    let surname = record.get("DCS").or(record.get("DAB"));
    let whole = record.get("DAA").unwrap_or_default();
    let separated = whole.split_once(NAME_SEPARATORS);
    if surname.is_none() && separated.is_none() {
        return undivided(whole, printed_surname);
    }
    let given = record.get("DCT").or(separated.map(|(_, given)| given));
    let (first, middle) = first_and_middle(given.unwrap_or_default());
    // Some issuers put the middle name in DAC too.
    let (own_first, own_middle) = match record.get("DAC") {
        Some(names) if names.contains(NAME_SEPARATORS) => first_and_middle(names),
        name => (name, None),
    };
    let surname = surname.or(separated.and_then(|(surname, _)| filled(surname)));
    let middle = middle.filter(|_| own_first.is_none() || own_first == first);
    let parts = [
        (LastName, surname, "DDE"),
        (FirstName, own_first.or(first), "DDF"),
        (
            MiddleName,
            record.get("DAD").or(own_middle).or(middle),
            "DDG",
        ),
    ];
    let flagged = |(name, text, flag): (FieldName, Option<&str>, &str)| {
        let text = text?.replace(NAME_SEPARATORS, " ");
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let value = match record.get(flag) {
            Some("T") => Value::Truncated(text),
            Some("N") => Value::Whole(text),
            _ => Value::MaybeTruncated(text),
        };
        Some((name, value))
    };
    parts.into_iter().filter_map(flagged).collect()
}

/// From `FIRST,MIDDLE,SUFFIX` or `FIRST MIDDLE`.
fn first_and_middle(given: &str) -> (Option<&str>, Option<&str>) {
    let mut given = given.trim_matches(|sign| sign == ' ' || NAME_SEPARATORS.contains(&sign));
    if let Some((names, last)) = given.rsplit_once(NAME_SEPARATORS)
        && SUFFIXES.contains(&last.trim())
    {
        given = names.trim_end_matches(NAME_SEPARATORS);
    }
    let parts = given.split_once(NAME_SEPARATORS).or(given.split_once(' '));
    let (first, middle) = parts.unwrap_or((given, ""));
    (filled(first), filled(middle))
}

/// From `FIRST MIDDLE LAST SUFFIX`, in which only the print can show which words are the surname.
fn undivided(name: &str, printed_surname: Option<&str>) -> Coded {
    let mut words: Vec<&str> = name.split_whitespace().collect();
    words.pop_if(|word| SUFFIXES.contains(word));
    let is_printed =
        |part: &[&str]| printed_surname.map(skeleton) == Some(skeleton(&part.concat()));
    let as_printed = (0..words.len()).find_map(|at| match words.split_at(at) {
        (given, surname) | (surname, given) if is_printed(surname) => Some((given, surname)),
        _ => None,
    });
    let (given, surname) = as_printed.unwrap_or(words.split_at(words.len().saturating_sub(1)));
    let (given, surname) = (given.join(" "), surname.join(" "));
    let (first, middle) = first_and_middle(&given);
    let value = |text: &str| match as_printed {
        Some(_) => Value::Whole(text.into()),
        None => Value::Guessed(text.into()),
    };
    [
        (LastName, filled(&surname)),
        (FirstName, first),
        (MiddleName, middle),
    ]
    .into_iter()
    .filter_map(|(part, text)| Some((part, value(text?))))
    .collect()
}

/// Canada and version 1 put the year first, and the United States otherwise last. No month is 19 or over.
fn date(name: FieldName, text: &str) -> Option<Value> {
    let mut signs = text.to_ascii_uppercase();
    signs.retain(|sign| sign.is_ascii_alphanumeric());
    let year_at = |at: usize| {
        signs
            .get(at..at + 4)?
            .parse::<i32>()
            .ok()
            .filter(|&year| year >= 1900)
    };
    let in_order = |year: usize, month: usize| {
        let (year, day) = (year_at(year)?, signs.get(month + 2..month + 4)?);
        let month = signs.get(month..month + 2)?;
        match PartialBirth::of(Some(year), month, day) {
            Some(partial) => (name == DateOfBirth).then_some(Value::Partial(partial)),
            None => NaiveDate::from_ymd_opt(year, month.parse().ok()?, day.parse().ok()?)
                .map(|date| Value::Whole(date.to_string())),
        }
    };
    in_order(4, 0).or_else(|| in_order(0, 4))
}
