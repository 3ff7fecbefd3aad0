//! Finds the lines of a document that may lie any way round, and anywhere in the picture.

use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::{detect, dominant_angle, recognise};
use crate::{Models, Result};

/// The long side of the view in which lines are sought, and of the one for a second try.
pub const USUAL: u32 = 640;
pub const FINE: u32 = 960;
/// In radians. The detector's outlines are looser on text that leans more.
const LEAN: f32 = 0.2;

pub struct Lines {
    /// The right way up.
    pub strips: Vec<Strip>,
    /// What holds them all.
    pub area: Strip,
}

pub fn locate(models: &Models, picture: &Pyramid) -> Result<Option<Lines>> {
    let whole = Strip::whole(picture.size());
    let Some(mut lines) = gather(detect(models, &picture.view(&whole, USUAL))?) else {
        return Ok(None);
    };
    let leans = lines.area.angle.abs() > LEAN;
    if is_upside_down(models, picture, &lines.strips)? {
        lines = lines.flipped();
    }
    let long_side = |strip: &Strip| strip.length.max(strip.height);
    let mut searched = long_side(&whole);
    if leans {
        // The detector misses some leaning lines altogether, so those found may be part of a larger page.
        let margin = 0.7 * (searched - long_side(&lines.area)).max(0.0);
        let area = lines.area.grown(margin, margin);
        searched = long_side(&area);
        lines = Lines { area, ..lines };
        lines = lines.again(models, picture, USUAL)?.unwrap_or(lines);
    }
    if long_side(&lines.area) < 0.55 * searched {
        lines = lines.again(models, picture, USUAL)?.unwrap_or(lines);
    }
    Ok(Some(lines))
}

impl Lines {
    /// Seeks once more, upright and close up.
    pub fn again(&self, models: &Models, picture: &Pyramid, side: u32) -> Result<Option<Self>> {
        let margin = 0.12 * self.area.length.max(self.area.height);
        Ok(gather(detect(
            models,
            &picture.view(&self.area.grown(margin, margin), side),
        )?))
    }

    pub fn flipped(&self) -> Self {
        Self {
            strips: self.strips.iter().map(|strip| strip.quartered(2)).collect(),
            area: self.area.quartered(2),
        }
    }
}

fn gather(mut strips: Vec<Strip>) -> Option<Lines> {
    let angle = dominant_angle(&strips);
    strips.retain(|strip| (strip.angle - angle).sin().abs() < 0.3);
    let area = Strip::around(strips.iter().flat_map(Strip::corners), angle);
    (!strips.is_empty()).then_some(Lines { strips, area })
}

/// Reads the starts of the largest lines both ways up, until one way is clearly the better.
fn is_upside_down(models: &Models, picture: &Pyramid, strips: &[Strip]) -> Result<bool> {
    let mut largest: Vec<&Strip> = strips.iter().filter(|strip| strip.aspect() > 2.5).collect();
    largest.sort_by(|a, b| (b.length * b.height).total_cmp(&(a.length * a.height)));
    let mut lead = 0.0;
    for (strip, at) in largest.into_iter().take(6).zip(0..) {
        let share = (4.5 / strip.aspect()).min(1.0);
        // One end of a line of an MRZ is often all fillers, which say nothing.
        let piece = if at % 2 == 0 {
            strip.part(0.0, share)
        } else {
            strip.part(0.5 - share / 2.0, 0.5 + share / 2.0)
        };
        let legibility = |piece| {
            let line = recognise(models, picture, piece, 0.9)?.line();
            let signs = line
                .text
                .chars()
                .zip(&line.odds)
                .filter(|(sign, _)| sign.is_alphanumeric());
            Ok(signs.map(|(_, odds)| odds.powi(4)).sum::<f32>())
        };
        lead += legibility(piece)? - legibility(piece.quartered(2))?;
        if f32::abs(lead) > 4.0 {
            break;
        }
    }
    Ok(lead < 0.0)
}
