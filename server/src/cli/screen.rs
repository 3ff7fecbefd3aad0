//! `countersign screen`: screens a file of people or organisations against the operator's lists, and stores nothing.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, builder::BoolishValueParser};
use countersign::kernel::tabular::{
    DateOrder, DateSurvey, Layout, Row,
    people::{
        self, DATE_OF_BIRTH, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME, NATIONALITY, NUMBERS,
        TYPE,
    },
    read_date,
};
use countersign::people::identities::{IdentityDocument, Subject};
use countersign::people::screening::{self, EntryKind, Party, Screener, Sensitivity};
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    csv_file::{CsvFile, DateOptions},
    one_of, output,
    storage::Storage,
};

const PEOPLE: Layout = Layout {
    columns: &[
        FULL_NAME,
        FIRST_NAME,
        MIDDLE_NAME,
        LAST_NAME,
        DATE_OF_BIRTH,
        TYPE,
        NUMBERS[0],
        NUMBERS[1],
        NUMBERS[2],
        NATIONALITY,
    ],
    needs: people::NAMED,
};

#[derive(Args)]
pub struct Options {
    /// A CSV file with the column full_name and optionally date_of_birth, type (person or organisation), document_number or registration_number, and nationality; or - for standard input
    #[arg(value_name = "PEOPLE.csv")]
    people: PathBuf,

    /// How close a name must come to be a hit [default: the installation's]
    #[arg(long, env = "COUNTERSIGN_SENSITIVITY", value_parser = one_of(Sensitivity::ALL, Sensitivity::as_str))]
    sensitivity: Option<Sensitivity>,

    /// Add the reason, the matching entries and the lists' editions to each line
    #[arg(long, env = "COUNTERSIGN_EXPLAIN", value_parser = BoolishValueParser::new())]
    explain: bool,

    #[command(flatten)]
    dates: DateOptions,

    #[command(flatten)]
    storage: Storage,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Line {
    outcome: screening::Outcome,
    score: Option<f64>,
    matched_rule_ids: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(flatten)]
    explained: Option<Value>,
}

pub async fn screen(options: Options) -> Result<()> {
    let file = CsvFile::open(&options.people)?;
    // A file that is no table of people is refused before any database starts.
    let rows = file.rows(&PEOPLE)?;
    let order = match options.dates.date_order {
        Some(order) => Some(order),
        None => surveyed_order(&file)?,
    };
    let mut screener = options
        .storage
        .with_platform(async |platform| Screener::of(platform, platform.operator).await)
        .await?;
    screener.sensitivity = options.sensitivity.unwrap_or(screener.sensitivity);
    if screener.lists.is_empty() {
        output::print_message(
            "no watchlist is loaded, so everyone needs review; load one with `lists add` or `lists import`, or check --data",
        );
    }
    output::answer_rows(&file.name, rows, |row| {
        let name = people::name_in(row)?;
        let born = read_date(row.get(DATE_OF_BIRTH).unwrap_or_default(), order)
            .map_err(|cause| row.fault(cause))?;
        let date_of_birth = born.and_then(|period| period.day());
        let numbers = NUMBERS
            .into_iter()
            .filter_map(|column| row.get(column))
            .flat_map(|cell| cell.split(';'));
        let decision = screener.screen(&Party {
            subject: Subject {
                name,
                date_of_birth,
            },
            kind: EntryKind::of_cell(row.get(TYPE)).map_err(|cause| row.fault(cause))?,
            document: IdentityDocument {
                numbers: numbers.map(String::from).collect(),
                nationality: row.get(NATIONALITY).map(String::from),
            },
        });
        let explained = || json!({ "reason": decision.reason, "matches": decision.matches, "editions": decision.editions });
        Ok(Line {
            explained: options.explain.then(explained),
            note: note(row, born.is_some() && date_of_birth.is_none()),
            outcome: decision.outcome,
            score: decision.score,
            matched_rule_ids: decision.matched_rule_ids,
        })
    })
}

/// Says what the row lacks that could hide a match.
fn note(row: &Row, lacks_day: bool) -> Option<String> {
    let is_blank = |column| row.has(column) && row.get(column).is_none();
    let lacks_part = row.get(FULL_NAME).is_none() && (is_blank(FIRST_NAME) || is_blank(LAST_NAME));
    let seems_a_company = row.get(TYPE).is_none()
        && row
            .get(FULL_NAME)
            .is_some_and(screening::names::is_organisation);
    let has_odd_country = row
        .get(NATIONALITY)
        .is_some_and(|country| screening::country_code(country).is_none());
    let has_rounded_number = NUMBERS
        .into_iter()
        .filter_map(|column| row.get(column))
        .any(screening::is_rounded_number);
    let notes = [
        seems_a_company.then_some(
            "This looks like an organisation, but without a type it was screened as a person.",
        ),
        has_odd_country.then_some(
            "The nationality is not one country's name or code, so it was not compared.",
        ),
        has_rounded_number
            .then_some("A spreadsheet has rounded the number, so it was not compared."),
        lacks_part.then_some("The first or last name is empty, so only the rest was screened."),
        lacks_day.then_some("The birth date has no day, so the name alone was screened."),
    ];
    let notes = Vec::from_iter(notes.into_iter().flatten());
    (!notes.is_empty()).then(|| notes.join(" "))
}

fn surveyed_order(file: &CsvFile) -> Result<Option<DateOrder>> {
    let mut survey = DateSurvey::default();
    let rows = file.table(&PEOPLE)?.flatten();
    for row in rows.take_while(|row| row.has(DATE_OF_BIRTH)) {
        survey.see(row.get(DATE_OF_BIRTH).unwrap_or_default());
    }
    Ok(survey.order())
}
