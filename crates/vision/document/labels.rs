//! Finds the labels in a line of print, even where characters were misread.

use std::ops::Range;

use super::FieldName::*;
use super::heading::slips;
use super::vocabulary::{Caption, Meaning, Phrase, Vocabulary, letters};

/// The numbers that stand for labels on licences of the European and the North American pattern.
const NUMBERED: [(&str, Caption); 12] = [
    ("1", Caption::Field(LastName)),
    ("2", Caption::GivenNames),
    ("3", Caption::Field(DateOfBirth)),
    ("4a", Caption::Field(IssueDate)),
    ("4b", Caption::Field(ExpirationDate)),
    ("4c", Caption::Field(Issuer)),
    ("4d", Caption::OtherNumber),
    ("5", Caption::Field(IdNumber)),
    ("6", Caption::Other),
    ("7", Caption::Other),
    ("8", Caption::Address),
    ("9", Caption::Other),
];

#[derive(Clone, Debug)]
pub struct Label {
    pub caption: Caption,
    /// Characters of the line.
    pub span: Range<usize>,
    pub is_a_number: bool,
    /// It is clearly in another language than English.
    pub is_foreign: bool,
}

/// From the left. `is_small` says that the line is set smaller than the values are.
pub fn find(vocabulary: &Vocabulary, text: &str, is_small: bool) -> Vec<Label> {
    let line = Letters::of(text, is_small);
    let matches: Vec<Match> = vocabulary
        .phrases
        .iter()
        .flat_map(|phrase| line.matches(phrase))
        .collect();
    if matches.is_empty() {
        return line.begun(vocabulary).into_iter().collect();
    }
    let label = |found: Match| {
        let Meaning::Label(caption) = found.phrase.meaning else {
            return None;
        };
        Some(Label {
            caption,
            span: line.places[found.span.start]..line.places[found.span.end - 1] + 1,
            is_a_number: false,
            is_foreign: found.slips == 0 && found.span.len() > 5 && found.phrase.is_foreign(),
        })
    };
    strongest(matches, line.plain.len())
        .into_iter()
        .filter_map(label)
        .collect()
}

/// A line as its letters alone.
struct Letters {
    signs: Vec<char>,
    plain: Vec<u8>,
    /// Of each letter, among the signs.
    places: Vec<usize>,
    /// It is small, or punctuated as a label.
    looks_like_a_label: bool,
}

#[derive(Clone)]
struct Match<'a> {
    phrase: &'a Phrase,
    /// Letters of the line.
    span: Range<usize>,
    slips: usize,
}

impl Letters {
    fn of(text: &str, is_small: bool) -> Self {
        let (plain, places) = letters(text).into_iter().unzip();
        Self {
            signs: text.chars().collect(),
            plain,
            places,
            looks_like_a_label: is_small || text.contains(['/', ':']),
        }
    }

    /// A capital after a small letter begins a word too, since spaces get lost.
    fn breaks_before(&self, at: usize) -> bool {
        if at == 0 || at == self.plain.len() {
            return true;
        }
        let (before, own) = (self.places[at - 1], self.places[at]);
        own - before > 1 || (self.signs[before].is_lowercase() && self.signs[own].is_uppercase())
    }

