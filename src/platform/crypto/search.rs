//! Prefix search over encrypted text: each prefix of each word is indexed as a keyed digest.

use std::collections::BTreeSet;

use super::Keyring;

const LONGEST_PREFIX: usize = 24;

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
        if keywords.trim().is_empty() {
            return None;
        }
        let mut words = words(keywords);
        if words.is_empty() {
            // Punctuation alone finds nothing: the empty word is never indexed.
            words.push(String::new());
        }
        let lexemes: Vec<_> = words
            .iter()
            .take(12)
            .map(|word| self.lexeme(purpose, word))
            .collect();
        Some(lexemes.join(" & "))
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

/// Words also count run together, so that "obrien" finds O'Brien and "123456" finds 123-456-789.
fn prefixes(text: &str) -> Vec<String> {
    let mut all = words(text);
    all.push(all.concat());
    all.extend(text.split_whitespace().map(|part| words(part).concat()));
    all.iter()
        .flat_map(|word| {
            (1..=word.len().min(LONGEST_PREFIX)).map(|length| word[..length].to_owned())
        })
        .collect()
}
