//! Birth dates as lists write them: exact, partial, approximate or a range.

use crate::kernel::tabular::{DateOrder, quoted, read_date};
use crate::people::screening::Birth;

const ROUGHLY: [&str; 7] = [
    "circa",
    "approximately",
    "approx.",
    "about",
    "ca.",
    "c.",
    "~",
];

/// `None` is a word such as "unknown".
pub(super) fn read(text: &str, order: Option<DateOrder>) -> Result<Option<Birth>, String> {
    let (approximate, first, last) = bounds(text);
    let (Some(first), Some(last)) = (read_date(first, order)?, read_date(last, order)?) else {
        return Ok(None);
    };
    if first.first > last.last {
        return Err(format!("The range {} ends before it begins.", quoted(text)));
    }
    Ok(Some(Birth {
        from: first.first,
        to: last.last,
        approximate,
    }))
}

/// Whether the text is approximate, and its first and last date, which may be the same.
pub(super) fn bounds(text: &str) -> (bool, &str, &str) {
    let text = text.trim();
    let rough = ROUGHLY.iter().find_map(|word| {
        let (start, rest) = text.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word).then(|| rest.trim())
    });
    let dates = rough.unwrap_or(text);
    let is_year = |part: &str| part.trim().len() == 4 && part.trim().parse::<u16>().is_ok();
    let years = dates
        .split_once(['-', '–'])
        .filter(|(first, last)| is_year(first) && is_year(last));
    let (first, last) = dates.split_once(" to ").or(years).unwrap_or((dates, dates));
    (rough.is_some(), first, last)
}
