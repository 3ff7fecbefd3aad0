//! Dates as documents print them.

use std::ops::Range;

use chrono::{Datelike, NaiveDate};

/// How they begin in the languages of western Europe.
const MONTHS: [&[&str]; 12] = [
    &["JAN", "ENE", "GEN"],
    &["FEB", "FEV"],
    &["MAR", "MAA", "MRT", "MRZ"],
    &["APR", "AVR", "ABR"],
    &["MAY", "MAI", "MAJ", "MAG", "MEI"],
    &["JUN", "JUIN", "GIU"],
    &["JUL", "JUIL", "LUG"],
    &["AUG", "AOU", "AGO"],
    &["SEP", "SET"],
    &["OCT", "OUT", "OKT", "OTT"],
    &["NOV"],
    &["DEC", "DIC", "DEZ", "DES"],
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Printed {
    /// Below 100 when the century is not printed.
    pub year: i32,
    month: u32,
    day: u32,
    /// Whether month and day may be the other way round.
    is_ambiguous: bool,
    /// The order that this date proves its document to use.
    pub shows: Option<Order>,
}

impl Printed {
    /// From an MRZ's `YYMMDD`.
    pub fn compact(text: &str) -> Option<Self> {
        let part = |at: usize| text.get(at..at + 2)?.parse::<u32>().ok();
        Self::plain(part(0)? as i32, part(2)?, part(4)?)
    }

    fn plain(year: i32, month: u32, day: u32) -> Option<Self> {
        let is_year = (0..100).contains(&year) || (1900..2200).contains(&year);
        let exists =
            NaiveDate::from_ymd_opt(if year < 100 { 2000 + year } else { year }, month, day)
                .is_some();
        (is_year && exists).then_some(Self {
            year,
            month,
            day,
            is_ambiguous: false,
            shows: None,
        })
    }

    /// Each date that this can mean, none later than `latest` unless the century is printed.
    pub fn meanings(&self, order: Option<Order>, latest: NaiveDate) -> Vec<NaiveDate> {
        let (as_read, swapped) = ((self.month, self.day), (self.day, self.month));
        let readings = match (self.is_ambiguous, order) {
            (false, _) | (true, Some(Order::DayFirst)) => vec![as_read],
            (true, Some(Order::MonthFirst)) => vec![swapped],
            (true, None) => vec![as_read, swapped],
        };
        let date = |(month, day)| {
            let years = if self.year < 100 {
                [2000 + self.year, 1900 + self.year]
            } else {
                [self.year; 2]
            };
            let mut dates = years
                .into_iter()
                .filter_map(|year| NaiveDate::from_ymd_opt(year, month, day));
            dates.find(|&date| self.year >= 100 || date <= latest)
        };
        readings.into_iter().filter_map(date).collect()
    }

    /// Whether this can be that date, whatever its century.
    pub fn may_be(&self, date: NaiveDate) -> bool {
        let own = (date.month(), date.day());
        self.year % 100 == date.year() % 100
            && (own == (self.month, self.day)
                || (self.is_ambiguous && own == (self.day, self.month)))
    }
}

/// Every date in a line of text.
pub fn find(text: &str) -> Vec<Printed> {
    placed(text).into_iter().map(|(date, _)| date).collect()
}

/// Eight digits and no other sign, as a date whose dots or spaces the recogniser has lost.
pub(super) fn run_together(text: &str) -> Option<Printed> {
    let digits = text.replace([' ', '.', ',', '-'], "");
    if digits.len() != 8 || !digits.bytes().all(|sign| sign.is_ascii_digit()) {
        return None;
    }
    let parted = |first: usize, second: usize| {
        format!(
            "{}/{}/{}",
            &digits[..first],
            &digits[first..second],
            &digits[second..]
        )
    };
    [parted(2, 4), parted(4, 6)]
        .iter()
        .find_map(|text| find(text).first().copied())
}

/// The same as [`find`], each with its characters.
pub(crate) fn placed(text: &str) -> Vec<(Printed, Range<usize>)> {
    let (tokens, spans): (Vec<Token>, Vec<Range<usize>>) = tokens(&plain(text)).into_iter().unzip();
    let (mut found, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        // In "3. 11.03.1976" the first number is a label.
        let is_outdone = |date: &Printed| {
            date.year < 100
                && starting(&tokens[at + 1..]).is_some_and(|next| {
                    next.year >= 100 && matches!(tokens[at + 3], Token::Number { digits: 4, .. })
                })
        };
        let date = starting(&tokens[at..]).filter(|date| !is_outdone(date));
        found.extend(date.map(|date| (date, spans[at].start..spans[at + 2].end)));
        at += if date.is_some() { 3 } else { 1 };
    }
    found
}

/// One ASCII capital or sign for each character. An O that touches a digit and no letter is a nought, and a
/// nought that completes the name of a month is an O.
fn plain(text: &str) -> String {
    let ascii = |sign| deunicode::deunicode_char(sign).and_then(|text| text.bytes().next());
    let signs: Vec<u8> = text
        .chars()
        .map(|sign| ascii(sign).unwrap_or(b' ').to_ascii_uppercase())
        .collect();
    let read = |(at, &sign): (usize, &u8)| {
        let beside = [at.wrapping_sub(1), at + 1].map(|at| signs.get(at).copied().unwrap_or(b' '));
        let is_nought = sign == b'O'
            && beside.iter().any(u8::is_ascii_digit)
            && !beside.iter().any(u8::is_ascii_alphabetic);
        if is_nought { '0' } else { char::from(sign) }
    };
    let months = MONTHS
        .iter()
        .copied()
        .flatten()
        .filter(|month| month.contains('O'));
    months.fold(
        signs.iter().enumerate().map(read).collect(),
        |text: String, month| text.replace(&month.replace('O', "0"), month),
    )
}

#[derive(Clone, Copy)]
enum Token {
    Number {
        value: u32,
        digits: usize,
        before_a_dot_or_space: bool,
    },
    /// Letters, with the month that any word of them names.
    Words(Option<u32>),
}

fn tokens(text: &str) -> Vec<(Token, Range<usize>)> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(|sign: char| sign.is_ascii_alphanumeric()) {
        rest = &rest[start..];
        let is_number = rest.starts_with(|sign: char| sign.is_ascii_digit());
        let end = rest.find(|sign: char| {
            if is_number {
                !sign.is_ascii_digit()
            } else {
                sign.is_ascii_digit()
            }
        });
        let run;
        (run, rest) = rest.split_at(end.unwrap_or(rest.len()));
        let end = text.len() - rest.len();
        let token = if is_number {
            Token::Number {
                value: run.parse().unwrap_or(u32::MAX),
                digits: run.len(),
                before_a_dot_or_space: rest.starts_with(['.', ',', ' ']),
            }
        } else {
            let month_of = |word: &str| {
                MONTHS
                    .iter()
                    .position(|names| names.iter().any(|name| word.starts_with(name)))
            };
            let mut words = run
                .rsplit(|sign: char| !sign.is_ascii_alphabetic())
                .filter(|word| !word.is_empty())
                .take(3);
            Token::Words(words.find_map(month_of).map(|month| month as u32 + 1))
        };
        tokens.push((token, end - run.len()..end));
    }
    tokens
}

