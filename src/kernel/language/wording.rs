//! A text that is not in the catalogues, such as a merchant's question.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use unic_langid::LanguageIdentifier;
use utoipa::ToSchema;

use super::{Language, Languages};

/// One text for everyone, or a text for each language's tag, as in `{"en": "…", "es": "…"}`. A customer whose language
/// is not among them reads the English, or else the first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(
    untagged,
    expecting = "expected a text, or an object with a text for each language"
)]
pub enum Wording {
    ForAll(String),
    ByLanguage(BTreeMap<String, String>),
}

impl Default for Wording {
    fn default() -> Self {
        Self::ForAll(String::new())
    }
}

impl Wording {
    /// What `write` gives in each of `languages`.
    pub fn in_each(languages: &Languages, write: impl Fn() -> String) -> Self {
        let text = |language: &Language| (language.tag().to_owned(), language.during(&write));
        Self::ByLanguage(languages.all().iter().map(text).collect())
    }

    /// In the current language, as far as it has that.
    pub fn text(&self) -> &str {
        self.text_in(Language::current().tag())
    }

    pub fn text_in(&self, tag: &str) -> &str {
        let texts = match self {
            Self::ForAll(text) => return text,
            Self::ByLanguage(texts) => texts,
        };
        let nearest = |wanted: &str| {
            let kin = || {
                texts
                    .iter()
                    .find(|(tag, _)| primary(tag) == primary(wanted))
            };
            texts.get_key_value(wanted).or_else(kin)
        };
        let found = nearest(tag).or_else(|| nearest("en"));
        found
            .or(texts.first_key_value())
            .map_or("", |(_, text)| text)
    }

    /// Each text with its tag. One for everyone counts as English.
    pub fn texts(&self) -> Vec<(&str, &str)> {
        match self {
            Self::ForAll(text) => vec![("en", text)],
            Self::ByLanguage(texts) => texts.iter().map(|(tag, text)| (&**tag, &**text)).collect(),
        }
    }
}

fn primary(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

/// A language's tag in its usual spelling, if it is one.
pub(crate) fn well_formed(tag: &str) -> Option<String> {
    let id: LanguageIdentifier = tag.trim().parse().ok()?;
    let tag = id.to_string();
    (primary(&tag).len() <= 3 && tag.len() <= 35).then_some(tag)
}
