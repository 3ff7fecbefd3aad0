//! Reads a document's lines of print. That is most of the time that a document takes.

use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::{Line, recognise};
use crate::{Models, Result};

/// How much is read, in lengths of one line height. Beside an MRZ, print is only a second source.
const BESIDE_A_ZONE: f32 = 220.0;
const ALONE: f32 = 450.0;
/// Narrower text is quicker to read, and down to here no harder.
const STRETCH: f32 = 0.85;
/// For the further readings of a value: how much longer and higher the strip is, in line heights, and its stretch.
/// A longer strip takes in a clipped letter, and a stretched one parts doubled digits.
const OTHER_CUTS: [(f32, f32, f32); 2] = [(1.0, 0.0, 1.15), (0.8, 0.12, 1.4)];

/// Values are set larger and shorter than labels and small print, so tall, short lines come first.
pub fn read(
    models: &Models,
    document: &Pyramid,
    mut strips: Vec<Strip>,
    has_zone: bool,
) -> Result<Vec<Line>> {
    let cost = |strip: &Strip| strip.aspect().max(6.0) / strip.height;
    strips.retain(|strip| strip.aspect() > 0.7);
    strips.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    let mut lines = Vec::new();
    let mut budget = if has_zone { BESIDE_A_ZONE } else { ALONE };
    for strip in strips {
        budget -= strip.aspect();
        if budget < 0.0 {
            break;
        }
        let line = recognise(models, document, strip, STRETCH)?.line();
        lines.push(match !has_zone && may_be_a_value(&line) {
            true => confirmed(models, document, line)?,
            false => line,
        });
    }
    Ok(lines)
}

/// It is short, and in digits or capitals, or else very clear.
fn may_be_a_value(line: &Line) -> bool {
    let count = |wanted: fn(&char) -> bool| line.text.chars().filter(wanted).count();
    let (signs, small) = (
        count(|sign| sign.is_alphanumeric()),
        count(|sign| sign.is_lowercase()),
    );
    let is_set_large = 2 * small < signs || count(char::is_ascii_digit) >= 4;
    signs >= 2
        && line.strip.aspect() < 14.0
        && (is_set_large || (line.confidence() > 0.9 && !line.text.contains('/')))
}

/// The recogniser is as sure of a line in which it drops a character as of any other, so a value counts only when
/// two readings agree. Where none do, what differs is marked as unsure.
fn confirmed(models: &Models, document: &Pyramid, first: Line) -> Result<Line> {
    let strip = first.strip;
    let mut readings = vec![first];
    for (longer, higher, stretch) in OTHER_CUTS {
        let cut = strip.grown(longer * strip.height, higher * strip.height);
        let next = recognise(models, document, cut, stretch)?
            .line()
            .trimmed_to(&strip);
        if let Some(same) = readings.iter().find(|reading| reading.agrees_with(&next)) {
            return Ok(same.clone().backed_by(&next));
        }
        readings.push(next);
    }
    readings.sort_by(|a, b| b.confidence().total_cmp(&a.confidence()));
    let best = readings.remove(0);
    Ok(best.disputed_by(&readings[0]))
}
