//! `factsShown`: whether the paper has each stated amount, date or phrase.

use chrono::NaiveDate;

use super::Found;
use super::issue_date::printed_dates;
use super::letters::telling_words;
use super::sheet::{Sheet, Spot};
use crate::Verdict;

pub(super) fn check(sheets: &[Sheet], facts: &[String]) -> Found {
    let (mut spots, mut missing) = (Vec::new(), Vec::new());
    for fact in facts.iter().map(|fact| fact.trim()) {
        let found = match (fact.parse::<NaiveDate>(), cents(fact)) {
            (Ok(day), _) => printed_dates(sheets)
                .find(|(date, _)| date.may_be(day))
                .map(|(_, spot)| vec![spot]),
            (_, Some(amount)) => find_on_a_line(sheets, |page, sheet, line| {
                find_amount(page, sheet, line, amount)
            }),
            _ => find_on_a_line(sheets, |page, sheet, line| {
                let letters = sheet.letters([line].into_iter().chain(sheet.below(line).take(1)));
                Some(letters.spots(page, letters.find(&telling_words(fact)).first()?))
            }),
        };
        match found {
            Some(found) => spots.extend(found),
            None => missing.push(format!("“{fact}”")),
        }
    }
    match missing.is_empty() {
        true => Found::new(Verdict::Passed, "It shows all that was stated."),
        false => Found::new(
            Verdict::Failed,
            format!("Not found: {}.", missing.join(", ")),
        ),
    }
    .at(spots)
}

fn find_on_a_line(
    sheets: &[Sheet],
    find: impl Fn(usize, &Sheet, usize) -> Option<Vec<Spot>>,
) -> Option<Vec<Spot>> {
    let mut pages = sheets.iter().enumerate();
    pages.find_map(|(page, sheet)| (0..sheet.lines.len()).find_map(|line| find(page, sheet, line)))
}

fn find_amount(page: usize, sheet: &Sheet, line: usize, amount: u64) -> Option<Vec<Spot>> {
    let signs = Vec::from_iter(sheet.lines[line].text.chars());
    let is_digit = |at: usize| signs.get(at).is_some_and(char::is_ascii_digit);
    // A space groups thousands only before exactly three digits.
    let is_inside = |at: usize| match signs.get(at) {
        Some('.' | ',') => is_digit(at + 1),
        Some(space) if space.is_whitespace() => {
            (1..=3).all(|ahead| is_digit(at + ahead)) && !is_digit(at + 4)
        }
        _ => is_digit(at),
    };
    let mut start = 0;
    while let Some(first) = (start..signs.len()).find(|&at| is_digit(at)) {
        start = (first..=signs.len()).find(|&at| !is_inside(at))?;
        if cents(&String::from_iter(&signs[first..start])) == Some(amount) {
            return Some(vec![Spot {
                page,
                line,
                signs: first..start,
            }]);
        }
    }
    None
}

/// "2,450.00", "2.450,00" and "2 450" are the same amount.
fn cents(text: &str) -> Option<u64> {
    let text = text.trim_matches(|sign: char| "$€£".contains(sign) || sign.is_whitespace());
    let (whole, fraction) = match text.rsplit_once(['.', ',']) {
        Some((whole, fraction)) if fraction.len() <= 2 => (whole, fraction),
        _ => (text, ""),
    };
    let whole = whole.replace(|sign: char| ".,".contains(sign) || sign.is_whitespace(), "");
    format!("{whole}{fraction:0<2}")
        .parse()
        .ok()
        .filter(|_| !whole.is_empty())
}

#[cfg(test)]
mod tests {
    use super::cents;

    #[test]
    fn an_amount_is_read_in_either_convention() {
        for text in [
            "2450",
            "2,450.00",
            "2.450,00 €",
            "2 450",
            "$2,450",
            "2450.0",
        ] {
            assert_eq!(cents(text), Some(245_000), "{text}");
        }
        assert_eq!(cents("24.50"), Some(2450));
        assert_eq!([cents("Unit 7"), cents(""), cents("2026-01-02")], [None; 3]);
    }
}
