//! The two lists of the US Office of Foreign Assets Control (OFAC): that of Specially Designated Nationals (SDN),
//! and the non-SDN list. Each is four CSV files without headers, joined by the entry number in their first column.

use std::collections::BTreeMap;

use super::{ListFormat, births, own, slug};
use crate::Result;
use crate::kernel::tabular::{Fault, Record, Records, quoted};
use crate::people::screening::lists::{
    Publisher,
    draft::Draft,
    input::{Input, Reader},
    limits::Limits,
};
use crate::people::screening::{EntryKind, Listing, NameQuality};

const NULL: &str = "-0-";
/// The SDN file holds this much of an entry's remarks, and the comments file the rest.
const REMARKS_WIDTH: usize = 1000;
/// How the programmes of OFAC's non-SDN lists start. A few SDN entries have one too.
#[rustfmt::skip]
const NON_SDN_PROGRAMS: [&str; 7] = ["NS-", "CMIC-", "UKRAINE-EO13662", "FSE-", "CAPTA", "561-", "SSIDES"];

#[rustfmt::skip]
const UNUSED_COLUMNS: [&str; 7] = ["title", "call sign", "vessel type", "tonnage", "gross tonnage", "vessel flag", "vessel owner"];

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
    file: Input<'a>,
    kind: Kind,
    /// What the file shows of itself. The files of both lists are laid out alike.
    is_non_sdn: bool,
}

