//! From a file, whatever it was called, to upright pixels, and from pixels to a plain JPEG.

mod jpeg;
mod jpeg_end;
pub(crate) mod pdf;
mod raster;

use std::panic::catch_unwind;

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageFormat, RgbImage};

use crate::geometry::Strip;
use crate::pyramid::Pyramid;

/// The largest file, 25 MB.
pub const MAX_BYTES: usize = 25 * 1024 * 1024;

type Result<T> = std::result::Result<T, Fault>;

/// Each is worded for the person who sent the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("No picture arrived. Take or choose a photo, then try again.")]
    Empty,
    #[error("This file is larger than 25 MB. Choose a smaller picture.")]
    TooManyBytes,
    #[error(
        "This picture has more than 100 megapixels, or 50 in 16-bit colour. Take it again at a lower resolution."
    )]
    TooManyPixels,
    #[error(
        "This file is not a picture that we can read: its format is unsupported. Save it as a JPEG or PNG, or use a WebP file, a phone's HEIC photo or a PDF."
    )]
    Unknown,
    #[error("This picture is damaged or did not arrive in full. Take or choose it again.")]
    Damaged,
    #[error(
        "This PDF is damaged or did not arrive in full. Save it again, or take a photo instead."
    )]
    DamagedPdf,
    #[error("This PDF needs a password. Save it without one, or take a photo instead.")]
    LockedPdf,
}

/// The width and height that a picture's header gives.
pub fn size_of(file: &[u8]) -> Option<(u32, u32)> {
    let reader = image::ImageReader::new(std::io::Cursor::new(file));
    reader.with_guessed_format().ok()?.into_dimensions().ok()
}

/// A PDF may begin with a little of anything.
pub fn is_pdf(bytes: &[u8]) -> bool {
    image::guess_format(bytes).is_err()
        && bytes.windows(5).take(1024).any(|start| start == b"%PDF-")
}

/// Eight-bit RGB, upright, with white behind whatever was transparent. Of a PDF, the first two
/// pages, one above the other.
pub fn decode(bytes: &[u8]) -> Result<RgbImage> {
    decode_within(bytes, u32::MAX)
}

/// Like [`decode`], and no longer than `long_side`. A larger picture is reduced as early as its format allows.
pub fn decode_within(bytes: &[u8], long_side: u32) -> Result<RgbImage> {
    let fitted = |picture: RgbImage| reduced(&picture, long_side).unwrap_or(picture);
    if bytes.is_empty() {
        return Err(Fault::Empty);
    }
    if bytes.len() > MAX_BYTES {
        return Err(Fault::TooManyBytes);
    }
    // A decoder that panics on a damaged file has still only met a damaged file.
    if is_pdf(bytes) {
        return catch_unwind(|| pdf::draw(bytes))
            .map_err(|_| Fault::DamagedPdf)?
            .map(fitted);
    }
    let decoded = catch_unwind(|| match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Jpeg | ImageFormat::Png | ImageFormat::WebP)) => {
            raster::decode_as(format, bytes, long_side)
        }
        // HEIC keeps its rotation in the container, and its decoder applies it.
        _ if raster::is_heic(bytes) => Ok((raster::decode_heic(bytes)?, Orientation::NoTransforms)),
        _ => Err(Fault::Unknown),
    });
    let (decoded, orientation) = decoded.map_err(|_| Fault::Damaged)??;
    let picture = raster::on_white(raster::near(decoded, long_side));
    let mut picture = DynamicImage::from(fitted(picture));
    picture.apply_orientation(orientation);
    Ok(picture.into_rgb8())
}

/// About the most memory that [`decode_within`] takes for a file that is no PDF, judging by its header.
pub fn bytes_to_decode(bytes: &[u8], long_side: u32) -> u64 {
    let estimate = catch_unwind(|| match image::guess_format(bytes) {
        Ok(format) => raster::bytes_to_decode_as(format, bytes, long_side),
        Err(_) => raster::bytes_to_decode_heic(bytes),
    });
    // A file whose header cannot be read is refused before anything is decoded.
    estimate.ok().and_then(Result::ok).unwrap_or_default()
}

/// `None` when the picture is small enough already.
pub fn reduced(picture: &RgbImage, long_side: u32) -> Option<RgbImage> {
    let scale = long_side as f32 / picture.width().max(picture.height()) as f32;
    let side = |pixels: u32| ((pixels as f32 * scale).round() as u32).max(1);
    let whole = Strip::whole(picture.dimensions());
    (scale < 1.0)
        .then(|| Pyramid::new(picture).cut(&whole, side(picture.width()), side(picture.height())))
}

/// Without any metadata.
pub fn jpeg(picture: &RgbImage, quality: u8) -> image::ImageResult<Vec<u8>> {
    let mut jpeg = Vec::new();
    JpegEncoder::new_with_quality(&mut jpeg, quality).encode_image(picture)?;
    Ok(jpeg)
}

pub fn png(picture: &RgbImage) -> image::ImageResult<Vec<u8>> {
    let mut png = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png)?;
    Ok(png.into_inner())
}
