//! Walks a list in XML, holding the elements of one listed party at a time.

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};

use crate::kernel::tabular::{self, Fault, quoted};
use crate::people::screening::Listing;
use crate::people::screening::lists::{draft::Draft, input::Input};

/// The text is held whole. The EU's list has about 25 MB.
const LARGEST_FILE: u64 = 128 << 20;
/// The lists need five levels.
const DEEPEST: usize = 16;
/// An entry's elements are held until it ends. The fullest has a few hundred.
const MOST_ELEMENTS: usize = 20_000;
const MOST_ATTRIBUTES: usize = 64;

/// The names of one publisher's elements.
pub(super) struct Shape {
    pub root: &'static str,
    /// The root's attribute that dates the file.
    pub date: &'static str,
    pub parties: &'static [&'static str],
    /// The children of a party that are read.
    pub used: &'static [&'static str],
}

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub line: u64,
    pub text: String,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
}

impl Element {
    fn new(tag: &BytesStart, line: u64) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().take(MOST_ATTRIBUTES) {
            let attribute = attribute?;
            let name = String::from_utf8_lossy(attribute.key.local_name().as_ref()).into_owned();
            attributes.push((
                name,
                unescape(&String::from_utf8_lossy(&attribute.value))?.into_owned(),
            ));
        }
        Ok(Self {
            name: name_of(tag),
            line,
            attributes,
            ..Self::default()
        })
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child of this name, or nothing.
    pub fn text_of<'a>(&'a self, name: &'a str) -> &'a str {
        self.all(name).next().map_or("", |child| child.text.trim())
    }

    pub fn attribute(&self, name: &str) -> &str {
        let found = self.attributes.iter().find(|(own, _)| own == name);
        found.map_or("", |(_, value)| value.trim())
    }
}

fn name_of(tag: &BytesStart) -> String {
    String::from_utf8_lossy(tag.local_name().as_ref()).into_owned()
}

pub(super) fn root_of(opening: &str) -> Option<String> {
    let mut reader = Reader::from_str(Some(opening).filter(|text| text.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(name_of(&tag)),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Adds an entry to `list` for each party.
pub(super) fn read(
    input: Input,
    shape: &Shape,
    mut list: Draft,
    entry: fn(&Element, &mut Draft) -> Result<Listing, String>,
) -> Result<Draft, Fault> {
    let bytes = input.head(LARGEST_FILE + 1)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Fault::of_file(format!(
            "A list in XML may have at most {} MB.",
            LARGEST_FILE >> 20
        )));
    }
    let text = tabular::decode(&bytes, declared_encoding(&bytes).as_deref())?;
    let root = walk(&text, shape, |party| {
        let unused = party
            .children
            .iter()
            .filter(|child| !shape.used.contains(&&*child.name));
        list.unused_columns
            .extend(unused.map(|child| child.name.clone()));
        let listing = entry(party, &mut list)?;
        match list.place_of(&listing.entry.id) {
            Some(_) => Err(format!("{} is listed twice.", listing.entry.id)),
            None => list.add(listing),
        }
    })?;
    list.published_on = root
        .attribute(shape.date)
        .get(..10)
        .and_then(|day| day.parse().ok());
    Ok(list)
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.split_once("encoding=")?;
    rest.split(['"', '\'']).nth(1).map(String::from)
}

/// Returns the root, without its children.
fn walk(
    text: &str,
    shape: &Shape,
    mut take: impl FnMut(&Element) -> Result<(), String>,
) -> Result<Element, Fault> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut root, mut held) = (Vec::<Element>::new(), None, 0);
    let (mut line, mut counted) = (1, 0);
    let is_party = |element: &Element| shape.parties.contains(&&*element.name);
    loop {
        let offset = text.len().min(reader.buffer_position() as usize);
        line += text.as_bytes()[counted..offset]
            .iter()
            .filter(|byte| **byte == b'\n')
            .count() as u64;
        counted = offset;
        let broken = |cause: &dyn std::fmt::Display| {
            Fault::at(
                line,
                format!("The XML is damaged or was cut short: {cause}."),
            )
        };
        let content = match reader.read_event().map_err(|cause| broken(&cause))? {
            Event::Start(tag) => {
                let element = Element::new(&tag, line).map_err(|cause| broken(&cause))?;
                if open.is_empty() && element.name != shape.root {
                    return Err(Fault::at(line, wrong_root_message(&element.name)));
                }
                if open.len() == DEEPEST {
                    return Err(broken(&"it is nested too deeply"));
                }
                open.push(element);
                continue;
            }
            Event::End(_) => {
                let element = open.pop().unwrap_or_default();
                let is_in_party = open.iter().any(is_party);
                held = if is_in_party { held + 1 } else { 0 };
                if held > MOST_ELEMENTS {
                    return Err(Fault::at(
                        line,
                        format!("An entry may have at most {MOST_ELEMENTS} elements."),
                    ));
                }
                if is_party(&element) {
                    take(&element).map_err(|cause| Fault::at(element.line, cause))?;
                } else if let Some(parent) = open.last_mut().filter(|_| is_in_party) {
                    parent.children.push(element);
                } else if open.is_empty() {
                    root = Some(element);
                }
                continue;
            }
            Event::Text(text) => String::from_utf8_lossy(&text).replace("\r\n", "\n"),
            Event::CData(text) => String::from_utf8_lossy(&text).into_owned(),
            Event::GeneralRef(name) => unescape(&format!("&{};", String::from_utf8_lossy(&name)))
                .map_err(|cause| broken(&cause))?
                .into_owned(),
            Event::Eof => {
                let unclosed = || broken(&format!("it stops before </{}>", shape.root));
                return root.filter(|_| open.is_empty()).ok_or_else(unclosed);
            }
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
        "sdnlist" | "sanctions" | "sanctionsdata" => {
            "This is OFAC's XML. Import OFAC's CSV files instead.".into()
        }
        "designations" => "This is the UK's XML. Import the UK's CSV file instead.".into(),
        _ => format!(
            "This XML begins with {}. The UN's begins with CONSOLIDATED_LIST, and the EU's with export.",
            quoted(root)
        ),
    }
}
