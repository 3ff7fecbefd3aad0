//! A date of birth of which the issuer knew only a part.

use chrono::Month;

use crate::document::Field;

/// How issuers write a day or a month that they do not know.
const UNKNOWN: [&str; 4] = ["<<", "XX", "00", "99"];

pub struct PartialBirth {
    year: Option<i32>,
    month: Option<Month>,
}

impl PartialBirth {
    /// `None` unless the month or the day is written as unknown.
    pub fn of(year: Option<i32>, month: &str, day: &str) -> Option<Self> {
        (UNKNOWN.contains(&month) || UNKNOWN.contains(&day)).then(|| Self {
            year,
            month: month
                .parse::<u8>()
                .ok()
                .and_then(|month| month.try_into().ok()),
        })
    }

    /// No day is invented: the field has no value, and its remark and its offer say what is known.
    pub fn describe(&self, field: Field) -> Field {
        let (doubt, known) = match (self.year, self.month) {
            (Some(year), Some(month)) => (
                format!(
                    "The document gives only the month of birth: {} {year}.",
                    month.name()
                ),
                Some(format!("{year}-{:02}", month.number_from_month())),
            ),
            (Some(year), None) => (
                format!("The document gives only the year of birth: {year}."),
                Some(year.to_string()),
            ),
            (None, _) => (
                "The document gives the date of birth as unknown.".into(),
                None,
            ),
        };
        Field {
            value: None,
            doubt: Some(doubt),
            offers: known.into_iter().collect(),
            ..field
        }
    }
}
