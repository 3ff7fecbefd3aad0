//! The distinct words of a list, found by every route on which two words can be alike.

use super::table::{Key, Table};
use crate::people::screening::names::{Word, likeness};

pub type WordId = u32;

pub struct Vocabulary {
    words: Vec<Word>,
    by_key: Table<WordId>,
}

impl Vocabulary {
    pub fn new(mut words: Vec<Word>) -> Self {
        words.shrink_to_fit();
        let mut rows = Vec::new();
        for (id, word) in (0..).zip(&words) {
            each_key(word, |key| rows.push((key, id)));
        }
        Self {
            by_key: Table::new(&rows),
            words,
        }
    }

    pub fn word(&self, id: WordId) -> &Word {
        &self.words[id as usize]
    }

    pub fn alike(&self, word: &Word) -> Vec<WordId> {
        let mut ids = Vec::new();
        each_key(word, |key| ids.extend(self.by_key.get(key)));
        ids.sort_unstable();
        ids.dedup();
        ids.retain(|&id| likeness(word, self.word(id)).is_some());
        ids
    }
}

/// Words that are alike share at least one of these.
fn each_key(word: &Word, mut take: impl FnMut(Key)) {
    for spelling in word.spellings() {
        take(Key::of_kind(b'c').and(&spelling.skeleton));
    }
    if let Some(family) = word.known.family {
        take(Key::of_kind(b'f').and(&family.to_le_bytes()));
    }
    // Two words one edit apart become equal when at most one letter is dropped from each.
    let (letters, sounds) = (&word.spelling.letters, &word.spelling.sounds);
    let forms: &[&[u8]] = if letters == sounds {
        &[letters]
    } else {
        &[letters, sounds]
    };
    for form in forms {
        let mut start = Key::of_kind(b'e');
        for at in 0..form.len() {
            take(start.and(&form[at + 1..]));
            start = start.and(&form[at..at + 1]);
        }
        take(start);
    }
}
