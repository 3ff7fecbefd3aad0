//! The company register: its rows in our template and in the basic data of Companies House, and the check against it.

use chrono::NaiveDate;
use countersign_names::{Kind, compare_as};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Answer;
use super::columns::{Cells, Record, line, shown};
use crate::kernel::tabular::{Column, DateOrder, Layout, quoted};
use crate::people::screening::country_code;
use crate::vision::{Check, CheckName};

const NUMBER: Column = Column(&[
    "registration_number",
    "CompanyNumber",
    "company number",
    "registration no",
    "number",
]);
const NAME: Column = Column(&["name", "CompanyName", "company name"]);
const COUNTRY: Column = Column(&["country", "jurisdiction"]);
const STATUS: Column = Column(&["status", "CompanyStatus", "company status"]);
pub(super) const INCORPORATED: Column = Column(&[
    "incorporated_on",
    "IncorporationDate",
    "incorporation date",
    "incorporated",
]);
/// Only Companies House has it. Its companies are all registered in the United Kingdom, and its dates have the day first.
const CATEGORY: Column = Column(&["CompanyCategory"]);

pub(super) const LAYOUT: Layout = Layout {
    columns: &[NUMBER, NAME, COUNTRY, STATUS, INCORPORATED, CATEGORY],
    needs: &[&[NUMBER, NAME]],
};
pub(super) const TEMPLATE: &str = "registration_number,name,country,status,incorporated_on\r\n900001,Sample Trading Limited,JM,Active,2015-06-30\r\n";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RegisteredCompany {
    pub registration_number: String,
    pub name: String,
    /// `Active`, or the register's own word for anything else.
    pub status: Option<String>,
    pub incorporated_on: Option<NaiveDate>,
}

/// Spacing, punctuation and case do not make a number another one, and nor do the leading noughts that a spreadsheet drops.
pub(crate) fn company_number(text: &str) -> String {
    let plain = text
        .replace(|sign: char| !sign.is_alphanumeric(), "")
        .to_uppercase();
    plain.trim_start_matches('0').into()
}

/// What a row is found by.
pub(super) fn holder(country: &str, number: &str) -> String {
    format!("{country} {}", company_number(number))
}

/// `home` is the country of a row that names none.
pub(super) fn read(cells: Cells, home: &str) -> Result<Record, String> {
    let is_british = cells.row.has(CATEGORY);
    let cells = Cells {
        order: is_british.then_some(DateOrder::DayFirst).or(cells.order),
        ..cells
    };
    let number = |text: &str| match text.to_uppercase().contains("E+") {
        true => Err(format!(
            "A spreadsheet has rounded the number to {}. Save the column as text.",
            quoted(text)
        )),
        false => line(text.trim_end_matches(".0")),
    };
    let country =
        |text: &str| country_code(text).ok_or_else(|| format!("{} is no country.", quoted(text)));
    let country = match is_british {
        true => "GB",
        false => cells.read(COUNTRY, country)?.unwrap_or(home),
    };
    let company = RegisteredCompany {
        registration_number: cells.required(NUMBER, number)?,
        name: cells.required(NAME, line)?,
        status: cells.text(STATUS)?,
        incorporated_on: cells.date(INCORPORATED)?,
    };
    let holder = holder(country, &company.registration_number);
    Ok(Record {
        json: serde_json::to_vec(&company).map_err(|error| error.to_string())?,
        unique_key: holder.clone(),
        holder,
        country: Some(country.into()),
        shown: vec![
            company.registration_number,
            company.name,
            country.into(),
            shown(company.status),
            shown(company.incorporated_on),
        ],
    })
}

/// The check `register` of a company that goes by `name`.
pub(crate) fn check_company(answer: Option<&Answer<RegisteredCompany>>, name: &str) -> Check {
    let judged = |passed, evidence| Check::judged(CheckName::Register, passed, evidence);
    let skipped = |cause: &str| Check::skipped(CheckName::Register, cause);
    match answer {
        None => skipped("The register has not been asked yet."),
        Some(Answer::NoRegister) => skipped("No register is loaded for this company's country."),
        Some(Answer::GatewayDown(cause)) => skipped(&format!(
            "The register's gateway is down. {cause}. A clearance asks it again."
        )),
        Some(Answer::NotInRegister(origin)) => judged(
            false,
            format!(
                "This number is not in the register, as of {}.",
                origin.as_of
            ),
        ),
        Some(Answer::Found(company, origin)) => {
            let is_named_so = compare_as(Kind::Organisation, name, &company.name).is_match;
            let is_active = company
                .status
                .as_ref()
                .is_none_or(|status| status.eq_ignore_ascii_case("active"));
            let status = company
                .status
                .as_ref()
                .map(|status| format!(", with the status “{status}”"));
            let fault = if is_named_so {
                ""
            } else {
                " That is another name."
            };
            let evidence = format!(
                "As of {}, the register has this number as “{}”{}.{fault}",
                origin.as_of,
                company.name,
                status.unwrap_or_default()
            );
            judged(is_named_so && is_active, evidence)
        }
    }
}
