//! Decodes a large JPEG file at a half, a quarter or an eighth of its size, which the format allows at little cost.

use image::{DynamicImage, GrayImage, RgbImage};
use jpeg_decoder::{CodingProcess, Decoder, ImageInfo, PixelFormat};

use super::{Fault, Result};

/// Whether it is a JPEG file of a rare kind, such as one with twelve bits a value or arithmetic coding.
pub fn is_unsupported(bytes: &[u8]) -> bool {
    let header = Decoder::new(bytes).read_info();
    matches!(header, Err(jpeg_decoder::Error::Unsupported(_)))
}

pub struct ScaledJpeg<'a> {
    decoder: Decoder<&'a [u8]>,
    whole: ImageInfo,
    size: (u32, u32),
}

impl<'a> ScaledJpeg<'a> {
    /// `None` unless it is an ordinary colour or grey file that stays `long_side` long at half its size.
    pub fn open(bytes: &'a [u8], long_side: u32) -> Option<Self> {
        let mut decoder = Decoder::new(bytes);
        decoder.read_info().ok()?;
        let whole = decoder.info()?;
        let is_ordinary = matches!(whole.pixel_format, PixelFormat::RGB24 | PixelFormat::L8)
            && whole.coding_process != CodingProcess::Lossless;
        if !is_ordinary || u32::from(whole.width.max(whole.height)) / 2 < long_side {
            return None;
        }
        let side = u16::try_from(long_side).ok()?;
        let (width, height) = decoder.scale(side, side).ok()?;
        Some(Self {
            decoder,
            whole,
            size: (width.into(), height.into()),
        })
    }

    /// Each channel, then the pixels. A progressive file also keeps two bytes for every value of its whole size.
    pub fn bytes_to_decode(&self) -> u64 {
        let channels = self.whole.pixel_format.pixel_bytes() as u64;
        let whole = u64::from(self.whole.width) * u64::from(self.whole.height);
        let coefficients = match self.whole.coding_process {
            CodingProcess::DctProgressive => 2 * channels * whole,
            _ => 0,
        };
        coefficients + 2 * channels * u64::from(self.size.0) * u64::from(self.size.1)
    }

    pub fn decode(mut self) -> Result<DynamicImage> {
        let (width, height) = self.size;
        let values = self.decoder.decode().map_err(|_| Fault::Damaged)?;
        let decoded = match self.whole.pixel_format {
            PixelFormat::L8 => GrayImage::from_raw(width, height, values).map(DynamicImage::from),
            _ => RgbImage::from_raw(width, height, values).map(DynamicImage::from),
        };
        decoded.ok_or(Fault::Damaged)
    }
}
