//! Points and turned rectangles, in a picture's pixels.

use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    /// About the origin; clockwise on the screen.
    pub fn turned(self, angle: f32) -> Self {
        let (sin, cos) = angle.sin_cos();
        Self::new(self.x * cos - self.y * sin, self.x * sin + self.y * cos)
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Self) -> f32 {
        self.x * other.y - self.y * other.x
    }

    pub fn distance(self, other: Self) -> f32 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub fn mean(points: &[Self]) -> Self {
        points
            .iter()
            .fold(Self::default(), |sum, &point| sum + point)
            * (1.0 / points.len() as f32)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// A rectangle whose length runs in the direction `angle`, as a line of text does.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Strip {
    pub centre: Point,
    pub angle: f32,
    pub length: f32,
    pub height: f32,
}

impl Strip {
    pub fn whole((width, height): (u32, u32)) -> Self {
        let (length, height) = (width as f32, height as f32);
        Self {
            centre: Point::new(length / 2.0, height / 2.0),
            angle: 0.0,
            length,
            height,
        }
    }

    /// The smallest strip at this angle that holds the points.
    pub fn around(points: impl IntoIterator<Item = Point>, angle: f32) -> Self {
        let along = Point::new(1.0, 0.0).turned(angle);
        let (mut low, mut high) = (
            Point::new(f32::MAX, f32::MAX),
            Point::new(f32::MIN, f32::MIN),
        );
        for point in points {
            let (x, y) = (along.dot(point), along.cross(point));
            low = Point::new(low.x.min(x), low.y.min(y));
            high = Point::new(high.x.max(x), high.y.max(y));
        }
        Self {
            centre: ((low + high) * 0.5).turned(angle),
            angle,
            length: high.x - low.x,
            height: high.y - low.y,
        }
    }

    /// The point that lies so far along and below the centre.
    pub fn at(&self, along: f32, below: f32) -> Point {
        self.centre + Point::new(along, below).turned(self.angle)
    }

    /// How far along and below the centre a point lies.
    pub fn offset_of(&self, point: Point) -> Point {
        (point - self.centre).turned(-self.angle)
    }

    pub fn holds(&self, point: Point) -> bool {
        let offset = self.offset_of(point);
        offset.x.abs() < self.length / 2.0 && offset.y.abs() < self.height / 2.0
    }

    /// Clockwise, from where the text begins.
    pub fn corners(&self) -> [Point; 4] {
        let (x, y) = (self.length / 2.0, self.height / 2.0);
        [
            self.at(-x, -y),
            self.at(x, -y),
            self.at(x, y),
            self.at(-x, y),
        ]
    }

    /// Between two fractions of the length.
    pub fn part(&self, from: f32, to: f32) -> Self {
        Self {
            centre: self.at(((from + to) / 2.0 - 0.5) * self.length, 0.0),
            length: (to - from) * self.length,
            ..*self
        }
    }

    pub fn grown(&self, length: f32, height: f32) -> Self {
        Self {
            length: self.length + length,
            height: self.height + height,
            ..*self
        }
    }

    /// The same rectangle, read in a direction that is so many quarter turns on.
    pub fn quartered(&self, turns: u8) -> Self {
        let (length, height) = if turns.is_multiple_of(2) {
            (self.length, self.height)
        } else {
            (self.height, self.length)
        };
        let angle = self.angle + f32::from(turns) * std::f32::consts::FRAC_PI_2;
        Self {
            angle,
            length,
            height,
            ..*self
        }
    }

    pub fn aspect(&self) -> f32 {
        self.length / self.height
    }

    pub fn place(&self, picture: (u32, u32)) -> Place {
        Place::of(self.corners(), picture)
    }
}

/// Four corners, each `[x, y]` in fractions of the picture's width and height.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(value_type = Vec<Vec<f32>>)]
pub struct Place(pub [[f32; 2]; 4]);
