//! Dates, lists and the names of countries, in the current language.

use chrono::{DateTime, Datelike, NaiveDate, Utc};
use chrono_tz::Tz;

use super::Language;
use crate::say;

/// "4 Mar 2026".
pub fn short_date(day: NaiveDate) -> String {
    say!(
        "date-short",
        day = day.day(),
        month = day.month(),
        year = day.year()
    )
}

/// "4 March 2026".
pub fn long_date(day: NaiveDate) -> String {
    say!(
        "date-long",
        day = day.day(),
        month = day.month(),
        year = day.year()
    )
}

/// "4 March at 09:30 EST".
pub fn day_and_time(at: DateTime<Utc>, zone: Tz) -> String {
    let at = at.with_timezone(&zone);
    let time = at.format("%H:%M %Z").to_string();
    say!(
        "day-and-time",
        day = at.day(),
        month = at.month(),
        time = time
    )
}

/// "red, green or blue".
pub fn any_of(items: impl IntoIterator<Item = String>) -> String {
    listed(items, |first, last| {
        say!("list-or", first = first, last = last)
    })
}

/// "red, green and blue".
pub fn all_of(items: impl IntoIterator<Item = String>) -> String {
    listed(items, |first, last| {
        say!("list-and", first = first, last = last)
    })
}

fn listed(items: impl IntoIterator<Item = String>, join: fn(String, String) -> String) -> String {
    let mut items = Vec::from_iter(items);
    let last = items.pop().unwrap_or_default();
    let comma = |first: String, next: String| say!("list-comma", first = first, next = next);
    match items.into_iter().reduce(comma) {
        Some(first) => join(first, last),
        None => last,
    }
}

/// Of a two-letter code.
pub fn country_name(code: &str) -> String {
    Language::current().message(&format!("country-{code}"), &[])
}
