//! A list that the operator or a merchant keeps in a spreadsheet.

use std::collections::HashMap;

use sha2::{Digest, Sha256};

use super::{
    ListFormat, ParsedList, births,
    parse::{ParseOptions, add_birth, add_name, slug},
};
use crate::kernel::tabular::{
    Column, DateOrder, DateSurvey, Fault, Layout, Row, Table,
    people::{self, DATE_OF_BIRTH, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME},
    quoted,
};
use crate::people::screening::{Entry, EntryKind, NameQuality};

/// A file to start from.
pub const TEMPLATE: &str = "id,full_name,date_of_birth,aliases,type,notes\r\n\
    1,Avery Specimen,1980-12-31,Ave Specimen; Avery Sample,person,Replace this row\r\n";

const LONGEST_ID: usize = 64;
/// Aliases count. A name of three letters takes a hundred times its size in memory.
const MOST_NAMES: usize = 1_000_000;
/// In bytes. Past this, the notes of an entry's further rows are left out.
const LONGEST_MERGED_NOTES: usize = 10_000;

#[rustfmt::skip]
const ID: Column = Column(&["id", "entry id", "rule id", "uid", "reference", "reference number", "ref"]);
#[rustfmt::skip]
const ALIASES: Column = Column(&["aliases", "alias", "aka", "akas", "also known as", "other names"]);
const TYPE: Column = Column(&["type", "entity type", "kind"]);
#[rustfmt::skip]
const NOTES: Column = Column(&["notes", "note", "remarks", "reason", "comments", "comment"]);

#[rustfmt::skip]
const LAYOUT: Layout = Layout {
    columns: &[ID, FULL_NAME, FIRST_NAME, MIDDLE_NAME, LAST_NAME, DATE_OF_BIRTH, ALIASES, TYPE, NOTES],
    needs: people::NAMED,
};

pub(super) fn has_header(bytes: &[u8]) -> bool {
    Table::open(bytes, &LAYOUT).is_ok()
}

pub(super) fn read(
    bytes: &[u8],
    name: String,
    options: &ParseOptions,
) -> Result<ParsedList, Fault> {
    let order = match options.date_order {
        Some(order) => Some(order),
        None => surveyed_order(bytes)?,
    };
    // A merchant's list may have the name of one of the operator's, which applies to it too.
    let owner = if options.is_merchant_list {
        "own"
    } else {
        "list"
    };
    let prefix = format!("{owner}-{}", slug(&name));
    let mut entries: Vec<Entry> = Vec::new();
    let mut seen: HashMap<String, (usize, u64)> = HashMap::new();
    let mut names = 0;
    for row in Table::open(bytes, &LAYOUT)? {
        let row = row?;
        let mut entry = entry(&row, order)?;
        names += entry.names.len();
        if let Some(most) = options.most_names.filter(|&most| names > most) {
            return Err(row.fault(format!(
                "The list has more than {most} names, counting aliases. Ask the operator for a higher limit."
            )));
        }
        if names > MOST_NAMES {
            return Err(row.fault(format!(
                "The list has more than {MOST_NAMES} names, counting aliases. Split it."
            )));
        }
        entry.id = format!("{prefix}:{}", local_id(&row, &entry)?);
        match (seen.get(&entry.id), row.get(ID)) {
            (None, _) => {
                seen.insert(entry.id.clone(), (entries.len(), row.line()));
                entries.push(entry);
            }
            (Some(&(earlier, line)), Some(id)) if entries[earlier] != entry => {
                let id = quoted(id);
                return Err(row.fault(format!(
                    "The id {id} is on line {line} too. Give each row its own."
                )));
            }
            (Some(&(earlier, _)), _) => {
                merge(&mut entries[earlier], entry).map_err(|cause| row.fault(cause))?
            }
        }
    }
    Ok(ParsedList {
        name,
        format: ListFormat::Own,
        entries,
        doubt: None,
    })
}

fn surveyed_order(bytes: &[u8]) -> Result<Option<DateOrder>, Fault> {
    let mut survey = DateSurvey::default();
    for row in Table::open(bytes, &LAYOUT)?.flatten() {
        for (_, first, last) in values(&row, DATE_OF_BIRTH).map(births::bounds) {
            survey.see(first);
            survey.see(last);
        }
    }
    Ok(survey.order())
}

/// The values of a cell that may hold several. A comma belongs to "Surname, Given".
fn values(row: &Row, column: Column) -> impl Iterator<Item = &str> {
    let cell = row.get(column).unwrap_or_default();
    let values = cell.split([';', '|', '\n']).map(str::trim);
    values.filter(|value| !value.is_empty())
}

fn entry(row: &Row, order: Option<DateOrder>) -> Result<Entry, Fault> {
    if row.is_cut_short() {
        return Err(row.fault(
            "The file stops before this row's last column. It was cut short; if not, end the row with a line break.",
        ));
    }
    let mut entry = Entry {
        id: String::new(),
        kind: kind(row)?,
        names: Vec::new(),
        births: Vec::new(),
        programs: Vec::new(),
        remarks: row.get(NOTES).map(String::from),
    };
    let fault = |cause: String| row.fault(cause);
    add_name(&mut entry, &people::name_in(row)?, NameQuality::Primary).map_err(fault)?;
    for alias in values(row, ALIASES) {
        let alias = people::checked_name(alias).map_err(fault)?;
        add_name(&mut entry, &alias, NameQuality::Alias).map_err(fault)?;
    }
    for date in values(row, DATE_OF_BIRTH) {
        if let Some(birth) = births::read(date, order).map_err(fault)? {
            add_birth(&mut entry, birth).map_err(fault)?;
        }
    }
    Ok(entry)
}

fn kind(row: &Row) -> Result<EntryKind, Fault> {
    let text = row.get(TYPE).unwrap_or("person");
    match text.to_lowercase().as_str() {
        "person" | "individual" | "natural person" => Ok(EntryKind::Person),
        "organisation" | "organization" | "entity" | "company" | "business" => {
            Ok(EntryKind::Organisation)
        }
        "vessel" | "ship" => Ok(EntryKind::Vessel),
        "aircraft" => Ok(EntryKind::Aircraft),
        _ => Err(row.fault(format!(
            "The type {} is not person, organisation, vessel or aircraft. Correct it, or rename the column if it means something else.",
            quoted(text)
        ))),
    }
}

/// The row's own id, or one that follows from its name and birth dates wherever the row stands.
fn local_id(row: &Row, entry: &Entry) -> Result<String, Fault> {
    match row.get(ID) {
        Some(id) if id.chars().count() > LONGEST_ID || id.contains(char::is_control) => Err(row
            .fault(format!(
                "An id is one line of at most {LONGEST_ID} characters."
            ))),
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

/// The same party on two rows is one entry, with the names and notes of both.
fn merge(entry: &mut Entry, again: Entry) -> Result<(), String> {
    for name in again.names {
        add_name(entry, &name.text, name.quality.max(NameQuality::Alias))?;
    }
    if let Some(note) = again.remarks {
        match &mut entry.remarks {
            Some(notes) if notes.len() > LONGEST_MERGED_NOTES || notes.contains(&note) => {}
            Some(notes) => notes.push_str(&format!("; {note}")),
            None => entry.remarks = Some(note),
        }
    }
    Ok(())
}
