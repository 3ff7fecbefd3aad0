//! Filling in an entry, in the ways that every format shares.

use crate::kernel::tabular::Row;
use crate::people::screening::{
    Birth, Entry, EntryKind, ListedName, Listing, NameQuality, countries, index::number_spellings,
    is_rounded_number, names,
};

/// An entry's names are compared with each other as they are added, and so are its other values.
const MOST_NAMES: usize = 1000;
const MOST_BIRTHS: usize = 100;
const MOST_OTHER_VALUES: usize = 500;
/// In bytes. Past this, the remarks of an entry's further rows are left out.
const LONGEST_JOINED_REMARKS: usize = 10_000;

/// A label that has one of these words is followed by the number of a document or a registration.
#[rustfmt::skip]
const NUMBER_LABELS: [&str; 21] = [
    "passport", "cedula", "id", "identification", "no", "number", "numero", "registration", "license", "licence", "card",
    "code", "curp", "rfc", "dni", "ssn", "nit", "ruc", "rif", "cuit", "fein",
];
const OTHER_LABELS: [&str; 8] = [
    "phone",
    "telephone",
    "fax",
    "order",
    "linked",
    "aka",
    "model",
    "address",
];

impl Listing {
    pub(in super::super) fn blank(id: String, kind: EntryKind) -> Self {
        Self::from(Entry {
            id,
            kind,
            names: Vec::new(),
            births: Vec::new(),
            programs: Vec::new(),
            remarks: None,
        })
    }

    /// For a list that does not say what `name` is. Unless it is plainly an organisation's, it may be either.
    pub(super) fn of_unknown_kind(id: String, name: &str) -> Self {
        if names::is_organisation(name) {
            return Self::blank(id, EntryKind::Organisation);
        }
        let mut listing = Self::blank(id, EntryKind::Person);
        listing.particulars.may_be_organisation = true;
        listing
    }

    pub(in super::super) fn has_primary_name(&self) -> bool {
        let first = self.entry.names.first();
        first.is_some_and(|name| name.quality == NameQuality::Primary)
    }

    /// Adds a name with single spaces. One that the entry has already keeps its better quality, and a second
    /// primary name is an alias.
    pub(super) fn add_name(&mut self, text: &str, quality: NameQuality) -> Result<(), String> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let names = &mut self.entry.names;
        let quality = match names
            .iter()
            .any(|name| name.quality == NameQuality::Primary)
        {
            true => quality.max(NameQuality::Alias),
            false => quality,
        };
        match names.iter_mut().find(|name| name.text == text) {
            Some(known) => known.quality = known.quality.min(quality),
            None if text.contains(char::is_alphanumeric) => {
                names.push(ListedName { text, quality })
            }
            None => {}
        }
        at_most(MOST_NAMES, names.len(), "names")
    }

    pub(super) fn add_birth(&mut self, birth: Option<Birth>) -> Result<(), String> {
        let births = &mut self.entry.births;
        births.extend(birth.filter(|birth| !births.contains(birth)));
        at_most(MOST_BIRTHS, births.len(), "birth dates")
    }

    pub(super) fn add_program(&mut self, program: &str) {
        add_value(&mut self.entry.programs, program);
    }

    pub(super) fn add_remark(&mut self, remark: &str) {
        match &mut self.entry.remarks {
            _ if remark.is_empty() => {}
            Some(all) if all.len() > LONGEST_JOINED_REMARKS || all.contains(remark) => {}
            Some(all) => all.push_str(&format!("; {remark}")),
            None => self.entry.remarks = Some(remark.into()),
        }
    }

    pub(super) fn add_nationality(&mut self, country: &str) {
        // The EU writes 00 for an unknown country.
        if country.contains(char::is_alphabetic) {
            add_value(
                &mut self.particulars.nationalities,
                countries::code(country).unwrap_or(country),
            );
        }
    }

    pub(super) fn add_number(&mut self, number: &str) {
        // The draft counts a rounded number as it leaves it out.
        if is_rounded_number(number) || number_spellings(number).next().is_some() {
            add_value(&mut self.particulars.numbers, number.trim_end_matches(".0"));
        }
    }

    /// From text such as "diplomatic passport no. D00000898 (expires 2018); A 123456".
    pub(super) fn add_numbers(&mut self, text: &str) {
        let is_thousands =
            |group: &str| group.len() <= 3 && group.bytes().all(|sign| sign.is_ascii_digit());
        if text.contains(',') && text.split(',').all(is_thousands) {
            return self.add_number(&text.replace(',', ""));
        }
        let mut depth = 0_usize;
        let outside_brackets = text.split(|sign| {
            depth = (depth + usize::from(sign == '(')).saturating_sub(usize::from(sign == ')'));
            depth > 0 || matches!(sign, ')' | ';' | ',' | '|' | '\n')
        });
        for number in outside_brackets.filter_map(first_number) {
            self.add_number(&number);
        }
    }

    /// From text that may be about anything, such as "Passport A123456 (Iran)" or "Phone Number 555 0100".
    pub(super) fn add_labelled_number(&mut self, text: &str) {
        let words = text.split([' ', ',']).take_while(|word| !has_digit(word));
        let plain = |word: &str| {
            word.replace(|sign: char| !sign.is_alphabetic(), "")
                .to_lowercase()
        };
        let label: Vec<String> = words.map(plain).collect();
        let has = |known: &[&str]| label.iter().any(|word| known.contains(&word.as_str()));
        if label.len() <= 9 && has(&NUMBER_LABELS) && !has(&OTHER_LABELS) {
            let number = first_number(&text.replace(", ", " , "));
            self.add_number(&number.unwrap_or_default());
        }
    }

    /// The same party on two rows is one entry, with what both say.
    pub(in super::super) fn join(&mut self, again: Self) -> Result<(), String> {
        let Self { entry, particulars } = again;
        for name in entry.names {
            self.add_name(&name.text, name.quality)?;
        }
        for birth in entry.births {
            self.add_birth(Some(birth))?;
        }
        entry
            .programs
            .iter()
            .for_each(|program| self.add_program(program));
        self.add_remark(&entry.remarks.unwrap_or_default());
        let own = &mut self.particulars;
        particulars
            .numbers
            .iter()
            .for_each(|number| add_value(&mut own.numbers, number));
        particulars
            .nationalities
            .iter()
            .for_each(|country| add_value(&mut own.nationalities, country));
        own.category = own.category.min(particulars.category);
        Ok(())
    }
}

