//! The fields that a document prints beside or under its labels.

mod layout;

use chrono::{Months, NaiveDate};

use super::FieldName::{self, *};
use super::dates::{self, Order};
use super::heading::{country, squeezed};
use super::labels::Caption;
use super::reading::{Fields, Sheet, insert_given_names};
use super::{Field, Kind, Source};
use crate::text::Line;
use layout::Form;

/// Below these odds for its weakest character, a value is marked.
const SURE: f32 = 0.8;
const PARISHES: [&str; 14] = [
    "Kingston",
    "St. Andrew",
    "St. Catherine",
    "Clarendon",
    "Manchester",
    "St. Elizabeth",
    "Westmoreland",
    "Hanover",
    "St. James",
    "Trelawny",
    "St. Ann",
    "St. Mary",
    "Portland",
    "St. Thomas",
];

/// A document with an MRZ follows ICAO, which puts the day first.
pub fn fields(sheets: &[Sheet], kind: Option<Kind>, has_zone: bool, today: NaiveDate) -> Fields {
    let order = shown_order(sheets).or(has_zone.then_some(Order::DayFirst));
    let mut fields = Fields::new();
    for &sheet in sheets {
        let reader = Reader {
            sheet,
            form: Form::new(&sheet.page.lines, kind == Some(Kind::DriverLicence)),
            order,
            today,
        };
        reader.names(&mut fields);
        reader.numbers(&mut fields);
        reader.dates(&mut fields);
        reader.address(&mut fields);
        reader.issuer(&mut fields);
    }
    if let (Some(Kind::DriverLicence | Kind::Trn), Some(trn)) = (kind, fields.get(&Trn).cloned()) {
        fields.entry(IdNumber).or_insert(trn);
    }
    fields
}

/// From a hint such as DD/MM/YYYY, or from a date that can be read one way only.
fn shown_order(sheets: &[Sheet]) -> Option<Order> {
    let shown = |line: &Line| {
        let text = squeezed(&line.text);
        let hints = [("DDMMYY", Order::DayFirst), ("MMDDYY", Order::MonthFirst)];
        let hinted = hints
            .into_iter()
            .filter(move |(hint, _)| text.contains(hint))
            .map(|(_, order)| order);
        hinted.chain(
            dates::find(&line.text)
                .into_iter()
                .filter_map(|date| date.shows),
        )
    };
    let mut orders = sheets
        .iter()
        .flat_map(|sheet| &sheet.page.lines)
        .flat_map(shown);
    orders
        .next()
        .filter(|&first| orders.all(|order| order == first))
}

struct Reader<'a> {
    sheet: Sheet<'a>,
    form: Form<'a>,
    order: Option<Order>,
    today: NaiveDate,
}

