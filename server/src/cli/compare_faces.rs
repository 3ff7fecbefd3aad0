//! `countersign compare-faces`: compares pairs of photos. It needs no database.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use anyhow::Result;
use clap::Args;
use countersign::kernel::tabular::{Column, Fault, Layout, Row, quoted};
use countersign::verification::analysis::CheckStatus;
use countersign::vision::{
    Models,
    face::{self, MATCH, Vector},
};
use serde::Serialize;

use super::{csv_file::CsvFile, models::ModelOptions, output, picture_file::read_picture};

const ONE: Column = Column(&["file1", "file a", "left"]);
const OTHER: Column = Column(&["file2", "file b", "right"]);
const PAIRS: Layout = Layout {
    columns: &[ONE, OTHER],
    needs: &[&[ONE, OTHER]],
};

#[derive(Args)]
pub struct Options {
    /// A CSV file with the columns file1 and file2, or - for standard input. A relative path in it is sought beside it, then here
    #[arg(value_name = "PAIRS.csv")]
    pairs: PathBuf,

    #[command(flatten)]
    models: ModelOptions,
}

#[derive(Serialize)]
struct Line {
    /// The cosine, to three decimals.
    similarity: Option<f64>,
    status: CheckStatus,
}

pub fn compare_faces(options: &Options) -> Result<()> {
    let file = CsvFile::open(&options.pairs)?;
    let table = file.rows(&PAIRS)?;
    let mut photos = Photos {
        models: options.models.open()?,
        folder: options.pairs.parent().unwrap_or(Path::new("")),
        seen: HashMap::new(),
    };
    output::answer_rows(&file.name, table, |row| {
        let faces = photos.face(row, ONE)?.zip(photos.face(row, OTHER)?);
        let similarity = faces.map(|(one, other)| one.similarity(&other));
        let status = match similarity {
            None => CheckStatus::NoFace,
            Some(MATCH..) => CheckStatus::Match,
            Some(_) => CheckStatus::NoMatch,
        };
        Ok(Line {
            similarity: similarity.map(|cosine| (f64::from(cosine) * 1000.0).round() / 1000.0),
            status,
        })
    })
}

/// Analyses each file once, however many rows name it.
struct Photos<'a> {
    models: Models,
    folder: &'a Path,
    seen: HashMap<PathBuf, Result<Option<Vector>, String>>,
}

impl Photos<'_> {
    fn face(&mut self, row: &Row, column: Column) -> Result<Option<Vector>, Fault> {
        let name = row
            .get(column)
            .ok_or_else(|| row.fault(format!("Column {} is empty.", column.name())))?;
        let path = self
            .folder
            .join(name)
            .canonicalize()
            .or_else(|_| Path::new(name).canonicalize())
            .unwrap_or_else(|_| name.into());
        let analyse = |path: &PathBuf| {
            let face = face::find(&self.models, &read_picture(path)?)
                .map_err(|error| error.to_string())?;
            Ok(face.map(|face| face.vector))
        };
        let outcome = self.seen.entry(path).or_insert_with_key(analyse).clone();
        outcome.map_err(|cause| row.fault(format!("{}: {cause}", quoted(name))))
    }
}