/// The values of a cell that may hold several. A comma belongs to "Surname, Given".
pub(super) fn values(cell: Option<&str>) -> impl Iterator<Item = &str> {
    let values = cell
        .unwrap_or_default()
        .split([';', '|', '\n'])
        .map(str::trim);
    values.filter(|value| !value.is_empty())
}

pub(super) fn require_whole(row: &Row) -> Result<(), String> {
    match row.is_cut_short() {
        true => Err("The file stops before this row's last column. It was cut short; if not, end the row with a line break.".into()),
        false => Ok(()),
    }
}

/// The start of a long text, as every server holds it in memory.
pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(500) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

fn has_digit(word: &str) -> bool {
    word.contains(|sign: char| sign.is_ascii_digit())
}

/// The first run of words with digits, and a series of capitals before it. Dates of issue come later.
fn first_number(text: &str) -> Option<String> {
    let is_about_time = |word: &&str| {
        ["issued", "expir", "valid"]
            .iter()
            .any(|start| word.to_lowercase().starts_with(start))
    };
    let words: Vec<&str> = text
        .split_whitespace()
        .take_while(|word| !is_about_time(word))
        .collect();
    let start = words.iter().position(|word| has_digit(word))?;
    let length = words[start..]
        .iter()
        .take_while(|word| has_digit(word) && !word.starts_with('('))
        .count();
    let is_series = |word: &&&str| {
        word.len() <= 3 && word.bytes().all(|sign| sign.is_ascii_uppercase()) && **word != "ID"
    };
    let series = words[..start].last().filter(is_series);
    let number = words[start - usize::from(series.is_some())..start + length].join(" ");
    let number = number.trim_matches(|sign: char| !sign.is_alphanumeric());
    (number.len() <= 64).then(|| number.into())
}

fn add_value(values: &mut Vec<String>, value: &str) {
    let value = value.trim();
    if !value.is_empty()
        && values.len() < MOST_OTHER_VALUES
        && values.iter().all(|known| known != value)
    {
        values.push(value.into());
    }
}

fn at_most(limit: usize, count: usize, things: &str) -> Result<(), String> {
    if count > limit {
        return Err(format!("An entry may have at most {limit} {things}."));
    }
    Ok(())
}
