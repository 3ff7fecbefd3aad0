//! Prefix search over encrypted text: each prefix of each word is indexed as a keyed digest.

use std::collections::BTreeSet;

use super::Keyring;
use crate::kernel::contact::with_canonical_emails;

const LONGEST_PREFIX: usize = 24;
const MOST_KEYWORDS: usize = 12;
/// A word this short, such as O, Mac or van, may be written as one with the next.
const LONGEST_PARTICLE: usize = 3;

impl Keyring {
    /// The lexemes of a `tsvector` that finds `texts`.
    pub fn search_terms<'a>(
        &self,
        purpose: &str,
        texts: impl IntoIterator<Item = &'a str>,
    ) -> Vec<String> {
        let prefixes: BTreeSet<String> = texts.into_iter().flat_map(prefixes).collect();
        prefixes
            .iter()
            .map(|prefix| self.lexeme(purpose, prefix))
            .collect()
    }

    /// A `tsquery` for rows in which every keyword starts a word; `None` for blank keywords.
    pub fn search_query(&self, purpose: &str, keywords: &str) -> Option<String> {
        self.search_query_among(&[purpose], keywords)
    }

    /// Like [`Self::search_query`], where each word may be indexed under any of `purposes`. Keywords also count run
    /// together, so that "O'Brien" finds OBRIEN and "123 456" finds 123456789.
    pub(crate) fn search_query_among(&self, purposes: &[&str], keywords: &str) -> Option<String> {
        if keywords.trim().is_empty() {
            return None;
        }
        let one = |word: &str| {
            let lexemes = purposes.iter().map(|purpose| self.lexeme(purpose, word));
            format!("({})", Vec::from_iter(lexemes).join(" | "))
        };
        let apart_or_together = |apart: Vec<String>, together: String| match apart.len() > 1
            && together.len() <= LONGEST_PREFIX
        {
            true => format!("({} | {})", apart.join(" & "), one(&together)),
            false => apart.join(" & "),
        };
        let (mut all, mut parts) = (Vec::new(), Vec::new());
        for part in with_canonical_emails(keywords).split_whitespace() {
            let mut words = words(part);
            words.truncate(MOST_KEYWORDS - all.len());
            if !words.is_empty() {
                let apart = words.iter().map(|word| one(word)).collect();
                parts.push(apart_or_together(apart, words.concat()));
                all.extend(words);
            }
        }
        Some(match all.is_empty() {
            // Punctuation alone finds nothing: the empty word is never indexed.
            true => one(""),
            false => apart_or_together(parts, all.concat()),
        })
    }

    fn lexeme(&self, purpose: &str, word: &str) -> String {
        hex::encode(&self.digest(purpose, &word[..word.len().min(LONGEST_PREFIX)])[..8])
    }
}

fn words(text: &str) -> Vec<String> {
    deunicode::deunicode(text)
        .to_ascii_lowercase()
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Words also count run together, so that "obrien" finds Smith-O'Brien and "123456" finds 123-456-789.
fn prefixes(text: &str) -> Vec<String> {
    let text = with_canonical_emails(text);
    let mut all = words(&text);
    let starts = (0..all.len()).filter(|&at| at == 0 || all[at].len() <= LONGEST_PARTICLE);
    let together: Vec<String> = starts.map(|at| all[at..].concat()).collect();
    all.extend(together);
    all.extend(text.split_whitespace().map(|part| words(part).concat()));
    all.iter()
        .flat_map(|word| {
            (1..=word.len().min(LONGEST_PREFIX)).map(|length| word[..length].to_owned())
        })
        .collect()
}
