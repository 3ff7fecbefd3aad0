//! The formats of lists. Each has a file that recognises and reads it, and [`FORMATS`] has their order.
//!
//! A format claims a file on less evidence than it needs to read it. A publisher's file that has been
//! damaged or changed is therefore refused, and never taken for somebody's own list.

mod births;
mod eu_csv;
mod eu_xml;
mod fields;
mod follow_the_money;
mod ofac;
mod own;
#[cfg(test)]
mod publisher_tests;
mod simple_csv;
#[cfg(test)]
mod tests;
mod uk;
mod un;
mod us_csl;
mod xml;

pub use own::TEMPLATE;

use std::collections::HashSet;

use chrono::{NaiveDate, Utc};

use super::{ListFile, draft::Draft, input::Input, limits::Limits};
use crate::kernel::tabular::{self, DateOrder, Fault, Layout, Records, Row, Table};
use crate::kernel::validate;
use crate::people::screening::{Entry, Index, Listing, Particulars};
use crate::{Error, Result};

words! {
    /// Who publishes a list, which decides how it is read and what it replaces.
    ListFormat {
        Ofac = "ofac", "OFAC CSV";
        Un = "un", "UN XML";
        Own = "own", "Own CSV";
        UsCsl = "usCsl", "US screening list CSV";
        Uk = "uk", "UK CSV";
        Eu = "eu", "EU XML or CSV";
        OpenSanctions = "openSanctions", "OpenSanctions";
    }
}

struct Format {
    recognises: fn(&Opening) -> bool,
    read: fn(Input, &ReadOptions) -> Result<Draft, Fault>,
}

/// Those of one file. What none of them claims is one of OFAC's files, or else an own list.
const FORMATS: [Format; 7] = [
    eu_xml::FORMAT,
    un::FORMAT,
    follow_the_money::FORMAT,
    eu_csv::FORMAT,
    uk::FORMAT,
    us_csl::FORMAT,
    simple_csv::FORMAT,
];

/// How a file begins.
struct Opening {
    text: String,
    /// The cells of each of its first lines as slugs, for each separator that it might have.
    lines: Vec<HashSet<String>>,
}

impl Opening {
    fn of(input: Input) -> Result<Self, Fault> {
        // Any single-byte encoding shows the first characters, and the file's own reader judges the rest.
        let text = tabular::decode(&input.head(4096)?, Some("windows-1252"))?
            .trim_start()
            .to_owned();
        let mut lines = Vec::new();
        if !text.starts_with(['<', '{']) {
            Records::open(input.open())?.start_at(|cells| {
                lines.push(
                    cells
                        .iter()
                        .map(|cell| slug(cell).replace('-', ""))
                        .collect(),
                );
                None::<()>
            });
        }
        Ok(Self { text, lines })
    }

    /// Whether one line has `least` of these headings, which are small letters and digits alone.
    fn has_headings(&self, least: usize, headings: &[&str]) -> bool {
        let count =
            |line: &HashSet<String>| headings.iter().filter(|one| line.contains(**one)).count();
        self.lines.iter().any(|line| count(line) >= least)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedList {
    pub name: String,
    pub format: ListFormat,
    pub entries: Vec<Entry>,
    /// Why the file looks truncated, if it does. The import must then be confirmed.
    pub doubt: Option<String>,
    /// One for each entry.
    pub particulars: Vec<Particulars>,
}

impl ParsedList {
    pub fn into_index(self) -> Index {
        let listings = self.entries.into_iter().zip(self.particulars);
        Index::of(listings.map(|(entry, particulars)| Listing { entry, particulars }))
    }
}

/// What the uploader says about the files.
pub(super) struct ReadOptions<'a> {
    pub name: Option<&'a str>,
    pub date_order: Option<DateOrder>,
    pub is_merchant_list: bool,
    pub limits: Limits,
    pub today: NaiveDate,
}

impl ReadOptions<'_> {
    fn of_the_operator() -> Self {
        Self {
            name: None,
            date_order: None,
            is_merchant_list: false,
            limits: Limits::OF_THE_OPERATOR,
            today: Utc::now().date_naive(),
        }
    }

