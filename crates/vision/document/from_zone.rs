//! A document's fields, as read from its machine-readable zone (MRZ).

use chrono::{Datelike, Months, NaiveDate};

use super::compare::skeleton;
use super::dates::{self, Printed};
use super::heading::{squeezed, state_name};
use super::reading::{Fields, Sheet, insert_given_names};
use super::zone::SeenZone;
use super::{Field, FieldName, Kind, Source};
use crate::mrz::{Span, Subject, Zone, check_digit};

/// `titled` is what the print says, which tells one kind of card from another.
pub fn kind(zone: &Zone, titled: Option<Kind>) -> Kind {
    match (zone.code.as_bytes().first(), titled) {
        (Some(b'V'), _) => Kind::Visa,
        (Some(b'P'), _) => Kind::Passport,
        (_, Some(kind @ (Kind::DriverLicence | Kind::VoterId))) => kind,
        _ => Kind::NationalIdCard,
    }
}

pub fn fields(
    sheet: Sheet,
    seen: &SeenZone,
    zone: &Zone,
    sheets: &[Sheet],
    today: NaiveDate,
) -> Fields {
    let spans = zone.layout.spans();
    let field =
        |span: Span, value: String| sheet.field(Source::Zone, &seen.strip_of(zone, span), value);
    let guarded = |subject: Subject, span: Span, value: String| Field {
        doubt: (!zone.passed(subject)).then(|| "Its check digit fails.".into()),
        correction: seen
            .repaired
            .contains(&subject)
            .then(|| "The check digit chose between two likely readings.".into()),
        ..field(span, value)
    };
    let print: Vec<&str> = sheets
        .iter()
        .flat_map(|sheet| &sheet.page.lines)
        .map(|line| line.text.as_str())
        .collect();

    let mut fields = Fields::new();
    fields.insert(
        FieldName::CountryOfIssue,
        field(2..5, state_name(&zone.state)),
    );
    if !zone.number.is_empty() {
        let mut number = guarded(Subject::Number, spans.number.clone(), zone.number.clone());
        number.offers.clone_from(&zone.number_offers);
        fields.insert(
            FieldName::IdNumber,
            with_twins(
                number,
                &zone.text[spans.number.clone()],
                &seen.runners_up[spans.number],
                &print,
            ),
        );
    }

    let latest_expiry = today + Months::new(12 * 50);
    let date = |text: &str, latest| Printed::compact(text)?.meanings(None, latest).pop();
    let expiry = date(&zone.expiry, latest_expiry);
    let birth = date(
        &zone.birth,
        expiry.map_or(today, |expiry| expiry.min(today)),
    )
    .map(|date| in_printed_century(date, &print));
    for (name, subject, span, date) in [
        (FieldName::DateOfBirth, Subject::Birth, spans.birth, birth),
        (
            FieldName::ExpirationDate,
            Subject::Expiry,
            spans.expiry,
            expiry,
        ),
    ] {
        fields.extend(date.map(|date| (name, guarded(subject, span, date.to_string()))));
    }

    let words: Vec<String> = print
        .iter()
        .flat_map(|line| line.split([' ', '-', ',', '/']))
        .map(squeezed)
        .collect();
    let name = |start: usize, text: &str| {
        let corrected = correct_by_print(text, &seen.runners_up[start..spans.name.end], &words);
        let by_print = (corrected.text != text)
            .then(|| format!("{text} was corrected to {}, as printed.", corrected.text));
        let unsure = corrected
            .is_unsure
            .then(|| "A letter of it is hard to read.".into());
        Field {
            doubt: zone.name_doubt.clone().or(unsure),
            correction: by_print.or(zone.name_correction.clone()),
            ..field(start..start + text.len(), corrected.text)
        }
    };
    let start_of = |text: &str, from: usize| {
        zone.text[from..]
            .find(&text.replace(' ', "<"))
            .map_or(from, |at| from + at)
    };
    if !zone.surname.is_empty() {
        fields.insert(
            FieldName::LastName,
            name(start_of(&zone.surname, spans.name.start), &zone.surname),
        );
    }
    if !zone.given_names.is_empty() {
        insert_given_names(
            &mut fields,
            name(
                start_of(&zone.given_names, spans.name.start + zone.surname.len()),
                &zone.given_names,
            ),
        );
    }
    fields
}

/// S and 8, L and 1, and G and 6 give the same check digit, so between such runners-up the print decides.
fn with_twins(number: Field, read: &str, runners_up: &[String], print: &[&str]) -> Field {
    let value = number.value.clone().unwrap_or_default();
    let is_printed = |number: &String| {
        print
            .iter()
            .any(|line| skeleton(line).contains(&skeleton(number)))
    };
    if number.doubt.is_some()
        || !value.starts_with(read.trim_end_matches('<'))
        || is_printed(&value)
    {
        return number;
    }
    let mut twins = Vec::new();
    for (at, (sign, others)) in value.bytes().zip(runners_up).enumerate() {
        let alike = others
            .bytes()
            .filter(|&other| other != b'<' && check_digit([other]) == check_digit([sign]));
        twins.extend(
            alike.map(|other| format!("{}{}{}", &value[..at], char::from(other), &value[at + 1..])),
        );
    }
    match twins.iter().find(|twin| is_printed(twin)) {
        Some(twin) => Field {
            value: Some(twin.clone()),
            correction: Some(format!("{value} was corrected to {twin}, as printed.")),
            ..number
        },
        None if twins.is_empty() => number,
        None => Field {
            doubt: Some(
                "A character is hard to read, and the check digit fits both readings.".into(),
            ),
            offers: twins,
            ..number
        },
    }
}

/// An MRZ has no century, so the holder is taken to be under 100 unless the print says otherwise.
fn in_printed_century(date: NaiveDate, print: &[&str]) -> NaiveDate {
    let mut printed = print.iter().flat_map(|line| dates::find(line));
    let earlier = printed.find(|printed| printed.year == date.year() - 100 && printed.may_be(date));
    earlier
        .and_then(|printed| date.with_year(printed.year))
        .unwrap_or(date)
}

struct CorrectedName {
    text: String,
    is_unsure: bool,
}

/// Where the recogniser had a close second choice for a letter, the printed name decides.
fn correct_by_print(name: &str, runners_up: &[String], printed_words: &[String]) -> CorrectedName {
    let (mut words, mut is_unsure, mut at) = (Vec::new(), false, 0);
    for word in name.split(' ') {
        let others = &runners_up[at..at + word.len()];
        let fits = |printed: &&String| {
            let mut signs = printed.chars().zip(word.chars()).zip(others);
            printed.len() == word.len()
                && signs
                    .all(|((printed, read), others)| printed == read || others.contains(printed))
        };
        let printed = printed_words
            .iter()
            .find(|printed| *printed == word)
            .or_else(|| printed_words.iter().find(fits));
        // The fillers that follow count too, since one of them may be the word's last letter.
        let mut around = runners_up[at..].iter().take(word.len() + 2);
        is_unsure |= printed.is_none() && around.any(|others| !others.is_empty());
        words.push(printed.map_or(word, String::as_str));
        at += word.len() + 1;
    }
    CorrectedName {
        text: words.join(" "),
        is_unsure,
    }
}
