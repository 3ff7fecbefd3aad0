//! Whether two written names are the same person's, and why. Start with [`compare`].
//!
//! A name is cut into words (`split`), each is put into Latin letters (`script`) and reduced to how
//! it sounds (`spelling`). Words that are alike (`likeness`) are paired (`pairing`), and every
//! difference that remains takes points off 100 (`score`). No list has a say in the score, so a name
//! scores the same against one entry as against a million.

mod explanation;
mod lexicon;
mod likeness;
mod name;
mod pairing;
mod score;
mod script;
mod spelling;
mod split;
#[cfg(test)]
mod tests;

pub use likeness::likeness;
pub use name::{Name, Shape, Word, WordSet, spans};
pub use score::Assessment;
pub use spelling::Spelling;
pub use split::{Split, split};

use serde::{Deserialize, Serialize};

/// The lowest score that is a match, and that sends a screened person to review.
pub const MATCH_SCORE: f64 = 80.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Comparison {
    /// From 0 to 100, to one decimal.
    pub score: f64,
    pub is_match: bool,
    /// A short sentence for each reason.
    pub explanation: Vec<String>,
}

/// Compares two names of people. The score does not depend on which comes first.
pub fn compare(a: &str, b: &str) -> Comparison {
    let (a_words, a_shape) = split(a).read();
    let (b_words, b_shape) = split(b).read();
    let a = Name::new(a_words.iter().collect(), a_shape);
    let b = Name::new(b_words.iter().collect(), b_shape);
    let assessment = Assessment::of(&a, &b);
    Comparison {
        score: assessment.score,
        is_match: assessment.score >= MATCH_SCORE,
        explanation: assessment.explain(&a, &b),
    }
}

/// Within 0 to 100, to one decimal.
pub fn rounded(score: f64) -> f64 {
    // Adding zero turns a negative zero, which JSON would show, into a plain one.
    (score.clamp(0.0, 100.0) * 10.0).round() / 10.0 + 0.0
}
