//! JPEG, PNG, WebP and HEIC files.

use std::borrow::Cow;
use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Limits, RgbImage, RgbaImage};

use super::{Fault, Result, jpeg, jpeg::ScaledJpeg, jpeg_end};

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
    let decoder = reader
        .into_decoder()
        .map_err(|_| match jpeg::is_unsupported(bytes) {
            true => Fault::Unknown,
            false => Fault::Damaged,
        })?;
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
    // First, so that a picture which is too large is refused before anything is decoded.
    open(format, bytes)?;
    let bytes = &*whole(format, bytes).ok_or(Fault::Damaged)?;
    let mut decoder = open(format, bytes)?;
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
    let header = heic_header(bytes)?;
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

fn heic_header(bytes: &[u8]) -> Result<heic_rs::ImageInfo> {
    let header = heic_rs::probe(bytes).map_err(heic_fault)?;
    check_size(header.width, header.height)?;
    // The decoder accepts 4:2:2 colour, which some cameras write, but fails on it or gives wrong pixels.
    match header.chroma {
        heic_rs::ChromaFormat::Yuv422 => Err(Fault::Unknown),
        _ => Ok(header),
    }
}

fn heic_fault(cause: heic_rs::Error) -> Fault {
    match cause {
        heic_rs::Error::Unsupported(_) => Fault::Unknown,
        _ => Fault::Damaged,
    }
}

pub fn decode_heic(bytes: &[u8]) -> Result<DynamicImage> {
    let header = heic_header(bytes)?;
    let layout = if header.has_alpha {
        heic_rs::PixelLayout::Rgba8
    } else {
        heic_rs::PixelLayout::Rgb8
    };
    let options = heic_rs::DecodeOptions::default()
        .with_layout(layout)
        .with_max_pixels(Some(MAX_PIXELS));
    let heic = heic_rs::decode(bytes, &options).map_err(heic_fault)?;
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

/// The file with its proper ending, or `None` if it is cut off. Decoders may invent the missing part instead of failing.
fn whole(format: ImageFormat, bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
    const PNG_END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";
    match (format, bytes) {
        (ImageFormat::Jpeg, _) => jpeg_end::whole(bytes),
        (ImageFormat::WebP, [_, _, _, _, a, b, c, d, body @ ..]) => {
            (body.len() >= u32::from_le_bytes([*a, *b, *c, *d]) as usize).then_some(bytes.into())
        }
        _ if bytes.windows(4).rev().any(|chunk| chunk == b"IEND") => Some(bytes.into()),
        // A PNG's chunks have checksums, so its decoder refuses one that is cut.
        _ => Some([bytes, PNG_END].concat().into()),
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
