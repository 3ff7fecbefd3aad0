//! Reads a page from its pixels.

use image::RgbImage;

use super::letters::{Letters, is_among, is_number};
use super::sheet::Sheet;
use super::vocabulary::SIDES;
use crate::document::upright_angle;
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::{Line, detect, dominant_angle, lean, recognise};
use crate::{Models, Result};

/// The long sides of the views in which the text is first found, and then parted into lines.
const COARSE: u32 = 800;
const FINE: u32 = 1440;
/// How much of a page is read, from the top, in lengths of one line height. A dense page of small print has more.
const BUDGET: f32 = 2500.0;
/// The detector's strips are this much higher than a line of a PDF's own text.
const SLACK: f32 = 1.15;

pub fn read(models: &Models, pixels: &RgbImage) -> Result<Sheet> {
    let picture = Pyramid::new(pixels);
    let rough = detect(models, &picture.view(&Strip::whole(picture.size()), COARSE))?;
    if rough.is_empty() {
        return Ok(Sheet::new(Vec::new(), false));
    }
    let upright = upright_angle(models, &picture, &rough)?;
    let angle = upright + lean(dominant_angle(&rough), upright);
    let area = Strip::around(rough.iter().flat_map(Strip::corners), angle);
    let margin = 0.08 * area.length.max(area.height);
    let mut strips = detect(models, &picture.view(&area.grown(margin, margin), FINE))?;
    strips.retain(|strip| strip.aspect() > 0.6 && lean(strip.angle, angle).abs() < 0.3);
    strips.sort_by(|a, b| {
        area.offset_of(a.centre)
            .y
            .total_cmp(&area.offset_of(b.centre).y)
    });

    let (mut lines, mut budget) = (Vec::new(), BUDGET);
    for strip in strips {
        budget -= strip.aspect();
        if budget < 0.0 {
            break;
        }
        let strip = Strip {
            angle: angle + lean(strip.angle, angle),
            ..strip
        };
        let mut line = recognise(models, &picture, strip, 1.0)?.line();
        line.strip.height /= SLACK;
        line.text = with_ordinals(&line.text);
        lines.extend(line.is_legible().then_some(line));
    }
    Ok(Sheet::new(lines, false))
}

/// Whether the page draws what this line of its own text says: every digit, and nearly every letter.
pub fn shows(models: &Models, page: &RgbImage, line: &Line) -> Result<bool> {
    let plain = |text: &str| {
        Letters::of(text)
            .text()
            .replace('O', "0")
            .replace(['I', 'L'], "1")
    };
    let digits = |text: &str| text.replace(|sign: char| !sign.is_ascii_digit(), "");
    let strip = line
        .strip
        .grown(0.5 * line.strip.height, 0.1 * line.strip.height);
    let drawn = plain(
        &recognise(models, &Pyramid::new(page), strip, 1.0)?
            .line()
            .text,
    );
    let agrees = |said: String| {
        digits(&said) == digits(&drawn) && strsim::levenshtein(&said, &drawn) <= said.len() / 25
    };
    // The recogniser drops the sign of an ordinal, or reads it as a letter.
    Ok(agrees(plain(&line.text))
        || agrees(plain(&line.text.replace(['º', '°'], "o").replace('ª', "a"))))
}

/// The recogniser reads the floor in "Mayor 4, 2º Izda." as 20.
fn with_ordinals(text: &str) -> String {
    let mut words = Vec::from_iter(text.split(' ').map(String::from));
    for at in 2..words.len() {
        let (house, door) = (words[at - 2].trim_end_matches(','), Letters::of(&words[at]));
        let is_door =
            is_among(door.text(), SIDES) || (door.text().len() == 1 && !is_number(door.text()));
        if is_number(house) && is_door && matches!(words[at - 1].as_bytes(), [b'1'..=b'9', b'0']) {
            words[at - 1].replace_range(1.., "º");
        }
    }
    words.join(" ")
}
