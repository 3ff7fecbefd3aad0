//! A name to look for, with the keys of every word that could be one of its own.
//!
//! The typos are made here and not stored with the list, which keeps a catalogue small. A new way for words to
//! be alike (`likeness.rs`) needs its keys in [`near_keys`].

use super::table::Key;
use crate::{
    Kind, Verdict, lexicon,
    name::{Span, Word},
    reading::{Readings, Wording},
    script::Script,
    spelling::sounds_into,
};

const LETTERS: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
const SOUNDS: &[u8] = b"abdefghijklmnoprstuvzSC";
/// A shorter word is found in a listed run of words only if it has the same sounds, or one typo.
const SHORTEST_RESPELT_RUN: usize = 6;

pub struct Sought {
    pub(super) kind: Kind,
    readings: Readings,
    pub(super) probes: Vec<Probe>,
}

pub(super) struct Probe {
    pub wording: Wording,
    pub units: Vec<Unit>,
}

/// A word, or a run of words read as one.
pub(super) struct Unit {
    pub span: Span,
    pub word: Word,
    /// The families whose every row may be it.
    pub families: Vec<u32>,
    /// In order, and of other families.
    pub near: Vec<Key>,
}

impl Sought {
    pub fn new(kind: Kind, text: &str) -> Self {
        let probe = |wording: Wording| {
            let units = wording.name().units().map(Unit::new).collect();
            Probe { wording, units }
        };
        let wordings = Readings::new(kind, text).into_wordings();
        Self {
            kind,
            readings: Readings::new(kind, text),
            probes: wordings.into_iter().map(probe).collect(),
        }
    }

    /// The verdict has its explanation if it scores `least`.
    pub fn compare(&self, listed: &str, least: f64) -> Verdict {
        self.readings
            .compare(&Readings::of_listed(self.kind, listed), least)
    }
}

impl Unit {
    fn new((span, word): (Span, &Word)) -> Self {
        let mut own: Vec<Key> = word
            .spellings()
            .map(|spelling| Key::of(&spelling.sounds))
            .collect();
        let mut near = near_keys(word, span);
        // Two runs are alike only if a space has moved.
        let in_runs = if span.is_joined() {
            &own[..1]
        } else {
            &[&own[..], &near].concat()
        };
        near.extend(in_runs.iter().map(|key| key.of_run()));
        let is_unvowelled = word.spelling.script == Script::Unvowelled;
        if !span.is_joined()
            && (is_unvowelled || word.spelling.letters.len() >= SHORTEST_RESPELT_RUN)
        {
            own.extend(own.clone().into_iter().map(Key::of_run));
        }
        let mut families: Vec<u32> = own.into_iter().map(Key::family).collect();
        families.dedup();
        near.retain(|key| !families.contains(&key.family()));
        near.sort_unstable();
        near.dedup();
        let word = word.clone();
        Self {
            span,
            word,
            families,
            near,
        }
    }
}

fn near_keys(word: &Word, span: Span) -> Vec<Key> {
    let (mut keys, mut sounds) = (Vec::new(), Vec::new());
    let mut spelt = |letters: &[u8]| {
        sounds_into(letters, &mut sounds);
        keys.push(Key::of(&sounds));
    };
    for spelling in word
        .known
        .family
        .into_iter()
        .flat_map(lexicon::spellings_of)
    {
        spelt(spelling.as_bytes());
    }
    // Three words are seldom written as one, unless a particle stands between them.
    let is_rare_run = span.words.count_ones() > 2 && word.second.is_none();
    if is_rare_run {
        return keys;
    }
    each_typo(&word.spelling.letters, LETTERS, spelt);
    // A typo on top of another romanisation. In a run of words, that is too rare for what it costs.
    if !span.is_joined() {
        each_typo(&word.spelling.sounds, SOUNDS, |sounds| {
            keys.push(Key::of(sounds))
        });
    }
    keys
}

/// Everything that one sign added, dropped or replaced, or two neighbours swapped, makes of `word`.
fn each_typo(word: &[u8], alphabet: &[u8], mut take: impl FnMut(&[u8])) {
    let mut typo = Vec::with_capacity(word.len() + 1);
    let mut make = |at: usize, new: &[u8], dropped: usize| {
        if let Some(rest) = word.get(at + dropped..) {
            typo.clear();
            typo.extend_from_slice(&word[..at]);
            typo.extend_from_slice(new);
            typo.extend_from_slice(rest);
            take(&typo);
        }
    };
    for at in 0..=word.len() {
        make(at, &[], 1);
        if let [first, second, ..] = word[at..] {
            make(at, &[second, first], 2);
        }
        for &sign in alphabet {
            make(at, &[sign], 0);
            make(at, &[sign], 1);
        }
    }
}
