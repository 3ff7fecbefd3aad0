//! A fictional bill or letter.

use chrono::NaiveDate;
use image::RgbImage;

use super::Frame;
use super::canvas::{Canvas, Face};

/// A4 at 120 dots an inch.
const SIZE: (u32, u32) = (992, 1403);
const INK: u32 = 0x1C2330;
const MARGIN: f32 = 90.0;

/// `addressee` is a name and the lines of its address. Each of `facts` is a label and its value.
pub fn paper(
    title: &str,
    addressee: &[&str],
    facts: &[(&str, &str)],
    issued: NaiveDate,
) -> RgbImage {
    let mut canvas = Canvas::new(SIZE, 0xFDFDFB);
    canvas.fill(
        Frame {
            x: 0,
            y: 0,
            width: SIZE.0,
            height: 130,
        },
        0x27496D,
    );
    canvas.text(
        Face::Bold,
        40.0,
        (MARGIN, 42.0),
        0xFFFFFF,
        &format!("Utopia: {title}"),
    );
    canvas.text(
        Face::Plain,
        24.0,
        (MARGIN, 190.0),
        INK,
        &format!("Date of issue: {}", issued.format("%-d %B %Y")),
    );
    let mut y = 300.0;
    for line in addressee.iter().filter(|line| !line.is_empty()) {
        canvas.text(Face::Plain, 26.0, (MARGIN, y), INK, line);
        y += 38.0;
    }
    for (label, value) in facts {
        y += 80.0;
        canvas.text(
            Face::Plain,
            24.0,
            (MARGIN, y),
            INK,
            &format!("{label}: {value}"),
        );
    }
    canvas.text(
        Face::Plain,
        20.0,
        (MARGIN, 1300.0),
        INK,
        "This paper is fictional, and proves nothing.",
    );
    canvas.stamp(150.0, (0.5, 0.75), 0.1);
    canvas.pixels
}
