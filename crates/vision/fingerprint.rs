//! Knows a picture again after it was resized or compressed, but not a second photo of one thing.

use image::RgbImage;
use serde::{Deserialize, Serialize};

use crate::geometry::Strip;
use crate::pyramid::{Pyramid, luma};

const SIDE: usize = 48;
/// The most that one cell may differ, out of 255. Two scans of one kind of card share nearly every
/// cell, so an average would take them for the same.
const TOLERANCE: u8 = 14;

/// The brightness of each cell of a coarse grid.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fingerprint(Vec<u8>);

impl Fingerprint {
    pub fn of(picture: &RgbImage) -> Self {
        const FINE: usize = 8;
        let side = (SIDE * FINE) as u32;
        let fine =
            luma(&Pyramid::new(picture).cut(&Strip::whole(picture.dimensions()), side, side));
        let mut sums = vec![0usize; SIDE * SIDE];
        for (at, value) in fine.into_iter().enumerate() {
            let (x, y) = (at % (SIDE * FINE) / FINE, at / (SIDE * FINE) / FINE);
            sums[y * SIDE + x] += usize::from(value);
        }
        Self(
            sums.into_iter()
                .map(|sum| (sum / (FINE * FINE)) as u8)
                .collect(),
        )
    }

    pub fn is_same_picture(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self
                .0
                .iter()
                .zip(&other.0)
                .all(|(a, b)| a.abs_diff(*b) <= TOLERANCE)
    }
}
