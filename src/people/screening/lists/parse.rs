//! Finds each file's format from its content, and reads the files into lists.

use serde::{Deserialize, Serialize};

use super::{ofac, own, un};
use crate::kernel::tabular::{self, DateOrder, Fault, Records};
use crate::kernel::validate;
use crate::people::screening::{Birth, Entry, ListedName, NameQuality};
use crate::{Error, Result};

/// An entry's names are compared with each other as they are added, and so are its birth dates.
const MOST_NAMES_OF_ONE: usize = 1000;
const MOST_BIRTHS_OF_ONE: usize = 100;

words! {
    /// Who publishes a list, which decides how it is read and what it replaces.
    ListFormat {
        Ofac = "ofac", "OFAC CSV";
        Un = "un", "UN XML";
        Own = "own", "Own CSV";
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ListFile {
    /// For messages, and the name of an own list that is given no other.
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParsedList {
    pub name: String,
    pub format: ListFormat,
    pub entries: Vec<Entry>,
    /// Why the file looks truncated, if it does. The import must then be confirmed.
    pub doubt: Option<String>,
}

/// What the uploader says about the files.
#[derive(Default)]
pub(super) struct ParseOptions<'a> {
    pub name: Option<&'a str>,
    pub date_order: Option<DateOrder>,
    pub is_merchant_list: bool,
    /// Reading a CSV file stops beyond a merchant's limit.
    pub most_names: Option<usize>,
}

/// Leaves out the bytes, which are personal data.
impl std::fmt::Debug for ListFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({} bytes)", self.name, self.bytes.len())
    }
}

impl ListFile {
    pub(super) fn refuse(&self, fault: Fault) -> Error {
        Error::invalid("files", fault.in_file(&self.name))
    }

    pub(super) fn stem(&self) -> &str {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }
}

/// Reads every file or none. OFAC's files make one list, in whatever order they come.
pub fn parse(files: &[ListFile]) -> Result<Vec<ParsedList>> {
    parse_with(files, &ParseOptions::default())
}

pub(super) fn parse_with(files: &[ListFile], options: &ParseOptions) -> Result<Vec<ParsedList>> {
    if files.is_empty() {
        return Err(Error::invalid("files", "Choose at least one file."));
    }
    let (mut lists, mut ofac_parts) = (Vec::<ParsedList>::new(), Vec::new());
    for file in files {
        let refuse = |fault| file.refuse(fault);
        let list = if is_markup(&file.bytes).map_err(refuse)? {
            un::read(&file.bytes).map_err(refuse)?
        } else if is_uk_list(&file.bytes).map_err(refuse)? {
            let cause = "This is the UK Sanctions List, whose layout Countersign cannot read. Nothing was imported.";
            return Err(refuse(Fault::of_file(cause)));
        } else if let Some(part) = ofac::recognise(file).map_err(refuse)? {
            ofac_parts.push(part);
            continue;
        } else {
            let name = list_name(options.name.unwrap_or(file.stem()))?;
            own::read(&file.bytes, name, options).map_err(refuse)?
        };
        if list.entries.is_empty() {
            let cause = "The list has no entries. To empty a list, delete it.";
            return Err(refuse(Fault::of_file(cause)));
        }
        let is_same = |other: &ParsedList| {
            other.format == list.format && slug(&other.name) == slug(&list.name)
        };
        if lists.iter().any(is_same) {
            let name = &list.name;
            let cause =
                format!("Another of the files is also the list “{name}”. Import one of them.");
            return Err(refuse(Fault::of_file(cause)));
        }
        lists.push(list);
    }
    lists.extend(ofac::read(ofac_parts)?);
    lists.sort_by_key(|list| list.format);
    Ok(lists)
}

fn is_markup(bytes: &[u8]) -> Result<bool, Fault> {
    // Any single-byte encoding shows the first character, and the file's own reader judges the rest.
    let head = tabular::decode(&bytes[..bytes.len().min(4096)], Some("windows-1252"))?;
    Ok(head.trim_start().starts_with('<'))
}

/// The UK numbers the parts of a name, and puts the surname in the sixth.
fn is_uk_list(bytes: &[u8]) -> Result<bool, Fault> {
    let is_header = |cells: &[String]| {
        let has = |heading| cells.iter().any(|cell| slug(cell) == heading);
        (has("name-1") && has("name-6")).then_some(())
    };
    Ok(Records::open(bytes)?.start_at(is_header).is_some())
}

fn list_name(text: &str) -> Result<String> {
    let name = validate::optional_line("name", Some(text), 80)?;
    name.filter(|name| !slug(name).is_empty())
        .ok_or_else(|| Error::invalid("name", "Give the list a name with a letter or digit in it."))
}

/// "Blocked customers" and `blocked_customers.csv` name the same list.
pub(super) fn slug(name: &str) -> String {
    let letters = deunicode::deunicode(name).to_ascii_lowercase();
    let words = letters.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    words.join("-")
}

/// Adds a name with single spaces. One that the entry has already keeps its better quality.
pub(super) fn add_name(entry: &mut Entry, text: &str, quality: NameQuality) -> Result<(), String> {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match entry.names.iter_mut().find(|name| name.text == text) {
        Some(known) => known.quality = known.quality.min(quality),
        None if text.contains(char::is_alphanumeric) => {
            entry.names.push(ListedName { text, quality });
        }
        None => {}
    }
    at_most(MOST_NAMES_OF_ONE, entry.names.len(), "names")
}

pub(super) fn add_birth(entry: &mut Entry, birth: Birth) -> Result<(), String> {
    if !entry.births.contains(&birth) {
        entry.births.push(birth);
    }
    at_most(MOST_BIRTHS_OF_ONE, entry.births.len(), "birth dates")
}

fn at_most(limit: usize, count: usize, things: &str) -> Result<(), String> {
    if count > limit {
        return Err(format!("An entry may have at most {limit} {things}."));
    }
    Ok(())
}
