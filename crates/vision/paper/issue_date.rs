//! `recent`: the age of the paper by its date of issue, and never by a due date or a period.

use std::{cmp::Reverse, ops::Range};

use chrono::NaiveDate;

use super::Found;
use super::letters::{Letters, is_among, is_number};
use super::sheet::{Sheet, Spot};
use super::vocabulary::{DATE, ISSUED, NOT_ISSUED, OF, PAPERS};
use crate::Verdict;
use crate::document::dates::{self, Order, Printed};

/// Bills are sometimes dated the day on which they are to arrive.
const DAYS_AHEAD: i64 = 3;

/// Why a date counts as the date of issue, from the strongest reason.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    Labelled,
    /// It is labelled only as the date.
    Date,
    /// It stands as a letter's does: alone, or after a town.
    Dateline,
}

pub(super) fn check(sheets: &[Sheet], country: &str, most_days: u32, today: NaiveDate) -> Found {
    let all = Vec::from_iter(printed_dates(sheets));
    let order = all
        .iter()
        .find_map(|(date, _)| date.shows)
        .or(order_in(country));
    let latest = today + chrono::TimeDelta::days(DAYS_AHEAD);
    let grounded = all
        .iter()
        .filter_map(|(date, spot)| Some((ground(&sheets[spot.page], spot)?, date, spot)));
    // A reply may give the date of what it answers too, under the same label.
    let rank = |&(ground, date, spot): &(Ground, &Printed, &Spot)| {
        let day = date
            .meanings(order, latest)
            .pop()
            .filter(|_| ground == Ground::Date);
        (spot.page, ground, Reverse(day))
    };
    let Some((_, date, spot)) = grounded.min_by_key(rank) else {
        return Found::new(
            Verdict::NotChecked,
            "No date of issue was found. A due date or a period does not count.",
        );
    };
    let (meanings, shown) = (date.meanings(order, latest), spot.text(sheets));
    let ages = Vec::from_iter(
        meanings
            .iter()
            .filter(|&&day| day <= latest)
            .map(|&day| (today - day).num_days().max(0)),
    );
    let is_recent = |age: &i64| *age <= most_days.into();
    let (status, evidence) = match ages.iter().max() {
        None => (
            Verdict::Failed,
            format!("Its date of issue, “{shown}”, is in the future."),
        ),
        Some(age) if is_recent(age) => (
            Verdict::Passed,
            format!("It was issued on “{shown}”, {age} days ago."),
        ),
        Some(_) if ages.iter().any(is_recent) => (
            Verdict::NotChecked,
            format!("Its date of issue, “{shown}”, is recent only if it is read one of two ways."),
        ),
        Some(age) => (
            Verdict::Failed,
            format!("It was issued on “{shown}”, {age} days ago. The limit is {most_days}."),
        ),
    };
    Found {
        issued_on: meanings.into_iter().min(),
        ..Found::new(status, evidence).at(vec![spot.clone()])
    }
}

/// None where both orders are in use, or the country is not known.
fn order_in(country: &str) -> Option<Order> {
    match &*country.trim().to_ascii_uppercase() {
        "US" | "PR" | "PH" => Some(Order::MonthFirst),
        "" | "CA" => None,
        _ => Some(Order::DayFirst),
    }
}

pub(super) fn printed_dates(sheets: &[Sheet]) -> impl Iterator<Item = (Printed, Spot)> {
    sheets.iter().enumerate().flat_map(|(page, sheet)| {
        sheet
            .lines
            .iter()
            .enumerate()
            .flat_map(move |(line, read)| {
                dates_in(&read.text)
                    .into_iter()
                    .map(move |(date, signs)| (date, Spot { page, line, signs }))
            })
    })
}

fn dates_in(text: &str) -> Vec<(Printed, Range<usize>)> {
    let signs = Vec::from_iter(text.chars());
    // In "Account 20-45-11-07" no three numbers are a date.
    let is_in_a_number = |range: &Range<usize>| {
        let joined = |mark: Option<&char>, digit: Option<&char>| {
            mark.is_some_and(|mark| "-./".contains(*mark))
                && digit.is_some_and(char::is_ascii_digit)
        };
        let before = |back: usize| signs.get(range.start.checked_sub(back)?);
        joined(before(1), before(2)) || joined(signs.get(range.end), signs.get(range.end + 1))
    };
    let mut found = dates::placed(&without_ordinals(text));
    for (_, range) in &mut found {
        // The letters before "15, 2026" hold the label too. Only their last word is the month.
        let letters = signs[range.clone()]
            .iter()
            .take_while(|sign| !sign.is_ascii_digit())
            .count();
        let words = &signs[range.start..range.start + letters];
        let end = words
            .iter()
            .rposition(|sign| sign.is_alphabetic())
            .unwrap_or_default();
        range.start += words[..end]
            .iter()
            .rposition(|sign| !sign.is_alphabetic())
            .map_or(0, |gap| gap + 1);
    }
    // In "27 November to 26 December 2021" the 26 is no year.
    let ends_in_a_day = |range: &Range<usize>| {
        let next = dates::placed(&String::from_iter(&signs[range.end.saturating_sub(2)..]));
        let is_worded = signs[range.end..]
            .iter()
            .find(|sign| sign.is_alphanumeric())
            .is_some_and(|sign| sign.is_alphabetic());
        is_worded && next.first().is_some_and(|(_, place)| place.start == 0)
    };
    let is_a_time = |range: &Range<usize>| signs[range.clone()].contains(&':');
    found.retain(|(date, range)| {
        !is_a_time(range) && (date.year >= 100 || !(is_in_a_number(range) || ends_in_a_day(range)))
    });
    found
}

