//! Turns an upload into a picture that is safe to keep: upright, bounded, and pixels only.

use std::io::Cursor;
use std::panic::catch_unwind;

use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbImage, RgbaImage};

use crate::{Error, Result};

/// The largest upload, 25 MB.
pub const MAX_BYTES: usize = 25 * 1024 * 1024;
const MAX_PIXELS: u64 = 100_000_000;
const LONG_SIDE: u32 = 2400;
const THUMBNAIL_SIDE: u32 = 320;
const QUALITY: u8 = 88;

/// Two JPEG files without metadata.
pub struct Picture {
    pub jpeg: Vec<u8>,
    pub thumbnail: Vec<u8>,
}

/// Reads a JPEG, PNG, WebP or HEIC file, whatever it was called. Blocks while it decodes.
pub fn prepare(bytes: &[u8]) -> Result<Picture> {
    if bytes.is_empty() {
        return Err(refusal(
            "No picture arrived. Take or choose a photo, then try again.",
        ));
    }
    if bytes.len() > MAX_BYTES {
        return Err(Error::TooLarge(
            "This file is larger than 25 MB. Choose a smaller picture.".into(),
        ));
    }
    // A decoder that panics on a damaged file has still only met a damaged file.
    let (decoded, orientation) = catch_unwind(|| decode(bytes)).map_err(|_| damaged())??;
    let mut picture = shrink(on_white(decoded));
    picture.apply_orientation(orientation);
    let side = THUMBNAIL_SIDE.min(long_side(&picture));
    Ok(Picture {
        thumbnail: encode(&picture.thumbnail(side, side))?,
        jpeg: encode(&picture)?,
    })
}

fn decode(bytes: &[u8]) -> Result<(DynamicImage, Orientation)> {
    match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Jpeg | ImageFormat::Png | ImageFormat::WebP)) => {
            decode_as(format, bytes)
        }
        // HEIC keeps its rotation in the container, and its decoder applies it.
        _ if is_heic(bytes) => Ok((decode_heic(bytes)?, Orientation::NoTransforms)),
        _ if bytes.starts_with(b"%PDF") => Err(refusal(
            "This file is a PDF, not a picture. Take a photo or a screenshot of the page instead.",
        )),
        _ => Err(refusal(
            "This file is not a picture that we can read. Use a JPEG, PNG, WebP or HEIC photo.",
        )),
    }
}

fn decode_as(format: ImageFormat, bytes: &[u8]) -> Result<(DynamicImage, Orientation)> {
    let reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut decoder = reader.into_decoder().map_err(|_| damaged())?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    if !is_whole(format, bytes) {
        return Err(damaged());
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decoded = DynamicImage::from_decoder(decoder).map_err(|_| damaged())?;
    Ok((decoded, orientation))
}

fn is_heic(bytes: &[u8]) -> bool {
    const BRANDS: [&[u8]; 7] = [
        b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1",
    ];
    let brand = bytes.get(4..12).and_then(|head| head.strip_prefix(b"ftyp"));
    brand.is_some_and(|brand| BRANDS.contains(&brand))
}

fn decode_heic(bytes: &[u8]) -> Result<DynamicImage> {
    let header = heic_rs::probe(bytes).map_err(|_| damaged())?;
    check_size(header.width, header.height)?;
    let layout = if header.has_alpha {
        heic_rs::PixelLayout::Rgba8
    } else {
        heic_rs::PixelLayout::Rgb8
    };
    let options = heic_rs::DecodeOptions::default()
        .with_layout(layout)
        .with_max_pixels(Some(MAX_PIXELS));
    let heic = heic_rs::decode(bytes, &options).map_err(|_| damaged())?;
    let decoded = if header.has_alpha {
        RgbaImage::from_raw(heic.width, heic.height, heic.data).map(DynamicImage::from)
    } else {
        RgbImage::from_raw(heic.width, heic.height, heic.data).map(DynamicImage::from)
    };
    decoded.ok_or_else(damaged)
}

fn check_size(width: u32, height: u32) -> Result<()> {
    match u64::from(width) * u64::from(height) {
        0 => Err(damaged()),
        1..=MAX_PIXELS => Ok(()),
        _ => Err(Error::TooLarge(
            "This picture has more than 100 megapixels. Take it again at a lower resolution."
                .into(),
        )),
    }
}

/// Decoders may invent the missing part of a cut-off file instead of failing.
fn is_whole(format: ImageFormat, bytes: &[u8]) -> bool {
    match (format, bytes) {
        (ImageFormat::Jpeg, _) => jpeg_is_whole(bytes),
        (ImageFormat::WebP, [_, _, _, _, a, b, c, d, body @ ..]) => {
            body.len() >= u32::from_le_bytes([*a, *b, *c, *d]) as usize
        }
        _ => bytes.windows(4).rev().any(|chunk| chunk == b"IEND"),
    }
}

/// Segments are skipped by their length, because an embedded thumbnail has its own end marker.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    let mut rest = bytes.get(2..).unwrap_or_default();
    loop {
        let skip = match *rest {
            [] => return false,
            [0xFF, START_OF_SCAN, ..] => return rest.windows(2).any(|pair| pair == END_OF_IMAGE),
            [0xFF, 0xC0..=0xFE, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => 1,
        };
        rest = rest.get(skip..).unwrap_or_default();
    }
}

/// Eight-bit RGB, with white behind whatever was transparent.
fn on_white(picture: DynamicImage) -> DynamicImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8().into();
    }
    let mut rgba = picture.into_rgba8();
    for [red, green, blue, alpha] in rgba.as_chunks_mut().0 {
        if *alpha < u8::MAX {
            for channel in [red, green, blue] {
                let ink = u16::from(u8::MAX - *channel) * u16::from(*alpha) / 255;
                *channel = u8::MAX - ink as u8;
            }
        }
    }
    DynamicImage::from(rgba).into_rgb8().into()
}

fn shrink(picture: DynamicImage) -> DynamicImage {
    match long_side(&picture) {
        side if side <= LONG_SIDE => picture,
        side if side < 2 * LONG_SIDE => picture.resize(LONG_SIDE, LONG_SIDE, FilterType::Triangle),
        // From here on plain averaging is as sharp, and needs no large working buffer.
        _ => picture.thumbnail(LONG_SIDE, LONG_SIDE),
    }
}

fn long_side(picture: &DynamicImage) -> u32 {
    picture.width().max(picture.height())
}

fn encode(picture: &DynamicImage) -> Result<Vec<u8>> {
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, QUALITY)
        .encode(
            picture.as_bytes(),
            picture.width(),
            picture.height(),
            picture.color().into(),
        )
        .map_err(Error::internal)?;
    Ok(jpeg)
}

fn damaged() -> Error {
    refusal("This picture is damaged or did not arrive in full. Take or choose it again.")
}

fn refusal(message: &'static str) -> Error {
    Error::invalid("picture", message)
}

#[cfg(test)]
mod tests;
