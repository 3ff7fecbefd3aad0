//! The name in one line of print, without titles, former names or its spelling in another script.

use super::{Reader, doubted};
use crate::document::Field;
use crate::document::heading::{names_another_script, squeezed};
use crate::document::vocabulary::Meaning;
use crate::text::Line;

const OTHER_SCRIPT: &str = "The document seems to be in Cyrillic or Greek, whose letters are read as the Latin ones that they resemble.";

/// A name, and the line that it stands in.
#[derive(Clone)]
pub struct Name<'a> {
    pub line: &'a Line,
    pub field: Field,
}

impl Name<'_> {
    pub fn doubted(&self, why: &str) -> Self {
        Self {
            line: self.line,
            field: doubted(self.field.clone(), why),
        }
    }
}

impl<'a> Reader<'a> {
    pub fn name_in(&self, line: &'a Line) -> Option<Name<'a>> {
        // The name in another script comes first, before a slash.
        let from = line
            .text
            .rfind('/')
            .map_or(0, |at| line.text[..at].chars().count());
        let latin = line.text.rsplit('/').next()?;
        let words = latin
            .split_whitespace()
            .flat_map(|word| self.titles_apart(word));
        // "[a] NAME" refers to a note.
        let own = words
            .take_while(|word| !self.is_a(Meaning::FormerName, word))
            .filter(|word| !word.ends_with(']'));
        let (titles, own): (Vec<&str>, Vec<&str>) =
            own.partition(|word| self.is_a(Meaning::Honorific, word));
        let (unknown, own) = own.split_at(
            own.iter()
                .take_while(|word| is_an_abbreviation(word))
                .count(),
        );

        let mut field = self.field(&line.piece(from..line.len())?, as_name(&own.join(" "))?);
        field.correction = (!titles.is_empty())
            .then(|| format!("{} is a title, and was left out.", titles.join(" ")));
        if self.may_be_another_script(&field) && from == 0 {
            field.doubt = Some(OTHER_SCRIPT.into());
        }
        if !unknown.is_empty() {
            field
                .offers
                .extend(as_name(&[unknown, own].concat().join(" ")));
            field = doubted(
                field,
                &format!("{} was taken for a title, and left out.", unknown.join(" ")),
            );
        }
        if own
            .iter()
            .any(|word| self.is_a(Meaning::Honorific, &format!("{word}.")))
        {
            field = doubted(field, "A part of it may be a title.");
        }
        if line.strip.height < 0.7 * self.form.value_height {
            field = doubted(field, "It is set small, and may be a label.");
        }
        Some(Name { line, field })
    }

    /// The space after the dot of a title is often lost.
    fn titles_apart<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let is_known = |word: &str| {
            self.is_a(Meaning::Honorific, word) || self.is_a(Meaning::FormerName, word)
        };
        let is_a_title = |start: &&str| is_known(start) || is_an_abbreviation(start);
        let mut parts = Vec::new();
        while !is_known(word)
            && let Some(title) = word.split_inclusive('.').next().filter(is_a_title)
        {
            parts.push(title);
            word = &word[title.len()..];
        }
        parts.extend(Some(word).filter(|rest| !rest.is_empty()));
        parts
    }

    /// A word that is listed with a dot counts only with one, since "Mag" and "Ing" are names too.
    fn is_a(&self, meaning: Meaning, word: &str) -> bool {
        let marks = |text: &str| text.contains(|sign: char| !sign.is_alphabetic());
        let letters = squeezed(word);
        self.vocabulary
            .meaning(meaning)
            .any(|phrase| phrase.letters == letters && (marks(word) || !marks(&phrase.text)))
    }

    /// Such a script shows as large print that yields nothing, and none of its letters is read as one of `SURELY_LATIN`.
    pub fn may_be_another_script(&self, name: &Field) -> bool {
        const SURELY_LATIN: [char; 7] = ['D', 'F', 'G', 'Q', 'S', 'V', 'Z'];
        const TWINS: &str = "ABCEHIJKMOPTXY -";
        let text = name.value.as_deref().unwrap_or_default();
        let is_named = || {
            self.sheet
                .page
                .lines
                .iter()
                .any(|line| names_another_script(self.vocabulary, line))
        };
        let unread = self.form.blanks().filter(|line| {
            line.strip.aspect() > 3.0 && line.strip.height < 1.5 * self.form.value_height
        });
        let is_all_twins = text.chars().all(|sign| TWINS.contains(sign));
        !text.contains(SURELY_LATIN)
            && (unread.count() >= if is_all_twins { 1 } else { 3 } || is_named())
    }
}

/// Shorter ones, such as "St." and "Md.", are parts of names.
fn is_an_abbreviation(word: &str) -> bool {
    word.strip_suffix('.').is_some_and(|stem| {
        (3..=4).contains(&stem.chars().count()) && stem.chars().all(char::is_alphabetic)
    })
}

/// In capitals, as an MRZ has it. A lone 0 or 1 among letters is an O or an I; more digits than that, and it is no name.
pub fn as_name(text: &str) -> Option<String> {
    let digits = text.chars().filter(char::is_ascii_digit).count();
    let text = text
        .replace('0', "O")
        .replace('1', "I")
        .replace(',', " ")
        .to_uppercase();
    let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_name = name
        .chars()
        .all(|sign| sign.is_alphabetic() || " -'.".contains(sign));
    (is_name && name.chars().filter(|sign| sign.is_alphabetic()).count() > 1 + 3 * digits)
        .then_some(name)
}
