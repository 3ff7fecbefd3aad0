//! A face as 128 numbers.

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Strip};
use crate::models::Pixels;
use crate::pyramid::Pyramid;
use crate::{Error, Models, Result};

pub(super) const LENGTH: usize = 128;
const SIDE: u32 = 112;
/// Where SFace expects the five landmarks.
const TEMPLATE: [Point; 5] = [
    Point::new(38.2946, 51.6963),
    Point::new(73.5318, 51.5014),
    Point::new(56.0252, 71.7366),
    Point::new(41.5493, 92.3655),
    Point::new(70.7299, 92.2041),
];

/// Of length one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vector(pub(super) Vec<f32>);

impl Vector {
    pub(super) fn of(models: &Models, picture: &Pyramid, landmarks: &[Point; 5]) -> Result<Self> {
        let aligned = picture.cut(&frame(landmarks), SIDE, SIDE);
        let values = models
            .face_embedder
            .run(&aligned, Pixels::Rgb)?
            .swap_remove(0);
        Self::new(values)
            .ok_or_else(|| Error::runtime("the face embedder did not give 128 numbers"))
    }

    /// `None` unless there are 128 finite values, not all zero.
    pub fn new(values: Vec<f32>) -> Option<Self> {
        let norm = values.iter().map(|value| value * value).sum::<f32>().sqrt();
        (values.len() == LENGTH && norm.is_normal())
            .then(|| Self(values.into_iter().map(|value| value / norm).collect()))
    }

    /// The cosine: 1 for one picture, near 0 for strangers.
    pub fn similarity(&self, other: &Self) -> f32 {
        self.0
            .iter()
            .zip(&other.0)
            .map(|(a, b)| a * b)
            .sum::<f32>()
            .clamp(-1.0, 1.0)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.0
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Self::new(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&value| f32::from_le_bytes(value))
                .collect(),
        )
    }
}

/// The square of the picture that brings the landmarks nearest to the template.
pub(super) fn frame(landmarks: &[Point; 5]) -> Strip {
    let (middle, wanted_middle) = (Point::mean(landmarks), Point::mean(&TEMPLATE));
    let (mut turn, mut spread) = (Point::default(), 0.0);
    for (&landmark, &wanted) in landmarks.iter().zip(&TEMPLATE) {
        let (landmark, wanted) = (landmark - middle, wanted - wanted_middle);
        turn = turn + Point::new(wanted.dot(landmark), wanted.cross(landmark));
        spread += landmark.dot(landmark);
    }
    let (angle, scale) = (
        turn.y.atan2(turn.x),
        spread / turn.dot(turn).sqrt().max(f32::EPSILON),
    );
    let half = SIDE as f32 / 2.0;
    let centre = middle + ((Point::new(half, half) - wanted_middle) * scale).turned(angle);
    Strip {
        centre,
        angle,
        length: SIDE as f32 * scale,
        height: SIDE as f32 * scale,
    }
}
