//! The fields that a document prints. Each is taken from beside or under its label. Where no label could be read, a
//! front still gives away its names, dates and number by their order and place.

mod address;
mod days;
mod form;
mod name_line;
mod names;
mod numbers;

use chrono::NaiveDate;

use super::FieldName::{self, *};
use super::dates::{self, Order};
use super::heading::{country, date_order, squeezed};
use super::reading::{Fields, Sheet};
use super::vocabulary::{Caption, Vocabulary};
use super::{Field, Kind, Source};
use crate::text::Line;
use form::Form;

/// Below these odds for its weakest character, a value is marked.
const SURE: f32 = 0.8;
const HARD_TO_READ: &str = "It is hard to read.";
pub const BY_ITS_PLACE: &str =
    "Its label could not be read, so it was taken from its place on the document.";

pub struct Print {
    pub fields: Fields,
    /// Its fields have the numbers of a driver licence.
    pub is_numbered: bool,
}

/// `has_zone` says that an MRZ gives the main fields, so that none need be taken from its place.
pub fn read(
    sheets: &[Sheet],
    vocabulary: &Vocabulary,
    kind: Option<Kind>,
    has_zone: bool,
    today: NaiveDate,
) -> Print {
    let forms: Vec<Form> = sheets
        .iter()
        .map(|sheet| Form::new(&sheet.page.lines, vocabulary))
        .collect();
    let follows_the_world = has_zone || forms.iter().any(|form| form.has_foreign_labels);
    let order = shown_order(sheets)
        .or_else(|| date_order(vocabulary, &sheets.first()?.page.lines))
        .or(follows_the_world.then_some(Order::DayFirst));
    let mut fields = Fields::new();
    for (&sheet, form) in sheets.iter().zip(&forms) {
        let is_an_id = kind.is_some()
            || form.is_numbered
            || form
                .values()
                .any(|value| !dates::find(&value.text).is_empty());
        let reader = Reader {
            sheet,
            form,
            vocabulary,
            goes_by_place: !has_zone && sheet.number == 0 && sheet.page.face.is_some() && is_an_id,
            order,
            today,
        };
        reader.dates(&mut fields);
        reader.names(&mut fields);
        reader.numbers(&mut fields);
        reader.address(&mut fields);
        reader.issuer(&mut fields);
    }
    if let (Some(Kind::DriverLicence | Kind::Trn), Some(trn)) = (kind, fields.get(&Trn).cloned()) {
        fields.entry(IdNumber).or_insert(trn);
    }
    Print {
        fields,
        is_numbered: forms.first().is_some_and(|form| form.is_numbered),
    }
}

/// The values that share their line with a label or with each other.
pub fn values_within(lines: &[Line]) -> Vec<Line> {
    let form = Form::new(lines, Vocabulary::built_in());
    let is_a_part =
        |value: &&Line| value.is_legible() && lines.iter().all(|line| line.text != value.text);
    form.values().filter(is_a_part).cloned().collect()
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
    form: &'a Form,
    vocabulary: &'a Vocabulary,
    /// It is the front of an ID, on which a value without a label may be taken from its place.
    goes_by_place: bool,
    order: Option<Order>,
    today: NaiveDate,
}

impl Reader<'_> {
    fn field(&self, line: &Line, value: impl Into<String>) -> Field {
        Field {
            doubt: (line.weakest() < SURE).then(|| HARD_TO_READ.into()),
            ..self.sheet.field(Source::Print, &line.strip, value)
        }
    }

    /// The first value of a label that `read` accepts.
    fn labelled(&self, caption: Caption, read: impl Fn(&str) -> Option<String>) -> Option<Field> {
        let mut values = self.form.values_of(caption).into_iter();
        values.find_map(|line| Some(self.field(line, read(&line.text)?)))
    }

    /// How far down the page a line stands.
    fn depth(&self, line: &Line) -> f32 {
        self.sheet.page.area.offset_of(line.strip.centre).y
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
        let mut headings = self.sheet.page.lines.iter().take(5);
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

/// A doubt that the field already has is the more telling one.
fn doubted(field: Field, why: &str) -> Field {
    Field {
        doubt: field.doubt.or_else(|| Some(why.into())),
        ..field
    }
}
