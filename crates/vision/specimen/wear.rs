//! Makes a clean drawing look like a photo from a cheap phone.

use image::{Rgb, RgbImage, imageops};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::geometry::{Point, Strip};
use crate::picture;
use crate::pyramid::Pyramid;

const TABLES: [[u8; 3]; 3] = [[122, 92, 64], [70, 76, 88], [168, 160, 146]];

/// A JPEG of the card on a table: skewed, unevenly lit, blurred and compressed.
pub fn worn(card: &RgbImage, seed: u64) -> image::ImageResult<Vec<u8>> {
    worn_at(card, seed, 1100)
}

/// The same, `width` pixels wide.
pub fn worn_at(card: &RgbImage, seed: u64, width: u32) -> image::ImageResult<Vec<u8>> {
    let mut rng = StdRng::seed_from_u64(seed);
    let mut table = RgbImage::from_pixel(
        card.width() + 8,
        card.height() + 8,
        Rgb(TABLES[rng.random_range(0..TABLES.len())]),
    );
    imageops::replace(&mut table, card, 4, 4);
    let whole = Strip::whole(table.dimensions());
    let (margin, shift) = (
        rng.random_range(0.2..0.35) * whole.length,
        Point::new(rng.random_range(-20.0..20.0), rng.random_range(-20.0..20.0)),
    );
    let seen = Strip {
        centre: whole.centre + shift,
        angle: rng.random_range(-0.12..0.12),
        ..whole.grown(margin, margin)
    };
    let photo = Pyramid::new(&table).cut(&seen, width, (width as f32 / seen.aspect()) as u32);
    let mut photo = imageops::blur(&photo, rng.random_range(0.5..0.9));
    let dimming = rng.random_range(0.05..0.25) / photo.width() as f32;
    for (x, _, pixel) in photo.enumerate_pixels_mut() {
        pixel.0 = pixel
            .0
            .map(|value| (f32::from(value) * (1.0 - dimming * x as f32)) as u8);
    }
    picture::jpeg(&photo, rng.random_range(55..75))
}
