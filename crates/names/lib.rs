//! Whether two written names are the same person's or organisation's, and why. Start with [`compare`].
//!
//! A person's name is cut into words (`split`), each is put into Latin letters (`script`) and reduced to
//! how it sounds (`spelling`). Words that are alike (`likeness`) are paired (`pairing`), and every
//! difference that remains takes points off 100 (`score`). `organisation` has rules of its own. No list has
//! a say in the score, so a name scores the same against one entry as against a million.
//!
//! A [`Catalogue`] finds the few names of a long list that are worth comparing.

mod catalogue;
mod explanation;
mod lexicon;
mod likeness;
mod name;
mod organisation;
mod pairing;
mod reading;
mod score;
mod script;
mod spelling;
mod split;
#[cfg(test)]
mod tests;

pub use catalogue::{Catalogue, CatalogueBuilder, Filed, Reach, Sought};
pub use organisation::is_organisation;

use serde::{Deserialize, Serialize};

use reading::Readings;

/// The lowest score that is a match, and that sends a screened person to review.
pub const MATCH_SCORE: f64 = 80.0;

/// Whose name it is, which decides the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Person,
    Organisation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Comparison {
    /// From 0 to 100, to one decimal.
    pub score: f64,
    pub is_match: bool,
    /// A short sentence for each reason.
    pub explanation: Vec<String>,
}

/// How alike two names are, before any threshold.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub score: f64,
    /// The names agree with nothing guessed: no typo, initial or nickname.
    pub is_firm: bool,
    pub explanation: Vec<String>,
}

impl Verdict {
    fn none(cause: &str) -> Self {
        Self {
            score: 0.0,
            is_firm: false,
            explanation: vec![cause.to_owned()],
        }
    }
}

/// Compares two names of people. The score does not depend on which comes first.
pub fn compare(a: &str, b: &str) -> Comparison {
    compare_as(Kind::Person, a, b)
}

pub fn compare_as(kind: Kind, a: &str, b: &str) -> Comparison {
    let verdict = Readings::new(kind, a).compare(&Readings::new(kind, b), 0.0);
    Comparison {
        score: verdict.score,
        is_match: verdict.score >= MATCH_SCORE,
        explanation: verdict.explanation,
    }
}

/// Within 0 to 100, to one decimal.
pub fn rounded(score: f64) -> f64 {
    // Adding zero turns a negative zero, which JSON would show, into a plain one.
    (score.clamp(0.0, 100.0) * 10.0).round() / 10.0 + 0.0
}
