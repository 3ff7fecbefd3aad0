//! Dates as people write them. What could be two dates is never guessed.

use chrono::{Datelike, Months, NaiveDate};

use super::quoted;

words! {
    /// How to read a date such as 01/02/1990.
    DateOrder {
        DayFirst = "day-first", "Day first (31/12/1990)";
        MonthFirst = "month-first", "Month first (12/31/1990)";
    }
}

/// The days that a written date covers: one, or a whole month or year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    pub first: NaiveDate,
    pub last: NaiveDate,
}

impl Period {
    pub fn day(self) -> Option<NaiveDate> {
        (self.first == self.last).then_some(self.first)
    }
}

/// Learns a column's order from its values that can be read one way only.
#[derive(Default)]
pub struct DateSurvey {
    day_first: bool,
    month_first: bool,
}

impl DateSurvey {
    pub fn see(&mut self, text: &str) {
        if let Ok(Spelling::YearLast(day_first, month_first)) = spelling(text) {
            self.day_first |= day_first.is_some() && month_first.is_none();
            self.month_first |= month_first.is_some() && day_first.is_none();
        }
    }

    /// `None` when no value shows the order, or values show both.
    pub fn order(&self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (true, false) => Some(DateOrder::DayFirst),
            (false, true) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }
}

/// Gives `None` for a word such as "unknown". An error names the value and says how to correct it.
pub fn read_date(text: &str, order: Option<DateOrder>) -> Result<Option<Period>, String> {
    const NO_DATE: [&str; 9] = [
        "",
        "unknown",
        "none",
        "null",
        "na",
        "n/a",
        "nan",
        "?",
        "0000-00-00",
    ];
    if NO_DATE.iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Ok(None);
    }
    let refusal = |cause: &str| format!("The date {} {cause}", quoted(text));
    let (day_first, month_first) = match spelling(text).map_err(refusal)? {
        Spelling::Plain(period) => return Ok(Some(period)),
        Spelling::YearLast(day_first, month_first) => (day_first, month_first),
    };
    let period = match (order, day_first, month_first) {
        (_, None, None) => Err(refusal(NO_SUCH_DAY)),
        (Some(DateOrder::DayFirst), Some(period), _)
        | (Some(DateOrder::MonthFirst), _, Some(period))
        | (None, Some(period), None)
        | (None, None, Some(period)) => Ok(period),
        (Some(order), ..) => Err(refusal(&format!(
            "does not fit the date order {order}. Write it as YYYY-MM-DD."
        ))),
        (None, Some(one), Some(other)) if one == other => Ok(one),
        (None, Some(one), Some(other)) => Err(refusal(&format!(
            "could be {} or {}, and the column's other dates do not settle it. Choose the date order (--date-order day-first or month-first), or write dates as YYYY-MM-DD.",
            one.first.format("%-d %B"),
            other.first.format("%-d %B"),
        ))),
    };
    period.map(Some)
}

const NO_SUCH_DAY: &str = "is not in the calendar. Write a real date as YYYY-MM-DD.";
const UNREADABLE: &str = "cannot be read. Write it as YYYY-MM-DD.";
const SHORT_YEAR: &str = "does not say its century. Write the year with four digits.";
const SERIAL: &str =
    "looks like a spreadsheet's day number. Format the column as YYYY-MM-DD and save it again.";

#[rustfmt::skip]
const MONTHS: [&str; 12] = [
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
];
#[rustfmt::skip]
const FILLERS: [&str; 13] = [
    "st", "nd", "rd", "th", "of", "the",
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
];

enum Spelling {
    Plain(Period),
    /// Two numbers and a year: what they mean with the day first, and with the month first.
    YearLast(Option<Period>, Option<Period>),
}

#[derive(Clone, Copy)]
enum Part {
    /// One or two digits.
    Small(u32),
    Year(u32),
    Month(u32),
}

fn spelling(text: &str) -> Result<Spelling, &'static str> {
    use Part::*;
    let period = match parts(without_time(text))?[..] {
        [Small(one), Small(other), Year(year)] => {
            return Ok(Spelling::YearLast(
                day(year, other, one),
                day(year, one, other),
            ));
        }
        [Year(year), Small(month) | Month(month), Small(number)]
        | [Small(number), Month(month), Year(year)]
        | [Month(month), Small(number), Year(year)] => day(year, month, number),
        [Year(year), Small(month) | Month(month)] | [Small(month) | Month(month), Year(year)] => {
            months(year, month, 1)
        }
        [Year(year)] => months(year, 1, 12),
        [Small(_) | Month(_), Small(_) | Month(_), Small(_)] => return Err(SHORT_YEAR),
        _ => return Err(UNREADABLE),
    };
    period.map(Spelling::Plain).ok_or(NO_SUCH_DAY)
}