/// Which of OFAC's files this is, if any.
pub(super) fn recognise(file: Input<'_>) -> Result<Option<Part<'_>>, Fault> {
    let mut records = Records::open(file.open())?;
    let found = Kind::ALL.into_iter().find(|&kind| {
        let fits = |cells: &[String]| (Kind::of(cells) == Some(kind)).then_some(());
        records.start_at(fits).is_some()
    });
    let Some(kind) = found.filter(|kind| *kind < Kind::Addresses || !own::has_header(file)) else {
        return Ok(None);
    };
    let is_non_sdn = match kind {
        Kind::Entries => is_non_sdn_main_file(file)?,
        _ => has_non_sdn_name(file),
    };
    Ok(Some(Part {
        file,
        kind,
        is_non_sdn,
    }))
}

fn rows(file: Input<'_>) -> Result<Records<Reader<'_>>, Fault> {
    let mut records = Records::open(file.open())?;
    // Whatever looks like a row is one, so a damaged first row is not taken for a title.
    records.start_at(|cells| {
        let is_row =
            cells.len() > 1 && (is_number(&cells[0]) || cells.iter().any(|cell| cell == NULL));
        is_row.then_some(())
    });
    Ok(records)
}

fn has_non_sdn_name(file: Input) -> bool {
    let name = slug(file.stem());
    ["cons-prim", "cons-alt", "cons-add", "cons-comments"]
        .iter()
        .any(|known| name.starts_with(known))
}

fn is_non_sdn_main_file(file: Input) -> Result<bool, Fault> {
    let (mut all, mut non_sdn) = (0, 0);
    for record in rows(file)?.flatten() {
        let is_non_sdn = |program: &str| {
            NON_SDN_PROGRAMS
                .iter()
                .any(|start| program.starts_with(start))
        };
        all += 1;
        non_sdn += usize::from(
            record
                .cells
                .get(3)
                .is_some_and(|cell| programs(cell).any(is_non_sdn)),
        );
    }
    let is_named_so = has_non_sdn_name(file);
    if is_named_so && all >= 50 && non_sdn * 10 < all {
        let cause = "This file has the name of OFAC's non-SDN list, and the programs of the SDN list. Give it its own name back.";
        return Err(Fault::of_file(cause));
    }
    Ok(is_named_so || non_sdn * 2 > all)
}

fn programs(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(['[', ']']).map(str::trim)
}

/// Without an SDN file, a file that does not say which list it is of belongs to the non-SDN file beside it.
pub(super) fn read(parts: Vec<Part>, limits: Limits) -> Result<Vec<Draft>> {
    let has_main = |is_non_sdn| {
        parts
            .iter()
            .any(|part| part.kind == Kind::Entries && part.is_non_sdn == is_non_sdn)
    };
    let is_all_non_sdn = has_main(true) && !has_main(false);
    let (non_sdn, sdn) = parts
        .into_iter()
        .partition(|part| part.is_non_sdn || is_all_non_sdn);
    let lists = [
        read_list(sdn, Publisher::OfacSdn, limits)?,
        read_list(non_sdn, Publisher::OfacNonSdn, limits)?,
    ];
    Ok(lists.into_iter().flatten().collect())
}

fn read_list(mut parts: Vec<Part>, publisher: Publisher, limits: Limits) -> Result<Option<Draft>> {
    parts.sort_by_key(|part| part.kind);
    let Some(main) = parts.first() else {
        return Ok(None);
    };
    let (main_file, label) = (main.file, main.kind.label());
    if main.kind != Kind::Entries {
        let wanted = if publisher == Publisher::OfacSdn {
            "SDN"
        } else {
            "CONS_PRIM"
        };
        return Err(main_file.refuse(Fault::of_file(format!(
            "This looks like OFAC's {label} file, which is imported together with the {wanted} file. A list of your own needs a header row."
        ))));
    }
    if let Some([one, other]) = parts.windows(2).find(|pair| pair[0].kind == pair[1].kind) {
        return Err(other.file.refuse(Fault::of_file(format!(
            "{} is OFAC's {} file too. Import one edition at a time.",
            one.file.name,
            one.kind.label()
        ))));
    }
    let mut list = Draft::new(publisher.label(), ListFormat::Ofac, limits);
    list.unused_columns = UNUSED_COLUMNS.map(String::from).into();
    let mut entries = BTreeMap::new();
    for part in parts {
        let (file, kind) = (part.file, part.kind);
        let highest =
            join(part, &mut entries, main_file.name).map_err(|fault| file.refuse(fault))?;
        // The files are in order of number, and new entries have aliases and addresses like any other.
        let beyond = entries.range(highest..).count().saturating_sub(1);
        if kind != Kind::Comments && beyond > (entries.len() / 20).max(100) {
            list.doubt = Some(format!(
                "{} stops at entry {highest}, and {} has {beyond} more after it.",
                file.name, main_file.name
            ));
        }
    }
    for (number, mut listing) in entries {
        listing.entry.id = format!("{publisher}-{number}");
        let added = with_remarks_read(listing).and_then(|listing| list.add(listing));
        added.map_err(|cause| {
            main_file.refuse(Fault::of_file(format!("Entry {number}: {cause}")))
        })?;
    }
    list.finish()
        .map(Some)
        .map_err(|fault| main_file.refuse(fault))
}

/// Adds one file's rows to the entries, and returns the highest entry number in it.
fn join(part: Part, entries: &mut BTreeMap<u32, Listing>, main_file: &str) -> Result<u32, Fault> {
    let mut highest = 0;
    for record in rows(part.file)? {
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
            (Kind::Aliases, Some(listing)) => listing
                .add_name(cells[3], NameQuality::Alias)
                .map_err(fault)?,
            // An address is no evidence in a match, but its file shows whether the SDN file is whole.
            (Kind::Addresses, Some(_)) => {}
            (Kind::Comments, Some(listing)) => {
                let remarks = listing.entry.remarks.get_or_insert_default();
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

fn entry(number: u32, cells: &[&str]) -> Result<Listing, String> {
    let kind = match cells[2].to_ascii_lowercase().as_str() {
        "individual" => EntryKind::Person,
        "" | "entity" => EntryKind::Organisation,
        "vessel" => EntryKind::Vessel,
        "aircraft" => EntryKind::Aircraft,
        _ => return Err(format!("{} is not one of OFAC's types.", quoted(cells[2]))),
    };
    let mut listing = Listing::blank(String::new(), kind);
    programs(cells[3]).for_each(|program| listing.add_program(program));
    listing.add_remark(cells[11]);
    listing.add_name(cells[1], NameQuality::Primary)?;
    if listing.entry.names.is_empty() {
        return Err(format!("Entry {number} has no name."));
    }
    Ok(listing)
}

/// Birth dates, nationalities, documents and weak aliases stand only in the remarks: `DOB 1952; alt. DOB 1953; a.k.a. 'X'.`
fn with_remarks_read(mut listing: Listing) -> Result<Listing, String> {
    let remarks = listing.entry.remarks.clone().unwrap_or_default();
    for remark in remarks.split(';') {
        let remark = remark.trim().trim_end_matches('.');
        let remark = remark.strip_prefix("alt. ").unwrap_or(remark);
        let alias = ["a.k.a. '", "f.k.a. '", "n.k.a. '"]
            .iter()
            .find_map(|mark| remark.split_once(mark)?.1.rsplit_once('\''));
        if let Some((alias, _)) = alias {
            listing.add_name(alias, NameQuality::WeakAlias)?;
        } else if let Some(date) = remark.strip_prefix("DOB ") {
            // Remarks are prose: a date that cannot be read stays there for the reviewer.
            listing.add_birth(births::read(date, None).ok().flatten())?;
        } else if let Some(country) = remark
            .strip_prefix("nationality ")
            .or(remark.strip_prefix("citizen "))
        {
            listing.add_nationality(country);
        } else {
            listing.add_labelled_number(remark);
        }
    }
    Ok(listing)
}
