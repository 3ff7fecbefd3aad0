//! Reads one strip.

use super::Line;
use crate::geometry::Strip;
use crate::models::Pixels;
use crate::pyramid::Pyramid;
use crate::{Error, Models, Result};

const HEIGHT: u32 = 48;
/// The recogniser answers once for so many columns.
const FRAME: u32 = 8;
const MOST_FRAMES: u32 = 300;

/// For each slice of a strip, the odds of the blank, of each character and of the space.
#[derive(Clone)]
pub(crate) struct Lattice<'a> {
    pub strip: Strip,
    pub alphabet: &'a [char],
    odds: Vec<f32>,
}

/// `stretch` widens the text, or below 1 narrows it, which is quicker to read.
pub(crate) fn recognise<'a>(
    models: &'a Models,
    picture: &Pyramid,
    strip: Strip,
    stretch: f32,
) -> Result<Lattice<'a>> {
    let frames =
        ((strip.aspect() * stretch * (HEIGHT / FRAME) as f32).round() as u32).clamp(4, MOST_FRAMES);
    let pixels = picture.cut(&strip, frames * FRAME, HEIGHT);
    let alphabet = models.text_recogniser.alphabet()?;
    let odds = models
        .text_recogniser
        .run(&pixels, Pixels::CentredBgr)?
        .swap_remove(0);
    if odds.len() != frames as usize * (alphabet.len() + 2) {
        return Err(Error::runtime(
            "the text recogniser does not fit its alphabet",
        ));
    }
    Ok(Lattice {
        strip,
        alphabet,
        odds,
    })
}

impl Lattice<'_> {
    pub fn frames(&self) -> impl ExactSizeIterator<Item = &[f32]> {
        self.odds.chunks_exact(self.alphabet.len() + 2)
    }

    /// The likeliest text, with no rule about what it may say.
    pub fn line(&self) -> Line {
        let count = self.frames().len() as f32;
        let (mut text, mut offsets, mut odds) = (String::new(), Vec::new(), Vec::<f32>::new());
        let mut previous = 0;
        for (at, frame) in self.frames().enumerate() {
            let best = frame.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1));
            let Some((class, &chance)) = best else {
                continue;
            };
            if class != 0 && class != previous {
                text.push(self.alphabet.get(class - 1).copied().unwrap_or(' '));
                offsets.push((at as f32 + 0.5) / count);
                odds.push(chance);
            } else if let Some(last) = odds.last_mut().filter(|_| class != 0) {
                *last = last.max(chance);
            }
            previous = class;
        }
        Line {
            text,
            offsets,
            odds,
            strip: self.strip,
        }
    }
}
