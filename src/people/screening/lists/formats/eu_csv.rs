//! The EU's consolidated list of financial sanctions, as CSV: a row for each name, birth date or document of an entry.

use super::{Format, ListFormat, ReadOptions, eu_xml, fields::shortened, read_rows};
use crate::kernel::tabular::{Column, DateOrder, Fault, Layout, Row, read_date};
use crate::people::screening::Listing;
use crate::people::screening::lists::{Publisher, draft::Draft, input::Input};

pub(super) const FORMAT: Format = Format {
    recognises: |opening| {
        opening.has_headings(
            1,
            &["entitylogicalid", "namealiaswholename", "naalwholename"],
        )
    },
    read,
};

const GENERATED: Column = Column(&["fileGenerationDate"]);
const ID: Column = Column(&["Entity_LogicalId"]);
const REFERENCE: Column = Column(&["Entity_EU_ReferenceNumber"]);
const TYPE: Column = Column(&[
    "Entity_SubjectType_ClassificationCode",
    "Entity_SubjectType",
]);
const REMARK: Column = Column(&["Entity_Remark"]);
const PROGRAMME: Column = Column(&["Entity_Regulation_Programme"]);
const NAME: Column = Column(&["NameAlias_WholeName"]);
const NAME_PARTS: [Column; 3] = [
    Column(&["NameAlias_FirstName"]),
    Column(&["NameAlias_MiddleName"]),
    Column(&["NameAlias_LastName"]),
];
const STRONG: Column = Column(&["NameAlias_Strong"]);
const FUNCTION: Column = Column(&["NameAlias_Function"]);
/// As [`eu_xml::birth`] takes them.
const BIRTH: [Column; 7] = [
    Column(&["BirthDate_BirthDate"]),
    Column(&["BirthDate_Year"]),
    Column(&["BirthDate_Month"]),
    Column(&["BirthDate_YearRangeFrom"]),
    Column(&["BirthDate_YearRangeTo"]),
    Column(&["BirthDate_Circa"]),
    Column(&["BirthDate_CalendarType"]),
];
const CITIZENSHIP: Column = Column(&[
    "Citizenship_CountryIso2Code",
    "Citizenship_CountryDescription",
]);
const NUMBER: Column = Column(&["Identification_Number"]);

#[rustfmt::skip]
const LAYOUT: Layout = Layout {
    columns: &[
        GENERATED, ID, REFERENCE, TYPE, REMARK, PROGRAMME, NAME, NAME_PARTS[0], NAME_PARTS[1], NAME_PARTS[2], STRONG, FUNCTION,
        BIRTH[0], BIRTH[1], BIRTH[2], BIRTH[3], BIRTH[4], BIRTH[5], BIRTH[6], CITIZENSHIP, NUMBER,
    ],
    needs: &[&[ID, TYPE, NAME]],
};

fn read(input: Input, options: &ReadOptions) -> Result<Draft, Fault> {
    let list = Draft::new(Publisher::Eu.label(), ListFormat::Eu, options.limits);
    read_rows(input, &LAYOUT, list, |row, list| {
        let generated = || {
            read_date(row.get(GENERATED)?, Some(DateOrder::DayFirst))
                .ok()??
                .day()
        };
        list.published_on = list.published_on.or_else(generated);
        entry(row, options, list).map(Some)
    })
}

fn entry(row: &Row, options: &ReadOptions, list: &mut Draft) -> Result<Listing, String> {
    let cell = |column| row.get(column).unwrap_or_default();
    let mut listing = eu_xml::blank(cell(ID), cell(REFERENCE), cell(TYPE))?;
    listing.add_program(cell(PROGRAMME));
    listing.add_remark(&shortened(cell(REMARK)));
    eu_xml::add_name(&mut listing, cell(NAME), NAME_PARTS.map(cell), cell(STRONG))?;
    listing.add_remark(&shortened(cell(FUNCTION)));
    if let Some(birth) = eu_xml::birth(BIRTH.map(cell), options.date_order) {
        listing.add_birth(list.tolerate(row.line(), birth))?;
    }
    listing.add_nationality(cell(CITIZENSHIP));
    listing.add_numbers(cell(NUMBER));
    Ok(listing)
}