/// Turns "May 21st, 2026" into "May 21  , 2026", so that each character keeps its place.
fn without_ordinals(text: &str) -> String {
    let mut signs = Vec::from_iter(text.chars());
    for at in 1..signs.len().saturating_sub(1) {
        let ending = String::from_iter(&signs[at..at + 2]).to_ascii_uppercase();
        let is_whole = !signs.get(at + 2).is_some_and(|next| next.is_alphabetic());
        if signs[at - 1].is_ascii_digit() && is_whole && is_among(&ending, "ST ND RD TH") {
            signs[at..at + 2].fill(' ');
        }
    }
    signs.into_iter().collect()
}

fn ground(sheet: &Sheet, spot: &Spot) -> Option<Ground> {
    let text = &sheet.lines[spot.line].text;
    let others = dates_in(text).into_iter().map(|(_, range)| range);
    let start = others
        .clone()
        .filter(|range| range.end <= spot.signs.start)
        .map(|range| range.end)
        .max()
        .unwrap_or_default();
    let before = Letters::of(&String::from_iter(
        text.chars().take(spot.signs.start).skip(start),
    ));
    let after = Letters::of(&String::from_iter(text.chars().skip(spot.signs.end)));
    // "1 March to 31 March" and "du 1 au 31 mars".
    let is_a_period = others
        .into_iter()
        .any(|range| range.start >= spot.signs.end && range.start - spot.signs.end <= 5);
    if is_a_period {
        return None;
    }
    if before.words().any(|word| !is_number(word)) {
        // In a long line, the label is the last few words.
        let words = Vec::from_iter(before.words());
        let label = Letters::of(&words[words.len().saturating_sub(5)..].join(" "));
        return meaning(&label).or_else(|| {
            is_a_town(&before, text, spot)
                .then_some(Ground::Dateline)
                .filter(|_| after.text().is_empty())
        });
    }
    if start > 0 || after.words().count() > 2 {
        return None;
    }
    let has_date = |line: usize| !dates_in(&sheet.lines[line].text).is_empty();
    for label in sheet
        .left_of(spot.line, 30.0)
        .into_iter()
        .chain(sheet.above(spot.line).next())
    {
        let label = sheet.letters([label].into_iter().filter(|&line| !has_date(line)));
        match meaning(&label) {
            // "Date" heads a table's column too.
            Some(Ground::Date)
                if sheet.below(spot.line).take(1).any(has_date)
                    && sheet.left_of(spot.line, 30.0).is_none() =>
            {
                return None;
            }
            Some(ground) => return Some(ground),
            None if label.has_any(NOT_ISSUED) || label.has_any(DATE) => return None,
            None => {}
        }
    }
    let is_in_a_table = sheet
        .above(spot.line)
        .take(1)
        .chain(sheet.below(spot.line).take(1))
        .any(has_date);
    let is_alone = !is_in_a_table
        && sheet.left_of(spot.line, 8.0).is_none()
        && sheet.right_of(spot.line, 8.0).is_none();
    is_alone.then_some(Ground::Dateline)
}

fn meaning(label: &Letters) -> Option<Ground> {
    let is_date_alone = label
        .words()
        .last()
        .is_some_and(|word| is_among(word, DATE))
        && label
            .words()
            .count()
            .checked_sub(2)
            .and_then(|at| label.words().nth(at))
            .is_none_or(is_number);
    let is_the_papers = label.has_any(PAPERS)
        && (label.has_any(DATE) || label.words().last().is_some_and(|word| is_among(word, OF)));
    match () {
        () if label.has_any(NOT_ISSUED) => None,
        () if label.has_any(ISSUED) || is_the_papers => Some(Ground::Labelled),
        () => is_date_alone.then_some(Ground::Date),
    }
}

/// As in "Lyon, le 3 mars 2026", "Le 3 mars 2026" or "Madrid, a 3 de marzo de 2026".
fn is_a_town(before: &Letters, text: &str, spot: &Spot) -> bool {
    let lead = String::from_iter(text.chars().take(spot.signs.start));
    let after_comma = lead.rsplit_once(',').map(|(_, rest)| Letters::of(rest));
    (before.text() == "LE" || after_comma.is_some_and(|rest| rest.text().len() <= 2))
        && before.words().count() <= 8
        && !before.has_any(NOT_ISSUED)
}
