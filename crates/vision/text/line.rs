//! A line of text as it was read, with the place and the odds of each character.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::geometry::Strip;

/// The odds of a character that another reading contradicts.
const DISPUTED: f32 = 0.5;
/// From a strip's end to the middle of its first character, in line heights.
const MARGIN: f32 = 0.45;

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
    /// The letters and digits, each with its place in the text.
    fn signs(&self) -> Vec<(usize, char)> {
        let signs = self.text.chars().enumerate();
        signs.filter(|(_, sign)| sign.is_alphanumeric()).collect()
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    pub fn confidence(&self) -> f32 {
        let signs = self.signs();
        signs.iter().map(|&(at, _)| self.odds[at]).sum::<f32>() / signs.len().max(1) as f32
    }

    pub fn is_legible(&self) -> bool {
        self.confidence() > 0.6
    }

    /// The odds of the least certain letter or digit.
    pub fn weakest(&self) -> f32 {
        self.signs()
            .iter()
            .map(|&(at, _)| self.odds[at])
            .fold(1.0, f32::min)
    }

    /// From the strip's start to the middle of a character, in line heights.
    pub fn along(&self, sign: usize) -> f32 {
        self.offsets[sign] * self.strip.aspect()
    }

    /// The characters in this range as a line of their own, without outer spaces and separators. An abbreviation
    /// keeps its dot.
    pub fn piece(&self, range: Range<usize>) -> Option<Self> {
        let signs: Vec<char> = self.text.chars().collect();
        let mut solid = range
            .clone()
            .filter(|&at| signs.get(at).is_some_and(|sign| sign.is_alphanumeric()));
        let first = solid.next()?;
        let last = solid.next_back().unwrap_or(first);
        let last =
            last + usize::from(range.contains(&(last + 1)) && signs.get(last + 1) == Some(&'.'));
        let margin = MARGIN / self.strip.aspect();
        let from = (self.offsets[first] - margin).max(0.0);
        let to = (self.offsets[last] + margin).min(1.0);
        Some(Self {
            text: signs[first..=last].iter().collect(),
            odds: self.odds[first..=last].to_vec(),
            ..self.between(from, to, first..last + 1)
        })
    }

    fn between(&self, from: f32, to: f32, signs: Range<usize>) -> Self {
        let offsets = self.offsets[signs].iter();
        Self {
            offsets: offsets
                .map(|offset| (offset - from) / (to - from))
                .collect(),
            strip: self.strip.part(from, to),
            ..self.clone()
        }
    }

    /// A reading of a larger strip, put back on `strip`, which grows only to hold what was read.
    pub fn trimmed_to(self, strip: &Strip) -> Self {
        let spare = (1.0 - strip.length / self.strip.length) / 2.0;
        let margin = 0.5 * MARGIN / self.strip.aspect();
        let places = || self.signs().into_iter().map(|(at, _)| self.offsets[at]);
        let from = places().fold(spare, |from, at| from.min(at - margin));
        let to = places().fold(1.0 - spare, |to, at| to.max(at + margin));
        let mut line = self.between(from, to, 0..self.len());
        line.strip.height = strip.height;
        line
    }

    /// In every letter and digit.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let signs = |line: &Self| line.signs().into_iter().map(|(_, sign)| sign);
        signs(self).eq(signs(other))
    }

    /// With the better odds of two readings that agree.
    pub fn backed_by(mut self, other: &Self) -> Self {
        for ((own, _), (theirs, _)) in self.signs().into_iter().zip(other.signs()) {
            self.odds[own] = self.odds[own].max(other.odds[theirs]);
        }
        self
    }

    /// Unsure from the first character in which the other reading differs to the last.
    pub fn disputed_by(mut self, other: &Self) -> Self {
        let (own, theirs) = (self.signs(), other.signs());
        let same = |pair: &(&(usize, char), &(usize, char))| pair.0.1 == pair.1.1;
        let start = own.iter().zip(&theirs).take_while(same).count();
        let end = own.len()
            - own
                .iter()
                .rev()
                .zip(theirs.iter().rev())
                .take_while(same)
                .count();
        // Where the other reading only has more, the characters on both sides of the gap are unsure.
        let differing = match start < end {
            true => start..end,
            false => end.saturating_sub(1)..(start + 1).min(own.len()),
        };
        for &(at, _) in &own[differing] {
            self.odds[at] = self.odds[at].min(DISPUTED);
        }
        self
    }

    /// Makes unsure the letter or digit nearest to a fraction of the strip's length.
    pub fn doubt_near(&mut self, place: f32) {
        let distance = |at: usize| (self.offsets[at] - place).abs();
        let signs = self.signs().into_iter().map(|(at, _)| at);
        if let Some(at) = signs.min_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            self.odds[at] = self.odds[at].min(DISPUTED);
        }
    }

    /// Unsure beside any stretch of the strip that gave no character, as under glare or in another script.
    pub fn with_gaps_marked(mut self) -> Self {
        let signs = self.signs();
        let written: Vec<usize> = self
            .text
            .chars()
            .enumerate()
            .filter(|(_, sign)| *sign != ' ')
            .map(|(at, _)| at)
            .collect();
        let (Some(&first), Some(&last)) = (written.first(), written.last()) else {
            return self;
        };
        let mut unsure = Vec::new();
        if self.along(first) > 1.0 {
            unsure.extend(signs.first().map(|sign| sign.0));
        }
        if self.strip.aspect() - self.along(last) > 1.1 {
            unsure.extend(signs.last().map(|sign| sign.0));
        }
        let steps = || {
            signs
                .windows(2)
                .filter(|pair| pair[1].0 == pair[0].0 + 1)
                .map(|pair| (pair[0].0, self.along(pair[1].0) - self.along(pair[0].0)))
        };
        let usual = steps().map(|(_, step)| step).sum::<f32>() / steps().count().max(1) as f32;
        unsure.extend(
            steps()
                .filter(|&(_, step)| step > (1.8 * usual).max(0.85))
                .map(|(at, _)| at),
        );
        for at in unsure {
            self.odds[at] = self.odds[at].min(DISPUTED);
        }
        self
    }
}
