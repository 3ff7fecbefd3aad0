//! Finds the barcodes that identity documents carry.

use std::panic::catch_unwind;

use rxing::{BarcodeFormat, DecodeHints};
use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Strip};
use crate::pyramid::{Pyramid, luma};

const FORMATS: [&[BarcodeFormat]; 2] = [
    &[BarcodeFormat::CODE_128, BarcodeFormat::CODE_39],
    &[BarcodeFormat::PDF_417, BarcodeFormat::QR_CODE],
];
const LONG_SIDE: u32 = 1600;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Barcode {
    pub text: String,
    pub strip: Strip,
}

/// One linear and one two-dimensional code at most. `text_area` tells which way is up.
pub fn find(picture: &Pyramid, text_area: &Strip) -> Vec<Barcode> {
    let whole = Strip::around(Strip::whole(picture.size()).corners(), text_area.angle);
    let view = picture.view(&whole, LONG_SIDE);
    let (pixels, (width, height)) = (luma(&view.pixels), view.pixels.dimensions());
    let read = |formats: &[BarcodeFormat]| {
        let mut hints = DecodeHints {
            PossibleFormats: Some(formats.iter().copied().collect()),
            ..DecodeHints::default()
        };
        let code = rxing::helpers::detect_in_luma_slice_with_hints(
            &pixels, width, height, None, &mut hints,
        )
        .ok()?;
        let points = code
            .getPoints()
            .iter()
            .map(|point| view.to_picture(Point::new(point.x, point.y)));
        let margin = 0.03 * text_area.length;
        let strip = if code.getPoints().is_empty() {
            *text_area
        } else {
            Strip::around(points, text_area.angle).grown(margin, margin)
        };
        Some(Barcode {
            text: code.getText().into(),
            strip,
        })
    };
    // The decoder may panic on a pattern that only looks like a code.
    FORMATS
        .into_iter()
        .filter_map(|formats| catch_unwind(|| read(formats)).ok().flatten())
        .collect()
}
