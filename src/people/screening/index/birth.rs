//! What a birth date adds to a name that resembles a listed one, or takes from it.

use chrono::{Datelike, NaiveDate};

use crate::people::screening::{Birth, BirthEvidence};

/// How far "circa" reaches on either side.
const APPROXIMATE_DAYS: i64 = 3 * 366;

/// Of several listed dates, the one that fits best counts.
pub fn evidence(born: Option<NaiveDate>, listed: &[Birth]) -> BirthEvidence {
    let Some(born) = born.filter(|_| !listed.is_empty()) else {
        return BirthEvidence::Unknown;
    };
    if listed.iter().any(|birth| exact_day(birth) == Some(born)) {
        BirthEvidence::Same
    } else if listed.iter().any(|birth| fits(born, birth)) {
        BirthEvidence::Close
    } else {
        BirthEvidence::Different
    }
}

/// The points for the score, and the sentence that accounts for them.
pub fn effect(evidence: BirthEvidence) -> (f64, &'static str) {
    match evidence {
        BirthEvidence::Same => (10.0, "The birth date is the listed one."),
        BirthEvidence::Close => (
            4.0,
            "The birth date is in the listed period, or near a listed date.",
        ),
        BirthEvidence::Unknown => (0.0, "There are no two birth dates to compare."),
        BirthEvidence::Different => (
            -10.0,
            "The birth date differs from what is listed, which weakens the match.",
        ),
    }
}

pub fn exact_day(birth: &Birth) -> Option<NaiveDate> {
    (birth.from == birth.to && !birth.approximate).then_some(birth.from)
}

fn fits(born: NaiveDate, birth: &Birth) -> bool {
    let Some(day) = exact_day(birth) else {
        let outside = (birth.from - born).max(born - birth.to).num_days();
        return outside <= 0 || (birth.approximate && outside <= APPROXIMATE_DAYS);
    };
    let (same_month, same_day) = (born.month() == day.month(), born.day() == day.day());
    if born.year() != day.year() {
        return same_month && same_day && born.year().abs_diff(day.year()) == 1;
    }
    let swapped = born.month() == day.day() && born.day() == day.month();
    // Registries write 1 January when they know only the year.
    same_month || same_day || swapped || day.ordinal() == 1 || born.ordinal() == 1
}
