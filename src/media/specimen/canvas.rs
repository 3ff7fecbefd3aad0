//! A sheet of pixels to draw a specimen on. It fills by rows, which is quick in a debug build.

use std::convert::Infallible;

use embedded_graphics::mono_font::{MonoFont, MonoTextStyle, ascii};
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use crate::{Error, Result};

const STAMP_INK: [u8; 3] = [0xD0, 0x2B, 0x40];

pub(super) const fn rgb(hex: u32) -> Rgb888 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Rgb888::new(red, green, blue)
}

pub(super) enum Type {
    Small,
    Large,
    Title,
}

pub(super) struct Canvas {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 3]>,
}

impl Canvas {
    pub(super) fn new(width: u32, height: u32, colour: Rgb888) -> Self {
        let pixels = [channels(colour)].repeat((width * height) as usize);
        Self {
            width,
            height,
            pixels,
        }
    }

    /// A filled rectangle with round corners.
    pub(super) fn rounded(
        &mut self,
        (x, y): (i32, i32),
        (width, height): (u32, u32),
        radius: u32,
        colour: Rgb888,
    ) {
        let paint = [channels(colour)].repeat(width as usize);
        for row in 0..height {
            let into_corner = f64::from(radius.saturating_sub(row.min(height - 1 - row)));
            let reach = (f64::from(radius).powi(2) - (into_corner - 0.5).max(0.0).powi(2)).sqrt();
            let inset = radius as i32 - reach.round() as i32;
            let span = self.span(x + inset, y + row as i32, width as i32 - 2 * inset);
            span.copy_from_slice(&paint[..span.len()]);
        }
    }

    pub(super) fn text(&mut self, (x, y): (i32, i32), size: Type, colour: Rgb888, text: &str) {
        let (font, scale) = match size {
            Type::Small => (&ascii::FONT_7X13, 1),
            Type::Large => (&ascii::FONT_10X20, 1),
            Type::Title => (&ascii::FONT_10X20, 2),
        };
        for dot in dots(font, text) {
            for row in 0..scale {
                self.span(x + dot.x * scale, y + dot.y * scale + row, scale)
                    .fill(channels(colour));
            }
        }
    }

    /// Large rising letters in red, through which the picture can still be read.
    pub(super) fn stamp(&mut self, centre: Point, scale: i32, text: &str) {
        let font = &ascii::FONT_9X15_BOLD;
        let middle =
            Point::new(font.character_size.width as i32 * text.len() as i32, 15) * scale / 2;
        for dot in dots(font, text) {
            let corner = dot * scale - middle;
            for x in corner.x..corner.x + scale {
                for y in corner.y..corner.y + scale {
                    for pixel in self.span(centre.x + x, centre.y + y - x / 6, 1) {
                        *pixel = [0, 1, 2].map(|at| pixel[at] - pixel[at] / 4 + STAMP_INK[at] / 4);
                    }
                }
            }
        }
    }

    pub(super) fn into_png(self) -> Result<Vec<u8>> {
        let mut png = Vec::new();
        PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::Up)
            .write_image(
                self.pixels.as_flattened(),
                self.width,
                self.height,
                ExtendedColorType::Rgb8,
            )
            .map_err(Error::internal)?;
        Ok(png)
    }

    /// The part of a horizontal run that lies on the sheet.
    fn span(&mut self, x: i32, y: i32, length: i32) -> &mut [[u8; 3]] {
        let width = self.width as i32;
        if y < 0 || y >= self.height as i32 || length <= 0 {
            return &mut [];
        }
        let index = |x: i32| (y * width + x.clamp(0, width)) as usize;
        &mut self.pixels[index(x)..index(x + length)]
    }
}

fn channels(colour: Rgb888) -> [u8; 3] {
    [colour.r(), colour.g(), colour.b()]
}

/// Where `text` has ink, so that it can be drawn at any scale.
fn dots(font: &MonoFont, text: &str) -> Vec<Point> {
    let mut dots = Dots(Vec::new());
    let style = MonoTextStyle::new(font, Rgb888::BLACK);
    let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut dots);
    dots.0
}

struct Dots(Vec<Point>);

impl OriginDimensions for Dots {
    fn size(&self) -> Size {
        Size::new_equal(u16::MAX.into())
    }
}

impl DrawTarget for Dots {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        self.0
            .extend(pixels.into_iter().map(|Pixel(point, _)| point));
        Ok(())
    }
}
