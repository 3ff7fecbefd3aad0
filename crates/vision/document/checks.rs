//! The checks that need nothing but the document and the date.

use chrono::NaiveDate;

use super::quality::Quality;
use super::{FieldName, Page, Reading};
use crate::mrz::{Unreadable, Zone};
use crate::{Check, CheckName};

const ADULT: u32 = 18;
const OLDEST: u32 = 120;

pub fn of(reading: &Reading, zone: Option<&Zone>, pages: &[&Page], today: NaiveDate) -> Vec<Check> {
    let mut checks = vec![
        check_expiry(reading.date(FieldName::ExpirationDate), today),
        check_age(reading.date(FieldName::DateOfBirth), today),
    ];
    match zone {
        Some(zone) => checks.push(check_digits(zone)),
        None if reading.is_unreadable => checks.push(Check::judged(
            CheckName::CheckDigits,
            false,
            format!("{Unreadable}. The zone's check digits fail."),
        )),
        None => checks.extend(
            [CheckName::CheckDigits, CheckName::ZoneAgainstPrint]
                .map(|name| Check::skipped(name, "No machine-readable zone was found.")),
        ),
    }
    match pages
        .iter()
        .filter_map(|page| page.quality)
        .reduce(Quality::worst)
    {
        Some(quality) => checks.extend(quality.checks()),
        None => checks.extend(
            [CheckName::Blur, CheckName::Glare, CheckName::Size]
                .map(|name| Check::skipped(name, "No text was found to measure.")),
        ),
    }
    checks
}

fn check_digits(zone: &Zone) -> Check {
    let failing: Vec<&str> = zone
        .digits
        .iter()
        .filter(|digit| !digit.passed)
        .map(|digit| digit.subject.label())
        .collect();
    let evidence = match failing.is_empty() {
        true => format!(
            "All {} check digits of the zone are right.",
            zone.digits.len()
        ),
        false => format!("The check digit is wrong for: {}.", failing.join(", ")),
    };
    Check::judged(CheckName::CheckDigits, failing.is_empty(), evidence)
}

/// A document is good through its last day.
pub fn check_expiry(last_day: Option<NaiveDate>, today: NaiveDate) -> Check {
    let Some(last_day) = last_day else {
        return Check::skipped(CheckName::Expiry, "No expiry date was read.");
    };
    let is_valid = last_day >= today;
    let state = if is_valid {
        "Valid until"
    } else {
        "Expired after"
    };
    Check::judged(
        CheckName::Expiry,
        is_valid,
        format!("{state} {}.", last_day.format("%-d %B %Y")),
    )
}

/// Passes an adult of a believable age.
pub fn check_age(born: Option<NaiveDate>, today: NaiveDate) -> Check {
    let Some(born) = born else {
        return Check::skipped(CheckName::Age, "No date of birth was read.");
    };
    let (passed, evidence) = match today.years_since(born) {
        None => (false, "The date of birth is in the future.".into()),
        Some(age @ ..ADULT) => (
            false,
            format!("The holder is {age}, which is under {ADULT}."),
        ),
        Some(age @ ADULT..=OLDEST) => (true, format!("The holder is {age}.")),
        Some(age) => (false, format!("The holder would be {age}.")),
    };
    Check::judged(CheckName::Age, passed, evidence)
}
