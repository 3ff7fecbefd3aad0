//! Reading the ISO 8601 times of the feed, to the microsecond that is stored.

use std::ops::Range;

use chrono::{DateTime, Datelike, Days, NaiveDateTime, SubsecRound, TimeDelta, Utc};
use chrono_tz::Tz;

use crate::kernel::validate;
use crate::platform::listing::start_of;
use crate::{Error, Result};

pub(super) const TICK: TimeDelta = TimeDelta::microseconds(1);

/// A date and time. One without an offset is in `zone`.
pub fn instant(field: &str, text: &str, zone: Tz) -> Result<DateTime<Utc>> {
    let text = text.trim();
    // The plus sign of an offset arrives as a space from a client that does not encode it.
    let mended = text
        .rsplit_once(' ')
        .map(|(time, offset)| format!("{time}+{offset}"));
    let read = |text: &str| {
        ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
            .into_iter()
            .find_map(|format| {
                let zoned = DateTime::parse_from_str(text, &format!("{format}%#z"));
                zoned.map(|time| time.to_utc()).ok().or_else(|| {
                    let local = NaiveDateTime::parse_from_str(text, format).ok()?;
                    Some(local.and_local_timezone(zone).earliest()?.to_utc())
                })
            })
    };
    DateTime::parse_from_rfc3339(text)
        .map(|time| time.to_utc())
        .ok()
        .or_else(|| read(mended.as_deref().unwrap_or(text)))
        .filter(|time| (0..=10_000).contains(&time.year()))
        .ok_or_else(|| {
            let message = format!("Write `{field}` as a time such as 2026-05-13T10:14:32Z.");
            Error::invalid(field, message)
        })
}

/// The stored times that `text` names: a whole day in `zone`, or one instant. An instant that falls
/// between two microseconds names none, and still divides the earlier from the later.
pub fn span(field: &str, text: &str, zone: Tz) -> Result<Range<DateTime<Utc>>> {
    if let Ok(day) = validate::date(field, text) {
        return Ok(start_of(day, zone)..start_of(day + Days::new(1), zone));
    }
    let time = instant(field, text, zone)?;
    let floor = time.trunc_subsecs(6);
    Ok(if floor == time { floor } else { floor + TICK }..floor + TICK)
}

#[cfg(test)]
mod tests {
    use chrono_tz::America::Jamaica;

    use super::*;

    fn utc(text: &str) -> DateTime<Utc> {
        text.parse().unwrap()
    }

    #[test]
    fn usual_spellings_are_one_instant() {
        for text in [
            "2026-05-13T10:00:00Z",
            "2026-05-13T10:00:00.000Z",
            "2026-05-13T10:00Z",
            "2026-05-13 10:00:00Z",
            "2026-05-13T12:00:00+02:00",
            "2026-05-13T12:00:00 02:00",
            "2026-05-13T12:00:00+0200",
            "2026-05-13T05:00:00",
        ] {
            let read = instant("from", text, Jamaica);
            assert_eq!(read, Ok(utc("2026-05-13T10:00:00Z")), "{text}");
        }
    }

    #[test]
    fn what_is_no_time_names_its_field() {
        for text in [
            "",
            "today",
            "1778666400",
            "2026-02-30",
            "+99999-01-01T00:00Z",
            "é é",
        ] {
            let error = span("before", text, Jamaica).unwrap_err();
            assert_eq!(error.fields()[0].field, "before", "{text}");
        }
    }

    #[test]
    fn a_date_counts_whole_and_nanoseconds_fall_between_events() {
        let day = utc("2026-05-13T05:00:00Z")..utc("2026-05-14T05:00:00Z");
        assert_eq!(span("to", "2026-05-13", Jamaica), Ok(day));
        let next = utc("2026-05-13T10:00:00.000002Z");
        let between = span("to", "2026-05-13T10:00:00.000001500Z", Jamaica);
        assert_eq!(between, Ok(next..next));
    }
}
