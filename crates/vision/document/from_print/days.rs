//! The dates of birth, issue and expiry. They come in that order in time, which checks them, and tells them apart
//! where their labels could not be read.

use chrono::{Months, NaiveDate};

use super::form::date_of;
use super::{BY_ITS_PLACE, Reader, doubted, fill};
use crate::document::FieldName::{self, *};
use crate::document::reading::Fields;
use crate::document::vocabulary::Caption;
use crate::document::{Field, dates};
use crate::text::Line;

const IN_ORDER: [FieldName; 4] = [DateOfBirth, FirstIssueDate, IssueDate, ExpirationDate];
/// Few documents are valid for longer, and few holders are younger.
const LONGEST_VALIDITY: Months = Months::new(12 * 15 + 1);

impl Reader<'_> {
    pub fn dates(&self, fields: &mut Fields) {
        let mut taken: Vec<&Line> = Vec::new();
        for name in IN_ORDER {
            let is_free = |line: &&Line| !taken.iter().any(|other| std::ptr::eq(*other, *line));
            let mut values = self
                .form
                .values_of(Caption::Field(name))
                .into_iter()
                .filter(is_free);
            let found = values.find_map(|line| Some((line, self.date_in(line, name)?)));
            taken.extend(found.as_ref().map(|(line, _)| *line));
            fill(fields, name, found.map(|(_, field)| field));
        }
        if self.goes_by_place {
            let free = self
                .form
                .values()
                .filter(|line| !taken.iter().any(|other| std::ptr::eq(*other, *line)));
            self.dates_by_order(free, fields);
        }
        self.check_order(fields);
    }

    fn meanings(&self, line: &Line, latest: NaiveDate) -> Vec<NaiveDate> {
        date_of(line).map_or(Vec::new(), |date| date.meanings(self.order, latest))
    }

    fn date_in(&self, line: &Line, name: FieldName) -> Option<Field> {
        let latest = match name {
            ExpirationDate => self.today + Months::new(12 * 50),
            _ => self.today,
        };
        let meanings = self.meanings(line, latest);
        let field = self.field(line, meanings.first()?.to_string());
        Some(match meanings.len() {
            1 => field,
            _ => Field {
                value: None,
                doubt: Some(
                    "The document does not show whether the day or the month comes first.".into(),
                ),
                offers: meanings.iter().map(NaiveDate::to_string).collect(),
                ..field
            },
        })
    }

    /// Gives the earliest of the `free` dates to the birth, the latest to the expiry, and one between to the issue.
    fn dates_by_order<'a>(&self, free: impl Iterator<Item = &'a Line>, fields: &mut Fields) {
        let dated = |line: &'a Line| {
            Some((
                *self.meanings(line, self.today + LONGEST_VALIDITY).first()?,
                line,
            ))
        };
        let mut free: Vec<(NaiveDate, &Line)> = free.filter_map(dated).collect();
        let known: Vec<NaiveDate> = IN_ORDER
            .iter()
            .filter_map(|name| day_of(fields.get(name)?))
            .collect();
        // Many cards repeat a date in a hologram.
        free.retain(|(day, _)| !known.contains(day));
        free.sort_by_key(|(day, line)| (*day, line.weakest() < super::SURE));
        free.dedup_by_key(|(day, _)| *day);
        let mut all: Vec<NaiveDate> = free.iter().map(|(day, _)| *day).chain(known).collect();
        all.sort();
        let (Some(&earliest), Some(&latest)) = (all.first(), all.last()) else {
            return;
        };
        let is_a_life = |until: NaiveDate| earliest + LONGEST_VALIDITY < until;
        for &(day, line) in &free {
            let (name, is_certain) = match day {
                _ if day > self.today && day == latest => (ExpirationDate, true),
                _ if day == earliest && all.len() == 1 && is_a_life(self.today) => {
                    (DateOfBirth, false)
                }
                _ if day == earliest && (is_a_life(latest) || all.len() > 2) => {
                    (DateOfBirth, is_a_life(latest))
                }
                // With no later date, it is as likely the issue of a card that never expires.
                _ if day == latest && all.len() > 1 => (ExpirationDate, all.len() == 3),
                _ if day < latest && all.len() <= 3 => (IssueDate, all.len() == 3),
                _ => continue,
            };
            // Eight digits with no label may as well be a number.
            let is_certain = is_certain && !dates::find(&line.text).is_empty();
            let field = self.date_in(line, name);
            fill(
                fields,
                name,
                field.map(|field| {
                    if is_certain {
                        field
                    } else {
                        doubted(field, BY_ITS_PLACE)
                    }
                }),
            );
        }
    }

    /// A date that breaks the order was misread, or taken from another label.
    fn check_order(&self, fields: &mut Fields) {
        let days: Vec<(FieldName, NaiveDate)> = IN_ORDER
            .iter()
            .filter_map(|&name| Some((name, day_of(fields.get(&name)?)?)))
            .collect();
        let disordered = days
            .windows(2)
            .filter(|pair| pair[0].1 > pair[1].1)
            .flatten();
        let too_late = days
            .iter()
            .filter(|(name, day)| *name != ExpirationDate && *day > self.today);
        for (name, _) in disordered.chain(too_late) {
            let field = fields.remove(name);
            fill(
                fields,
                *name,
                field.map(|field| {
                    doubted(
                        field,
                        "The document's dates are not in the order of birth, issue and expiry.",
                    )
                }),
            );
        }
    }
}

fn day_of(field: &Field) -> Option<NaiveDate> {
    field.value.as_ref().or(field.offers.first())?.parse().ok()
}
