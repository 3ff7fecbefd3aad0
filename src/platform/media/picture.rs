//! Turns an upload into a picture that is safe to keep: upright, bounded, and pixels only.

pub use crate::vision::picture::MAX_BYTES;

use crate::say;
use crate::vision::{
    RgbImage,
    picture::{self, Fault},
};
use crate::{Error, Result};

const LONG_SIDE: u32 = 2400;
const THUMBNAIL_SIDE: u32 = 320;
const QUALITY: u8 = 88;

/// Two JPEG files without metadata.
pub struct Picture {
    pub jpeg: Vec<u8>,
    pub thumbnail: Vec<u8>,
}

/// Reads a JPEG, PNG, WebP, HEIC or PDF file, whatever it was called. Blocks while it decodes.
pub fn prepare(bytes: &[u8]) -> Result<Picture> {
    let pixels = picture::decode_within(bytes, LONG_SIDE).map_err(|fault| match fault {
        Fault::TooManyBytes | Fault::TooManyPixels => Error::TooLarge(in_words(name_of(&fault))),
        _ => Error::invalid("picture", in_words(name_of(&fault))),
    })?;
    encode(&pixels)
}

pub(super) fn encode(pixels: &RgbImage) -> Result<Picture> {
    let jpeg = |pixels: &RgbImage| picture::jpeg(pixels, QUALITY).map_err(Error::internal);
    let thumbnail = picture::reduced(pixels, THUMBNAIL_SIDE);
    Ok(Picture {
        thumbnail: jpeg(thumbnail.as_ref().unwrap_or(pixels))?,
        jpeg: jpeg(pixels)?,
    })
}

/// As the catalogues know it.
pub(super) fn name_of(fault: &Fault) -> &'static str {
    match fault {
        Fault::Empty => "empty",
        Fault::TooManyBytes => "bytes",
        Fault::TooManyPixels => "pixels",
        Fault::Unknown => "format",
        Fault::Damaged => "damaged",
        Fault::DamagedPdf => "damagedPdf",
        Fault::LockedPdf => "lockedPdf",
    }
}

pub(super) fn in_words(fault: &str) -> String {
    say!("picture-fault", fault = fault)
}

/// About the most memory that [`prepare`] takes for a file that is no PDF.
pub(super) fn megabytes_to_prepare(bytes: &[u8]) -> u32 {
    // The reduced pixels, and their JPEG files.
    const RESULT: u32 = 24;
    RESULT + (picture::bytes_to_decode(bytes, LONG_SIDE) >> 20) as u32
}

#[cfg(test)]
mod tests;
