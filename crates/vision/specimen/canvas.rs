//! Draws boxes, soft shapes, text and codes.

use ab_glyph::{Font, FontRef, PxScale, ScaleFont, point};
use image::{Rgb, RgbImage};
use rxing::{BarcodeFormat, MultiFormatWriter, Writer};

use super::Frame;
use crate::geometry::Point;

#[derive(Clone, Copy)]
pub enum Face {
    Plain,
    Bold,
    Mono,
}

impl Face {
    /// Calls `ink` for each pixel that the text touches, from its top left, and returns its width.
    fn set(self, size: f32, text: &str, mut ink: impl FnMut(Point, f32)) -> f32 {
        let file = match self {
            Self::Plain => dejavu::sans::regular(),
            Self::Bold => dejavu::sans::bold(),
            Self::Mono => dejavu::sans_mono::regular(),
        };
        let Ok(font) = FontRef::try_from_slice(file) else {
            return 0.0;
        };
        let per_em = font.height_unscaled() / font.units_per_em().unwrap_or(1.0);
        let font = font.as_scaled(PxScale::from(size * per_em));
        let mut pen = 0.0;
        for sign in text.chars() {
            // This face's zero has a dot in it, which no MRZ has.
            let mut glyph = font.scaled_glyph(if matches!(self, Self::Mono) && sign == '0' {
                'O'
            } else {
                sign
            });
            glyph.position = point(pen, font.ascent());
            pen += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| {
                    ink(Point::new(corner.x + x as f32, corner.y + y as f32), cover)
                });
            }
        }
        pen
    }

    pub fn width(self, size: f32, text: &str) -> f32 {
        self.set(size, text, |_, _| ())
    }
}

pub struct Canvas {
    pub pixels: RgbImage,
}

fn rgb(colour: u32) -> Rgb<u8> {
    let [_, red, green, blue] = colour.to_be_bytes();
    Rgb([red, green, blue])
}

impl Canvas {
    pub fn new((width, height): (u32, u32), colour: u32) -> Self {
        Self {
            pixels: RgbImage::from_pixel(width, height, rgb(colour)),
        }
    }

    fn blend(&mut self, at: Point, colour: u32, cover: f32) {
        let Some(pixel) = self
            .pixels
            .get_pixel_mut_checked(at.x as i32 as u32, at.y as i32 as u32)
        else {
            return;
        };
        for (own, new) in pixel.0.iter_mut().zip(rgb(colour).0) {
            *own = (f32::from(*own) + (f32::from(new) - f32::from(*own)) * cover.clamp(0.0, 1.0))
                .round() as u8;
        }
    }

    /// Gives each pixel of the frame as much of the colour as `cover` says.
    pub fn shade(&mut self, frame: Frame, colour: u32, cover: impl Fn(Point) -> f32) {
        for y in frame.y..frame.y + frame.height {
            for x in frame.x..frame.x + frame.width {
                let at = Point::new(x as f32, y as f32);
                self.blend(at, colour, cover(at));
            }
        }
    }

    pub fn fill(&mut self, frame: Frame, colour: u32) {
        self.shade(frame, colour, |_| 1.0);
    }

    pub fn text(&mut self, face: Face, size: f32, (x, y): (f32, f32), colour: u32, text: &str) {
        face.set(size, text, |at, cover| {
            self.blend(at + Point::new(x, y), colour, cover)
        });
    }

    /// SPECIMEN, rising to the right, about a centre given in fractions of the picture.
    pub fn stamp(&mut self, size: f32, (x, y): (f32, f32), strength: f32) {
        const WORD: &str = "SPECIMEN";
        let (width, height) = self.pixels.dimensions();
        let (centre, middle) = (
            Point::new(x * width as f32, y * height as f32),
            Point::new(Face::Bold.width(size, WORD) / 2.0, 0.6 * size),
        );
        let mut mask = Self::new(((2.0 * middle.x) as u32, (2.0 * middle.y) as u32), 0);
        mask.text(Face::Bold, size, (0.0, 0.0), 0xFFFFFF, WORD);
        self.shade(
            Frame {
                x: 0,
                y: 0,
                width,
                height,
            },
            0xD2343C,
            |at| {
                let own = (at - centre).turned(0.42) + middle;
                mask.pixels
                    .get_pixel_checked(own.x as i32 as u32, own.y as i32 as u32)
                    .map_or(0.0, |pixel| f32::from(pixel[0]) / 255.0 * strength)
            },
        );
    }

    /// Text that the format cannot hold leaves the frame empty.
    pub fn code(&mut self, format: BarcodeFormat, frame: Frame, text: &str) {
        if let Ok(code) =
            MultiFormatWriter.encode(text, &format, frame.width as i32, frame.height as i32)
        {
            self.fill(frame, super::PAPER);
            self.shade(frame, 0, |at| {
                f32::from(code.get(at.x as u32 - frame.x, at.y as u32 - frame.y))
            });
        }
    }
}
