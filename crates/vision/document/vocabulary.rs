//! The words that documents print around their values: labels, titles, honorifics. They are data, in
//! `vocabulary.csv`, and an operator can add to them.

use std::sync::LazyLock;

use super::FieldName::{self, *};
use super::Kind;

/// What a label announces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Caption {
    Field(FieldName),
    GivenNames,
    SecondSurname,
    FullName,
    SurnameThenGivenNames,
    Address,
    /// It outranks the number of the card that the licence is printed on.
    LicenceNumber,
    /// The holder's own number, or any other that is not the document's.
    OtherNumber,
    /// Something that is not kept, but that is no value either.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Label(Caption),
    Title(Kind),
    /// A word of a state's or an office's name.
    Heading,
    Honorific,
    /// It stands before a name at birth, or a spouse's.
    FormerName,
    /// A state that writes in Cyrillic, Greek or another script that the recogniser does not know.
    OtherScript,
    /// A state that writes the month before the day.
    MonthFirst,
}

use Meaning::{Label, Title};

const IGNORE: &str = "ignore";
const MEANINGS: [(&str, Meaning); 30] = [
    ("lastName", Label(Caption::Field(LastName))),
    ("givenNames", Label(Caption::GivenNames)),
    ("middleName", Label(Caption::Field(MiddleName))),
    ("secondSurname", Label(Caption::SecondSurname)),
    ("fullName", Label(Caption::FullName)),
    (
        "surnameThenGivenNames",
        Label(Caption::SurnameThenGivenNames),
    ),
    ("dateOfBirth", Label(Caption::Field(DateOfBirth))),
    ("issueDate", Label(Caption::Field(IssueDate))),
    ("firstIssueDate", Label(Caption::Field(FirstIssueDate))),
    ("expirationDate", Label(Caption::Field(ExpirationDate))),
    ("idNumber", Label(Caption::Field(IdNumber))),
    ("licenceNumber", Label(Caption::LicenceNumber)),
    ("trn", Label(Caption::Field(Trn))),
    ("controlNumber", Label(Caption::Field(ControlNumber))),
    ("otherNumber", Label(Caption::OtherNumber)),
    ("issuer", Label(Caption::Field(Issuer))),
    ("address", Label(Caption::Address)),
    ("other", Label(Caption::Other)),
    ("passport", Title(Kind::Passport)),
    ("driverLicence", Title(Kind::DriverLicence)),
    ("nationalIdCard", Title(Kind::NationalIdCard)),
    ("voterId", Title(Kind::VoterId)),
    ("residencePermit", Title(Kind::ResidencePermit)),
    ("trnCard", Title(Kind::Trn)),
    ("visa", Title(Kind::Visa)),
    ("heading", Meaning::Heading),
    ("honorific", Meaning::Honorific),
    ("formerName", Meaning::FormerName),
    ("otherScript", Meaning::OtherScript),
    ("monthFirst", Meaning::MonthFirst),
];

#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub meaning: Meaning,
    pub language: String,
    pub text: String,
    /// Its letters alone, in plain capitals.
    pub letters: String,
}

impl Phrase {
    /// In another language than English.
    pub fn is_foreign(&self) -> bool {
        !self.language.is_empty() && !self.language.starts_with("en")
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum UnusableWords {
    #[error("“{0}” is not a meaning. Use one of: {all}, {IGNORE}.", all = MEANINGS.map(|(name, _)| name).join(", "))]
    UnknownMeaning(String),
    #[error("“{0}” has no Latin letters, and the reader knows no others.")]
    NoLatinLetters(String),
    #[error("“{0}” cannot be ignored, since the reader knows no such phrase.")]
    UnknownPhrase(String),
}

#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub(super) phrases: Vec<Phrase>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        Self::built_in().clone()
    }
}

impl Vocabulary {
    pub(super) fn built_in() -> &'static Self {
        static BUILT_IN: LazyLock<Vocabulary> = LazyLock::new(|| {
            let mut vocabulary = Vocabulary {
                phrases: Vec::new(),
            };
            for row in include_str!("vocabulary.csv").lines().skip(1) {
                let mut cells = row.splitn(3, ',');
                let [meaning, language, text] =
                    std::array::from_fn(|_| cells.next().unwrap_or_default());
                // A test holds that every row is taken.
                let _ = vocabulary.add(meaning, language, text);
            }
            vocabulary
        });
        &BUILT_IN
    }

    /// `text` is a phrase, or several with `|` between them. `language` may be empty. A label replaces one that is
    /// spelt alike and means something else, and the meaning `ignore` takes a phrase away.
    pub fn add(&mut self, meaning: &str, language: &str, text: &str) -> Result<(), UnusableWords> {
        let is_named = |name: &str| name.eq_ignore_ascii_case(meaning.trim());
        let meaning = match MEANINGS.iter().find(|(name, _)| is_named(name)) {
            Some(&(_, meaning)) => Some(meaning),
            None if is_named(IGNORE) => None,
            None => return Err(UnusableWords::UnknownMeaning(meaning.into())),
        };
        for text in text
            .split('|')
            .map(str::trim)
            .filter(|text| !text.is_empty())
        {
            if !text.contains(|sign: char| sign.is_ascii_alphabetic()) {
                return Err(UnusableWords::NoLatinLetters(text.into()));
            }
            let letters: String = letters(text)
                .into_iter()
                .map(|(letter, _)| char::from(letter))
                .collect();
            if meaning.is_none() && self.phrases.iter().all(|old| old.letters != letters) {
                return Err(UnusableWords::UnknownPhrase(text.into()));
            }
            let gives_way = |old: Meaning| match (old, meaning) {
                (Label(old), Some(Label(new))) => old != new,
                (_, new) => new.is_none(),
            };
            self.phrases
                .retain(|old| old.letters != letters || !gives_way(old.meaning));
            self.phrases.extend(meaning.map(|meaning| Phrase {
                meaning,
                language: language.trim().to_lowercase(),
                text: text.into(),
                letters,
            }));
        }
        Ok(())
    }

    pub(super) fn meaning(&self, meaning: Meaning) -> impl Iterator<Item = &Phrase> {
        self.phrases
            .iter()
            .filter(move |phrase| phrase.meaning == meaning)
    }
}

/// Each letter as a plain capital, with its place among the characters.
pub(super) fn letters(text: &str) -> Vec<(u8, usize)> {
    let plain = |(at, sign): (usize, char)| {
        let letter = deunicode::deunicode_char(sign)?.bytes().next()?;
        sign.is_alphabetic()
            .then_some((letter.to_ascii_uppercase(), at))
    };
    text.chars().enumerate().filter_map(plain).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_built_in_phrase_is_refused_or_replaced() {
        let (listed, phrases) = (
            include_str!("vocabulary.csv"),
            &Vocabulary::built_in().phrases,
        );
        assert_eq!(phrases.len(), listed.matches(['|', '\n']).count() - 1);
    }
}
