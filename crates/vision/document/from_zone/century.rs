//! An MRZ's years have two digits. The print gives the century where it can, and custom where it cannot.

use chrono::{Datelike, Months, NaiveDate};

use crate::document::dates;
use crate::mrz::{Layout, Zone};

/// Few documents are valid for longer.
const LONGEST_VALIDITY: Months = Months::new(12 * 50);
/// What issuers write for a document that never expires.
const NEVER: [&str; 2] = ["991231", "990101"];

pub struct Expiry {
    pub date: NaiveDate,
    /// The same day a century earlier, where nothing rules that out.
    pub or_earlier: Option<NaiveDate>,
}

pub fn expiry(zone: &Zone, print: &[&str], today: NaiveDate) -> Option<Expiry> {
    let sure = |date| Expiry {
        date,
        or_earlier: None,
    };
    let (later, earlier) = (
        in_century(&zone.expiry, 2000)?,
        in_century(&zone.expiry, 1900),
    );
    let Some(earlier) = earlier.filter(|_| !is_printed(later, print)) else {
        return Some(sure(later));
    };
    // A card for life may end on the hundredth birthday, and then the earlier date is the birth.
    if is_printed(earlier, print) && zone.expiry != zone.birth {
        return Some(sure(earlier));
    }
    // Cards of three lines were rare before 2000.
    let may_be_lifelong = zone.layout == Layout::Td1 || NEVER.contains(&zone.expiry.as_str());
    Some(match later <= today + LONGEST_VALIDITY {
        true => sure(later),
        false if may_be_lifelong => Expiry {
            date: later,
            or_earlier: Some(earlier),
        },
        false => sure(earlier),
    })
}

/// The holder was born by `latest`, and is taken to be under 100 unless the print says otherwise.
pub fn birth(zone: &Zone, print: &[&str], latest: NaiveDate) -> Option<NaiveDate> {
    let mut dates = [2000, 1900, 1800]
        .into_iter()
        .filter_map(|century| in_century(&zone.birth, century))
        .filter(|&date| date <= latest);
    let younger = dates.next()?;
    let older = dates.next().filter(|&date| is_printed(date, print));
    Some(older.unwrap_or(younger))
}

/// The last year with these two digits, up to that of `latest`.
pub fn year(digits: i32, latest: NaiveDate) -> i32 {
    latest.year() - (latest.year() - digits).rem_euclid(100)
}

fn in_century(yymmdd: &str, century: i32) -> Option<NaiveDate> {
    let part = |at: usize| yymmdd.get(at..at + 2)?.parse::<u32>().ok();
    NaiveDate::from_ymd_opt(century + part(0)? as i32, part(2)?, part(4)?)
}

/// With all four digits of its year.
fn is_printed(date: NaiveDate, print: &[&str]) -> bool {
    let mut printed = print.iter().flat_map(|line| dates::find(line));
    printed.any(|printed| printed.year == date.year() && printed.may_be(date))
}
