//! Dates as documents print them.

use chrono::{Datelike, NaiveDate};

/// English, French, Spanish and Portuguese beginnings.
const MONTHS: [&[&str]; 12] = [
    &["JAN", "ENE"],
    &["FEB", "FEV"],
    &["MAR"],
    &["APR", "AVR", "ABR"],
    &["MAY", "MAI"],
    &["JUN", "JUIN"],
    &["JUL", "JUIL"],
    &["AUG", "AOU", "AGO"],
    &["SEP", "SET"],
    &["OCT", "OUT", "OKT"],
    &["NOV"],
    &["DEC", "DIC", "DEZ"],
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
    let text = deunicode::deunicode(text).to_ascii_uppercase();
    let tokens = tokens(&text);
    let (mut found, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let date = starting(&tokens[at..]);
        at += date.map_or(1, |(_, used)| used);
        found.extend(date.map(|(date, _)| date));
    }
    found
}

#[derive(Clone, Copy)]
enum Token {
    Number {
        value: u32,
        digits: usize,
        before_a_dot: bool,
    },
    /// Letters, with the month that any word of them names.
    Words(Option<u32>),
}

fn tokens(text: &str) -> Vec<Token> {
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
        tokens.push(if is_number {
            Token::Number {
                value: run.parse().unwrap_or(u32::MAX),
                digits: run.len(),
                before_a_dot: rest.starts_with('.'),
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
        });
    }
    tokens
}

/// The date at the start, and how many tokens it takes.
fn starting(tokens: &[Token]) -> Option<(Printed, usize)> {
    use Token::{Number, Words};
    let date = match *tokens.first_chunk()? {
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
                before_a_dot,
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
                // No country writes the month first with dots.
                (Some(date), Some(_)) => Some(Printed {
                    is_ambiguous: first != second && !before_a_dot,
                    ..date
                }),
                (Some(date), None) => Some(Printed {
                    shows: Some(Order::DayFirst),
                    ..date
                }),
                (None, Some(date)) => Some(Printed {
                    shows: Some(Order::MonthFirst),
                    ..date
                }),
                (None, None) => None,
            }
        }
        _ => None,
    };
    date.map(|date| (date, 3))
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