/// Exports add a time of day, as in `1990-01-02T00:00:00Z` and `1/2/1990 12:00 AM`.
fn without_time(text: &str) -> &str {
    text.split_once(':').map_or(text, |(before, _)| {
        let date = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
        date.strip_suffix([' ', 'T']).unwrap_or(text)
    })
}

fn parts(text: &str) -> Result<Vec<Part>, &'static str> {
    let text = text.replace(['年', '月', '日'], "-");
    let text = deunicode::deunicode(&text).to_ascii_lowercase();
    let kind = |byte: &u8| (byte.is_ascii_digit(), byte.is_ascii_alphabetic());
    let mut parts = Vec::new();
    for run in text.as_bytes().chunk_by(|a, b| kind(a) == kind(b)) {
        let word = String::from_utf8_lossy(run);
        let is_short_for =
            |whole: &&str| *whole == word || (run.len() > 2 && whole.starts_with(&*word));
        if run.iter().all(u8::is_ascii_digit) {
            let number: u32 = word.parse().map_err(|_| UNREADABLE)?;
            match run.len() {
                1 | 2 => parts.push(Part::Small(number)),
                4 => parts.push(Part::Year(number)),
                5 => return Err(SERIAL),
                8 => parts.extend([
                    Part::Year(number / 10_000),
                    Part::Small(number / 100 % 100),
                    Part::Small(number % 100),
                ]),
                _ => return Err(UNREADABLE),
            }
        } else if let Some((_, month)) = MONTHS.iter().zip(1..).find(|(name, _)| is_short_for(name))
        {
            parts.push(Part::Month(month));
        } else if run.iter().all(u8::is_ascii_alphabetic) && !FILLERS.iter().any(is_short_for) {
            return Err(UNREADABLE);
        }
    }
    Ok(parts)
}

fn day(year: u32, month: u32, day: u32) -> Option<Period> {
    let first = NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?;
    let period = Period { first, last: first };
    (1800..2200).contains(&first.year()).then_some(period)
}

fn months(year: u32, month: u32, count: u32) -> Option<Period> {
    let first = day(year, month, 1)?.first;
    let last = first.checked_add_months(Months::new(count))?.pred_opt()?;
    Some(Period { first, last })
}

#[cfg(test)]
mod tests {
    use chrono::Days;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn every_spelling_of_a_day_reads_back() {
        let mut rng = StdRng::seed_from_u64(9);
        #[rustfmt::skip]
        let spellings = [
            ("%F", None), ("%Y/%-m/%-d", None), ("%Y%m%d", None), ("%FT00:00:00Z", None), ("'%F 0:00", None),
            ("%d %b %Y", None), ("%d-%b-%Y", None), ("%B %-d, %Y", None), ("%A, %-dth of %B %Y", None),
            ("%d%b%Y", None), ("%Y年%-m月%-d日", None),
            ("%d.%m.%Y", Some(DateOrder::DayFirst)), ("%-m/%-d/%Y 12:00 AM", Some(DateOrder::MonthFirst)),
        ];
        for _ in 0..200 {
            let day = NaiveDate::from_ymd_opt(1920, 1, 1).unwrap()
                + Days::new(rng.random_range(0..36_000));
            for (format, order) in spellings {
                let text = day.format(format).to_string();
                assert_eq!(
                    read_date(&text, order).unwrap().unwrap().day(),
                    Some(day),
                    "{text}"
                );
            }
        }
    }

    #[test]
    fn a_doubtful_date_is_settled_by_its_column_or_refused() {
        let order = |column: &[&str]| {
            let mut survey = DateSurvey::default();
            column.iter().for_each(|text| survey.see(text));
            survey.order()
        };
        assert_eq!(
            order(&["01/02/1990", "13/02/1990"]),
            Some(DateOrder::DayFirst)
        );
        assert_eq!(
            order(&["01/02/1990", "2/13/1990"]),
            Some(DateOrder::MonthFirst)
        );
        assert_eq!(order(&["01/02/1990", "1990-02-13", "31/31/1990"]), None);
        assert_eq!(order(&["13/02/1990", "02/13/1990"]), None);

        for (text, order, cause) in [
            ("01/02/1990", None, "1 February or 2 January"),
            ("13/02/1990", Some(DateOrder::MonthFirst), "does not fit"),
            ("1990-02-30", None, "not in the calendar"),
            ("3-Feb-90", None, "century"),
            ("32874", None, "day number"),
            ("soon", None, "cannot be read"),
        ] {
            let said = read_date(text, order).unwrap_err();
            assert!(said.contains(text) && said.contains(cause), "{said}");
        }
        assert!(read_date("02/02/1990", None).unwrap().is_some());
        assert_eq!(read_date("Unknown", None), Ok(None));
        let month = read_date("Feb 1980", None).unwrap().unwrap();
        assert_eq!(
            (month.day(), month.last.to_string()),
            (None, "1980-02-29".into())
        );
    }
}