    /// Titles are matched too, so that "Identity card" is not taken for a misread "Identity no".
    fn matches<'a>(&self, phrase: &'a Phrase) -> Vec<Match<'a>> {
        let wanted = phrase.letters.as_bytes();
        let allowed = match (phrase.meaning, wanted.len()) {
            (Meaning::Label(_), length @ 7..) => (length + 2) / 6,
            (Meaning::Label(_), _) | (Meaning::Title(_), 10..) => 0,
            _ => return Vec::new(),
        };
        if slips(wanted, &self.plain) > allowed {
            return Vec::new();
        }
        let starts = (0..self.plain.len()).filter(|&at| allowed > 0 || self.breaks_before(at));
        let spans = starts.flat_map(|start| {
            let ends = start + wanted.len() - allowed
                ..=(start + wanted.len() + allowed).min(self.plain.len());
            ends.map(move |end| start..end)
        });
        let compared = spans.map(|span| Match {
            phrase,
            slips: strsim::generic_levenshtein(
                &self.plain[span.clone()].to_vec(),
                &wanted.to_vec(),
            ),
            span,
        });
        compared
            .filter(|found| found.slips <= allowed && self.bears_out(found))
            .collect()
    }

    fn bears_out(&self, found: &Match) -> bool {
        let own = &self.signs[self.places[found.span.start]..=self.places[found.span.end - 1]];
        let is_word = self.breaks_before(found.span.start) && self.breaks_before(found.span.end);
        // "Surname SMITH" must not pass for "Surnames MITH".
        let end = found.span.end;
        if !self.breaks_before(end)
            && (end.saturating_sub(2).max(found.span.start + 1)..end)
                .any(|at| self.breaks_before(at))
        {
            return false;
        }
        // Without its comma, "Surname, name" is two labels side by side.
        if own.contains(&'/')
            || (found.phrase.text.contains(',') && !own.iter().any(|sign| ",.".contains(*sign)))
        {
            return false;
        }
        // In capitals, a short or a misspelt word is more likely a name.
        match self.looks_like_a_label || own.iter().any(|sign| sign.is_lowercase()) {
            true => is_word || found.phrase.letters.len() >= 7 + found.slips,
            false => fits_capitals(found.phrase, found.slips, is_word),
        }
    }

    /// The only label that begins with the whole line. A stamp or a hologram may hide a label's end.
    fn begun(&self, vocabulary: &Vocabulary) -> Option<Label> {
        let begins = |phrase: &Phrase| match phrase.meaning {
            Meaning::Label(caption) if phrase.letters.as_bytes().starts_with(&self.plain) => {
                Some(caption)
            }
            _ => None,
        };
        let mut captions = vocabulary.phrases.iter().filter_map(begins);
        let caption = captions
            .next()
            .filter(|&first| captions.all(|other| other == first))?;
        (self.plain.len() >= 7 && !self.signs.iter().any(char::is_ascii_digit)).then_some(Label {
            caption,
            span: 0..self.signs.len(),
            is_a_number: false,
            is_foreign: false,
        })
    }
}

/// The matches that do not overlap and together explain the most letters. Of equals, the fewest.
fn strongest(matches: Vec<Match>, letters: usize) -> Vec<Match> {
    let mut best: Vec<(usize, Vec<Match>)> = vec![(0, Vec::new())];
    for end in 1..=letters {
        let mut here = best[end - 1].clone();
        for found in matches.iter().filter(|found| found.span.end == end) {
            let (before, earlier) = &best[found.span.start];
            let strength = before + 2 * (found.phrase.letters.len() - 2 * found.slips) - 1;
            if strength > here.0 {
                here = (strength, earlier.iter().chain([found]).cloned().collect());
            }
        }
        best.push(here);
    }
    best.pop().unwrap_or_default().1
}

/// A short phrase is taken in capitals only if it is listed in capitals.
fn fits_capitals(phrase: &Phrase, distance: usize, is_word: bool) -> bool {
    let length = phrase.letters.len();
    match distance {
        0 if length < 6 => is_word && !phrase.text.contains(char::is_lowercase),
        0 => is_word || length >= 9,
        _ => length >= 8 + distance,
    }
}

/// The dot after a number is often lost, and so is the space.
pub fn numbered(text: &str) -> Vec<Label> {
    let signs: Vec<char> = text.chars().collect();
    let label_at = |at: usize| {
        let rest: String = signs[at..].iter().collect();
        let &(number, caption) = NUMBERED
            .iter()
            .find(|(number, _)| rest.starts_with(number))?;
        let after = &rest[number.len()..];
        let has_dot = after.starts_with(['.', ',', ')']);
        let begins_a_date = |text: &str| {
            super::dates::placed(text)
                .first()
                .is_some_and(|(_, span)| span.start == 0)
        };
        let is_one = match (number.len(), at) {
            (2, _) => !after.starts_with(char::is_lowercase),
            // 3.11.03.1976 is a number and a date, and 3.11.1976 only a date.
            (_, 0) if has_dot => !begins_a_date(&rest) || begins_a_date(after[1..].trim_start()),
            (_, 0) => {
                after.starts_with([' ', '-']) && !begins_a_date(&rest)
                    || after.starts_with(char::is_uppercase) && !after.contains(char::is_numeric)
            }
            _ => has_dot && signs[at - 1] == ' ' && !begins_a_date(&rest),
        };
        let stands_apart = at == 0 || number.len() == 2 || signs[at - 1] == ' ';
        (is_one && stands_apart || at == 0 && after.is_empty()).then(|| Label {
            caption,
            span: at..at + number.len() + usize::from(has_dot),
            is_a_number: true,
            is_foreign: false,
        })
    };
    (0..signs.len()).filter_map(label_at).collect()
}
