//! `countersign compare-names`: scores pairs of names. It needs no database.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, builder::BoolishValueParser};
use countersign::kernel::tabular::{
    Column, Fault, Layout, Row,
    people::{self, TYPE},
};
use countersign::people::screening::{EntryKind, Sensitivity, names};
use serde::Serialize;

use super::{csv_file::CsvFile, one_of, output};

const ONE: Column = Column(&["name1", "name a", "left"]);
const OTHER: Column = Column(&["name2", "name b", "right"]);
const PAIRS: Layout = Layout {
    columns: &[ONE, OTHER, TYPE],
    needs: &[&[ONE, OTHER]],
};

#[derive(Args)]
pub struct Options {
    /// A CSV file with the columns name1 and name2, and optionally type (person or organisation); or - for standard input
    #[arg(value_name = "PAIRS.csv")]
    pairs: PathBuf,

    /// How close two names must come to match
    #[arg(long, env = "COUNTERSIGN_SENSITIVITY", default_value = "normal", value_parser = one_of(Sensitivity::ALL, Sensitivity::as_str))]
    sensitivity: Sensitivity,

    /// Add the reasons to each line
    #[arg(long, env = "COUNTERSIGN_EXPLAIN", value_parser = BoolishValueParser::new())]
    explain: bool,
}

#[derive(Serialize)]
struct Line {
    score: f64,
    #[serde(rename = "match")]
    is_match: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Vec<String>>,
}

pub fn compare_names(options: &Options) -> Result<()> {
    let file = CsvFile::open(&options.pairs)?;
    output::answer_rows(&file.name, file.rows(&PAIRS)?, |row| {
        let kind = EntryKind::of_cell(row.get(TYPE)).map_err(|cause| row.fault(cause))?;
        let comparison = names::compare_as(kind.name_rules(), &name(row, ONE)?, &name(row, OTHER)?);
        Ok(Line {
            score: comparison.score,
            is_match: comparison.score >= options.sensitivity.threshold(),
            explanation: options.explain.then_some(comparison.explanation),
        })
    })
}

fn name(row: &Row, column: Column) -> Result<String, Fault> {
    people::checked_name(row.get(column).unwrap_or_default())
        .map_err(|cause| row.fault(format!("Column {}: {cause}", column.name())))
}
