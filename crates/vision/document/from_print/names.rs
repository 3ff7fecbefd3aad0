//! The holder's surname and given names.

use super::form::start_from;
use super::name_line::{Name, as_name};
use super::{BY_ITS_PLACE, Reader, doubted, fill};
use crate::document::FieldName::*;
use crate::document::heading::is_a_heading;
use crate::document::reading::{Fields, insert_given_names};
use crate::document::vocabulary::Caption;
use crate::document::{Field, dates};
use crate::text::Line;

const NO_ORDER: &str = "The document does not say which part is the surname.";
const MAY_GO_ON: &str = "The name may go on in the next line.";

impl<'a> Reader<'a> {
    pub fn names(&self, fields: &mut Fields) {
        if fields.contains_key(&LastName) {
            return;
        }
        let mut surname = self.labelled_name(Caption::Field(LastName));
        let mut given = self.labelled_name(Caption::GivenNames);
        let is_shared = surname
            .as_ref()
            .zip(given.as_ref())
            .is_some_and(|(one, other)| std::ptr::eq(one.line, other.line));
        let in_order = self
            .labelled_name(Caption::SurnameThenGivenNames)
            .or(surname.clone().filter(|name| {
                is_shared || (given.is_none() && name.line.text.trim_end_matches(',').contains(','))
            }));
        if let Some(whole) = in_order {
            (surname, given) = self.split(whole, true);
        } else if let Some(whole) = self.labelled_name(Caption::FullName) {
            let is_taken = |part: &Option<Name>| {
                part.as_ref()
                    .is_some_and(|part| std::ptr::eq(part.line, whole.line))
            };
            match (&surname, &given) {
                (None, None) => (surname, given) = self.split(whole, false),
                // Beside a label for one part, "Name" is the other.
                (None, _) if !is_taken(&given) => surname = Some(whole),
                (_, None) if !is_taken(&surname) => given = Some(whole),
                _ => {}
            }
        }
        if self.goes_by_place {
            (surname, given) = self.by_place(surname, given);
        }
        if let (None, Some(first)) = (&surname, &given)
            && !self.form.has_label(Caption::Field(LastName))
        {
            (surname, given) = self.stacked(first.clone());
        }
        let (surname_line, given_line) = (
            surname.as_ref().map(|name| name.line),
            given.as_ref().map(|name| name.line),
        );
        let second = self.labelled_name(Caption::SecondSurname);
        let surname = surname.map(|name| self.continued(name, given_line));
        fill(
            fields,
            LastName,
            surname.map(|first| {
                second
                    .into_iter()
                    .fold(first, |first, second| joined(first, second.field))
            }),
        );
        let is_its_own = |name: &Name| {
            [surname_line, given_line]
                .into_iter()
                .flatten()
                .all(|line| !std::ptr::eq(line, name.line))
        };
        fill(
            fields,
            MiddleName,
            self.labelled_name(Caption::Field(MiddleName))
                .filter(is_its_own)
                .map(|name| name.field),
        );
        if let Some(given) = given {
            insert_given_names(fields, self.continued(given, surname_line));
        }
    }

