//! The UN Security Council's consolidated list, in XML.

use super::{
    Format, ListFormat, ReadOptions, births,
    xml::{self, Element, Shape},
};
use crate::kernel::tabular::{Fault, quoted};
use crate::people::screening::lists::{Publisher, draft::Draft, input::Input};
use crate::people::screening::{Birth, EntryKind, Listing, NameQuality};

/// It claims any markup, and its reader says what else that is.
pub(super) const FORMAT: Format = Format {
    recognises: |opening| opening.text.starts_with('<'),
    read,
};

#[rustfmt::skip]
const SHAPE: Shape = Shape {
    root: "CONSOLIDATED_LIST",
    date: "dateGenerated",
    parties: &["INDIVIDUAL", "ENTITY"],
    used: &[
        "REFERENCE_NUMBER", "UN_LIST_TYPE", "COMMENTS1", "FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME",
        "NAME_ORIGINAL_SCRIPT", "INDIVIDUAL_ALIAS", "ENTITY_ALIAS", "INDIVIDUAL_DATE_OF_BIRTH", "NATIONALITY", "INDIVIDUAL_DOCUMENT",
    ],
};

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let list = Draft::new(Publisher::Un.label(), ListFormat::Un, options.limits);
    xml::read(input, &SHAPE, list, |party, _| entry(party))
}

fn entry(party: &Element) -> Result<Listing, String> {
    let (kind, alias_tag) = match party.name.as_str() {
        "INDIVIDUAL" => (EntryKind::Person, "INDIVIDUAL_ALIAS"),
        _ => (EntryKind::Organisation, "ENTITY_ALIAS"),
    };
    let reference = party.text_of("REFERENCE_NUMBER");
    if reference.is_empty() {
        return Err("This entry has no REFERENCE_NUMBER.".into());
    }
    let mut listing = Listing::blank(format!("un-{reference}"), kind);
    listing.add_program(party.text_of("UN_LIST_TYPE"));
    listing.add_remark(party.text_of("COMMENTS1"));
    let parts = ["FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME"];
    let name = parts.map(|part| party.text_of(part)).join(" ");
    listing.add_name(&name, NameQuality::Primary)?;
    if listing.entry.names.is_empty() {
        return Err(format!("Entry {} has no name.", quoted(reference)));
    }
    let original_script = party.text_of("NAME_ORIGINAL_SCRIPT");
    add_aliases(&mut listing, original_script, NameQuality::Alias)?;
    for date in party.all("INDIVIDUAL_DATE_OF_BIRTH") {
        listing.add_birth(birth(date))?;
    }
    for alias in party.all(alias_tag) {
        let quality = match alias.text_of("QUALITY") {
            low if low.eq_ignore_ascii_case("low") => NameQuality::WeakAlias,
            _ => NameQuality::Alias,
        };
        add_aliases(&mut listing, alias.text_of("ALIAS_NAME"), quality)?;
        listing.add_birth(read_birth(alias.text_of("DATE_OF_BIRTH")))?;
    }
    let countries = party.all("NATIONALITY").flat_map(|all| all.all("VALUE"));
    // "na" is not Namibia here.
    for country in countries.filter(|country| country.text.trim() != "na") {
        listing.add_nationality(&country.text);
    }
    for document in party.all("INDIVIDUAL_DOCUMENT") {
        listing.add_numbers(document.text_of("NUMBER"));
    }
    Ok(listing)
}

/// One field may hold several names between semicolons. In brackets stands either the same name
/// in another script, which is an alias too, or a remark, which is not.
fn add_aliases(listing: &mut Listing, text: &str, quality: NameQuality) -> Result<(), String> {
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
        listing.add_name(name, quality)?;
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
