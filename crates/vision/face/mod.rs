//! Finding faces, comparing two, and searching many.

mod detect;
mod index;
mod vector;

use image::RgbImage;
use serde::{Deserialize, Serialize};

pub use index::Index;
pub use vector::Vector;

use crate::geometry::{Place, Point, Strip};
use crate::pyramid::Pyramid;
use crate::{Models, Result};
use detect::{Found, detect};

/// The least similarity at which two faces count as one person's.
pub const MATCH: f32 = 0.48;
/// Stricter, because a search gives a stranger one chance for each stored face.
pub const SEARCH: f32 = 0.62;
/// A face at least this part of the largest one's width is a second person, not a passer-by.
const COMPANION: f32 = 0.4;
const SMALL_VIEW: u32 = 320;
const LARGE_VIEW: u32 = 640;
/// The score of an upright face, nearly always. A sideways one may be found with less, and misplaced.
const SURE: f32 = 0.85;

/// The largest face of a picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Face {
    pub vector: Vector,
    /// How sure the detector is that this is a face, from 0 to 1.
    pub score: f32,
    pub place: Place,
    /// This one included.
    pub people: usize,
    /// The eyes, the nose and the corners of the mouth, each pair from the picture's left.
    pub(crate) landmarks: [Point; 5],
}

impl Face {
    /// A square around the head, clockwise from the top left when the head is upright. `picture` is the picture's size.
    pub fn head(&self, picture: (u32, u32)) -> Place {
        let near = vector::frame(&self.landmarks);
        near.grown(0.5 * near.length, 0.5 * near.height)
            .place(picture)
    }
}

/// Looks in every rotation, the upright one first.
pub fn find(models: &Models, picture: &RgbImage) -> Result<Option<Face>> {
    find_from(
        models,
        &Pyramid::new(picture),
        Strip::whole(picture.dimensions()),
        4,
    )
}

pub(crate) fn find_from(
    models: &Models,
    picture: &Pyramid,
    area: Strip,
    turns: u8,
) -> Result<Option<Face>> {
    let mut best: Vec<Found> = Vec::new();
    let score = |faces: &[Found]| faces.first().map_or(0.0, |face| face.score);
    'search: for turn in 0..turns {
        for side in [SMALL_VIEW, LARGE_VIEW] {
            let faces = detect(models, &picture.view(&area.quartered(turn), side))?;
            if score(&faces) > score(&best) {
                best = faces;
            }
            if score(&best) >= SURE {
                break 'search;
            }
        }
    }
    let Some(largest) = best.first() else {
        return Ok(None);
    };
    let is_companion = |face: &&Found| {
        face.score >= SURE && face.outline.length >= COMPANION * largest.outline.length
    };
    let people = 1 + best[1..].iter().filter(is_companion).count();
    // The landmarks are truer on an upright face of the size that the detector knows best.
    let near = vector::frame(&largest.landmarks);
    let closer = detect(
        models,
        &picture.view(&near.grown(near.length * 0.7, near.height * 0.7), 256),
    )?;
    let is_same = |face: &&Found| near.offset_of(face.outline.centre).x.abs() < near.length / 4.0;
    let landmarks = closer.iter().find(is_same).unwrap_or(largest).landmarks;
    Ok(Some(Face {
        vector: Vector::of(models, picture, &landmarks)?,
        score: largest.score,
        place: largest.outline.place(picture.size()),
        people,
        landmarks,
    }))
}