    /// Honorifics may have a line of their own, and so may the name in another script.
    fn labelled_name(&self, caption: Caption) -> Option<Name<'a>> {
        let line = *self.form.values_of(caption).first()?;
        let next = || self.name_in(self.form.following(line)?);
        match self.name_in(line) {
            Some(name) if self.may_be_another_script(&name.field) => next()
                .filter(|next| !self.may_be_another_script(&next.field))
                .or(Some(name)),
            Some(name) => Some(name),
            None => next(),
        }
    }

    /// One label for both parts. They are parted by a comma or a new line, or else only guessed.
    fn split(
        &self,
        whole: Name<'a>,
        is_surname_first: bool,
    ) -> (Option<Name<'a>>, Option<Name<'a>>) {
        let part = |text: &str, doubt: Option<&str>| {
            let field = Field {
                value: Some(as_name(text)?),
                ..whole.field.clone()
            };
            Some(Name {
                line: whole.line,
                field: doubt.into_iter().fold(field, doubted),
            })
        };
        if let Some((surname, given)) = whole.line.text.split_once(',') {
            return (part(surname, None), part(given, None));
        }
        if let Some(given) = self
            .form
            .following(whole.line)
            .and_then(|next| self.name_in(next))
        {
            return (Some(whole), Some(given));
        }
        let text = whole.field.value.clone().unwrap_or_default();
        let parts = match is_surname_first {
            true => text.split_once(' '),
            false => text
                .rsplit_once(' ')
                .map(|(given, surname)| (surname, given)),
        };
        match parts {
            Some((surname, given)) => (part(surname, Some(NO_ORDER)), part(given, Some(NO_ORDER))),
            None => (Some(whole), None),
        }
    }

    /// In many languages the word for a given name also stands over the whole name, whose last line is the given names.
    fn stacked(&self, first: Name<'a>) -> (Option<Name<'a>>, Option<Name<'a>>) {
        let next = |name: &Name<'a>| self.name_in(self.form.following(name.line)?);
        let mut names: Vec<Name> = std::iter::successors(Some(first.clone()), next)
            .take(3)
            .collect();
        match (names.pop(), names.is_empty()) {
            (Some(given), false) => (Some(first.doubted(NO_ORDER)), Some(given.doubted(NO_ORDER))),
            (given, _) => (None, given),
        }
    }

    /// Nearly every ID prints the surname above the given names, flush with them, and both above the date of birth.
    fn by_place(
        &self,
        surname: Option<Name<'a>>,
        given: Option<Name<'a>>,
    ) -> (Option<Name<'a>>, Option<Name<'a>>) {
        let height = self.form.value_height;
        let first_date = self
            .form
            .values()
            .find(|value| !dates::find(&value.text).is_empty());
        let is_free = |line: &&Line| {
            let is_high =
                first_date.is_none_or(|date| self.depth(line) < self.depth(date) - 0.5 * height);
            let is_in_the_header = self.sheet.page.has_edges
                && line.strip.centre.y < 0.14 * self.sheet.page.size.1 as f32;
            let is_on_the_face = self
                .sheet
                .page
                .face
                .is_some_and(|face| face.holds(line.strip.centre));
            let is_of_another = self.form.captions_of(line).iter().any(|caption| {
                !matches!(
                    caption,
                    Caption::FullName | Caption::GivenNames | Caption::Field(LastName)
                )
            });
            is_high
                && !is_in_the_header
                && !is_on_the_face
                && !is_of_another
                && (0.75..1.45).contains(&(line.strip.height / height))
                && !is_a_heading(self.vocabulary, line)
        };
        let mut names: Vec<Name> = self
            .form
            .values()
            .filter(is_free)
            .filter_map(|line| self.name_in(line))
            .collect();
        names.retain(|name| name.line.confidence() > 0.85);
        let is_above = |upper: &Name, lower: &Name| {
            let start = start_from(&upper.line.strip, &lower.line.strip);
            // A title that was left out shifts nothing, but a field's number may.
            start.x.abs() < 1.5 * height && (0.5..4.0).contains(&(start.y / height))
        };
        let placed = |name: &Name<'a>| name.doubted(BY_ITS_PLACE);
        // A label whose value could not be read must not be given another's.
        let lacks = |caption| !self.form.has_label(caption) || self.form.is_numbered;
        match (surname, given) {
            (Some(surname), None) if lacks(Caption::GivenNames) => {
                let given = names.iter().find(|name| is_above(&surname, name));
                (Some(surname), given.map(placed))
            }
            (None, Some(given)) if lacks(Caption::Field(LastName)) => {
                let surname = names.iter().rfind(|name| is_above(name, &given));
                (surname.map(placed), Some(given))
            }
            (None, None) => {
                let mut pairs = names.iter().filter_map(|upper| {
                    Some((upper, names.iter().find(|lower| is_above(upper, lower))?))
                });
                let is_whole = |name: &&Name| {
                    name.field
                        .value
                        .as_ref()
                        .is_some_and(|text| text.contains(' '))
                };
                match (pairs.next(), names.iter().find(is_whole)) {
                    (Some((surname, given)), _) => (Some(placed(surname)), Some(placed(given))),
                    (None, Some(whole)) => {
                        let (surname, given) = self.split(whole.clone(), false);
                        (surname.as_ref().map(placed), given.as_ref().map(placed))
                    }
                    (None, None) => (None, None),
                }
            }
            found => found,
        }
    }

    /// With the line that follows it, if that is a name which no label claims. `other` is the line of the name's other part.
    fn continued(&self, name: Name<'a>, other: Option<&Line>) -> Field {
        let is_free = |next: &&Line| {
            !other.is_some_and(|other| std::ptr::eq(other, *next))
                && self.form.captions_of(next).is_empty()
        };
        let Some(next) = self
            .form
            .following(name.line)
            .filter(is_free)
            .and_then(|next| self.name_in(next))
        else {
            return name.field;
        };
        let is_close =
            start_from(&name.line.strip, &next.line.strip).y < 1.15 * name.line.strip.height;
        let is_enclosed = other.is_some_and(|other| self.depth(other) > self.depth(next.line));
        if !is_close
            || self.may_be_another_script(&next.field) != self.may_be_another_script(&name.field)
        {
            return name.field;
        }
        match is_enclosed {
            true => joined(name.field, next.field),
            false => doubted(name.field, MAY_GO_ON),
        }
    }
}

fn joined(first: Field, second: Field) -> Field {
    Field {
        value: Some(
            [first.value, second.value]
                .map(Option::unwrap_or_default)
                .join(" "),
        ),
        doubt: first.doubt.or(second.doubt),
        ..first
    }
}
