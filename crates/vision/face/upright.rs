//! Which way up a face is.
//!
//! The detector also finds a face that lies on its side or its head, often with a high score, but gives
//! it the landmarks of an upright one. In a small view of the face alone, the right way up scores best.

use std::f32::consts::FRAC_PI_4;

use super::detect::{Found, detect};
use super::vector::frame;
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::{Models, Result};

const VIEW: u32 = 96;
/// In sizes of the face.
const SURROUNDINGS: f32 = 2.0;
/// No face that is the wrong way up scores so much in this view.
const CERTAIN: f32 = 0.9;
/// How much better another direction must score than the one in which the face was found.
const MARGIN: f32 = 0.02;

/// The face as seen upright, so that its outline has the head's angle. `None` if it is too faint to tell.
pub(super) fn seen_upright(
    models: &Models,
    picture: &Pyramid,
    face: &Found,
) -> Result<Option<Found>> {
    let side = SURROUNDINGS * face.outline.length.max(face.outline.height);
    let look = |angle: f32| -> Result<Option<Found>> {
        let square = Strip {
            angle,
            length: side,
            height: side,
            ..face.outline
        };
        let is_same = |other: &Found| other.outline.centre.distance(square.centre) < side / 5.0;
        Ok(detect(models, &picture.view(&square, VIEW))?
            .into_iter()
            .find(is_same))
    };
    // A tilted face scores less, so each direction is judged once its landmarks have levelled it.
    let levelled = |angle: f32| match look(angle)? {
        Some(tilted) => look(frame(&tilted.landmarks).angle),
        None => Ok(None),
    };
    let mut best = look(frame(&face.landmarks).angle)?;
    let mut to_beat = best.as_ref().map_or(0.0, |face| face.score + MARGIN);
    if to_beat >= CERTAIN + MARGIN {
        return Ok(best);
    }
    for eighth in 0..8u8 {
        let seen = levelled(face.outline.angle + f32::from(eighth) * FRAC_PI_4)?;
        if let Some(better) = seen.filter(|seen| seen.score > to_beat) {
            to_beat = better.score;
            best = Some(better);
        }
    }
    Ok(best)
}