/// The date in the first three tokens.
fn starting(tokens: &[Token]) -> Option<Printed> {
    use Token::{Number, Words};
    match *tokens.first_chunk()? {
        [
            Number {
                value: year,
                digits: 4,
                ..
            },
            Number {
                value: month,
                digits: 1..=2,
                ..
            }
            | Words(Some(month)),
            Number {
                value: day,
                digits: 1..=2,
                ..
            },
        ] => Printed::plain(year as i32, month, day),
        [
            Number {
                value: day,
                digits: 1..=2,
                ..
            },
            Words(Some(month)),
            Number {
                value: year,
                digits: 2 | 4,
                ..
            },
        ]
        | [
            Words(Some(month)),
            Number {
                value: day,
                digits: 1..=2,
                ..
            },
            Number {
                value: year,
                digits: 4,
                ..
            },
        ] => Printed::plain(year as i32, month, day),
        [
            Number {
                value: first,
                digits: 1..=2,
                before_a_dot_or_space,
            },
            Number {
                value: second,
                digits: 1..=2,
                ..
            },
            Number {
                value: year,
                digits: 2 | 4,
                ..
            },
        ] => {
            match (
                Printed::plain(year as i32, second, first),
                Printed::plain(year as i32, first, second),
            ) {
                // No country writes the month first with dots or spaces.
                (Some(date), Some(_)) => Some(Printed {
                    is_ambiguous: first != second && !before_a_dot_or_space,
                    ..date
                }),
                (Some(date), None) => Some(Printed {
                    shows: Some(Order::DayFirst),
                    ..date
                }),
                (None, Some(date)) if !before_a_dot_or_space => Some(Printed {
                    shows: Some(Order::MonthFirst),
                    ..date
                }),
                (None, _) => None,
            }
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    const TODAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();

    fn read(text: &str) -> Vec<String> {
        find(text)
            .iter()
            .flat_map(|date| date.meanings(None, TODAY))
            .map(|date| date.to_string())
            .collect()
    }

    #[test]
    fn every_usual_spelling_of_any_date_reads_back() {
        let mut rng = StdRng::seed_from_u64(8601);
        for _ in 0..300 {
            let date = TODAY - chrono::Days::new(rng.random_range(0..36_000));
            for format in [
                "%Y-%m-%d",
                "%d.%m.%Y.",
                "%d %b %y",
                "%d %B/XYZ %Y",
                "%d%b%Y",
                "Born %B %-d, %Y",
            ] {
                assert_eq!(
                    read(&date.format(format).to_string()),
                    [date.to_string()],
                    "{format}"
                );
            }
        }
    }

    #[test]
    fn an_ambiguous_date_has_two_meanings_until_the_order_is_known() {
        assert_eq!(read("01/02/2024"), ["2024-02-01", "2024-01-02"]);
        assert_eq!(
            find("01/02/2024")[0].meanings(Some(Order::MonthFirst), TODAY)[0].to_string(),
            "2024-01-02"
        );
        assert_eq!(find("25/02/2024")[0].shows, Some(Order::DayFirst));
    }

    #[test]
    fn a_misread_o_or_a_field_number_does_not_spoil_a_date() {
        for text in ["03 0CT 1997", "030CT1997", "O3.1O.1997", "3. 03.10.1997"] {
            assert_eq!(read(text), ["1997-10-03"], "{text}");
        }
    }

    #[test]
    fn a_line_may_hold_two_dates_or_none() {
        assert_eq!(read("17.10.03-09.05.2013"), ["2003-10-17", "2013-05-09"]);
        for text in [
            "123-456-789",
            "31.02.2020",
            "99999999999999 1 1",
            "漢字",
            "",
        ] {
            assert!(read(text).is_empty(), "{text}");
        }
    }
}
