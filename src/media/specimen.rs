//! Fictional pictures for the demo and for tests, as PNG files.
//!
//! The layouts are our own, the issuer is Utopia, and SPECIMEN runs across every one. They carry
//! no emblem, no security feature and nobody's likeness.

mod canvas;

use deunicode::deunicode;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::Point;

use super::Side;
use crate::Result;
use crate::reports::DocumentType;
use canvas::{Canvas, Type, rgb};

const TABLE: Rgb888 = rgb(0xD9DCE3);
const PAPER: Rgb888 = rgb(0xFCFBF7);
const INK: Rgb888 = rgb(0x1F2433);
const FAINT: Rgb888 = rgb(0x6B7080);
const RULE: Rgb888 = rgb(0xE6E5E0);
const BANDS: [u32; 4] = [0x2F6F62, 0x27406E, 0x7A4B2A, 0x5A4788];
const BACKDROPS: [u32; 4] = [0xDCE7F3, 0xE3EEDF, 0xF3E7DA, 0xE9E2F2];
const SKINS: [u32; 5] = [0x8D5A3B, 0xC68A5E, 0x6B4430, 0xE3B590, 0xA96F48];
const HAIRS: [u32; 3] = [0x231C1A, 0x46302A, 0x5C5A5E];
const SHIRTS: [u32; 7] = [
    0x3D5A99, 0x3F7D6B, 0xB5654A, 0x6A5A9E, 0x44505F, 0xC2963C, 0x9E4F6B,
];
/// How many large letters fit beside the portrait.
const FIELD_LETTERS: usize = 36;

/// One side of a document in the name of `name`.
pub fn document(kind: DocumentType, side: Side, name: &str, number: &str) -> Result<Vec<u8>> {
    let mut canvas = Canvas::new(640, 400, TABLE);
    let band = pick(&BANDS, kind as usize);
    canvas.rounded((14, 14), (612, 372), 18, PAPER);
    canvas.rounded((14, 14), (612, 64), 18, band);
    canvas.rounded((14, 50), (612, 28), 0, band);
    canvas.text((38, 27), Type::Title, PAPER, "UTOPIA");
    let title = printable(kind.label());
    canvas.text(
        (602 - 10 * title.len() as i32, 37),
        Type::Large,
        PAPER,
        &title,
    );

    if side == Side::Back {
        back(&mut canvas, number);
    } else {
        front(&mut canvas, name, number);
    }
    canvas.rounded((38, 344), (564, 1), 0, RULE);
    canvas.text(
        (38, 357),
        Type::Small,
        FAINT,
        "A fictional document for testing. It proves nothing.",
    );
    canvas.stamp(Point::new(320, 236), 8, "SPECIMEN");
    canvas.into_png()
}

/// The same drawn figure as on this person's documents.
pub fn selfie(name: &str) -> Result<Vec<u8>> {
    let mut canvas = Canvas::new(400, 480, TABLE);
    figure(&mut canvas, name, (0, 0), 400);
    canvas.stamp(Point::new(200, 372), 5, "SPECIMEN");
    canvas.into_png()
}

fn front(canvas: &mut Canvas, name: &str, number: &str) {
    figure(canvas, name, (38, 108), 170);
    let name = name.trim();
    let (given, surname) = name.rsplit_once(' ').unwrap_or(("", name));
    field(canvas, (236, 106), "Surname", surname);
    field(canvas, (236, 162), "Given names", given);
    field(canvas, (236, 218), "Document number", number);
    field(canvas, (236, 274), "Issued by", "Utopia (UTO)");
}

fn back(canvas: &mut Canvas, number: &str) {
    field(canvas, (38, 106), "Document number", number);
    field(canvas, (38, 162), "Address", "1 Example Road, Sampletown");
    field(canvas, (38, 218), "Issued by", "Utopia (UTO)");
    canvas.rounded((38, 280), (564, 44), 6, RULE);
}

fn field(canvas: &mut Canvas, (x, y): (i32, i32), label: &str, value: &str) {
    canvas.text((x, y), Type::Small, FAINT, label);
    canvas.text((x, y + 17), Type::Large, INK, &printable(value));
}

/// Faceless head and shoulders, five wide to six high, coloured by the name.
fn figure(canvas: &mut Canvas, name: &str, (left, top): (i32, i32), width: u32) {
    let seed = name.bytes().map(usize::from).sum();
    let scale = |hundredths: u32| hundredths * width / 100;
    let mut shape = |x, y, wide, high, radius, colour| {
        let corner = (left + scale(x) as i32, top + scale(y) as i32);
        canvas.rounded(corner, (scale(wide), scale(high)), scale(radius), colour);
    };
    shape(0, 0, 100, 120, 0, pick(&BACKDROPS, seed));
    shape(10, 84, 80, 36, 18, pick(&SHIRTS, seed));
    shape(10, 100, 80, 20, 0, pick(&SHIRTS, seed));
    shape(26, 17, 48, 48, 24, pick(&HAIRS, seed));
    shape(41, 66, 18, 26, 9, pick(&SKINS, seed));
    shape(30, 29, 40, 48, 20, pick(&SKINS, seed));
}

fn pick(colours: &[u32], seed: usize) -> Rgb888 {
    rgb(colours[seed % colours.len()])
}

/// The built-in type has ASCII only.
fn printable(text: &str) -> String {
    deunicode(text)
        .to_uppercase()
        .chars()
        .take(FIELD_LETTERS)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::media::picture::prepare;

    #[test]
    fn specimens_are_accepted_as_uploads_whatever_the_name() {
        let long = "Zoë 李 ".repeat(40);
        let front = document(DocumentType::Passport, Side::Front, &long, "U1234567").unwrap();
        let back = document(DocumentType::Passport, Side::Back, &long, "U1234567").unwrap();
        assert_ne!(front, back);
        for (png, width) in [(front, 640), (back, 640), (selfie("").unwrap(), 400)] {
            let kept = image::load_from_memory(&prepare(&png).unwrap().jpeg).unwrap();
            assert_eq!(kept.width(), width);
        }
    }
}
