//! The US Consolidated Screening List (CSL): one CSV file that joins the lists of the Treasury, of the
//! Commerce Department and of the State Department.

use sha2::{Digest, Sha256};

use super::{
    Format, ListFormat, ReadOptions, births,
    fields::{shortened, values},
    read_rows,
};
use crate::kernel::tabular::{Column, Fault, Layout, Row, quoted, read_date};
use crate::people::screening::lists::{Publisher, draft::Draft, input::Input};
use crate::people::screening::{EntryKind, Listing, NameQuality};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| {
        opening.has_headings(
            3,
            &[
                "source",
                "entitynumber",
                "altnames",
                "datesofbirth",
                "federalregisternotice",
                "sourcelisturl",
            ],
        )
    },
    read,
};

const ID: Column = Column(&["_id"]);
const SOURCE: Column = Column(&["source"]);
const TYPE: Column = Column(&["type"]);
const PROGRAMS: Column = Column(&["programs"]);
const NAME: Column = Column(&["name"]);
const ALIASES: Column = Column(&["alt_names"]);
const BIRTHS: Column = Column(&["dates_of_birth"]);
const END: Column = Column(&["end_date"]);
const CITIZENSHIPS: Column = Column(&["citizenships"]);
const NATIONALITIES: Column = Column(&["nationalities"]);
const NUMBERS: Column = Column(&["ids"]);
const TITLE: Column = Column(&["title"]);
const REMARKS: Column = Column(&["remarks"]);

#[rustfmt::skip]
const LAYOUT: Layout = Layout {
    columns: &[ID, SOURCE, TYPE, PROGRAMS, NAME, ALIASES, BIRTHS, END, CITIZENSHIPS, NATIONALITIES, NUMBERS, TITLE, REMARKS],
    needs: &[&[SOURCE, TYPE, NAME, ALIASES]],
};

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let list = Draft::new(Publisher::UsCsl.label(), ListFormat::UsCsl, options.limits);
    read_rows(input, &LAYOUT, list, |row, list| {
        // An order whose end cannot be read stays in force.
        let end = read_date(row.get(END).unwrap_or_default(), options.date_order);
        if end
            .ok()
            .flatten()
            .is_some_and(|end| end.last < options.today)
        {
            list.leave_out("entries whose end date has passed");
            return Ok(None);
        }
        entry(row, options, list).map(Some)
    })
}

fn entry(row: &Row, options: &ReadOptions, list: &mut Draft) -> Result<Listing, String> {
    let cell = |column| row.get(column).unwrap_or_default();
    let name = row.get(NAME).ok_or("This row has no name.")?;
    let derived = || hex::encode(&Sha256::digest(format!("{} {name}", cell(SOURCE)))[..8]);
    let id = format!("us-csl-{}", row.get(ID).map_or_else(derived, String::from));
    let mut listing = match cell(TYPE).to_lowercase().as_str() {
        "" => Listing::of_unknown_kind(id, name),
        "individual" => Listing::blank(id, EntryKind::Person),
        "entity" => Listing::blank(id, EntryKind::Organisation),
        "vessel" => Listing::blank(id, EntryKind::Vessel),
        "aircraft" => Listing::blank(id, EntryKind::Aircraft),
        _ => {
            return Err(format!(
                "The type {} is not Individual, Entity, Vessel or Aircraft.",
                quoted(cell(TYPE))
            ));
        }
    };
    listing.add_name(name, NameQuality::Primary)?;
    for alias in values(row.get(ALIASES)) {
        listing.add_name(
            alias.strip_prefix("and ").unwrap_or(alias),
            NameQuality::Alias,
        )?;
    }
    for date in values(row.get(BIRTHS)) {
        listing.add_birth(list.tolerate(row.line(), births::read(date, options.date_order)))?;
    }
    let countries = values(row.get(CITIZENSHIPS)).chain(values(row.get(NATIONALITIES)));
    countries.for_each(|country| listing.add_nationality(country));
    values(row.get(NUMBERS)).for_each(|text| listing.add_labelled_number(text));
    let programs = values(row.get(SOURCE)).chain(values(row.get(PROGRAMS)));
    programs.for_each(|program| listing.add_program(program));
    for remark in [TITLE, REMARKS] {
        listing.add_remark(&shortened(cell(remark)));
    }
    Ok(listing)
}
