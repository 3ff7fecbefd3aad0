//! Reads YuNet's outputs.

use crate::geometry::{Point, Strip};
use crate::models::Pixels;
use crate::pyramid::View;
use crate::{Error, Models, Result};

const STRIDES: [usize; 3] = [8, 16, 32];
const LEAST_SCORE: f32 = 0.7;
const MOST_OVERLAP: f32 = 0.3;

pub(super) struct Found {
    pub outline: Strip,
    pub landmarks: [Point; 5],
    pub score: f32,
}

/// The largest first, in the picture's own pixels.
pub(super) fn detect(models: &Models, view: &View) -> Result<Vec<Found>> {
    let outputs = models.face_detector.run(&view.pixels, Pixels::Bgr)?;
    let ([classes, objects, boxes, points], []) = outputs.as_chunks::<3>() else {
        return Err(Error::runtime(
            "the face detector does not have YuNet's outputs",
        ));
    };
    let mut found = Vec::new();
    for (level, stride) in STRIDES.into_iter().enumerate() {
        let columns = view.pixels.width() as usize / stride;
        let cells = classes[level].iter().zip(&objects[level]);
        let shapes = boxes[level]
            .as_chunks::<4>()
            .0
            .iter()
            .zip(points[level].as_chunks::<10>().0);
        for (cell, ((class, object), (frame, points))) in cells.zip(shapes).enumerate() {
            let score = (class.clamp(0.0, 1.0) * object.clamp(0.0, 1.0)).sqrt();
            if score < LEAST_SCORE {
                continue;
            }
            let corner = Point::new((cell % columns) as f32, (cell / columns) as f32);
            let point =
                |x: f32, y: f32| view.to_picture((corner + Point::new(x, y)) * stride as f32);
            let size = |log: f32| log.exp() * stride as f32 * view.step;
            found.push(Found {
                outline: Strip {
                    centre: point(frame[0], frame[1]),
                    angle: view.strip.angle,
                    length: size(frame[2]),
                    height: size(frame[3]),
                },
                landmarks: std::array::from_fn(|at| point(points[2 * at], points[2 * at + 1])),
                score,
            });
        }
    }
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut kept: Vec<Found> = Vec::new();
    for face in found {
        if kept
            .iter()
            .all(|other| overlap(&face.outline, &other.outline) < MOST_OVERLAP)
        {
            kept.push(face);
        }
    }
    kept.sort_by(|a, b| b.outline.length.total_cmp(&a.outline.length));
    Ok(kept)
}

/// The shared part of the smaller of two parallel strips.
fn overlap(a: &Strip, b: &Strip) -> f32 {
    let apart = a.offset_of(b.centre);
    let shared = |one: f32, other: f32, apart: f32| {
        ((one + other) / 2.0 - apart.abs()).clamp(0.0, one.min(other))
    };
    shared(a.length, b.length, apart.x) * shared(a.height, b.height, apart.y)
        / (a.length * a.height).min(b.length * b.height)
}
