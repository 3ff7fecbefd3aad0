//! Reads one strip.

use serde::{Deserialize, Serialize};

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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Line {
    pub text: String,
    /// Where each character stands, as a fraction of the strip's length.
    pub offsets: Vec<f32>,
    /// How sure the recogniser was of each character.
    pub odds: Vec<f32>,
    pub strip: Strip,
}

impl Line {
    fn odds_of_signs(&self) -> impl Iterator<Item = f32> {
        self.text
            .chars()
            .zip(&self.odds)
            .filter(|(sign, _)| sign.is_alphanumeric())
            .map(|(_, &odds)| odds)
    }

    pub fn confidence(&self) -> f32 {
        self.odds_of_signs().sum::<f32>() / self.odds_of_signs().count().max(1) as f32
    }

    /// The odds of the least certain letter or digit.
    pub fn weakest(&self) -> f32 {
        self.odds_of_signs().fold(1.0, f32::min)
    }

    /// The characters in this range as a line of their own, without outer spaces and separators.
    pub fn piece(&self, range: std::ops::Range<usize>) -> Option<Self> {
        let signs: Vec<char> = self.text.chars().collect();
        let mut solid =
            range.filter(|&at| signs.get(at).is_some_and(|sign| sign.is_alphanumeric()));
        let first = solid.next()?;
        let last = solid.next_back().unwrap_or(first);
        let margin = 0.45 / self.strip.aspect();
        let (from, to) = (
            (self.offsets[first] - margin).max(0.0),
            (self.offsets[last] + margin).min(1.0),
        );
        Some(Self {
            text: signs[first..=last].iter().collect(),
            offsets: self.offsets[first..=last]
                .iter()
                .map(|offset| (offset - from) / (to - from))
                .collect(),
            odds: self.odds[first..=last].to_vec(),
            strip: self.strip.part(from, to),
        })
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }
}
