//! `countersign inspect`: reads documents. It needs no database.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use chrono::{Local, NaiveDate};
use clap::Args;
use countersign::vision::{
    Check, Models, Place,
    document::{self, FieldName, Flaw, Kind, Page, Reading, Vocabulary},
    mrz::Unreadable,
};
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{labels::LabelOptions, models::ModelOptions, output, picture_file::read_picture};

#[derive(Args)]
pub struct Options {
    /// JPEG, PNG, WebP, HEIC or PDF files, each one document
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    models: ModelOptions,

    #[command(flatten)]
    labels: LabelOptions,
}

/// In every line, as null where nothing was read. Other fields appear when they were read.
const ALWAYS: [FieldName; 6] = [
    FieldName::FirstName,
    FieldName::MiddleName,
    FieldName::LastName,
    FieldName::IdNumber,
    FieldName::DateOfBirth,
    FieldName::ExpirationDate,
];

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
enum Line {
    Read {
        file: String,
        document_type: Option<Kind>,
        #[serde(flatten)]
        fields: Map<String, Value>,
        /// For each field that needs a second look or was corrected: why.
        remarks: Map<String, Value>,
        checks: Vec<Check>,
        /// The document's corners, as fractions of the picture's width and height.
        outline: Option<Place>,
        /// What another picture could cure.
        retake: Option<Flaw>,
    },
    Refused {
        file: String,
        error: String,
    },
}

/// A file that cannot be read gets an `error` and the rest go on, but the command fails in the end.
pub fn inspect(options: &Options) -> Result<()> {
    let vocabulary = options.labels.to_vocabulary()?;
    let (models, today) = (options.models.open()?, Local::now().date_naive());
    let mut refused = 0;
    for path in &options.files {
        let file = path.display().to_string();
        let line = match read(&models, &vocabulary, path, today)? {
            Ok((page, reading)) => line(file, &page, reading),
            Err(error) => {
                refused += 1;
                Line::Refused { file, error }
            }
        };
        output::print_lines(&[line])?;
    }
    if refused > 0 {
        bail!(
            "{refused} of {} files could not be read",
            options.files.len()
        );
    }
    Ok(())
}

/// The outer error is a failure of the models, which would affect every other file too.
fn read(
    models: &Models,
    vocabulary: &Vocabulary,
    path: &Path,
    today: NaiveDate,
) -> Result<Result<(Page, Reading), String>> {
    let page = match read_picture(path) {
        Ok(picture) => document::examine(models, &picture)?,
        Err(cause) => return Ok(Err(cause)),
    };
    let reading = document::interpret_with(vocabulary, &[&page], today);
    Ok(match () {
        () if page.is_blank() => Err("No text was found in this picture.".into()),
        () if !reading.is_empty() || reading.kind == Some(Kind::Visa) => Ok((page, reading)),
        () if reading.is_unreadable => Err(format!(
            "{Unreadable}. Every check digit of the zone fails, or too little of it is clear."
        )),
        () if reading.kind.is_some() && document::flaw_in(&page, &reading, None).is_none() => {
            Ok((page, reading))
        }
        () => Err(format!(
            "{Unreadable}. No name or document number was found."
        )),
    })
}

fn line(file: String, page: &Page, reading: Reading) -> Line {
    let key = |name: FieldName| json!(name).as_str().unwrap_or_default().to_owned();
    let names = ALWAYS.into_iter().chain(reading.fields.keys().copied());
    let remarked = reading
        .fields
        .iter()
        .filter(|(_, field)| field.doubt.is_some() || field.correction.is_some());
    Line::Read {
        file,
        document_type: reading.kind,
        fields: names.map(|name| (key(name), json!(reading.text(name)))).collect(),
        remarks: remarked.map(|(&name, field)| (key(name), json!({ "doubt": field.doubt, "correction": field.correction, "offers": field.offers }))).collect(),
        outline: page.outline(),
        retake: document::flaw_in(page, &reading, None),
        checks: reading.checks,
    }
}