    /// For a list that has no name of its own.
    fn name_for(&self, input: Input) -> String {
        self.name.unwrap_or(input.stem()).trim().to_owned()
    }
}

/// Reads every file or none. The files of one of OFAC's lists may come in any order.
pub fn parse(files: &[ListFile]) -> Result<Vec<ParsedList>> {
    let options = ReadOptions::of_the_operator();
    let inputs = Input::all(files, &[], options.limits.unpacked_file_bytes);
    let unpack = |list: Draft| {
        let listings = list.listings.iter();
        let (entries, particulars) = listings.map(|one| (one.entry, one.particulars)).unzip();
        ParsedList {
            name: list.name,
            format: list.format,
            entries,
            doubt: list.doubt,
            particulars,
        }
    };
    Ok(read(&inputs, &options)?.into_iter().map(unpack).collect())
}

pub(super) fn read(inputs: &[Input], options: &ReadOptions) -> Result<Vec<Draft>> {
    if inputs.is_empty() {
        return Err(Error::invalid("files", "Choose at least one file."));
    }
    let (mut lists, mut ofac_parts) = (Vec::<Draft>::new(), Vec::new());
    for &input in inputs {
        let refuse = |fault| input.refuse(fault);
        let opening = Opening::of(input).map_err(refuse)?;
        let list = if let Some(format) = FORMATS.iter().find(|format| (format.recognises)(&opening))
        {
            (format.read)(input, options)
        } else if let Some(part) = ofac::recognise(input).map_err(refuse)? {
            ofac_parts.push(part);
            continue;
        } else {
            own::read(input, options)
        };
        let list = list.and_then(Draft::finish).map_err(refuse)?;
        check_name(&list.name)?;
        let is_same =
            |other: &Draft| other.format == list.format && slug(&other.name) == slug(&list.name);
        if lists.iter().any(is_same) {
            let name = &list.name;
            let cause =
                format!("Another of the files is also the list “{name}”. Import one of them.");
            return Err(refuse(Fault::of_file(cause)));
        }
        lists.push(list);
    }
    lists.extend(ofac::read(ofac_parts, options.limits)?);
    lists.sort_by_key(|list| list.format);
    Ok(lists)
}

/// Reads a table into `list`. `entry` makes an entry of a row, or leaves the row out.
fn read_rows(
    input: Input,
    layout: &Layout,
    mut list: Draft,
    mut entry: impl FnMut(&Row, &mut Draft) -> Result<Option<Listing>, String>,
) -> Result<Draft, Fault> {
    let table = Table::open(input.open(), layout).map_err(|fault| match fault.cause.starts_with("No header row") {
        true if list.format != ListFormat::Own => {
            let (format, columns) = (list.format.label(), Vec::from_iter(layout.needs[0].iter().map(|column| column.name())));
            Fault::of_file(format!(
                "This looks like the format {format}, but no header row has all of the columns {}. Use the file as it was published.",
                columns.join(", ")
            ))
        }
        _ => fault,
    })?;
    let unused = table.unused_columns().into_iter();
    list.unused_columns = unused
        .map(|heading| heading.replace(['“', '”'], ""))
        .collect();
    for row in table {
        let row = row?;
        let listing = fields::require_whole(&row).and_then(|()| entry(&row, &mut list));
        let added = listing.and_then(|listing| listing.map_or(Ok(()), |listing| list.add(listing)));
        added.map_err(|cause| row.fault(cause))?;
    }
    Ok(list)
}

fn check_name(text: &str) -> Result<()> {
    match validate::optional_line("name", Some(text), 80)? {
        Some(name) if !slug(&name).is_empty() => Ok(()),
        _ => Err(Error::invalid(
            "name",
            "Give the list a name with a letter or digit in it.",
        )),
    }
}

/// "Blocked customers" and `blocked_customers.csv` name the same list.
pub(super) fn slug(name: &str) -> String {
    let letters = deunicode::deunicode(name).to_ascii_lowercase();
    let words = letters.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    words.join("-")
}
