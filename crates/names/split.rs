//! Cuts a written name into words, given names first.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::{
    lexicon::{self, Role},
    name::{Shape, Word},
    reading::Wording,
    script,
};

// Far beyond any real name. They bound the work that one input can cause.
pub const MOST_CHARACTERS: usize = 2000;
const MOST_WORDS: usize = 24;
const MOST_BYTES_A_WORD: usize = 96;

pub struct Split {
    pub words: Vec<String>,
    /// How many of the last words stood before a comma, as in "SURNAME, Given names".
    pub surnames: usize,
}

impl Split {
    pub fn read(&self) -> Wording {
        let words: Vec<Word> = self.words.iter().map(|word| Word::new(word)).collect();
        let shape = Shape::new(&words.iter().collect::<Vec<_>>(), self.surnames);
        Wording { words, shape }
    }
}

/// The words in the order in which they are written.
pub fn words_of(text: &str) -> Vec<String> {
    Cutter::of(text).words
}

pub fn split(text: &str) -> Split {
    let Cutter {
        mut words, comma, ..
    } = Cutter::of(text);
    // The comma of "Ann Lee, PhD" does not set off a surname.
    let surnames = comma
        .filter(|&at| words.iter().skip(at).any(|word| !is_suffix(word)))
        .unwrap_or(0);
    words.rotate_left(surnames);
    Split { words, surnames }
}

fn is_suffix(word: &str) -> bool {
    word.len() <= 6
        && matches!(
            lexicon::look_up(&word.to_ascii_lowercase()).role,
            Role::Honorific | Role::Generation
        )
}

#[derive(Default)]
struct Cutter {
    words: Vec<String>,
    word: String,
    comma: Option<usize>,
}

impl Cutter {
    fn of(text: &str) -> Self {
        let mut cutter = Self::default();
        let characters = text.chars().take(MOST_CHARACTERS);
        if text.is_ascii() {
            characters.for_each(|c| cutter.take(c));
        } else {
            // An acute accent used as an apostrophe would be normalised to a space.
            let characters = characters.filter(|&c| c != '´');
            characters.nfkc().for_each(|c| cutter.take(c));
        }
        cutter.end_word();
        cutter.words.truncate(MOST_WORDS);
        cutter
    }

    fn take(&mut self, c: char) {
        if c.is_ascii_alphanumeric() {
            self.extend_word(c);
        } else if c == ',' || c == '،' {
            self.end_word();
            self.comma.get_or_insert(self.words.len());
        } else if is_silent(c) {
            // O'Neill and Mu'ammar are one word each.
        } else if script::is_syllable(c) {
            self.end_word();
            self.extend_word(c);
            self.end_word();
        } else if c.is_alphanumeric() || is_combining_mark(c) {
            self.extend_word(c);
        } else {
            self.end_word();
        }
    }

    fn extend_word(&mut self, c: char) {
        if self.word.len() < MOST_BYTES_A_WORD {
            self.word.push(c);
        }
    }

    fn end_word(&mut self) {
        if self.word.is_empty() {
            return;
        }
        let word = std::mem::take(&mut self.word);
        if word.is_ascii() {
            self.words.push(word);
        } else {
            let parts = script::parts(&word).into_iter();
            let readable = parts.filter(|part| !script::romanise(part).0.is_empty());
            self.words.extend(readable.map(str::to_owned));
        }
    }
}

/// Apostrophes, and the invisible characters that would otherwise hide a listed word.
fn is_silent(c: char) -> bool {
    matches!(
        c,
        '\'' | '`' | '‘' | '’' | '\u{2b9}'..='\u{2bf}' | '\u{ad}' | '\u{5f3}' | '\u{640}'
            | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    )
}
