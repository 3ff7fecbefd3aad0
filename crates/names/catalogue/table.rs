//! Where each word stands: one sorted array, of eight bytes for each word of each name.
//!
//! A row begins with a hash of the word's consonants and then one of its sounds, so the words of either kind
//! of likeness are neighbours. Words that only share a hash are dropped by the search's own comparison.

use std::ops::Range;

use crate::{name::Span, spelling::consonants};

const SOUND_BITS: u32 = 10;
/// From this many rows, comparing their word once costs less than going through them.
const OFTEN: usize = 24;
const WORDING_BITS: u32 = 24;
pub const MOST_WORDINGS: usize = 1 << WORDING_BITS;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u32);

impl Key {
    /// Of a single word.
    pub fn of(sounds: &[u8]) -> Self {
        let by_sound = hash(sounds.iter().copied()) >> (32 - SOUND_BITS);
        Self(hash(consonants(sounds)) << (SOUND_BITS + 1) | by_sound)
    }

    /// Of a run of words that has the same sounds. Runs have families of their own.
    pub fn of_run(self) -> Self {
        Self(self.0 | 1 << SOUND_BITS)
    }

    /// Shared by the words that have the same consonants.
    pub fn family(self) -> u32 {
        self.0 >> SOUND_BITS
    }
}

/// FNV-1a, with its weak bits mixed.
fn hash(bytes: impl Iterator<Item = u8>) -> u32 {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = bytes.fold(0x811c_9dc5, step);
    (hash ^ hash >> 15).wrapping_mul(0x2c1b_3c6d)
}

/// From the top: the key, [`Row::is_enough`], the length of the span, its start and the wording.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row(u64);

impl Row {
    pub fn new(key: Key, wording: usize, span: Span, is_enough: bool) -> Self {
        let key = if span.is_joined() { key.of_run() } else { key };
        let place = u32::from(is_enough) << 7 | span.words.count_ones() << 5 | span.start as u32;
        Self(u64::from(key.0) << 32 | u64::from(place << WORDING_BITS | wording as u32))
    }

    pub fn key(self) -> Key {
        Key((self.0 >> 32) as u32)
    }

    pub fn wording(self) -> usize {
        self.0 as usize % MOST_WORDINGS
    }

    /// Whether the listed name could match on one word.
    pub fn is_enough(self) -> bool {
        self.0 >> 31 & 1 == 1
    }

    pub fn is_joined(self) -> bool {
        self.length() > 1
    }

    /// The place of its first word.
    pub fn start(self) -> usize {
        (self.0 >> WORDING_BITS) as usize % 32
    }

    /// In a name of `count` words.
    pub fn span(self, count: usize) -> Span {
        let start = self.start();
        // It may go round the end of the name.
        let unwrapped = ((1_u64 << self.length()) - 1) << start;
        let words = ((unwrapped | unwrapped >> count) & ((1 << count) - 1)) as u32;
        Span { start, words }
    }

    fn length(self) -> usize {
        (self.0 >> (WORDING_BITS + 5)) as usize % 4
    }
}

pub struct Table {
    rows: Vec<Row>,
    /// Where the rows of each group of families begin, and where the last end.
    starts: Vec<u32>,
    shift: u32,
    /// The stretches of many rows that all have the same word, in order.
    common: Vec<Range<usize>>,
}

impl Table {
    pub fn new<'a>(mut rows: Vec<Row>, word_of: impl Fn(Row) -> &'a str) -> Self {
        rows.sort_unstable();
        rows.shrink_to_fit();
        let (mut common, mut start) = (Vec::new(), 0);
        for alike in rows.chunk_by_mut(|a, b| a.key() == b.key()) {
            if alike.len() < OFTEN || alike[0].is_joined() {
                start += alike.len();
                continue;
            }
            alike.sort_by_cached_key(|&row| word_of(row));
            for same in alike.chunk_by(|&a, &b| word_of(a) == word_of(b)) {
                common.extend((same.len() >= OFTEN).then_some(start..start + same.len()));
                start += same.len();
            }
        }
        let family_bits = 32 - SOUND_BITS;
        let bits = (rows.len() / 4 + 1).ilog2().min(family_bits);
        let shift = family_bits - bits;
        let mut starts = vec![0; (1 << bits) + 1];
        for row in &rows {
            starts[(row.key().family() >> shift) as usize + 1] += 1;
        }
        for group in 1..starts.len() {
            starts[group] += starts[group - 1];
        }
        Self {
            rows,
            starts,
            shift,
            common,
        }
    }

    /// The rows of a family, without those of each common word that `keeps` refuses by one of its rows.
    pub fn family(&self, family: u32, mut keeps: impl FnMut(Row) -> bool) -> Vec<&[Row]> {
        let Range { mut start, end } = self.range_of(family);
        let first = self.common.partition_point(|same| same.start < start);
        let mut kept = Vec::new();
        for same in self.common[first..]
            .iter()
            .take_while(|same| same.start < end)
        {
            if !keeps(self.rows[same.start]) {
                kept.push(&self.rows[start..same.start]);
                start = same.end;
            }
        }
        kept.push(&self.rows[start..end]);
        kept
    }

    /// `keys` are in order, and of one family.
    pub fn rows_of(&self, keys: &[Key]) -> impl Iterator<Item = &[Row]> {
        let rows = &self.rows[self.range_of(keys[0].family())];
        let keys = keys.iter().take_while(|_| !rows.is_empty());
        keys.map(|&key| &rows[equal_range(rows, key, Row::key)])
    }

    fn range_of(&self, family: u32) -> Range<usize> {
        let group = (family >> self.shift) as usize;
        let (start, end) = (self.starts[group] as usize, self.starts[group + 1] as usize);
        let within = equal_range(&self.rows[start..end], family, |row| row.key().family());
        start + within.start..start + within.end
    }
}

fn equal_range<K: Ord>(rows: &[Row], key: K, key_of: impl Fn(Row) -> K) -> Range<usize> {
    let start = rows.partition_point(|row| key_of(*row) < key);
    match rows.get(start) {
        Some(&first) if key_of(first) == key => {
            start..start + rows[start..].partition_point(|row| key_of(*row) == key)
        }
        _ => start..start,
    }
}
