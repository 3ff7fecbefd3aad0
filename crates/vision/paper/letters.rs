//! Text as bare capitals and digits. Accents, punctuation and spaces differ between what is typed and what is printed,
//! and the recogniser drops spaces, so phrases are sought without them.

use std::ops::Range;

use super::sheet::Spot;
use super::vocabulary::{FILLERS, ORDINAL_ENDINGS, TITLES, spellings_of};

/// A word of so many letters may have one of them misread.
const FORGIVING_LENGTH: usize = 6;

#[derive(Default)]
pub struct Letters {
    /// ASCII.
    text: String,
    origins: Vec<Origin>,
}

#[derive(Clone, Copy)]
struct Origin {
    line: usize,
    sign: usize,
    /// What parts it from the letter before: a space, a punctuation mark, or `UNPARTED`. None inside a word.
    parting: Option<char>,
}

/// A word begins with nothing before it, where digits meet letters or a capital follows a small letter.
pub const UNPARTED: char = '\0';

impl Letters {
    pub fn of(text: &str) -> Self {
        Self::of_lines([(0, text)].into_iter())
    }

    pub fn of_lines<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let mut letters = Self::default();
        for (line, text) in lines {
            let (mut parting, mut last) = (Some('\n'), ' ');
            for (sign, written) in text.chars().enumerate() {
                // The signs of ordinals, as in "3º", and accents that are written apart.
                if "ºª°".contains(written) || ('\u{300}'..'\u{370}').contains(&written) {
                    continue;
                }
                if !written.is_alphanumeric() {
                    // With a space before it, a hyphen is a dash.
                    let written = if written == '-' && parting == Some(' ') {
                        '–'
                    } else {
                        written
                    };
                    // A mark says more than the space beside it.
                    parting = parting
                        .filter(|&mark| mark != ' ' && mark != '.')
                        .or(Some(written));
                    continue;
                }
                let is_new = last.is_numeric() != written.is_numeric()
                    || (last.is_lowercase() && written.is_uppercase());
                parting = parting.or(is_new.then_some(UNPARTED));
                let plain = deunicode::deunicode_char(written).unwrap_or_default();
                for letter in plain.chars().filter(char::is_ascii_alphanumeric) {
                    letters.text.push(letter.to_ascii_uppercase());
                    letters.origins.push(Origin {
                        line,
                        sign,
                        parting: parting.take(),
                    });
                }
                last = written;
            }
        }
        letters
    }

    /// Puts back the spaces that the recogniser has dropped between the words of a name.
    pub fn parted_at(mut self, words: &[String]) -> Self {
        let long = words.iter().filter(|word| word.len() >= 3);
        let places = long
            .flat_map(|word| self.text.match_indices(word))
            .map(|(at, word)| at..at + word.len());
        let places =
            Vec::from_iter(places.filter(|place| self.is_run_together(place.clone(), words)));
        for edge in places
            .into_iter()
            .flat_map(|place| [place.start, place.end])
        {
            if let Some(origin) = self.origins.get_mut(edge) {
                origin.parting.get_or_insert(UNPARTED);
            }
        }
        self
    }

    /// Whether another of `words`, or a title, touches this place.
    fn is_run_together(&self, place: Range<usize>, words: &[String]) -> bool {
        let mut others = words
            .iter()
            .map(String::as_str)
            .chain(TITLES.split_whitespace());
        others.any(|other| {
            (!self.is_edge(place.start) && self.text[..place.start].ends_with(other))
                || (!self.is_edge(place.end) && self.text[place.end..].starts_with(other))
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn get(&self, range: &Range<usize>) -> &str {
        &self.text[range.clone()]
    }

    pub fn line_at(&self, at: usize) -> usize {
        self.origins[at].line
    }

    /// What stands before the word that begins here.
    pub fn parting_at(&self, at: usize) -> Option<char> {
        self.origins
            .get(at)
            .map_or(Some('\n'), |origin| origin.parting)
    }

    fn is_edge(&self, at: usize) -> bool {
        self.parting_at(at).is_some()
    }

    pub fn word_ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let edges = || (0..=self.text.len()).filter(|&at| self.is_edge(at));
        edges().zip(edges().skip(1)).map(|(start, end)| start..end)
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.word_ranges().map(|range| self.get(&range))
    }

    /// Whether one of the space-separated `phrases` is here. A long one may run into its neighbours.
    pub fn has_any(&self, phrases: &str) -> bool {
        let is_here = |phrase: &str| {
            let is_whole = |at: usize| self.is_edge(at) && self.is_edge(at + phrase.len());
            self.text
                .match_indices(phrase)
                .any(|(at, _)| phrase.len() >= 7 || is_whole(at))
        };
        phrases.split_whitespace().any(is_here)
    }

    /// Every place where these words follow each other, in any of their spellings, with or without filler words.
    pub fn find(&self, words: &[String]) -> Vec<Range<usize>> {
        let spellings = Vec::from_iter(words.iter().map(|word| spellings_of(word)));
        let from = |start: usize| {
            let mut ends = vec![start];
            for (at, spellings) in spellings.iter().enumerate() {
                if at > 0 {
                    self.skip_fillers(&mut ends);
                }
                let past = |&from: &usize| {
                    // With enough other words to agree, one may be shortened in a way that no list has.
                    let shortened = self
                        .past_short_form(from, spellings[0])
                        .filter(|_| words.len() >= 3);
                    spellings
                        .iter()
                        .flat_map(move |word| self.past(from, word))
                        .chain(shortened)
                };
                ends = ends.iter().flat_map(past).collect();
                ends.sort_unstable();
                ends.dedup();
            }
            Some(
                start
                    ..ends
                        .into_iter()
                        .rfind(|&end| end > start && self.is_edge(end))?,
            )
        };
        let mut found = Vec::from_iter(self.word_ranges().filter_map(|word| from(word.start)));
        // A letter that stands before a word is no misreading of it.
        found.reverse();
        found.dedup_by_key(|place| place.end);
        found.reverse();
        found
    }

    fn skip_fillers(&self, ends: &mut Vec<usize>) {
        // As in "de la".
        for _ in 0..2 {
            let past = |from: usize| {
                let follows_number = self.text[..from]
                    .ends_with(|sign: char| sign.is_ascii_digit())
                    && self.parting_at(from) == Some(UNPARTED);
                let endings = ORDINAL_ENDINGS
                    .split_whitespace()
                    .filter(move |_| follows_number);
                FILLERS
                    .split_whitespace()
                    .chain(endings)
                    .flat_map(move |filler| self.past(from, filler))
            };
            let further = Vec::from_iter(ends.iter().copied().flat_map(past));
            // A single letter is a filler only as a word of its own.
            ends.extend(
                further
                    .into_iter()
                    .filter(|&end| self.is_edge(end) || !self.is_edge(end - 1)),
            );
        }
    }

    /// Where `word` can end if it begins at `from`.
    fn past(&self, from: usize, word: &str) -> Vec<usize> {
        let (rest, end) = (&self.text[from..], from + word.len());
        if is_number(word) {
            // Leading zeros are not part of a number.
            let digits = (from + 1..=self.text.len()).find(|&at| self.is_edge(at));
            let is_same = |&end: &usize| {
                self.text[from..end].trim_start_matches('0') == word.trim_start_matches('0')
            };
            return Vec::from_iter(digits.filter(is_same).filter(|_| self.is_edge(from)));
        }
        if rest.starts_with(word) {
            return vec![end];
        }
        let is_misread = |length: &usize| {
            let printed = rest
                .get(..*length)
                .filter(|_| word.len() >= FORGIVING_LENGTH);
            printed.is_some_and(|printed| strsim::levenshtein(printed, word) <= 1)
        };
        (word.len() - 1..=word.len() + 1)
            .filter(is_misread)
            .map(|length| from + length)
            .collect()
    }

    /// As "Vsc" is of "Visconde".
    fn past_short_form(&self, from: usize, word: &str) -> Option<usize> {
        let end = (from + 3..=from + 4).find(|&at| at <= self.text.len() && self.is_edge(at))?;
        let (short, mut letters) = (&self.text[from..end], word.chars());
        let is_one_word = self.is_edge(from) && (from + 1..end).all(|at| !self.is_edge(at));
        let is_within = word.starts_with(&short[..1])
            && short.chars().all(|letter| letters.any(|own| own == letter));
        (is_one_word && is_within && word.len() >= short.len() + 3).then_some(end)
    }

    /// Every place of a code such as a postal code, however it is spaced. The recogniser confuses O with 0, and I with 1.
    pub fn find_code(&self, code: &str) -> Vec<Range<usize>> {
        let fold = |text: &str| text.replace('O', "0").replace(['I', 'L'], "1");
        let (text, code) = (fold(&self.text), fold(code));
        // One with letters is telling enough to be found where the space before it is lost.
        let may_begin_at = |at: usize| self.is_edge(at) || (code.len() >= 6 && !is_number(&code));
        let places = text.match_indices(&code).map(|(at, _)| at..at + code.len());
        places
            .filter(|place| {
                !place.is_empty() && may_begin_at(place.start) && self.is_edge(place.end)
            })
            .collect()
    }

    /// One for each line that the range touches.
    pub fn spots(&self, page: usize, range: &Range<usize>) -> Vec<Spot> {
        let spot = |run: &[Origin]| Spot {
            page,
            line: run[0].line,
            signs: run[0].sign..run[run.len() - 1].sign + 1,
        };
        self.origins[range.clone()]
            .chunk_by(|a, b| a.line == b.line)
            .map(spot)
            .collect()
    }
}

pub fn is_number(word: &str) -> bool {
    word.starts_with(|sign: char| sign.is_ascii_digit())
}

pub fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// The words of a stated value that must be found.
pub fn telling_words(text: &str) -> Vec<String> {
    let letters = Letters::of(text);
    letters
        .words()
        .filter(|word| !is_among(word, FILLERS))
        .map(Into::into)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::{Letters, telling_words};

    #[test]
    fn a_phrase_is_found_whatever_its_spaces_accents_and_abbreviations() {
        for (stated, printed, is_found) in [
            ("12 Saint Mary Street", "Flat 2, 12 St. Mary St", true),
            ("Avenida de la Constitución 7", "AVDA.CONSTITUCION,07", true),
            ("12 Fern Row", "12FERNROW", true),
            ("12 Fern Row", "112 Fern Row", false),
            ("12 Fern Row", "12 Old Fern Row", false),
            ("12 Fern Row", "12 Fern Rowan", false),
            ("12 Fern Road", "12 Fern Row", false),
            ("Calle Mayor 1", "Calle Mayor 12", false),
            ("Bridgewater", "Bridgewaler", true),
            ("", "Anything", false),
        ] {
            let found = Letters::of(printed).find(&telling_words(stated));
            assert_eq!(!found.is_empty(), is_found, "{stated} in {printed}");
        }
    }
}
