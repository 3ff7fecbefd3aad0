//! The Specially Designated Nationals (SDN) list of the US Office of Foreign Assets Control (OFAC):
//! four CSV files without headers, joined by the entry number in their first column.

use std::collections::BTreeMap;

use super::{
    ListFile, ListFormat, ParsedList, births, own,
    parse::{add_birth, add_name, slug},
};
use crate::kernel::tabular::{Fault, Record, Records, quoted};
use crate::people::screening::{Entry, EntryKind, NameQuality};
use crate::{Error, Result};

const NULL: &str = "-0-";
/// The SDN file holds this much of an entry's remarks, and the comments file the rest.
const REMARKS_WIDTH: usize = 1000;
/// How the programmes of OFAC's non-SDN lists start. A few SDN entries have one too.
#[rustfmt::skip]
const NON_SDN_PROGRAMS: [&str; 7] = ["NS-", "CMIC-", "UKRAINE-EO13662", "FSE-", "CAPTA", "561-", "SSIDES"];

/// In the order in which they are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Entries,
    Aliases,
    Addresses,
    Comments,
}

impl Kind {
    const ALL: [Self; 4] = [
        Self::Entries,
        Self::Aliases,
        Self::Addresses,
        Self::Comments,
    ];
    fn of(cells: &[String]) -> Option<Self> {
        let has_null = cells.iter().any(|cell| cell == NULL);
        let width = cells.iter().rposition(|cell| !cell.is_empty())? + 1;
        match &cells[..width] {
            [number, ..] if !is_number(number) => None,
            _ if width > 6 && has_null => Some(Self::Entries),
            [_, id, kind, _, _] if is_number(id) && ["aka", "fka", "nka"].contains(&&**kind) => {
                Some(Self::Aliases)
            }
            [_, id, _, _, _, _] if is_number(id) && has_null => Some(Self::Addresses),
            // The rest of some remarks ends in a full stop, which a name without a header does not.
            [_, text] if text.ends_with('.') => Some(Self::Comments),
            _ => None,
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Entries => "SDN",
            Self::Aliases => "ALT",
            Self::Addresses => "ADD",
            Self::Comments => "comments",
        }
    }

    fn width(self) -> usize {
        match self {
            Self::Entries => 12,
            Self::Aliases => 5,
            Self::Addresses => 6,
            Self::Comments => 2,
        }
    }
}

/// Also accepts a number that a spreadsheet has reformatted, so that the refusal can name the cell.
fn is_number(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
        && (cell.chars()).all(|sign| sign.is_ascii_digit() || ".,E+ \u{A0}".contains(sign))
}

pub(super) struct Part<'a> {
    file: &'a ListFile,
    kind: Kind,
    records: Records<&'a [u8]>,
}

/// Which of OFAC's files this is, if any.
pub(super) fn recognise(file: &ListFile) -> Result<Option<Part<'_>>, Fault> {
    let mut records = Records::open(&file.bytes[..])?;
    let found = Kind::ALL.into_iter().find(|&kind| {
        let fits = |cells: &[String]| (Kind::of(cells) == Some(kind)).then_some(());
        records.start_at(fits).is_some()
    });
    let Some(kind) = found.filter(|kind| *kind < Kind::Addresses || !own::has_header(&file.bytes))
    else {
        return Ok(None);
    };
    let mut records = Records::open(&file.bytes[..])?;
    // Whatever looks like a row is one, so a damaged first row is not taken for a title.
    records.start_at(|cells| {
        let is_row =
            cells.len() > 1 && (is_number(&cells[0]) || cells.iter().any(|cell| cell == NULL));
        is_row.then_some(())
    });
    Ok(Some(Part {
        file,
        kind,
        records,
    }))
}

pub(super) fn read(mut parts: Vec<Part>) -> Result<Option<ParsedList>> {
    if let Some(part) = parts.iter().find(|part| has_non_sdn_name(part.file)) {
        return Err(refuse_non_sdn(part.file));
    }
    parts.sort_by_key(|part| part.kind);
    let Some(main) = parts.first() else {
        return Ok(None);
    };
    let (main_file, label) = (main.file, main.kind.label());
    if main.kind != Kind::Entries {
        return Err(main_file.refuse(Fault::of_file(format!(
            "This looks like OFAC's {label} file, which is imported together with the SDN file. A list of your own needs a header row."
        ))));
    }
    if let Some([one, other]) = parts.windows(2).find(|pair| pair[0].kind == pair[1].kind) {
        return Err(other.file.refuse(Fault::of_file(format!(
            "{} is OFAC's {} file too. Import one edition at a time.",
            one.file.name,
            one.kind.label()
        ))));
    }
    let (mut entries, mut doubt) = (BTreeMap::new(), None);
    for part in parts {
        let (file, kind) = (part.file, part.kind);
        let highest =
            join(part, &mut entries, &main_file.name).map_err(|fault| file.refuse(fault))?;
        // The files are in order of number, and new entries have aliases and addresses like any other.
        let beyond = entries.range(highest..).count().saturating_sub(1);
        if kind != Kind::Comments && beyond > (entries.len() / 20).max(100) {
            doubt = Some(format!(
                "{} stops at entry {highest}, and {} has {beyond} more after it.",
                file.name, main_file.name
            ));
        }
    }
    if entries.values().filter(|entry| is_non_sdn(entry)).count() * 2 > entries.len() {
        return Err(refuse_non_sdn(main_file));
    }
    let read_remarks = |(number, entry): (u32, Entry)| {
        with_remarks_read(entry)
            .map_err(|cause| main_file.refuse(Fault::of_file(format!("Entry {number}: {cause}"))))
    };
    let entries = entries.into_iter().map(read_remarks);
    Ok(Some(ParsedList {
        name: "OFAC SDN".into(),
        format: ListFormat::Ofac,
        entries: entries.collect::<Result<_>>()?,
        doubt,
    }))
}

