//! The UK Sanctions List: CSV under a "Report Date" line, with a row for each combination of an entry's values.

use chrono::NaiveDate;

use super::{
    Format, ListFormat, ReadOptions, births,
    fields::{shortened, values},
    read_rows,
};
use crate::kernel::tabular::{self, Column, DateOrder, Fault, Layout, Row, quoted, read_date};
use crate::people::screening::lists::{Publisher, draft::Draft, input::Input};
use crate::people::screening::{EntryKind, Listing, NameQuality};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| {
        opening.has_headings(
            2,
            &[
                "name6",
                "ofsigroupid",
                "nametype",
                "aliasstrength",
                "namenonlatinscript",
                "designationtype",
            ],
        ) || opening.has_headings(2, &["name1", "name6"])
            // A row of a file that has lost its header.
            || opening.has_headings(2, &["primaryname", "individual"])
    },
    read,
};

const ID: Column = Column(&["Unique ID"]);
/// The given names, and then the surname or the whole name of an organisation or a ship.
const NAMES: [Column; 6] = [
    Column(&["Name 1"]),
    Column(&["Name 2"]),
    Column(&["Name 3"]),
    Column(&["Name 4"]),
    Column(&["Name 5"]),
    Column(&["Name 6"]),
];
const NAME_TYPE: Column = Column(&["Name type"]);
const STRENGTH: Column = Column(&["Alias strength"]);
const OWN_SCRIPT: Column = Column(&["Name non-latin script"]);
const TYPE: Column = Column(&["Designation Type"]);
const BIRTH: Column = Column(&["D.O.B"]);
const NATIONALITY: Column = Column(&["Nationality(/ies)", "Nationalities"]);
const REGIME: Column = Column(&["Regime Name"]);
const POSITION: Column = Column(&["Position"]);
const REMARKS: Column = Column(&["Other Information"]);
const NUMBERS: [Column; 4] = [
    Column(&["Passport number"]),
    Column(&["National Identifier number"]),
    Column(&[
        "Business registration number (s)",
        "Business registration numbers",
    ]),
    Column(&["IMO number"]),
];

#[rustfmt::skip]
const LAYOUT: Layout = Layout {
    columns: &[
        ID, NAMES[0], NAMES[1], NAMES[2], NAMES[3], NAMES[4], NAMES[5], NAME_TYPE, STRENGTH, OWN_SCRIPT, TYPE, BIRTH,
        NATIONALITY, REGIME, POSITION, REMARKS, NUMBERS[0], NUMBERS[1], NUMBERS[2], NUMBERS[3],
    ],
    needs: &[&[ID, NAMES[0], NAMES[5], NAME_TYPE, TYPE]],
};

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let mut list = Draft::new(Publisher::Uk.label(), ListFormat::Uk, options.limits);
    list.published_on = report_date(&tabular::decode(&input.head(200)?, Some("windows-1252"))?);
    let order = options.date_order.unwrap_or(DateOrder::DayFirst);
    read_rows(input, &LAYOUT, list, |row, list| {
        entry(row, order, list).map(Some)
    })
}

fn report_date(opening: &str) -> Option<NaiveDate> {
    let (_, rest) = opening.split_once("Report Date:")?;
    let date = rest.split(['\r', '\n', ',', ';', '"']).next()?;
    read_date(date.trim(), Some(DateOrder::DayFirst))
        .ok()??
        .day()
}

fn entry(row: &Row, order: DateOrder, list: &mut Draft) -> Result<Listing, String> {
    let cell = |column| row.get(column).unwrap_or_default();
    let id = row.get(ID).ok_or("This row has no Unique ID.")?;
    let kind = match cell(TYPE).to_lowercase().as_str() {
        "individual" => EntryKind::Person,
        "entity" => EntryKind::Organisation,
        "ship" => EntryKind::Vessel,
        _ => {
            return Err(format!(
                "The Designation Type {} is not Individual, Entity or Ship.",
                quoted(cell(TYPE))
            ));
        }
    };
    let mut listing = Listing::blank(format!("uk-{id}"), kind);
    let quality = if cell(STRENGTH).to_lowercase().starts_with("low") {
        NameQuality::WeakAlias
    } else if cell(NAME_TYPE).eq_ignore_ascii_case("primary name") {
        NameQuality::Primary
    } else {
        NameQuality::Alias
    };
    listing.add_name(&NAMES.map(cell).join(" "), quality)?;
    listing.add_name(cell(OWN_SCRIPT), quality.max(NameQuality::Alias))?;
    for date in values(row.get(BIRTH)) {
        listing
            .add_birth(list.tolerate(row.line(), births::read(known_part(date), Some(order))))?;
    }
    values(row.get(NATIONALITY)).for_each(|country| listing.add_nationality(country));
    NUMBERS
        .map(cell)
        .into_iter()
        .for_each(|numbers| listing.add_numbers(numbers));
    listing.add_program(cell(REGIME));
    for remark in [POSITION, REMARKS] {
        listing.add_remark(&shortened(cell(remark)));
    }
    Ok(listing)
}

/// An unknown day or month is written "dd/mm/1971" or "00/00/1971". Without the month, a day tells nothing.
fn known_part(date: &str) -> &str {
    let is_unknown = |part: &str| part == "00" || ["dd", "mm"].contains(&&*part.to_lowercase());
    match date.split('/').collect::<Vec<_>>()[..] {
        [_, _, year] if year.contains(['y', 'Y']) => "",
        [_, month, year] if is_unknown(month) => year,
        [day, _, _] if is_unknown(day) => &date[day.len() + 1..],
        _ => date,
    }
}
