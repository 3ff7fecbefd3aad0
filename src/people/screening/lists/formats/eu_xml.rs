//! The EU's consolidated list of financial sanctions, as XML. Its CSV has the same values, and is the same list.

use super::{
    Format, ListFormat, ReadOptions, births,
    fields::shortened,
    xml::{self, Element, Shape},
};
use crate::kernel::tabular::{DateOrder, Fault, quoted};
use crate::people::screening::lists::{Publisher, draft::Draft, input::Input};
use crate::people::screening::{Birth, EntryKind, Listing, NameQuality};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| xml::root_of(&opening.text).as_deref() == Some(SHAPE.root),
    read,
};

#[rustfmt::skip]
const SHAPE: Shape = Shape {
    root: "export",
    date: "generationDate",
    parties: &["sanctionEntity"],
    used: &["subjectType", "regulation", "remark", "nameAlias", "birthdate", "citizenship", "identification"],
};

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let list = Draft::new(Publisher::Eu.label(), ListFormat::Eu, options.limits);
    xml::read(input, &SHAPE, list, entry)
}

fn entry(party: &Element, list: &mut Draft) -> Result<Listing, String> {
    let subject = party.all("subjectType").next();
    let code = subject.map_or("", |subject| match subject.attribute("code") {
        "" => subject.attribute("classificationCode"),
        code => code,
    });
    let mut listing = blank(
        party.attribute("logicalId"),
        party.attribute("euReferenceNumber"),
        code,
    )?;
    party
        .all("regulation")
        .for_each(|one| listing.add_program(one.attribute("programme")));
    listing.add_remark(&shortened(party.text_of("remark")));
    for name in party.all("nameAlias") {
        let parts = ["firstName", "middleName", "lastName"].map(|part| name.attribute(part));
        add_name(
            &mut listing,
            name.attribute("wholeName"),
            parts,
            name.attribute("strong"),
        )?;
        listing.add_remark(&shortened(name.attribute("function")));
    }
    for date in party.all("birthdate") {
        let fields = [
            "birthdate",
            "year",
            "monthOfYear",
            "yearRangeFrom",
            "yearRangeTo",
            "circa",
            "calendarType",
        ];
        if let Some(birth) = birth(fields.map(|field| date.attribute(field)), None) {
            listing.add_birth(list.tolerate(date.line, birth))?;
        }
    }
    party
        .all("citizenship")
        .for_each(|one| listing.add_nationality(one.attribute("countryIso2Code")));
    party
        .all("identification")
        .for_each(|one| listing.add_numbers(one.attribute("number")));
    Ok(listing)
}

pub(super) fn blank(id: &str, reference: &str, subject_type: &str) -> Result<Listing, String> {
    if id.is_empty() || !id.chars().all(char::is_alphanumeric) {
        return Err(format!("{} is not the logical id of an entry.", quoted(id)));
    }
    let kind = match subject_type.to_lowercase().as_str() {
        "person" | "p" => EntryKind::Person,
        "enterprise" | "e" => EntryKind::Organisation,
        _ => {
            return Err(format!(
                "The subject type {} is neither person nor enterprise.",
                quoted(subject_type)
            ));
        }
    };
    let mut listing = Listing::blank(format!("eu-{id}"), kind);
    listing.add_remark(reference);
    Ok(listing)
}

/// The list marks no name as the primary one, so the first strong one is.
pub(super) fn add_name(
    listing: &mut Listing,
    whole: &str,
    parts: [&str; 3],
    strong: &str,
) -> Result<(), String> {
    let quality = match strong.eq_ignore_ascii_case("false") {
        true => NameQuality::WeakAlias,
        false => NameQuality::Primary,
    };
    match whole {
        "" => listing.add_name(&parts.join(" "), quality),
        whole => listing.add_name(whole, quality),
    }
}

/// `None` where only a place of birth is given, or a date of another calendar: the list calls both the lunar and the
/// solar one Islamic, and they are forty years apart.
pub(super) fn birth(
    fields: [&str; 7],
    order: Option<DateOrder>,
) -> Option<Result<Option<Birth>, String>> {
    let [date, year, month, from, to, circa, calendar] = fields;
    let text = match (date, year, month, from, to) {
        ("", "", _, "", "") => return None,
        ("", "", _, year, "") | ("", "", _, "", year) | ("", year, "", ..) if !year.is_empty() => {
            year.to_owned()
        }
        ("", "", _, from, to) => format!("{from} to {to}"),
        ("", year, month, ..) => format!("{year}-{month}"),
        (date, ..) => date.to_owned(),
    };
    let is_gregorian = calendar.is_empty() || calendar.eq_ignore_ascii_case("gregorian");
    if !is_gregorian && text.as_str() < "18" {
        return None;
    }
    let approximate = ["true", "yes"].contains(&&*circa.to_lowercase());
    let roughly = |birth: Birth| Birth {
        approximate,
        ..birth
    };
    Some(births::read(&text, order).map(|birth| birth.map(roughly)))
}
