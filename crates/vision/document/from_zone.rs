//! A document's fields, as read from its machine-readable zone (MRZ).

mod century;
mod kind;
mod partial_birth;

use chrono::NaiveDate;

pub use kind::kind;
pub use partial_birth::PartialBirth;

use super::compare::skeleton;
use super::heading::{squeezed, state_name};
use super::reading::{Fields, Sheet, insert_given_names};
use super::zone::SeenZone;
use super::{Field, FieldName, Source};
use crate::mrz::{Span, Subject, Zone, check_digit};

pub fn fields(
    sheet: Sheet,
    seen: &SeenZone,
    zone: &Zone,
    sheets: &[Sheet],
    today: NaiveDate,
) -> Fields {
    let spans = zone.spans();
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
        // Every O of a number is first read as 0.
        if number.correction.is_some() && zone.number.contains('O') {
            number.correction = Some(format!(
                "{} was corrected to {}: only with the letter O does its check digit pass.",
                zone.number.replace('O', "0"),
                zone.number
            ));
        }
        let number = with_lost_start(number, &zone.text[spans.number.clone()], &print);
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

    let expiry = century::expiry(zone, &print, today);
    let latest_birth = expiry
        .as_ref()
        .map_or(today, |expiry| expiry.date.min(today));
    if let Some(expiry) = expiry {
        let mut read = guarded(Subject::Expiry, spans.expiry, expiry.date.to_string());
        if let Some(earlier) = expiry.or_earlier {
            read.doubt.get_or_insert_with(|| {
                "The zone gives no century, and none was read in print.".into()
            });
            read.offers.push(earlier.to_string());
        }
        fields.insert(FieldName::ExpirationDate, read);
    }
    let birth = match century::birth(zone, &print, latest_birth) {
        Some(date) => Some(guarded(Subject::Birth, spans.birth, date.to_string())),
        None => partial_birth(zone, latest_birth)
            .map(|partial| partial.describe(field(spans.birth, String::new()))),
    };
    fields.extend(birth.map(|birth| (FieldName::DateOfBirth, birth)));

    let words: Vec<String> = print
        .iter()
        .flat_map(|line| line.split([' ', '-', ',', '/']))
        .map(squeezed)
        .collect();
    let name = |span: Span, text: &str| {
        let written = place_of(text, &zone.text, span.clone());
        let corrected = correct_by_print(
            &zone.text[written.clone()],
            &seen.runners_up[written.start..span.end],
            &words,
        );
        let by_print = (corrected.text != text)
            .then(|| format!("{text} was corrected to {}, as printed.", corrected.text));
        let unsure = corrected
            .is_unsure
            .then(|| "A letter of it is hard to read.".into());
        Field {
            doubt: zone.name_doubt.clone().or(unsure),
            correction: by_print.or(zone.name_correction.clone()),
            ..field(written, corrected.text)
        }
    };
    if !zone.surname.is_empty() {
        fields.insert(FieldName::LastName, name(spans.name.clone(), &zone.surname));
    }
    if !zone.given_names.is_empty() {
        let span = match spans.given_names.is_empty() {
            true => place_of(&zone.surname, &zone.text, spans.name.clone()).end..spans.name.end,
            false => spans.given_names,
        };
        insert_given_names(&mut fields, name(span, &zone.given_names));
    }
    fields
}

/// Where a name stands that is the first thing written in `span`.
fn place_of(name: &str, text: &str, span: Span) -> Span {
    let letters = name.bytes().filter(|&sign| sign != b' ').count();
    let mut places = span
        .clone()
        .filter(|&at| text.as_bytes()[at] != b'<')
        .take(letters);
    let first = places.next().unwrap_or(span.start);
    first..places.last().unwrap_or(first) + 1
}

/// Glare also leaves fillers, so the check digits must vouch that the issuer wrote them.
fn partial_birth(zone: &Zone, latest: NaiveDate) -> Option<PartialBirth> {
    let year = zone.birth[..2]
        .parse()
        .ok()
        .filter(|_| zone.birth != "000000");
    let year = year.map(|digits| century::year(digits, latest));
    PartialBirth::of(year, &zone.birth[2..4], &zone.birth[4..])
        .filter(|_| zone.passed(Subject::Birth) || zone.is_valid())
}

/// No number begins with a filler. Glare leaves them, and the check digit cannot tell them from 0, A, K or U.
fn with_lost_start(number: Field, read: &str, print: &[&str]) -> Field {
    let (read, value) = (
        read.trim_end_matches('<'),
        number.value.clone().unwrap_or_default(),
    );
    if !read.starts_with('<') {
        return number;
    }
    let completes = |word: &String| {
        word.len() == read.len()
            && word.ends_with(&value)
            && check_digit(word.bytes()) == check_digit(read.bytes())
    };
    match print.iter().map(|line| squeezed(line)).find(completes) {
        Some(whole) => Field {
            correction: Some(format!("{value} was completed to {whole}, as printed.")),
            value: Some(whole),
            ..number
        },
        None => Field {
            doubt: Some("Its first characters could not be read.".into()),
            ..number
        },
    }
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

struct CorrectedName {
    text: String,
    is_unsure: bool,
}

/// Where the recogniser had a close second choice for a letter, the printed name decides. `name` has its fillers.
fn correct_by_print(name: &str, runners_up: &[String], printed_words: &[String]) -> CorrectedName {
    let (mut words, mut is_unsure, mut at) = (Vec::new(), false, 0);
    for word in name.split('<') {
        if word.is_empty() {
            at += 1;
            continue;
        }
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

#[cfg(test)]
mod tests;