impl Reader<'_> {
    fn field(&self, line: &Line, value: impl Into<String>) -> Field {
        Field {
            doubt: (line.weakest() < SURE).then(|| "It is hard to read.".into()),
            ..self.sheet.field(Source::Print, &line.strip, value)
        }
    }

    /// The first value of a label that `read` accepts.
    fn labelled(&self, caption: Caption, read: impl Fn(&str) -> Option<String>) -> Option<Field> {
        self.form
            .values(caption)
            .into_iter()
            .find_map(|line| Some(self.field(&line, read(&line.text)?)))
    }

    fn names(&self, fields: &mut Fields) {
        for name in [LastName, MiddleName] {
            fill(fields, name, self.labelled(Caption::Field(name), as_name));
        }
        if let Some(given) = self.labelled(Caption::GivenNames, as_name) {
            insert_given_names(fields, given);
        }
        let Some(line) = self
            .form
            .values(Caption::FullName)
            .into_iter()
            .find(|line| as_name(&line.text).is_some())
        else {
            return;
        };
        if fields.contains_key(&LastName) {
            return;
        }
        let part = |line: &Line, text: &str| Some(self.field(line, as_name(text)?));
        let second = self
            .form
            .following(&line, 1)
            .pop()
            .and_then(|next| part(&next, &next.text));
        let (surname, given) = match (
            line.text.split_once(','),
            second,
            line.text.rsplit_once(' '),
        ) {
            (Some((surname, given)), ..) => (part(&line, surname), part(&line, given)),
            (None, Some(given), _) => (part(&line, &line.text), Some(given)),
            (None, None, Some((given, surname))) if !fields.contains_key(&FirstName) => {
                let doubted = |field| Field {
                    doubt: Some("The document does not say which part is the surname.".into()),
                    ..field
                };
                (
                    part(&line, surname).map(doubted),
                    part(&line, given).map(doubted),
                )
            }
            _ => (part(&line, &line.text), None),
        };
        fill(fields, LastName, surname);
        given
            .into_iter()
            .for_each(|given| insert_given_names(fields, given));
    }

    fn numbers(&self, fields: &mut Fields) {
        fill(fields, Trn, self.labelled(Caption::Field(Trn), as_trn));
        for name in [IdNumber, ControlNumber] {
            fill(fields, name, self.labelled(Caption::Field(name), as_number));
        }
    }

    fn dates(&self, fields: &mut Fields) {
        for name in [DateOfBirth, IssueDate, FirstIssueDate, ExpirationDate] {
            let latest = if name == ExpirationDate {
                self.today + Months::new(12 * 50)
            } else {
                self.today
            };
            let date = |line: Line| {
                let meanings = dates::find(&line.text)
                    .first()?
                    .meanings(self.order, latest);
                let field = self.field(&line, meanings.first()?.to_string());
                Some(match meanings.len() {
                    1 => field,
                    _ => Field {
                        value: None,
                        doubt: Some(
                            "The document does not show whether the day or the month comes first."
                                .into(),
                        ),
                        offers: meanings.iter().map(NaiveDate::to_string).collect(),
                        ..field
                    },
                })
            };
            fill(
                fields,
                name,
                self.form
                    .values(Caption::Field(name))
                    .into_iter()
                    .find_map(date),
            );
        }
    }

    fn address(&self, fields: &mut Fields) {
        let Some(first) = self
            .form
            .values(Caption::Address)
            .into_iter()
            .next()
            .filter(|_| !fields.contains_key(&Line1))
        else {
            return;
        };
        let mut lines = self.form.following(&first, 3);
        lines.insert(0, first);
        let mut parts: Vec<Field> = lines
            .iter()
            .flat_map(|line| {
                line.text
                    .split(',')
                    .map(|part| self.field(line, part.trim()))
            })
            .collect();
        parts.retain(|part| part.value.as_deref() != Some(""));
        let parish_of = |part: &Field| {
            let text = squeezed(part.value.as_deref()?).replace("SAINT", "ST");
            PARISHES.into_iter().find(|parish| squeezed(parish) == text)
        };
        if let Some(parish) = parts.last().and_then(parish_of).filter(|_| parts.len() > 1) {
            fill(
                fields,
                Parish,
                parts.pop().map(|part| Field {
                    value: Some(parish.into()),
                    ..part
                }),
            );
        } else if parts.len() > 1 {
            parts.iter_mut().for_each(|part| {
                part.doubt = Some("The document does not say which line is the town.".into())
            });
        }
        if parts.len() > 1 {
            fill(fields, Town, parts.pop());
        }
        fields.extend([Line1, Line2].into_iter().zip(parts));
    }

    fn issuer(&self, fields: &mut Fields) {
        let worded = |text: &str| {
            (text.chars().filter(|sign| sign.is_alphabetic()).count() > 2).then(|| text.to_owned())
        };
        fill(
            fields,
            Issuer,
            self.labelled(Caption::Field(Issuer), worded),
        );
        let mut headings = self.sheet.page.lines.iter().take(3);
        fill(
            fields,
            CountryOfIssue,
            headings.find_map(|line| Some(self.field(line, country(line)?))),
        );
    }
}

fn fill(fields: &mut Fields, name: FieldName, field: Option<Field>) {
    if let Some(field) = field {
        fields.entry(name).or_insert(field);
    }
}

/// A lone 0 or 1 among letters is an O or an I; more digits than that, and it is no name.
fn as_name(text: &str) -> Option<String> {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let name: String = text
        .replace('0', "O")
        .replace('1', "I")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    let is_name = name
        .chars()
        .all(|sign| sign.is_alphabetic() || " -'.,".contains(sign));
    (is_name && name.chars().count() > 1 + 3 * digits).then_some(name)
}

fn as_trn(text: &str) -> Option<String> {
    let digits = squeezed(text).replace('O', "0");
    let is_trn = digits.len() == 9 && digits.bytes().all(|sign| sign.is_ascii_digit());
    is_trn.then(|| format!("{}-{}-{}", &digits[..3], &digits[3..6], &digits[6..]))
}

fn as_number(text: &str) -> Option<String> {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let is_number = digits >= 4
        && text.len() <= 24
        && text
            .chars()
            .all(|sign| sign.is_ascii_alphanumeric() || " -/".contains(sign));
    (is_number && dates::find(text).is_empty()).then(|| text.replace(' ', "").to_ascii_uppercase())
}
