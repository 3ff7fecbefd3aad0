//! A flat rectangle that a camera saw at an angle, and the way from one view of it to the other.

use image::RgbImage;

use crate::geometry::{Place, Point, Strip};
use crate::pyramid::Pyramid;

const LONGEST_SIDE: u32 = 2000;

/// Maps the unit square onto four corners, keeping straight lines straight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Perspective([[f32; 3]; 3]);

impl Perspective {
    /// Clockwise, from the corner that (0, 0) goes to.
    pub fn onto([a, b, c, d]: [Point; 4]) -> Self {
        let (right, below, bend) = (b - c, d - c, a - b + c - d);
        let across = bend.cross(below) / right.cross(below);
        let down = right.cross(bend) / right.cross(below);
        let (x, y) = (b - a + b * across, d - a + d * down);
        Self([[x.x, y.x, a.x], [x.y, y.y, a.y], [across, down, 1.0]])
    }

    pub fn of(&self, point: Point) -> Point {
        let [x, y, depth] = self.0.map(|[a, b, c]| a * point.x + b * point.y + c);
        Point::new(x / depth, y / depth)
    }

    /// The adjugate, since a common factor changes nothing.
    pub fn inverse(&self) -> Self {
        let at = |row: usize, column: usize| self.0[row % 3][column % 3];
        Self(std::array::from_fn(|row| {
            std::array::from_fn(|column| {
                at(column + 1, row + 1) * at(column + 2, row + 2)
                    - at(column + 1, row + 2) * at(column + 2, row + 1)
            })
        }))
    }
}

/// The size at which a straightened part keeps the detail of its nearer edges.
pub(crate) fn straight_size([a, b, c, d]: [Point; 4]) -> (u32, u32) {
    let side = |one: f32, other: f32| (one.max(other).round() as u32).clamp(1, 1 << 20);
    (
        side(a.distance(b), d.distance(c)),
        side(a.distance(d), b.distance(c)),
    )
}

impl Place {
    pub(crate) fn of(corners: [Point; 4], (width, height): (u32, u32)) -> Self {
        let fraction = |value: f32, of: u32| (value / of as f32 * 1e4).round() / 1e4;
        Self(corners.map(|at| [fraction(at.x, width), fraction(at.y, height)]))
    }

    pub(crate) fn corners(&self, (width, height): (u32, u32)) -> [Point; 4] {
        self.0
            .map(|[x, y]| Point::new(x * width as f32, y * height as f32))
    }

    fn mapped(&self, by: Perspective) -> Self {
        Self::of(self.corners((1, 1)).map(|at| by.of(at)), (1, 1))
    }

    /// The same place, in fractions of the picture that [`Self::straightened`] makes of `outline`.
    pub fn within(&self, outline: &Self) -> Self {
        self.mapped(Perspective::onto(outline.corners((1, 1))).inverse())
    }

    /// The reverse of [`Self::within`].
    pub(crate) fn out_of(&self, outline: &Self) -> Self {
        self.mapped(Perspective::onto(outline.corners((1, 1))))
    }

    /// The size of [`Self::straightened`] for a picture of this size.
    pub fn straightened_size(&self, picture: (u32, u32)) -> (u32, u32) {
        let (width, height) = straight_size(self.corners(picture));
        let longest = width.max(height).max(LONGEST_SIDE);
        let side = |length: u32| (length * LONGEST_SIDE).div_ceil(longest);
        (side(width), side(height))
    }

    /// This part of the picture as seen from straight above, with its first corner at the top left.
    pub fn straightened(&self, picture: &RgbImage) -> RgbImage {
        let document = Pyramid::straightened(picture, self.corners(picture.dimensions()));
        let (width, height) = self.straightened_size(picture.dimensions());
        document.cut(&Strip::whole(document.size()), width, height)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    const WHOLE: Place = Place([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);

    #[test]
    fn any_outline_fills_its_straightened_picture() {
        let mut rng = StdRng::seed_from_u64(7810);
        for _ in 0..200 {
            let angle = rng.random_range(0.0..7.0);
            let corners = WHOLE.corners((600, 400)).map(|at| {
                let slip = Point::new(rng.random_range(0.0..90.0), rng.random_range(0.0..90.0));
                (at + slip).turned(angle)
            });
            let outline = Place::of(corners, (1000, 800));
            for (got, wanted) in [
                (outline.within(&outline), WHOLE),
                (WHOLE.out_of(&outline), outline),
            ] {
                let mut pairs = got.0.as_flattened().iter().zip(wanted.0.as_flattened());
                assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-3), "{got:?}");
            }
        }
    }
}
