//! Dates on documents, in CSV files, in the event feed and in list filters. Each reads every input.

use chrono::{Datelike, NaiveDate, TimeDelta};
use chrono_tz::{America::Havana, Pacific::Apia, Tz};
use countersign::kernel::tabular::{DateOrder, DateSurvey, read_date};
use countersign::people::events::time::{instant, span};
use countersign::platform::listing::Period;
use countersign::vision::document::dates::find;

pub fn check(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    printed(&text);
    tabular(&text);
    // Havana's clocks skip midnight, and Apia's skipped a whole day.
    for zone in [Havana, Apia] {
        event(&text, zone);
        filter(&text, zone);
    }
}

fn printed(text: &str) {
    let today = NaiveDate::from_ymd_opt(2026, 12, 1).unwrap();
    for found in find(text) {
        for date in found.meanings(None, today) {
            assert!(found.may_be(date));
            assert!(found.year >= 100 || date <= today);
            assert_eq!(find(&date.to_string())[0].meanings(None, today), [date]);
        }
    }
}

fn tabular(text: &str) {
    let read = |order| read_date(text, order).ok().flatten();
    let ordered = [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| read(Some(order)));
    for period in ordered.into_iter().flatten() {
        assert!((1800..2200).contains(&period.first.year()));
        assert!(period.first <= period.last && period.first.year() == period.last.year());
        let again = read_date(&period.last.to_string(), None).unwrap().unwrap();
        assert_eq!(again.day(), Some(period.last));
        // Without an order, a date that has two meanings is never guessed.
        assert!(read(None).is_none_or(|unordered| unordered == period));
    }
    let mut survey = DateSurvey::default();
    survey.see(text);
    assert_eq!(read(survey.order()), read(None));
}

fn event(text: &str, zone: Tz) {
    match span("from", text, zone) {
        Ok(span) => {
            assert!(span.start <= span.end);
            assert!(span.end - span.start <= TimeDelta::hours(48));
        }
        Err(error) => assert_eq!(error.fields()[0].field, "from"),
    }
    if let Ok(time) = instant("from", text, zone) {
        assert!((0..=10_000).contains(&time.year()));
        let again = instant("from", &time.to_rfc3339(), zone).unwrap();
        assert_eq!(again.timestamp_micros(), time.timestamp_micros());
    }
}

fn filter(text: &str, zone: Tz) {
    let (from, to) = text.split_once('\n').unwrap_or((text, text));
    match Period::parse(zone, ("from", Some(from)), ("to", Some(to))) {
        Ok(Period { start, end }) => {
            assert_eq!(start.is_none(), from.trim().is_empty());
            assert_eq!(end.is_none(), to.trim().is_empty());
            assert!(start.zip(end).is_none_or(|(start, end)| start < end));
        }
        Err(error) => assert!(["from", "to"].contains(&error.fields()[0].field.as_str())),
    }
}
