//! `fileEdited`: what a file gives away about an editor or a later change. A careful forger leaves none of these signs.

use std::io::Cursor;

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Array, DateTime, Dict, Name};
use image::{ImageDecoder, ImageReader};

use super::Found;
use crate::Verdict;

/// Programs for changing a finished page or picture. Word processors are not among them, since letters are written there.
const EDITORS: [&str; 27] = [
    "Adobe Photoshop",
    "Adobe Illustrator",
    "GIMP",
    "Photopea",
    "Pixlr",
    "PicsArt",
    "Paint.NET",
    "Affinity Photo",
    "Canva",
    "Inkscape",
    "CorelDRAW",
    "Sejda",
    "iLovePDF",
    "Smallpdf",
    "PDFescape",
    "pdfFiller",
    "DocHub",
    "PDFelement",
    "PDF-XChange Editor",
    "PhantomPDF",
    "Foxit PDF Editor",
    "Nitro Pro",
    "Nitro PDF",
    "Master PDF Editor",
    "Soda PDF",
    "PDF Expert",
    "PDFgear",
];
/// A sender's own tools may stamp or sign a file for so long after they have made it.
const MAKING_TIME: TimeDelta = TimeDelta::hours(1);
/// The kinds of annotation that put something on the page, or blot it out.
const OVERLAYS: [&str; 5] = ["FreeText", "Square", "Stamp", "Ink", "Redact"];

pub(super) fn check(signs: &[String]) -> Found {
    match signs {
        [] => Found::new(
            Verdict::Passed,
            "The file shows no sign of an editor or of a later change.",
        ),
        _ => Found::new(Verdict::Failed, signs.join(" ")),
    }
}

/// `metadata` may be in UTF-16, whose zero bytes are skipped.
fn editor_in(metadata: &[u8]) -> Option<String> {
    let text = String::from_iter(
        metadata
            .iter()
            .filter(|&&byte| byte != 0)
            .map(|byte| char::from(byte.to_ascii_lowercase())),
    );
    let is_named = |editor: &&str| {
        let editor = editor.to_ascii_lowercase();
        let mut places = text.match_indices(&editor);
        places.any(|(at, _)| !text[at + editor.len()..].starts_with(char::is_alphabetic))
    };
    EDITORS
        .into_iter()
        .find(is_named)
        .map(|editor| format!("It was saved with {editor}."))
}

pub fn signs_in_photo(file: &[u8]) -> Vec<String> {
    let reader = ImageReader::new(Cursor::new(file))
        .with_guessed_format()
        .ok();
    let Some(mut decoder) = reader.and_then(|reader| reader.into_decoder().ok()) else {
        return Vec::new();
    };
    let metadata = [decoder.exif_metadata(), decoder.xmp_metadata()];
    Vec::from_iter(
        metadata
            .into_iter()
            .flatten()
            .flatten()
            .find_map(|block| editor_in(&block)),
    )
}

pub fn signs_in_pdf(pdf: &Pdf, file: &[u8]) -> Vec<String> {
    let metadata = pdf.metadata();
    let editor = [&metadata.producer, &metadata.creator]
        .into_iter()
        .flatten()
        .find_map(|name| editor_in(name));
    let times = metadata
        .creation_date
        .and_then(instant)
        .zip(metadata.modification_date.and_then(instant));
    let changed = times
        .filter(|&(made, changed)| changed - made > MAKING_TIME)
        .map(|(made, changed)| format!("It was made at {made} and changed at {changed} (UTC)."));
    let appended = (appended_changes(file) > 0)
        .then(|| "Changes were appended to it after it was first saved.".into());
    let annotations = pdf
        .pages()
        .iter()
        .filter_map(|page| page.raw().get::<Array>(b"Annots"));
    let mut kinds = annotations
        .flat_map(|all| Vec::from_iter(all.iter::<Dict>()))
        .filter_map(|one| one.get::<Name>(b"Subtype"));
    let overlay = kinds
        .find(|kind| OVERLAYS.contains(&kind.as_str()))
        .map(|kind| {
            format!(
                "An annotation of the kind {} lies on a page.",
                kind.as_str()
            )
        });
    [editor, changed, appended, overlay]
        .into_iter()
        .flatten()
        .collect()
}

fn instant(time: DateTime) -> Option<NaiveDateTime> {
    let day = NaiveDate::from_ymd_opt(time.year.into(), time.month.into(), time.day.into())?;
    let local = day.and_hms_opt(time.hour.into(), time.minute.into(), time.second.into())?;
    let minutes = i64::from(time.utc_offset_minute) * if time.utc_offset_hour < 0 { -1 } else { 1 };
    Some(local - TimeDelta::hours(time.utc_offset_hour.into()) - TimeDelta::minutes(minutes))
}

/// Each saving ends in `startxref`. So do the first part of a file that is laid out for the web, the second index that Word
/// writes, and each signature.
fn appended_changes(file: &[u8]) -> usize {
    let count = |mark: &str| {
        file.windows(mark.len())
            .filter(|window| *window == mark.as_bytes())
            .count()
    };
    let explained = 1
        + count("/ByteRange")
        + ["/Linearized", "/XRefStm", "/DSS"]
            .map(|mark| count(mark).min(1))
            .iter()
            .sum::<usize>();
    count("startxref").saturating_sub(explained)
}
