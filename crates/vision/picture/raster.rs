//! JPEG, PNG, WebP and HEIC files.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, RgbImage, RgbaImage};

use super::{Fault, Result, jpeg::ScaledJpeg};

const MAX_PIXELS: u64 = 100_000_000;
/// As many pixels with four channels of eight bits.
const MAX_DECODED_BYTES: u64 = 4 * MAX_PIXELS;
/// For a PNG's unpacked colour profile, its texts and one row.
const MAX_WORKING_BYTES: u64 = 64 * 1024 * 1024;

fn open(format: ImageFormat, bytes: &[u8]) -> Result<impl ImageDecoder> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(MAX_WORKING_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits);
    let decoder = reader.into_decoder().map_err(|_| Fault::Damaged)?;
    let (width, height) = decoder.dimensions();
    check_size(width, height)?;
    if decoder.total_bytes() > MAX_DECODED_BYTES {
        return Err(Fault::TooManyPixels);
    }
    Ok(decoder)
}

/// A JPEG file may come out smaller than it is, but not shorter than `long_side`.
pub fn decode_as(
    format: ImageFormat,
    bytes: &[u8],
    long_side: u32,
) -> Result<(DynamicImage, Orientation)> {
    let mut decoder = open(format, bytes)?;
    if !is_whole(format, bytes) {
        return Err(Fault::Damaged);
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let decoded = match ScaledJpeg::open(bytes, long_side) {
        Some(scaled) => scaled.decode()?,
        None => DynamicImage::from_decoder(decoder).map_err(|_| Fault::Damaged)?,
    };
    Ok((decoded, orientation))
}

/// The pixels, and as much again for the decoder's own work.
pub fn bytes_to_decode_as(format: ImageFormat, bytes: &[u8], long_side: u32) -> Result<u64> {
    let whole = 2 * open(format, bytes)?.total_bytes();
    Ok(ScaledJpeg::open(bytes, long_side).map_or(whole, |scaled| scaled.bytes_to_decode()))
}

pub fn bytes_to_decode_heic(bytes: &[u8]) -> Result<u64> {
    let header = heic_rs::probe(bytes).map_err(|_| Fault::Damaged)?;
    check_size(header.width, header.height)?;
    Ok(2 * 4 * u64::from(header.width) * u64::from(header.height))
}

/// Reduced by a whole factor to less than twice `long_side`, so that no later step copies it at its full size.
pub fn near(picture: DynamicImage, long_side: u32) -> DynamicImage {
    let (width, height) = (picture.width(), picture.height());
    match width.max(height) / long_side {
        0 | 1 => picture,
        factor => picture.thumbnail_exact(width.div_ceil(factor), height.div_ceil(factor)),
    }
}

pub fn is_heic(bytes: &[u8]) -> bool {
    const BRANDS: [&[u8]; 7] = [
        b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1",
    ];
    let brand = bytes.get(4..12).and_then(|head| head.strip_prefix(b"ftyp"));
    brand.is_some_and(|brand| BRANDS.contains(&brand))
}

pub fn decode_heic(bytes: &[u8]) -> Result<DynamicImage> {
    let header = heic_rs::probe(bytes).map_err(|_| Fault::Damaged)?;
    check_size(header.width, header.height)?;
    let layout = if header.has_alpha {
        heic_rs::PixelLayout::Rgba8
    } else {
        heic_rs::PixelLayout::Rgb8
    };
    let options = heic_rs::DecodeOptions::default()
        .with_layout(layout)
        .with_max_pixels(Some(MAX_PIXELS));
    let heic = heic_rs::decode(bytes, &options).map_err(|_| Fault::Damaged)?;
    let decoded = if header.has_alpha {
        RgbaImage::from_raw(heic.width, heic.height, heic.data).map(DynamicImage::from)
    } else {
        RgbImage::from_raw(heic.width, heic.height, heic.data).map(DynamicImage::from)
    };
    decoded.ok_or(Fault::Damaged)
}

fn check_size(width: u32, height: u32) -> Result<()> {
    match u64::from(width) * u64::from(height) {
        0 => Err(Fault::Damaged),
        1..=MAX_PIXELS => Ok(()),
        _ => Err(Fault::TooManyPixels),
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
pub fn on_white(picture: DynamicImage) -> RgbImage {
    if !picture.color().has_alpha() {
        return picture.into_rgb8();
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
    DynamicImage::from(rgba).into_rgb8()
}
