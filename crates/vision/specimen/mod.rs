//! Fictional documents for the demo and for tests.
//!
//! The layouts are our own, the issuer is Utopia, and SPECIMEN runs across every one. They carry no
//! emblem, no security feature and nobody's likeness.

mod canvas;
mod holder;
mod layout;
mod paper;
mod portrait;
mod wear;

use image::{RgbImage, imageops};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use holder::{Holder, LOOKS};
pub use layout::{PORTRAIT, has_back, text_fields};
pub use paper::paper;
pub use wear::{worn, worn_at};

use crate::document::Kind;
use canvas::{Canvas, Face};

const SIZE: (u32, u32) = (1050, 700);
const PAPER: u32 = 0xEEF0EA;
const INK: u32 = 0x1F2433;
const FAINT: u32 = 0x4A5060;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

/// In a template's pixels, from its top left.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = PhotoPlacement)]
pub struct Frame {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[schema(as = TextFieldType)]
pub enum Form {
    /// Code 128.
    Barcode,
    Qrcode,
    /// A line of the machine-readable zone, set in a monospaced face.
    Mrz,
}

/// One thing to print. `x` and `y` are its top left corner.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TextField {
    pub id: String,
    /// Absent for plain text.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub form: Option<Form>,
    pub text: String,
    pub x: u32,
    pub y: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub font_size: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<u32>,
}

/// The empty form: heading, labels and mark.
pub fn template(kind: Kind, side: Side) -> RgbImage {
    let mut canvas = Canvas::new(SIZE, PAPER);
    canvas.fill(
        Frame {
            x: 0,
            y: 0,
            width: SIZE.0,
            height: 92,
        },
        layout::colour(kind),
    );
    canvas.text(Face::Bold, 44.0, (40.0, 22.0), 0xFFFFFF, "UTOPIA");
    let title = kind.label().to_uppercase();
    canvas.text(
        Face::Plain,
        34.0,
        (1010.0 - Face::Plain.width(34.0, &title), 28.0),
        0xFFFFFF,
        &title,
    );
    canvas.text(Face::Bold, 30.0, (330.0, 30.0), 0xFFD9D4, "SPECIMEN");
    for (label, x, y) in layout::labels(kind, side) {
        canvas.text(Face::Plain, 19.0, (x as f32, y as f32), FAINT, label);
    }
    if side == Side::Front {
        canvas.fill(PORTRAIT, 0xD8DCD6);
    }
    canvas.stamp(195.0, (0.5, 0.5), 0.1);
    canvas.pixels
}

/// One side, filled in.
pub fn document(kind: Kind, side: Side, holder: &Holder) -> RgbImage {
    let mut canvas = Canvas {
        pixels: template(kind, side),
    };
    if side == Side::Front {
        let face = portrait::draw(holder.looks, PORTRAIT.width, 0.0);
        imageops::replace(
            &mut canvas.pixels,
            &face,
            PORTRAIT.x.into(),
            PORTRAIT.y.into(),
        );
    }
    for field in text_fields(kind, side, holder) {
        let (corner, size) = (
            (field.x as f32, field.y as f32),
            field.font_size.unwrap_or_default() as f32,
        );
        let frame = Frame {
            x: field.x,
            y: field.y,
            width: field.width.unwrap_or_default(),
            height: field.height.unwrap_or_default(),
        };
        match field.form {
            None => {
                let room = SIZE.0 as f32 - 24.0 - corner.0;
                let size = size * (room / Face::Bold.width(size, &field.text)).min(1.0);
                canvas.text(Face::Bold, size, corner, INK, &field.text);
            }
            Some(Form::Mrz) => canvas.text(Face::Mono, size, corner, INK, &field.text),
            Some(Form::Barcode) => canvas.code(rxing::BarcodeFormat::CODE_128, frame, &field.text),
            Some(Form::Qrcode) => canvas.code(rxing::BarcodeFormat::QR_CODE, frame, &field.text),
        }
    }
    canvas.pixels
}

/// The holder's drawn face. `turn` runs from −1, to their right, to 1, to their left.
pub fn selfie(holder: &Holder, turn: f32) -> RgbImage {
    let mut canvas = Canvas {
        pixels: portrait::draw(holder.looks, 480, turn),
    };
    canvas.stamp(72.0, (0.5, 0.86), 0.6);
    canvas.pixels
}
