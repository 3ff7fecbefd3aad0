//! Reads a line of an MRZ from the recogniser's odds, under the MRZ's own rules: a known number of
//! characters, evenly spaced, each from the class that its position allows.
//!
//! Left to itself the recogniser loses count in a run of fillers, and mixes up O and 0.

use super::layout::{Class, FILLER};
use crate::text::Lattice;

pub(crate) const SIGNS: &[u8; 37] = b"<0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/// The least odds of a filler where the recogniser saw a gap, and of anything else.
const UNSEEN_FILLER: f32 = 0.03;
const UNSEEN: f32 = 1e-4;
/// The cost of a gap that is off by one whole pitch.
const SPACING: f32 = 9.0;
/// The most that a mark beyond either end of the line can cost.
const STRAY: f32 = 3.0;

/// The odds of each of [`SIGNS`].
pub(crate) type Odds = [f32; 37];

#[derive(Clone)]
pub(crate) struct Slot {
    /// Allowed in its position.
    pub sign: u8,
    /// As the recogniser saw it, look-alikes apart.
    pub seen: Odds,
    pub class: Class,
    /// A fraction of the strip's length.
    pub offset: f32,
}

impl Slot {
    /// The odds of a sign together with those of its forbidden look-alikes.
    pub fn odds_of(&self, sign: u8) -> f32 {
        let alike = SIGNS
            .iter()
            .zip(self.seen)
            .filter(|(seen, _)| self.class.nearest(**seen) == sign);
        alike.map(|(_, odds)| odds).sum()
    }

    /// The forbidden look-alike, where that is what the recogniser saw.
    pub fn as_read(&self) -> u8 {
        let best = SIGNS
            .iter()
            .zip(self.seen)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        best.map(|(&seen, _)| seen)
            .filter(|&seen| self.class.nearest(seen) == self.sign)
            .unwrap_or(self.sign)
    }
}

struct Frame {
    blank: f32,
    seen: Odds,
}

fn frames(lattice: &Lattice) -> Vec<Frame> {
    let sign_of = |&letter: &char| {
        let plain = deunicode::deunicode_char(letter).and_then(|text| text.bytes().next());
        plain.and_then(|sign| {
            SIGNS
                .iter()
                .position(|&known| known == sign.to_ascii_uppercase())
        })
    };
    let signs: Vec<Option<usize>> = lattice.alphabet.iter().map(sign_of).collect();
    let frame = |odds: &[f32]| {
        let mut seen = [0.0; 37];
        for (sign, chance) in signs.iter().zip(&odds[1..]) {
            if let Some(sign) = sign {
                seen[*sign] += chance;
            }
        }
        Frame {
            blank: (1.0 - seen.iter().sum::<f32>()).max(0.0),
            seen,
        }
    };
    lattice.frames().map(frame).collect()
}

/// The likeliest sign of a class in one frame, as its place in [`SIGNS`], and its cost.
fn best_in(frame: &Frame, class: Class) -> (usize, f32) {
    let mut odds = [UNSEEN; 37];
    odds[0] += UNSEEN_FILLER * frame.blank;
    for (&sign, chance) in SIGNS.iter().zip(frame.seen) {
        // In a number O is rare, so it starts as 0 and the check digit may bring it back.
        let sign = if class == Class::Either && sign == b'O' {
            b'0'
        } else {
            class.nearest(sign)
        };
        if let Some(place) = SIGNS
            .iter()
            .position(|&known| known == sign)
            .filter(|_| class.allows(sign))
        {
            odds[place] += chance;
        }
    }
    let best = odds
        .into_iter()
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1));
    best.map_or((0, f32::MAX), |(place, chance)| (place, -chance.ln()))
}

/// The best placing of one character for each class, and its cost for each character.
pub(crate) fn decode(lattice: &Lattice, classes: &[Class]) -> Option<(Vec<Slot>, f32)> {
    let frames = frames(lattice);
    // A strip has about a quarter of its height to spare at each end.
    let pitch = frames.len() as f32 * (1.0 - 0.4 / lattice.strip.aspect()) / classes.len() as f32;
    let best: Vec<[(usize, f32); Class::ALL.len()]> = frames
        .iter()
        .map(|frame| Class::ALL.map(|class| best_in(frame, class)))
        .collect();
    let choice = |slot: usize, at: usize| best[at][classes[slot] as usize];
    // A character may linger into the frames beside its own.
    let idle = |at: usize, beside: &[usize]| {
        let shared = |&peak: &usize| {
            frames[at]
                .seen
                .iter()
                .zip(frames[peak].seen)
                .map(|(a, b)| a * b)
                .sum::<f32>()
        };
        let lingering = beside
            .iter()
            .filter(|peak| peak.abs_diff(at) == 1)
            .map(shared)
            .fold(0.0, f32::max);
        -(frames[at].blank + lingering + UNSEEN).min(1.0).ln()
    };
    let margin = |span: std::ops::Range<usize>, peak: usize| {
        span.map(|at| idle(at, &[peak]).min(STRAY)).sum::<f32>()
    };
    let longest_gap = (2.2 * pitch).ceil() as usize;
    let gaps: Vec<Vec<(usize, f32)>> = (0..frames.len())
        .map(|at| {
            let gap = |before: usize| {
                let between: f32 = (before + 1..at)
                    .map(|idler| idle(idler, &[before, at]))
                    .sum();
                (
                    before,
                    between + SPACING * ((at - before) as f32 / pitch - 1.0).powi(2),
                )
            };
            (at.saturating_sub(longest_gap)..at).map(gap).collect()
        })
        .collect();

    let mut costs: Vec<f32> = (0..frames.len())
        .map(|at| margin(0..at, at) + choice(0, at).1)
        .collect();
    let mut trail = Vec::new();
    for slot in 1..classes.len() {
        let step = |(at, gaps): (usize, &Vec<(usize, f32)>)| {
            let ways = gaps
                .iter()
                .map(|&(before, cost)| (costs[before] + cost + choice(slot, at).1, before));
            ways.min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or((f32::INFINITY, 0))
        };
        let (next, from): (Vec<f32>, Vec<usize>) = gaps.iter().enumerate().map(step).unzip();
        costs = next;
        trail.push(from);
    }
    let ends = costs
        .iter()
        .enumerate()
        .map(|(at, cost)| (at, cost + margin(at + 1..frames.len(), at)));
    let (mut at, cost) = ends
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|(_, cost)| cost.is_finite())?;

    let mut slots = Vec::new();
    for slot in (0..classes.len()).rev() {
        slots.push(Slot {
            sign: SIGNS.get(choice(slot, at).0).copied().unwrap_or(FILLER),
            seen: frames[at].seen,
            class: classes[slot],
            offset: (at as f32 + 0.5) / frames.len() as f32,
        });
        at = trail.pop().map_or(0, |from| from[at]);
    }
    slots.reverse();
    Some((slots, cost / classes.len() as f32))
}
