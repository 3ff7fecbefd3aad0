//! What another picture could cure. A sharp picture that the reader cannot make out is a reviewer's work instead.

use super::FieldName::*;
use super::from_print::BY_ITS_PLACE;
use super::{Page, Reading};
use crate::{CheckName, Verdict};

/// Parts of a document's width or height that lie beyond the picture. A little matters only if a field is missing.
const SOME_CUT_OFF: f32 = 0.04;
const MUCH_CUT_OFF: f32 = 0.12;
/// Any sharp document shows at least so many lines, legible or not.
const FEWEST_LINES: usize = 4;
/// Of the document's width. The ghost image on a back is smaller.
const LEAST_PORTRAIT: f32 = 0.11;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Flaw {
    NoDocument,
    WrongSide,
    CutOff,
    TooSmall,
    Glare,
    Blurred,
}

/// `reading` is of this page alone, and `is_front` says which side was asked for, if one was.
pub fn flaw_in(page: &Page, reading: &Reading, is_front: Option<bool>) -> Option<Flaw> {
    let is = |name, verdict| {
        reading
            .checks
            .iter()
            .any(|check| check.name == name && check.status == verdict)
    };
    // Labels are so small that they are lost in many good photos, but not so in a very blurred or small one.
    let needs_labels = page.quality.is_some_and(|quality| quality.is_poor());
    let is_clear = |name| match reading
        .fields
        .get(&name)
        .map(|field| field.doubt.as_deref())
    {
        Some(None) => true,
        Some(Some(doubt)) => doubt == BY_ITS_PLACE && !needs_labels,
        None => false,
    };
    let is_read_well = is(CheckName::CheckDigits, Verdict::Passed)
        || (page.zone.is_none()
            && (!page.barcodes.is_empty()
                || [LastName, DateOfBirth, IdNumber].into_iter().all(is_clear)));
    // Blur is measured on lines of print, and too much of it leaves none but the heading.
    let has_lost_its_print =
        page.has_edges && page.face.is_some() && page.lines.len() < FEWEST_LINES;
    let flaws = [
        (Flaw::Blurred, has_lost_its_print && !is_read_well),
        (
            Flaw::NoDocument,
            page.is_blank() && page.lines.len() < FEWEST_LINES,
        ),
        (
            Flaw::WrongSide,
            shows_front(page)
                .zip(is_front)
                .is_some_and(|(shown, asked)| shown != asked),
        ),
        (Flaw::CutOff, cut_off(page) > MUCH_CUT_OFF),
        (
            Flaw::TooSmall,
            !is_read_well && is(CheckName::Size, Verdict::Failed),
        ),
        (
            Flaw::Glare,
            !is_read_well && is(CheckName::Glare, Verdict::Failed),
        ),
        (
            Flaw::Blurred,
            !is_read_well && is(CheckName::Blur, Verdict::Failed),
        ),
        (Flaw::CutOff, !is_read_well && cut_off(page) > SOME_CUT_OFF),
        (Flaw::NoDocument, page.is_blank()),
    ];
    flaws
        .into_iter()
        .find(|(_, is_there)| *is_there)
        .map(|(flaw, _)| flaw)
}

/// A front has the portrait. A back has none, and has a zone or a barcode. `None` where it is not clear.
fn shows_front(page: &Page) -> Option<bool> {
    let width = if page.has_edges {
        page.size.0 as f32
    } else {
        page.area.length
    };
    let has_portrait = page
        .face
        .is_some_and(|face| face.length > LEAST_PORTRAIT * width);
    let has_code = page.zone.is_some() || !page.barcodes.is_empty();
    match (has_portrait, has_code) {
        (true, false) => Some(true),
        (false, true) if page.face.is_none() => Some(false),
        _ => None,
    }
}

/// How far the document reaches beyond the picture, as a part of its own width or height.
fn cut_off(page: &Page) -> f32 {
    let Some(outline) = page.outline.filter(|_| page.has_edges) else {
        return 0.0;
    };
    let beyond = |axis: usize| {
        let places = outline.0.map(|corner| corner[axis]);
        let (low, high) = places
            .iter()
            .fold((f32::MAX, f32::MIN), |(low, high), &at| {
                (low.min(at), high.max(at))
            });
        (-low).max(high - 1.0) / (high - low)
    };
    beyond(0).max(beyond(1))
}
