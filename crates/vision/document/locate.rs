//! Finds the lines of text, first in the whole picture and then on the straightened document.

use super::outline::Outline;
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::{detect, dominant_angle, lean, recognise};
use crate::{Models, Result};

/// The long sides of the views in which lines are sought.
pub const COARSE: u32 = 640;
const FINE: u32 = 960;

pub struct Lines {
    pub strips: Vec<Strip>,
    /// What holds them all.
    pub area: Strip,
}

/// Every line, of the document and of what lies around it.
pub fn survey(models: &Models, picture: &Pyramid) -> Result<Vec<Strip>> {
    detect(models, &picture.view(&Strip::whole(picture.size()), COARSE))
}

/// The lines of a document that is straight and the right way up.
pub fn locate(models: &Models, document: &Pyramid) -> Result<Option<Lines>> {
    let whole = Strip::whole(document.size());
    let margin = 0.03 * whole.length;
    let mut strips = detect(models, &document.view(&whole.grown(margin, margin), FINE))?;
    strips.retain(|strip| whole.holds(strip.centre));
    let Some(lines) = gather(strips) else {
        return Ok(None);
    };
    let long_side = |strip: &Strip| strip.length.max(strip.height);
    if long_side(&lines.area) < 0.55 * long_side(&whole) {
        return Ok(lines.again(models, document, FINE)?.or(Some(lines)));
    }
    Ok(Some(lines))
}

impl Lines {
    /// Seeks once more, close up.
    pub fn again(&self, models: &Models, document: &Pyramid, side: u32) -> Result<Option<Self>> {
        let margin = 0.12 * self.area.length.max(self.area.height);
        let view = document.view(&self.area.grown(margin, margin), side);
        Ok(gather(detect(models, &view)?))
    }
}

fn gather(mut strips: Vec<Strip>) -> Option<Lines> {
    let angle = dominant_angle(&strips);
    strips.retain(|strip| lean(strip.angle, angle).abs() < 0.3);
    let area = Strip::around(strips.iter().flat_map(Strip::corners), angle);
    (!strips.is_empty()).then_some(Lines { strips, area })
}

/// The direction in which the text of a whole picture is read, to within a few degrees.
pub fn upright_angle(models: &Models, picture: &Pyramid, text: &[Strip]) -> Result<f32> {
    Ok(turn_upright(models, picture, Outline::of_whole(picture, text), text)?.angle())
}

/// Reads the starts of the largest lines both ways up, until one way is clearly the better.
pub fn turn_upright(
    models: &Models,
    picture: &Pyramid,
    outline: Outline,
    text: &[Strip],
) -> Result<Outline> {
    let angle = outline.angle();
    let along = |strip: &Strip| Strip {
        angle: angle + lean(strip.angle, angle),
        ..*strip
    };
    let mut largest: Vec<Strip> = text.iter().map(along).collect();
    largest.retain(|strip| {
        strip.aspect() > 2.5 && (strip.angle - angle).abs() < 0.3 && outline.holds(strip.centre)
    });
    largest.sort_by(|a, b| (b.length * b.height).total_cmp(&(a.length * a.height)));
    let mut lead = 0.0;
    for (strip, at) in largest.into_iter().take(10).zip(0..) {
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
    Ok(if lead < 0.0 {
        outline.flipped()
    } else {
        outline
    })
}
