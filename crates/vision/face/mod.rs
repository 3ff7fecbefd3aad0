//! Finding faces, comparing two, and searching many.

mod detect;
mod index;
mod upright;
mod vector;

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, FRAC_PI_6};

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
/// The score of an upright face, nearly always. A turned one may reach it too.
const SURE: f32 = 0.85;
/// The most that a head may lean in the view that it is taken from.
const MOST_TILT: f32 = FRAC_PI_6;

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

/// Searches `area` in so many quarter turns, and between them. A face that is found is then taken whichever way up it is.
pub(crate) fn find_from(
    models: &Models,
    picture: &Pyramid,
    area: Strip,
    turns: u8,
) -> Result<Option<Face>> {
    let turned = |angle: f32| Strip::around(area.corners(), area.angle + angle);
    let quarters = (0..turns).map(|turn| area.quartered(turn));
    let diagonals = (0..turns).filter(|_| turns > 1);
    let diagonals =
        diagonals.map(|turn| (turned(f32::from(turn) * FRAC_PI_2 + FRAC_PI_4), SMALL_VIEW));
    let mut faces = search(
        models,
        picture,
        quarters.flat_map(both_sizes).chain(diagonals),
    )?;
    let Some(found) = faces.first() else {
        return Ok(None);
    };
    if let Some(head) = upright::seen_upright(models, picture, found)?
        && (head.outline.angle - found.outline.angle).cos() < MOST_TILT.cos()
    {
        // In a view that is the wrong way up, other faces are missed too, and one may be larger.
        let view = turned(nearest_direction(head.outline.angle - area.angle));
        faces = search(models, picture, both_sizes(view))?;
        if faces.is_empty() {
            faces.push(head);
        }
    }
    let largest = &faces[0];
    let is_companion = |face: &&Found| {
        face.score >= SURE && face.outline.length >= COMPANION * largest.outline.length
    };
    let landmarks = closer_landmarks(models, picture, largest.landmarks)?;
    Ok(Some(Face {
        vector: Vector::of(models, picture, &landmarks)?,
        score: largest.score,
        place: largest.outline.place(picture.size()),
        people: 1 + faces[1..].iter().filter(is_companion).count(),
        landmarks,
    }))
}

/// Only where the largest face of an upright area is, which is much quicker than [`find`].
pub(crate) fn largest_upright(
    models: &Models,
    picture: &Pyramid,
    area: &Strip,
) -> Result<Option<Strip>> {
    let faces = search(models, picture, [(*area, LARGE_VIEW), (*area, SMALL_VIEW)])?;
    Ok(faces.first().map(|face| face.outline))
}

fn both_sizes(area: Strip) -> [(Strip, u32); 2] {
    [(area, SMALL_VIEW), (area, LARGE_VIEW)]
}

/// The faces of the first view whose largest face is sure, or else of the view that comes nearest.
fn search(
    models: &Models,
    picture: &Pyramid,
    views: impl IntoIterator<Item = (Strip, u32)>,
) -> Result<Vec<Found>> {
    let mut best: Vec<Found> = Vec::new();
    let score = |faces: &[Found]| faces.first().map_or(0.0, |face| face.score);
    for (area, side) in views {
        let faces = detect(models, &picture.view(&area, side))?;
        if score(&faces) > score(&best) {
            best = faces;
        }
        if score(&best) >= SURE {
            break;
        }
    }
    Ok(best)
}

/// A quarter turn if one is near, so that a turned picture gives the very face that the upright one does.
fn nearest_direction(angle: f32) -> f32 {
    let quarter = (angle / FRAC_PI_2).round() * FRAC_PI_2;
    match (angle - quarter).abs() < MOST_TILT {
        true => quarter,
        false => angle,
    }
}

/// The landmarks are truer on a level face of the size that the detector knows best. It understates a
/// tilt, so it looks again until the face is level.
fn closer_landmarks(
    models: &Models,
    picture: &Pyramid,
    mut landmarks: [Point; 5],
) -> Result<[Point; 5]> {
    const MOST_LOOKS: usize = 3;
    const LEVEL: f32 = 0.07;
    for _ in 0..MOST_LOOKS {
        let near = vector::frame(&landmarks);
        let view = picture.view(&near.grown(near.length * 0.7, near.height * 0.7), 256);
        let is_same =
            |face: &Found| near.offset_of(face.outline.centre).x.abs() < near.length / 4.0;
        let Some(closer) = detect(models, &view)?.into_iter().find(is_same) else {
            break;
        };
        landmarks = closer.landmarks;
        if (vector::frame(&landmarks).angle - near.angle).cos() > LEVEL.cos() {
            break;
        }
    }
    Ok(landmarks)
}
