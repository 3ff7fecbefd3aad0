//! Cuts turned and scaled pieces out of a picture, without the aliasing of plain sampling.

use std::cell::OnceCell;

use image::RgbImage;

use crate::geometry::{Point, Strip};
use crate::perspective::{Perspective, straight_size};

/// A picture and its halvings, each made when first needed.
pub(crate) struct Pyramid<'a> {
    base: &'a RgbImage,
    halved: [OnceCell<RgbImage>; 8],
    /// With one, the pyramid stands for the part of the picture that it maps to, straightened.
    perspective: Option<Perspective>,
    size: (u32, u32),
}

impl<'a> Pyramid<'a> {
    pub fn new(base: &'a RgbImage) -> Self {
        Self {
            base,
            halved: Default::default(),
            perspective: None,
            size: base.dimensions(),
        }
    }

    /// What lies between four corners, clockwise from the top left, as seen from straight above. Pieces are still cut
    /// from the picture itself, so nothing is blurred by being resampled twice.
    pub fn straightened(base: &'a RgbImage, corners: [Point; 4]) -> Self {
        Self {
            perspective: Some(Perspective::onto(corners)),
            size: straight_size(corners),
            ..Self::new(base)
        }
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    fn level(&self, level: usize) -> &RgbImage {
        match level.checked_sub(1) {
            None => self.base,
            Some(below) => self.halved[below].get_or_init(|| halve(self.level(below))),
        }
    }

    /// The strip, upright and stretched to this size. Beyond the picture its edge continues.
    pub fn cut(&self, strip: &Strip, width: u32, height: u32) -> RgbImage {
        let (step_x, step_y) = (strip.length / width as f32, strip.height / height as f32);
        let step = step_x.min(step_y);
        let level = ((step * 1.25).log2().max(0.0) as usize).min(self.halved.len());
        let (source, scale) = (self.level(level), 0.5f32.powi(level as i32));
        let right = Point::new(step_x, 0.0).turned(strip.angle);
        let down = Point::new(0.0, step_y).turned(strip.angle);
        let first = strip.corners()[0] + (right + down) * 0.5;
        let in_picture = |at: Point| match &self.perspective {
            Some(perspective) => perspective.of(Point::new(
                at.x / self.size.0 as f32,
                at.y / self.size.1 as f32,
            )),
            None => at,
        };
        let at = |x: u32, y: u32| {
            in_picture(first + right * x as f32 + down * y as f32) * scale - Point::new(0.5, 0.5)
        };
        // Small print keeps its edges better under a cubic when it is enlarged.
        if step < 0.8 {
            RgbImage::from_fn(width, height, |x, y| sample(source, at(x, y), cubic).into())
        } else {
            RgbImage::from_fn(width, height, |x, y| {
                sample(source, at(x, y), |t| [1.0 - t, t]).into()
            })
        }
    }

    /// A view whose long side is about `long_side` and whose sides are multiples of 32, as the
    /// detectors want. The strip grows to fit.
    pub fn view(&self, strip: &Strip, long_side: u32) -> View {
        let step = strip.length.max(strip.height).max(1.0) / long_side as f32;
        let side = |extent: f32| ((extent / step - 0.01) / 32.0).ceil().max(1.0) as u32 * 32;
        let (width, height) = (side(strip.length), side(strip.height));
        let strip = Strip {
            length: width as f32 * step,
            height: height as f32 * step,
            ..*strip
        };
        View {
            pixels: self.cut(&strip, width, height),
            strip,
            step,
        }
    }
}

pub(crate) struct View {
    pub pixels: RgbImage,
    pub strip: Strip,
    /// The picture's pixels in one of the view's.
    pub step: f32,
}

impl View {
    pub fn to_picture(&self, point: Point) -> Point {
        self.strip.corners()[0] + (point * self.step).turned(self.strip.angle)
    }
}

fn cubic(t: f32) -> [f32; 4] {
    let (t2, t3) = (t * t, t * t * t);
    [
        (2.0 * t2 - t3 - t) / 2.0,
        (3.0 * t3 - 5.0 * t2 + 2.0) / 2.0,
        (4.0 * t2 - 3.0 * t3 + t) / 2.0,
        (t3 - t2) / 2.0,
    ]
}

fn sample<const TAPS: usize>(
    source: &RgbImage,
    at: Point,
    weights: impl Fn(f32) -> [f32; TAPS],
) -> [u8; 3] {
    let taps = |position: f32, size: u32| {
        let position = position.clamp(0.0, (size - 1) as f32);
        let whole = position as usize;
        let places: [usize; TAPS] = std::array::from_fn(|tap| {
            (whole + tap + 1)
                .saturating_sub(TAPS / 2)
                .min(size as usize - 1)
        });
        (places, weights(position - whole as f32))
    };
    let (columns, across) = taps(at.x, source.width());
    let (rows, down) = taps(at.y, source.height());
    let pixels = source.as_raw().as_chunks::<3>().0;
    let mut sum = [0.5f32; 3];
    for (row, row_weight) in rows.into_iter().zip(down) {
        for (column, weight) in columns.into_iter().zip(across) {
            let pixel = pixels[row * source.width() as usize + column];
            for (sum, value) in sum.iter_mut().zip(pixel) {
                *sum += f32::from(value) * weight * row_weight;
            }
        }
    }
    sum.map(|value| value as u8)
}

fn halve(source: &RgbImage) -> RgbImage {
    let (width, height) = (source.width() / 2, source.height() / 2);
    if width == 0 || height == 0 {
        return source.clone();
    }
    let stride = source.width() as usize * 3;
    let mut halved = RgbImage::new(width, height);
    for (out, rows) in halved
        .chunks_exact_mut(width as usize * 3)
        .zip(source.chunks_exact(2 * stride))
    {
        let (upper, lower) = rows.split_at(stride);
        let pairs = upper
            .as_chunks::<6>()
            .0
            .iter()
            .zip(lower.as_chunks::<6>().0);
        for (out, (upper, lower)) in out.as_chunks_mut::<3>().0.iter_mut().zip(pairs) {
            *out = std::array::from_fn(|c| {
                let sum = u16::from(upper[c])
                    + u16::from(upper[c + 3])
                    + u16::from(lower[c])
                    + u16::from(lower[c + 3]);
                ((sum + 2) / 4) as u8
            });
        }
    }
    halved
}

/// Brightness, row by row.
pub(crate) fn luma(picture: &RgbImage) -> Vec<u8> {
    let brightness = |&[r, g, b]: &[u8; 3]| {
        ((77 * u32::from(r) + 150 * u32::from(g) + 29 * u32::from(b)) >> 8) as u8
    };
    picture
        .as_raw()
        .as_chunks()
        .0
        .iter()
        .map(brightness)
        .collect()
}
