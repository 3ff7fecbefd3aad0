//! The UN Security Council's consolidated list, in XML.

use std::collections::HashSet;

use quick_xml::{Reader, escape::unescape, events::Event};

use super::{
    ListFormat, ParsedList, births,
    parse::{add_birth, add_name},
};
use crate::kernel::tabular::{self, Fault, quoted};
use crate::people::screening::{Birth, Entry, EntryKind, NameQuality};

const ROOT: &str = "CONSOLIDATED_LIST";
/// The list needs five levels.
const DEEPEST: usize = 16;
/// An entry's elements are held until it ends. The fullest has a few hundred.
const MOST_ELEMENTS: usize = 20_000;

#[derive(Default)]
struct Element {
    name: String,
    text: String,
    children: Vec<Element>,
    offset: u64,
}

impl Element {
    /// Of a listed party, its kind and the name of its aliases' element.
    fn party(&self) -> Option<(EntryKind, &'static str)> {
        match self.name.as_str() {
            "INDIVIDUAL" => Some((EntryKind::Person, "INDIVIDUAL_ALIAS")),
            "ENTITY" => Some((EntryKind::Organisation, "ENTITY_ALIAS")),
            _ => None,
        }
    }

    fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child of this name, or nothing.
    fn text_of<'a>(&'a self, name: &'a str) -> &'a str {
        self.all(name).next().map_or("", |child| child.text.trim())
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<ParsedList, Fault> {
    let text = tabular::decode(bytes, declared_encoding(bytes).as_deref())?;
    let entries = entries_in(&text).map_err(|(offset, cause)| {
        let before = text.bytes().take(offset as usize);
        let line_ends = before.filter(|byte| *byte == b'\n').count();
        Fault::at(1 + line_ends as u64, cause)
    })?;
    Ok(ParsedList {
        name: "UN consolidated list".into(),
        format: ListFormat::Un,
        entries,
        doubt: None,
    })
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.split_once("encoding=")?;
    rest.split(['"', '\'']).nth(1).map(String::from)
}

/// A refusal is an offset into the text, and the cause.
fn entries_in(text: &str) -> Result<Vec<Entry>, (u64, String)> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut entries, mut ids) = (Vec::<Element>::new(), Vec::new(), HashSet::new());
    let (mut is_whole, mut held) = (false, 0);
    loop {
        let offset = reader.buffer_position();
        let broken = |cause: &dyn std::fmt::Display| {
            let cause = format!("The XML is damaged or was cut short: {cause}.");
            (offset, cause)
        };
        let content = match reader.read_event().map_err(|cause| broken(&cause))? {
            Event::Start(tag) => {
                let name = String::from_utf8_lossy(tag.local_name().as_ref()).into_owned();
                if open.is_empty() && name != ROOT {
                    return Err((offset, wrong_root_message(&name)));
                }
                if open.len() == DEEPEST {
                    return Err(broken(&"it is nested too deeply"));
                }
                open.push(Element {
                    name,
                    offset,
                    ..Element::default()
                });
                continue;
            }
            Event::End(_) => {
                let element = open.pop().unwrap_or_default();
                let is_in_party = open.iter().any(|outer| outer.party().is_some());
                held = if is_in_party { held + 1 } else { 0 };
                if held > MOST_ELEMENTS {
                    let cause = format!("An entry may have at most {MOST_ELEMENTS} elements.");
                    return Err((offset, cause));
                }
                if let Some(entry) = entry(&element).map_err(|cause| (element.offset, cause))? {
                    if !ids.insert(entry.id.clone()) {
                        return Err((element.offset, format!("{} is listed twice.", entry.id)));
                    }
                    entries.push(entry);
                } else if let Some(parent) = open.last_mut().filter(|_| is_in_party) {
                    parent.children.push(element);
                } else if open.is_empty() {
                    is_whole = true;
                }
                continue;
            }
            Event::Text(text) => String::from_utf8_lossy(&text).replace("\r\n", "\n"),
            Event::CData(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::GeneralRef(name) => unescape(&format!("&{};", String::from_utf8_lossy(&name)))
                .map_err(|cause| broken(&cause))?
                .into_owned(),
            Event::Eof if is_whole && open.is_empty() => return Ok(entries),
            Event::Eof => return Err(broken(&format!("it stops before </{ROOT}>"))),
            _ => continue,
        };
        if let Some(element) = open.last_mut() {
            element.text.push_str(&content);
        }
    }
}

fn wrong_root_message(root: &str) -> String {
    match root.to_ascii_lowercase().as_str() {
        "html" => "This is a web page, not a list. Download the file itself.".into(),
        "workbook" => "This is a spreadsheet workbook. Save the sheet as CSV.".into(),
        "sdnlist" | "sanctions" => "This is OFAC's XML. Import OFAC's CSV files instead.".into(),
        _ => format!(
            "This XML begins with {}, and the UN list with {ROOT}.",
            quoted(root)
        ),
    }
}

/// `None` of an element that is not a listed party.
fn entry(party: &Element) -> Result<Option<Entry>, String> {
    let Some((kind, alias_tag)) = party.party() else {
        return Ok(None);
    };
    let reference = party.text_of("REFERENCE_NUMBER");
    if reference.is_empty() {
        return Err("This entry has no REFERENCE_NUMBER.".into());
    }
    let given = |name| Some(party.text_of(name).to_owned()).filter(|text| !text.is_empty());
    let mut entry = Entry {
        id: format!("un-{reference}"),
        kind,
        names: Vec::new(),
        births: Vec::new(),
        programs: given("UN_LIST_TYPE").into_iter().collect(),
        remarks: given("COMMENTS1"),
    };
    let parts = ["FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME"];
    let name = parts.map(|part| party.text_of(part)).join(" ");
    add_name(&mut entry, &name, NameQuality::Primary)?;
    if entry.names.is_empty() {
        return Err(format!("Entry {} has no name.", quoted(reference)));
    }
    let original_script = party.text_of("NAME_ORIGINAL_SCRIPT");
    add_aliases(&mut entry, original_script, NameQuality::Alias)?;
    for birth in party.all("INDIVIDUAL_DATE_OF_BIRTH").filter_map(birth) {
        add_birth(&mut entry, birth)?;
    }
    for alias in party.all(alias_tag) {
        let quality = match alias.text_of("QUALITY") {
            low if low.eq_ignore_ascii_case("low") => NameQuality::WeakAlias,
            _ => NameQuality::Alias,
        };
        add_aliases(&mut entry, alias.text_of("ALIAS_NAME"), quality)?;
        if let Some(birth) = read_birth(alias.text_of("DATE_OF_BIRTH")) {
            add_birth(&mut entry, birth)?;
        }
    }
    Ok(Some(entry))
}

/// One field may hold several names between semicolons. In brackets stands either the same name
/// in another script, which is an alias too, or a remark, which is not.
fn add_aliases(entry: &mut Entry, text: &str, quality: NameQuality) -> Result<(), String> {
    let (mut outside, mut inside, mut depth) = (String::new(), String::new(), 0_usize);
    for letter in text.chars() {
        match letter {
            '(' => depth += 1,
            ')' => {
                depth = depth.saturating_sub(1);
                inside.push(';');
            }
            _ if depth == 0 => outside.push(letter),
            _ => inside.push(letter),
        }
    }
    let is_latin = |text: &str| text.contains(|letter: char| letter.is_ascii_alphabetic());
    let is_latin_outside = is_latin(&outside);
    let respelled = inside
        .split(';')
        .filter_map(|remark| remark.rsplit(':').next())
        .filter(|name| name.contains(char::is_alphabetic) && is_latin(name) != is_latin_outside);
    for name in outside.split(';').chain(respelled) {
        add_name(entry, name, quality)?;
    }
    Ok(())
}

fn birth(element: &Element) -> Option<Birth> {
    let field = |name| element.text_of(name);
    let note = field("NOTE");
    let mut years_in_note = note.split(' ').filter(|word| word.len() == 4);
    let birth = read_birth(field("DATE").get(..10).unwrap_or_default())
        .or_else(|| read_birth(field("YEAR")))
        .or_else(|| read_birth(&format!("{} to {}", field("FROM_YEAR"), field("TO_YEAR"))))
        .or_else(|| read_birth(note))
        .or_else(|| years_in_note.find_map(read_birth))?;
    let is_rough = |text: &str| text.to_ascii_lowercase().starts_with("approx");
    let approximate = birth.approximate || is_rough(field("TYPE_OF_DATE")) || is_rough(note);
    Some(Birth {
        approximate,
        ..birth
    })
}

/// Notes are prose, so text that is not a date is ignored.
fn read_birth(text: &str) -> Option<Birth> {
    births::read(text, None).ok().flatten()
}
