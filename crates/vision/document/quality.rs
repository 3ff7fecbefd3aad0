//! Whether a picture of a document is sharp, free of glare and large enough.

use serde::{Deserialize, Serialize};

use super::Page;
use crate::geometry::Strip;
use crate::pyramid::{Pyramid, luma};
use crate::{Check, CheckName};

/// The widest edge of a stroke, as a part of the line's height.
const MOST_BLUR: f32 = 0.17;
const MOST_GLARE: f32 = 0.015;
const LEAST_WIDTH: f32 = 400.0;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Quality {
    blur: f32,
    /// The part of the document that is washed out. `None` on a nearly white one, where that cannot be seen.
    glare: Option<f32>,
    /// In pixels: of the document, or of its print where its edges do not show.
    width: f32,
}

impl Quality {
    pub fn of(picture: &Pyramid, page: &Page, glare: Option<f32>) -> Option<Self> {
        let rows = page.zone.iter().flat_map(|seen| &seen.rows);
        let strips = rows.chain(
            page.lines
                .iter()
                .filter(|line| line.strip.aspect() > 1.3)
                .map(|line| &line.strip),
        );
        let mut edges: Vec<f32> = strips.map(|strip| edge_width(picture, strip)).collect();
        edges.sort_by(f32::total_cmp);
        Some(Self {
            blur: *edges.get(edges.len() / 3)?,
            glare,
            width: if page.has_edges {
                page.size.0.max(page.size.1) as f32
            } else {
                page.area.length.max(page.area.height)
            },
        })
    }

    /// The worse of each measure.
    pub fn worst(self, other: Self) -> Self {
        let glare = [self.glare, other.glare]
            .into_iter()
            .flatten()
            .reduce(f32::max);
        Self {
            blur: self.blur.max(other.blur),
            glare,
            width: self.width.min(other.width),
        }
    }

    /// Well past the limit for blur, or too small.
    pub fn is_poor(self) -> bool {
        self.blur > 1.3 * MOST_BLUR || self.width < LEAST_WIDTH
    }

    pub fn checks(&self) -> [Check; 3] {
        let Self { blur, glare, width } = *self;
        let blur_evidence = format!(
            "The edges of letters spread over {:.0}% of a line's height; the limit is {:.0}%.",
            blur * 100.0,
            MOST_BLUR * 100.0
        );
        let glare = match glare {
            None => Check::skipped(
                CheckName::Glare,
                "The document is nearly white, on which glare cannot be seen.",
            ),
            Some(glare) => Check::judged(
                CheckName::Glare,
                glare <= MOST_GLARE,
                format!(
                    "{:.1}% of the document is washed out; the limit is {:.1}%.",
                    glare * 100.0,
                    MOST_GLARE * 100.0
                ),
            ),
        };
        let size =
            format!("The document is {width:.0} pixels wide; the least is {LEAST_WIDTH:.0}.");
        [
            Check::judged(CheckName::Blur, blur <= MOST_BLUR, blur_evidence),
            glare,
            Check::judged(CheckName::Size, width >= LEAST_WIDTH, size),
        ]
    }
}

/// The line's contrast over its steepest slopes, across and down, whichever is the softer.
fn edge_width(picture: &Pyramid, strip: &Strip) -> f32 {
    const HEIGHT: usize = 32;
    let piece = strip.part(0.0, (10.0 / strip.aspect()).min(1.0));
    let width = ((piece.aspect() * HEIGHT as f32) as usize).max(2);
    let pixels = luma(&picture.cut(&piece, width as u32, HEIGHT as u32));
    let steepest = |step: usize| {
        percentile(
            pixels
                .iter()
                .zip(&pixels[step..])
                .map(|(a, b)| a.abs_diff(*b))
                .collect(),
            0.99,
        )
    };
    let contrast = percentile(pixels.clone(), 0.98) - percentile(pixels.clone(), 0.02);
    contrast / steepest(1).min(steepest(width)).max(1.0) / HEIGHT as f32
}

pub(super) fn percentile(mut values: Vec<u8>, part: f32) -> f32 {
    let at = ((values.len() - 1) as f32 * part) as usize;
    f32::from(*values.select_nth_unstable(at).1)
}
