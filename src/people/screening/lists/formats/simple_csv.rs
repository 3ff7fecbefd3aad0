//! OpenSanctions' `targets.simple.csv`: a row for each target, without its topics.

use super::{
    Format, ListFormat, ReadOptions, births,
    fields::{shortened, values},
    follow_the_money, read_rows,
};
use crate::kernel::tabular::{Column, Fault, Layout, Row};
use crate::people::screening::lists::{draft::Draft, input::Input};
use crate::people::screening::{EntryKind, ListCategory, Listing, NameQuality};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| {
        opening.has_headings(3, &["id", "schema", "name"])
            || opening.has_headings(
                3,
                &[
                    "schema",
                    "identifiers",
                    "sanctions",
                    "dataset",
                    "firstseen",
                    "lastseen",
                ],
            )
    },
    read,
};

const ID: Column = Column(&["id"]);
const SCHEMA: Column = Column(&["schema"]);
const NAME: Column = Column(&["name"]);
const ALIASES: Column = Column(&["aliases"]);
const BIRTHS: Column = Column(&["birth_date"]);
const NUMBERS: Column = Column(&["identifiers"]);
const SANCTIONS: Column = Column(&["sanctions"]);
const PROGRAMS: Column = Column(&["program_ids"]);
const DATASET: Column = Column(&["dataset"]);

/// `countries` is left out: it has the countries of addresses and offices too, so it is no nationality.
const LAYOUT: Layout = Layout {
    columns: &[
        ID, SCHEMA, NAME, ALIASES, BIRTHS, NUMBERS, SANCTIONS, PROGRAMS, DATASET,
    ],
    needs: &[&[ID, SCHEMA, NAME]],
};

/// How the words in the titles of the datasets of office holders begin.
#[rustfmt::skip]
const OF_PEPS: [&str; 11] = [
    "pep", "politic", "parliament", "congress", "senat", "assembly", "deputies", "legislat", "leaders", "mayors", "officials",
];

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let list = Draft::new(
        options.name_for(input),
        ListFormat::OpenSanctions,
        options.limits,
    );
    read_rows(input, &LAYOUT, list, |row, list| entry(row, options, list))
}

fn entry(row: &Row, options: &ReadOptions, list: &mut Draft) -> Result<Option<Listing>, String> {
    let cell = |column| row.get(column).unwrap_or_default();
    let id = row.get(ID).ok_or("This row has no id.")?;
    let schema = row.get(SCHEMA).ok_or("This row has no schema.")?;
    let Some(mut listing) = follow_the_money::blank(id, schema, cell(NAME)) else {
        list.leave_out(follow_the_money::NO_PARTY);
        return Ok(None);
    };
    listing.add_name(cell(NAME), NameQuality::Primary)?;
    for alias in values(row.get(ALIASES)) {
        // The column mixes strong aliases and weak ones. A person's single word is a nickname or a part of the name.
        let is_weak =
            listing.entry.kind == EntryKind::Person && alias.is_ascii() && !alias.contains(' ');
        listing.add_name(
            alias,
            if is_weak {
                NameQuality::WeakAlias
            } else {
                NameQuality::Alias
            },
        )?;
    }
    if listing.entry.names.is_empty() {
        list.leave_out("targets without a name");
        return Ok(None);
    }
    for date in values(row.get(BIRTHS)) {
        listing.add_birth(list.tolerate(row.line(), births::read(date, options.date_order)))?;
    }
    listing.add_numbers(cell(NUMBERS));
    values(row.get(PROGRAMS)).for_each(|program| listing.add_program(program));
    listing.add_remark(&shortened(row.get(SANCTIONS).unwrap_or(cell(DATASET))));
    listing.particulars.category = category_of(row);
    Ok(Some(listing))
}

fn category_of(row: &Row) -> Option<ListCategory> {
    let dataset = row.get(DATASET).unwrap_or_default().to_lowercase();
    let mut words = dataset.split(|sign: char| !sign.is_alphabetic());
    if !row.has(SANCTIONS)
        || row.get(SANCTIONS).or(row.get(PROGRAMS)).is_some()
        || dataset.contains("sanction")
    {
        None
    } else if words.any(|word| OF_PEPS.iter().any(|start| word.starts_with(start))) {
        Some(ListCategory::Pep)
    } else {
        Some(ListCategory::Other)
    }
}
