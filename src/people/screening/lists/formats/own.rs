//! A list that the operator or a merchant keeps in a spreadsheet.

use sha2::{Digest, Sha256};

use super::{ListFormat, ReadOptions, births, fields::values, read_rows, slug};
use crate::kernel::tabular::{
    Column, DateOrder, DateSurvey, Fault, Layout, Row, Table,
    people::{
        self, DATE_OF_BIRTH, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME, NATIONALITY, NUMBERS,
        TYPE,
    },
    quoted,
};
use crate::people::screening::lists::{draft::Draft, input::Input};
use crate::people::screening::{Entry, EntryKind, Listing, NameQuality};

/// A file to start from.
pub const TEMPLATE: &str = "id,full_name,date_of_birth,aliases,type,notes\r\n\
    1,Avery Specimen,1980-12-31,Ave Specimen; Avery Sample,person,Replace this row\r\n";

const LONGEST_ID: usize = 64;

#[rustfmt::skip]
const ID: Column = Column(&["id", "entry id", "rule id", "uid", "reference", "reference number", "ref"]);
#[rustfmt::skip]
const ALIASES: Column = Column(&["aliases", "alias", "aka", "akas", "also known as", "other names"]);
#[rustfmt::skip]
const NOTES: Column = Column(&["notes", "note", "remarks", "reason", "comments", "comment"]);

#[rustfmt::skip]
const LAYOUT: Layout = Layout {
    columns: &[ID, FULL_NAME, FIRST_NAME, MIDDLE_NAME, LAST_NAME, DATE_OF_BIRTH, ALIASES, TYPE, NUMBERS[0], NUMBERS[1], NUMBERS[2], NATIONALITY, NOTES],
    needs: people::NAMED,
};

pub(super) fn has_header(input: Input) -> bool {
    Table::open(input.open(), &LAYOUT).is_ok()
}

pub(super) fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let order = match options.date_order {
        Some(order) => Some(order),
        None => surveyed_order(input)?,
    };
    // A merchant's list may have the name of one of the operator's, which applies to it too.
    let owner = if options.is_merchant_list {
        "own"
    } else {
        "list"
    };
    let list = Draft::new(options.name_for(input), ListFormat::Own, options.limits);
    let prefix = format!("{owner}-{}", slug(&list.name));
    // Where each entry was first seen.
    let mut lines = Vec::new();
    read_rows(input, &LAYOUT, list, |row, list| {
        let mut listing = entry(row, order)?;
        listing.entry.id = format!("{prefix}:{}", local_id(row, &listing.entry)?);
        match (list.place_of(&listing.entry.id), row.get(ID)) {
            (None, _) => lines.push(row.line()),
            (Some(earlier), Some(id)) if list.listings.get(earlier).entry != listing.entry => {
                let (id, line) = (quoted(id), lines[earlier]);
                return Err(format!(
                    "The id {id} is on line {line} too. Give each row its own."
                ));
            }
            (Some(_), _) => {}
        }
        Ok(Some(listing))
    })
}

fn surveyed_order(input: Input) -> Result<Option<DateOrder>, Fault> {
    let mut survey = DateSurvey::default();
    let rows = Table::open(input.open(), &LAYOUT)?.flatten();
    for row in rows.take_while(|row| row.has(DATE_OF_BIRTH)) {
        for (_, first, last) in values(row.get(DATE_OF_BIRTH)).map(births::bounds) {
            survey.see(first);
            survey.see(last);
        }
    }
    Ok(survey.order())
}

fn entry(row: &Row, order: Option<DateOrder>) -> Result<Listing, String> {
    let mut listing = Listing::blank(String::new(), EntryKind::of_cell(row.get(TYPE))?);
    listing.add_remark(row.get(NOTES).unwrap_or_default());
    let name = people::name_in(row).map_err(|fault| fault.cause)?;
    listing.add_name(&name, NameQuality::Primary)?;
    for alias in values(row.get(ALIASES)) {
        listing.add_name(&people::checked_name(alias)?, NameQuality::Alias)?;
    }
    for date in values(row.get(DATE_OF_BIRTH)) {
        listing.add_birth(births::read(date, order)?)?;
    }
    NUMBERS
        .into_iter()
        .flat_map(|column| values(row.get(column)))
        .for_each(|number| listing.add_number(number));
    values(row.get(NATIONALITY)).for_each(|country| listing.add_nationality(country));
    Ok(listing)
}

/// The row's own id, or one that follows from its name and birth dates wherever the row stands.
fn local_id(row: &Row, entry: &Entry) -> Result<String, String> {
    match row.get(ID) {
        Some(id) if id.chars().count() > LONGEST_ID || id.contains(char::is_control) => Err(
            format!("An id is one line of at most {LONGEST_ID} characters."),
        ),
        Some(id) => Ok(id.to_owned()),
        None => {
            let mut digest = Sha256::new();
            digest.update(entry.kind.as_str());
            for name in entry.names.iter().take(1) {
                digest.update(slug(&name.text));
            }
            for birth in &entry.births {
                digest.update(format!("/{}/{}", birth.from, birth.to));
            }
            Ok(hex::encode(&digest.finalize()[..8]))
        }
    }
}
