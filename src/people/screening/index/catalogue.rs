//! Every name of every listed person, and which of them are worth comparing with a given name.

use std::collections::HashMap;

use super::{
    table::{Key, Table},
    vocabulary::{Vocabulary, WordId},
};
use crate::people::screening::{
    Entry, EntryKind,
    names::{Name, Shape, Split, Word, WordSet, spans, split},
};

/// Bounds the work for a name that is part of very many listed ones. The fullest fits come first.
const MOST_CANDIDATES: usize = 400;

/// The kinds of [`Key`] for a run of words: by its letters, and by its consonants.
const LETTERS: u8 = b'l';
const SKELETON: u8 = b's';

/// One way to split a listed name into words.
pub struct Reading {
    pub entry: u32,
    /// Its place among the entry's names.
    pub name: u32,
    words: Box<[WordId]>,
    shape: Shape,
}

/// Some words of one reading.
#[derive(Clone, Copy)]
struct Place {
    reading: u32,
    words: WordSet,
}

pub struct Catalogue {
    vocabulary: Vocabulary,
    readings: Vec<Reading>,
    /// Where each word stands, and each run of words that might be written as one.
    places: Table<Place>,
}

impl Catalogue {
    pub fn new(entries: &[Entry]) -> Self {
        let mut ids: HashMap<String, WordId> = HashMap::new();
        let (mut words, mut readings, mut places) = (Vec::new(), Vec::new(), Vec::new());
        let people = (0..)
            .zip(entries)
            .filter(|(_, entry)| entry.kind == EntryKind::Person);
        for (entry, person) in people {
            for (name, listed) in (0..).zip(&person.names) {
                for split in readings_of(&listed.text) {
                    let intern = |written: String| {
                        *ids.entry(written).or_insert_with_key(|written| {
                            words.push(Word::new(written));
                            words.len() as WordId - 1
                        })
                    };
                    let ids: Box<[WordId]> = split.words.into_iter().map(intern).collect();
                    let own: Vec<&Word> = ids.iter().map(|&id| &words[id as usize]).collect();
                    let shape = Shape::new(&own, split.surnames);
                    add_places(&mut places, readings.len() as u32, &ids, &own, shape);
                    readings.push(Reading {
                        entry,
                        name,
                        words: ids,
                        shape,
                    });
                }
            }
        }
        readings.shrink_to_fit();
        Self {
            vocabulary: Vocabulary::new(words),
            readings,
            places: Table::new(&places),
        }
    }

