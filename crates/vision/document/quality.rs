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
    /// The part of the document that is washed out. `None` on pure white, where that cannot be seen.
    glare: Option<f32>,
    /// Of the printed area, in pixels.
    width: f32,
}

impl Quality {
    pub fn of(picture: &Pyramid, page: &Page) -> Option<Self> {
        let rows = page.zone.iter().flat_map(|seen| &seen.rows);
        let strips = rows.chain(page.lines.iter().map(|line| &line.strip));
        let mut edges: Vec<f32> = strips.map(|strip| edge_width(picture, strip)).collect();
        edges.sort_by(f32::total_cmp);
        Some(Self {
            blur: *edges.get(edges.len() / 3)?,
            glare: glare(picture, &page.area),
            width: page.area.length.max(page.area.height),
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
                "The document is pure white, on which glare cannot be seen.",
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
            format!("The printed area is {width:.0} pixels wide; the least is {LEAST_WIDTH:.0}.");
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

/// Only broad patches count, so that the white box around a printed value does not.
fn glare(picture: &Pyramid, area: &Strip) -> Option<f32> {
    const WIDTH: usize = 96;
    const HEIGHT: usize = 64;
    let cells = picture.cut(area, WIDTH as u32, HEIGHT as u32);
    let darkest: Vec<u8> = cells
        .pixels()
        .map(|pixel| pixel.0.into_iter().min().unwrap_or(0))
        .collect();
    if percentile(darkest.clone(), 0.6) >= 240.0 {
        return None;
    }
    let within = |at: usize, reach: usize| {
        let (x, y) = (at % WIDTH, at / WIDTH);
        let rows = y.saturating_sub(reach)..(y + reach + 1).min(HEIGHT);
        rows.flat_map(move |y| {
            (x.saturating_sub(reach)..(x + reach + 1).min(WIDTH)).map(move |x| y * WIDTH + x)
        })
    };
    // White that reaches the rim is the paper or screen that the document lies on.
    let mut is_white: Vec<bool> = darkest.iter().map(|&value| value >= 248).collect();
    let mut open: Vec<usize> = (0..darkest.len())
        .filter(|&at| within(at, 1).count() < 9)
        .collect();
    while let Some(at) = open.pop() {
        if std::mem::take(&mut is_white[at]) {
            open.extend(within(at, 1));
        }
    }
    let is_core: Vec<bool> = (0..darkest.len())
        .map(|at| within(at, 2).all(|near| is_white[near]))
        .collect();
    let washed = (0..darkest.len()).filter(|&at| within(at, 2).any(|near| is_core[near]));
    Some(washed.count() as f32 / darkest.len() as f32)
}

fn percentile(mut values: Vec<u8>, part: f32) -> f32 {
    let at = ((values.len() - 1) as f32 * part) as usize;
    f32::from(*values.select_nth_unstable(at).1)
}
