//! Invented names, of which a few are common and most are rare, as real ones are.

use rand::{RngExt, rngs::StdRng};

const SYLLABLES: [&str; 47] = [
    "ma", "ro", "del", "an", "ki", "ther", "lo", "ba", "sen", "vi", "or", "ta", "gil", "ne", "hu",
    "cor", "da", "wen", "li", "pa", "es", "jo", "mir", "fa", "zu", "bel", "ni", "sha", "ton", "el",
    "qua", "ri", "yo", "dor", "su", "il", "ke", "van", "ga", "ul", "pri", "ho", "xe", "nor", "ce",
    "wa", "bru",
];

/// From 0 to below `count`, with a chance of about 1 / (rank + 1).
pub(super) fn rank(rng: &mut StdRng, count: usize) -> usize {
    let drawn = (count as f64 + 1.0).powf(rng.random::<f64>());
    (drawn as usize).clamp(1, count) - 1
}

/// The commonest is drawn about once in 50 times.
fn name(rng: &mut StdRng, distinct: usize, offset: usize) -> String {
    let drawn = loop {
        match rank(rng, distinct) {
            ..5 => {}
            rank => break rank,
        }
    };
    let base = SYLLABLES.len();
    let number = (drawn + offset) * 7919;
    let letters: String = [1, base, base * base]
        .map(|unit| SYLLABLES[number / unit % base])
        .concat();
    letters[..1].to_uppercase() + &letters[1..]
}

pub(super) fn first_and_last(rng: &mut StdRng) -> (String, String) {
    (name(rng, 5_000, 0), name(rng, 90_000, 5_000))
}