    pub fn name(&self, reading: &Reading) -> Name<'_> {
        let words = reading.words.iter().map(|&id| self.vocabulary.word(id));
        Name::new(words.collect(), reading.shape)
    }

    /// The readings that could score enough: one name's words are all found in the other, or, for
    /// an entry with the `same_birth`, two words are.
    pub fn candidates(&self, name: &Name, same_birth: impl Fn(u32) -> bool) -> Vec<&Reading> {
        let mut candidates = Vec::new();
        for (at, [mut ours, mut theirs]) in self.words_found(name) {
            let reading = &self.readings[at as usize];
            let (our_shape, their_shape) = (name.shape, reading.shape);
            if ours & our_shape.main == 0 || theirs & their_shape.main == 0 {
                continue;
            }
            if our_shape.initials | their_shape.initials != 0 {
                self.find_initials(name, reading, &mut ours, &mut theirs);
            }
            let missing =
                [our_shape.main & !ours, their_shape.main & !theirs].map(WordSet::count_ones);
            let two_found = ours.count_ones() >= 2 && theirs.count_ones() >= 2;
            if missing == [0; 2] || two_found && (missing.contains(&0) || same_birth(reading.entry))
            {
                candidates.push((missing[0] + missing[1], at));
            }
        }
        if candidates.len() > MOST_CANDIDATES {
            candidates.sort_by_cached_key(|&(missing, at)| {
                let entry = self.readings[at as usize].entry;
                (missing > 0, !same_birth(entry), missing)
            });
            candidates.truncate(MOST_CANDIDATES);
        }
        candidates
            .iter()
            .map(|&(_, at)| &self.readings[at as usize])
            .collect()
    }

    /// For each reading that has a word like one of `name`: the words of each found in the other.
    fn words_found(&self, name: &Name) -> impl Iterator<Item = (u32, [WordSet; 2])> {
        let mut found = vec![[0; 2]; self.readings.len()];
        let mut touched = Vec::new();
        for (span, word) in name.units() {
            let alike = self.vocabulary.alike(word);
            let mut keys: Vec<Key> = alike.into_iter().map(word_key).collect();
            let letters = &word.spelling.letters;
            keys.push(Key::of_kind(LETTERS).and(letters));
            if !span.is_joined() {
                // It may be a listed run written as one word, even with a letter typed for the space.
                keys.extend(
                    word.spellings()
                        .map(|read| Key::of_kind(SKELETON).and(&read.skeleton)),
                );
                let without = |at| {
                    Key::of_kind(LETTERS)
                        .and(&letters[..at])
                        .and(&letters[at + 1..])
                };
                keys.extend((1..letters.len().saturating_sub(1)).map(without));
            }
            for key in keys {
                for place in self.places.get(key) {
                    let sets = &mut found[place.reading as usize];
                    if sets[0] == 0 {
                        touched.push(place.reading);
                    }
                    *sets = [sets[0] | span.words, sets[1] | place.words];
                }
            }
        }
        touched.into_iter().map(move |at| (at, found[at as usize]))
    }

    fn find_initials(
        &self,
        name: &Name,
        reading: &Reading,
        ours: &mut WordSet,
        theirs: &mut WordSet,
    ) {
        for (j, &id) in reading.words.iter().enumerate() {
            let listed = self.vocabulary.word(id);
            for (i, word) in name.words.iter().enumerate() {
                if (word.is_initial() || listed.is_initial())
                    && word.spelling.letters.first() == listed.spelling.letters.first()
                {
                    *ours |= 1 << i;
                    *theirs |= 1 << j;
                }
            }
        }
    }
}

/// Lists put further names in brackets or after semicolons. Each is read on its own as well.
fn readings_of(text: &str) -> Vec<Split> {
    const SEPARATORS: [char; 3] = ['(', ')', ';'];
    let mut readings = vec![split(text)];
    if text.contains('(') || text.contains(';') {
        let parts = text.split(SEPARATORS).take(16).map(split);
        readings.extend(parts.filter(|part| part.words.len() >= 2));
    }
    readings
}

fn add_places(
    places: &mut Vec<(Key, Place)>,
    reading: u32,
    ids: &[WordId],
    words: &[&Word],
    shape: Shape,
) {
    for span in spans(words.len(), shape) {
        let place = Place {
            reading,
            words: span.words,
        };
        if !span.is_joined() {
            places.push((word_key(ids[span.start]), place));
            continue;
        }
        let [by_letters, by_skeleton] = run_keys(span.positions(words.len()).map(|at| words[at]));
        places.push((by_letters, place));
        places.push((by_skeleton, place));
        if let Some(outer) = span.around_particle(words) {
            let [_, by_skeleton] = run_keys(outer.into_iter());
            places.push((by_skeleton, place));
        }
    }
}

fn word_key(id: WordId) -> Key {
    Key::of_kind(b'w').and(&id.to_le_bytes())
}

/// The keys that the run would have if it were written as one word.
fn run_keys<'a>(words: impl Iterator<Item = &'a Word>) -> [Key; 2] {
    let (mut by_letters, mut by_skeleton) = (Key::of_kind(LETTERS), Key::of_kind(SKELETON));
    let mut last = None;
    for word in words {
        let (letters, skeleton) = (&word.spelling.letters, &word.spelling.skeleton);
        by_letters = by_letters.and(letters);
        if let [first, ..] = **skeleton {
            // A skeleton has no consonant twice running.
            by_skeleton = by_skeleton.and(&skeleton[usize::from(last == Some(first))..]);
            last = skeleton.last().copied();
        }
    }
    [by_letters, by_skeleton]
}
