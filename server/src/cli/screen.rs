//! `countersign screen`: screens a file of people against the operator's lists, and stores nothing.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, builder::BoolishValueParser};
use countersign::kernel::tabular::{
    DateOrder, DateSurvey, Layout, Row,
    people::{self, DATE_OF_BIRTH, FIRST_NAME, FULL_NAME, LAST_NAME, MIDDLE_NAME},
    read_date,
};
use countersign::people::identities::Subject;
use countersign::people::screening::{self, lists};
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    csv_file::{CsvFile, DateOptions},
    output,
    storage::Storage,
};

const PEOPLE: Layout = Layout {
    columns: &[FULL_NAME, FIRST_NAME, MIDDLE_NAME, LAST_NAME, DATE_OF_BIRTH],
    needs: people::NAMED,
};

#[derive(Args)]
pub struct Options {
    /// A CSV file with the column full_name and optionally date_of_birth, or - for standard input
    #[arg(value_name = "PEOPLE.csv")]
    people: PathBuf,

    /// Add the reason and the matching entries to each line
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
    let lists = options
        .storage
        .with_platform(async |platform| lists::in_force(platform, platform.operator).await)
        .await?;
    if lists.is_empty() {
        output::print_message(
            "no watchlist is loaded, so everyone needs review; load one with `lists import`, or check --data",
        );
    }
    output::answer_rows(&file.name, rows, |row| {
        let name = people::name_in(row)?;
        let born = read_date(row.get(DATE_OF_BIRTH).unwrap_or_default(), order)
            .map_err(|cause| row.fault(cause))?;
        let date_of_birth = born.and_then(|period| period.day());
        let decision = screening::screen_subject(
            &lists,
            &Subject {
                name,
                date_of_birth,
            },
        );
        let explained = || json!({ "reason": decision.reason, "matches": decision.matches });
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
    let notes = [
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