/// The non-SDN files are laid out as SDN's. Only their names and their programmes tell them apart.
fn has_non_sdn_name(file: &ListFile) -> bool {
    let name = slug(file.stem());
    ["cons-prim", "cons-alt", "cons-add", "cons-comments"]
        .iter()
        .any(|known| name.starts_with(known))
}

fn is_non_sdn(entry: &Entry) -> bool {
    let has_program = |start: &str| entry.programs.iter().any(|name| name.starts_with(start));
    NON_SDN_PROGRAMS.into_iter().any(has_program)
}

fn refuse_non_sdn(file: &ListFile) -> Error {
    file.refuse(Fault::of_file(
        "This is OFAC's non-SDN list, which Countersign cannot keep beside the SDN list. Nothing was imported, and the SDN list stays in force.",
    ))
}

/// Adds one file's rows to the entries, and returns the highest entry number in it.
fn join(part: Part, entries: &mut BTreeMap<u32, Entry>, main_file: &str) -> Result<u32, Fault> {
    let mut highest = 0;
    for record in part.records {
        let record = record?;
        let fault = |cause: String| Fault::at(record.line, cause);
        let (number, cells) = cells_of(&record, part.kind).map_err(fault)?;
        highest = highest.max(number);
        match (part.kind, entries.get_mut(&number)) {
            (Kind::Entries, None) => {
                entries.insert(number, entry(number, &cells).map_err(fault)?);
            }
            (Kind::Entries, Some(_)) => {
                return Err(fault(format!("Entry {number} is listed twice.")));
            }
            (_, None) => {
                return Err(fault(format!(
                    "Entry {number} is not in {main_file}. That file was cut short, or the two are of different dates."
                )));
            }
            (Kind::Aliases, Some(entry)) => {
                add_name(entry, cells[3], NameQuality::Alias).map_err(fault)?
            }
            // An address is no evidence in a match, but its file shows whether the SDN file is whole.
            (Kind::Addresses, Some(_)) => {}
            (Kind::Comments, Some(entry)) => {
                let remarks = entry.remarks.get_or_insert_default();
                // Trimming took the space, if one stood at the break.
                if remarks.chars().take(REMARKS_WIDTH).count() < REMARKS_WIDTH
                    || remarks.ends_with(';')
                {
                    remarks.push(' ');
                }
                remarks.push_str(cells[1]);
            }
        }
    }
    Ok(highest)
}

/// The entry number, and exactly the file's number of cells, with nulls as empty text.
fn cells_of(record: &Record, kind: Kind) -> Result<(u32, Vec<&str>), String> {
    let (width, label) = (kind.width(), kind.label());
    let mut cells: Vec<&str> = record.cells.iter().map(String::as_str).collect();
    while cells.len() > width && cells.last() == Some(&"") {
        cells.pop();
    }
    if cells.len() != width {
        return Err(format!(
            "A row of OFAC's {label} file has {width} cells, and this one has {}. The file is damaged or was cut short.",
            cells.len()
        ));
    }
    if !record.is_ended && matches!(cells[width - 1], "" | "-" | "-0") {
        return Err("The file stops inside this row. It was cut short.".into());
    }
    let number = cells[0]
        .parse()
        .map_err(|_| format!("{} is not an entry number.", quoted(cells[0])))?;
    let cells = cells
        .into_iter()
        .map(|cell| if cell == NULL { "" } else { cell });
    Ok((number, cells.collect()))
}

fn entry(number: u32, cells: &[&str]) -> Result<Entry, String> {
    let kind = match cells[2].to_ascii_lowercase().as_str() {
        "individual" => EntryKind::Person,
        "" | "entity" => EntryKind::Organisation,
        "vessel" => EntryKind::Vessel,
        "aircraft" => EntryKind::Aircraft,
        _ => return Err(format!("{} is not one of OFAC's types.", quoted(cells[2]))),
    };
    let programs = cells[3].split(['[', ']']).map(str::trim);
    let programs = programs.filter(|name| !name.is_empty());
    let mut entry = Entry {
        id: format!("ofac-sdn-{number}"),
        kind,
        names: Vec::new(),
        births: Vec::new(),
        programs: programs.map(String::from).collect(),
        remarks: Some(cells[11].to_owned()).filter(|remarks| !remarks.is_empty()),
    };
    add_name(&mut entry, cells[1], NameQuality::Primary)?;
    if entry.names.is_empty() {
        return Err(format!("Entry {number} has no name."));
    }
    Ok(entry)
}

/// Birth dates and weak aliases stand only in the remarks: `DOB 1952; alt. DOB 1953; a.k.a. 'X'.`
fn with_remarks_read(mut entry: Entry) -> Result<Entry, String> {
    let remarks = entry.remarks.take();
    for remark in remarks.iter().flat_map(|remarks| remarks.split(';')) {
        let remark = remark.trim().trim_end_matches('.');
        let remark = remark.strip_prefix("alt. ").unwrap_or(remark);
        let alias = ["a.k.a. '", "f.k.a. '", "n.k.a. '"]
            .iter()
            .find_map(|mark| remark.split_once(mark)?.1.rsplit_once('\''));
        if let Some((alias, _)) = alias {
            add_name(&mut entry, alias, NameQuality::WeakAlias)?;
        } else if let Some(date) = remark.strip_prefix("DOB ")
            // Remarks are prose: a date that cannot be read stays there for the reviewer.
            && let Ok(Some(birth)) = births::read(date, None)
        {
            add_birth(&mut entry, birth)?;
        }
    }
    Ok(Entry { remarks, ..entry })
}
