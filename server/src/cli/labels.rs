//! `--labels`: an operator's own words for the document reader.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Args;
use countersign::kernel::tabular::{Column, Fault, Layout, Row};
use countersign::vision::document::Vocabulary;

use super::csv_file::CsvFile;

const MEANING: Column = Column(&["meaning", "field"]);
const LANGUAGE: Column = Column(&["language"]);
const TEXT: Column = Column(&["text", "label"]);
const LABELS: Layout = Layout {
    columns: &[MEANING, LANGUAGE, TEXT],
    needs: &[&[MEANING, TEXT]],
};

#[derive(Args)]
pub struct LabelOptions {
    /// A CSV file of more labels and titles that documents print, with the columns meaning and text
    #[arg(long, env = "COUNTERSIGN_LABELS", value_name = "FILE")]
    labels: Option<PathBuf>,
}

impl LabelOptions {
    /// The built-in words, and those of the file.
    pub fn to_vocabulary(&self) -> Result<Vocabulary> {
        self.labels
            .as_deref()
            .map_or_else(|| Ok(Vocabulary::default()), read)
    }
}

fn read(path: &Path) -> Result<Vocabulary> {
    let file = CsvFile::open(path)?;
    let mut vocabulary = Vocabulary::default();
    for row in file.rows(&LABELS)? {
        row.and_then(|row| add(&mut vocabulary, &row))
            .map_err(|fault| anyhow!(fault.in_file(&file.name)))?;
    }
    Ok(vocabulary)
}

fn add(vocabulary: &mut Vocabulary, row: &Row) -> Result<(), Fault> {
    let needed = |column: Column| {
        row.get(column)
            .ok_or_else(|| row.fault(format!("Column {} is empty.", column.name())))
    };
    let language = row.get(LANGUAGE).unwrap_or_default();
    vocabulary
        .add(needed(MEANING)?, language, needed(TEXT)?)
        .map_err(|cause| row.fault(cause.to_string()))
}
