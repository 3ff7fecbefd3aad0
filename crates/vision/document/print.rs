//! Chooses which lines of print to read, since reading is most of the time that a document takes.

use super::dates;
use super::labels::{self, Caption};
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::{Line, recognise};
use crate::{Models, Result};

/// How much is read at first, in lengths of one line height. Beside an MRZ, print is a second source.
const BESIDE_A_ZONE: f32 = 110.0;
const ALONE: f32 = 350.0;
/// How much more is read to pair a label with its value.
const FOR_PAIRS: f32 = 70.0;
/// Narrower text is quicker to read, and down to here no harder.
const STRETCH: f32 = 0.85;

/// Values are set larger and shorter than labels and small print, so tall, short lines come first.
/// Then come the lines under a label that matters, and above a date.
pub fn read(
    models: &Models,
    picture: &Pyramid,
    mut strips: Vec<Strip>,
    has_zone: bool,
) -> Result<Vec<Line>> {
    let cost = |strip: &Strip| strip.aspect().max(6.0) / strip.height;
    strips.retain(|strip| strip.aspect() > 1.3);
    strips.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    let mut lines = Vec::new();
    let mut wanted: Vec<Partner> = Vec::new();
    let mut budget = FOR_PAIRS + if has_zone { BESIDE_A_ZONE } else { ALONE };
    while !strips.is_empty() {
        let partner = |wanted: &Partner| strips.iter().position(|strip| wanted.is(strip));
        let at = wanted
            .iter()
            .filter(|_| budget < FOR_PAIRS)
            .find_map(partner);
        let strip = strips.remove(at.unwrap_or(0));
        budget -= strip.aspect();
        if budget < 0.0 {
            break;
        }
        let line = recognise(models, picture, strip, STRETCH)?.line();
        if line.confidence() > 0.6 {
            if labels::find(&line.text)
                .iter()
                .any(|label| label.caption != Caption::Other)
            {
                wanted.insert(0, Partner::Under(strip));
            } else if !dates::find(&line.text).is_empty() {
                wanted.push(Partner::Above(strip));
            }
            lines.push(line);
        }
    }
    Ok(lines)
}

enum Partner {
    Under(Strip),
    Above(Strip),
}

impl Partner {
    fn is(&self, strip: &Strip) -> bool {
        let (upper, lower) = match self {
            Self::Under(label) => (label, strip),
            Self::Above(value) => (strip, value),
        };
        let offset = upper.offset_of(lower.centre);
        (0.3..1.6).contains(&(offset.y / upper.height.max(lower.height)))
            && offset.x.abs() < (upper.length + lower.length) / 2.0
    }
}
