//! Many names in little memory, and which of them are worth comparing with a given one.
//!
//! `table` says where each word stands, `sought` which words to look for, and `search` which names have enough
//! of them. All is held in a few large arrays, which the allocator gives back to the system when they go.

mod search;
mod sought;
mod table;

pub use search::Reach;
pub use sought::Sought;

use crate::{
    Kind,
    name::{Shape, WordSet},
    reading::Readings,
};
use table::{Key, MOST_WORDINGS, Row, Table};

/// Which name this is, in the caller's own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Filed {
    pub entry: u32,
    pub name: u16,
}

/// One way to split a listed name into words.
struct ListedWording {
    filed: Filed,
    /// Where its words begin in [`Wordings::text`].
    start: u32,
    main: WordSet,
    initials: WordSet,
}

#[derive(Clone, Copy)]
struct Outline {
    count: u8,
    /// Its main words. `0` if it has initials, or more words than there are bits.
    main: u8,
}

#[derive(Default)]
struct Wordings {
    all: Vec<ListedWording>,
    /// Of each again, small enough to stay in the processor's cache.
    outlines: Vec<Outline>,
    /// The words of each, with a space after every word.
    text: String,
}

pub struct Catalogue {
    kind: Kind,
    wordings: Wordings,
    table: Table,
}

pub struct CatalogueBuilder {
    kind: Kind,
    wordings: Wordings,
    rows: Vec<Row>,
}

impl Wordings {
    /// The first word that the row is about.
    fn word(&self, row: Row) -> &str {
        self.words(row.wording())
            .nth(row.start())
            .unwrap_or_default()
    }

    fn words(&self, at: usize) -> impl Iterator<Item = &str> {
        let end = self
            .all
            .get(at + 1)
            .map_or(self.text.len(), |next| next.start as usize);
        self.text[self.all[at].start as usize..end].split_terminator(' ')
    }
}

/// Whether a name of this shape can match another on a single word: it has no other, or has initials.
fn one_word_is_enough(shape: Shape) -> bool {
    shape.main.count_ones() <= 1 || shape.initials != 0
}

impl CatalogueBuilder {
    /// At this many names, a catalogue is full.
    pub const MOST_NAMES: usize = MOST_WORDINGS / 4;

    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            wordings: Wordings::default(),
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, filed: Filed, text: &str) {
        let Wordings {
            all,
            outlines,
            text: words,
        } = &mut self.wordings;
        let wordings = Readings::of_listed(self.kind, text).into_wordings();
        // Further readings stop in time to leave room for the first one of every name.
        let room = (MOST_WORDINGS - Self::MOST_NAMES)
            .saturating_sub(all.len())
            .max(1);
        for wording in wordings.iter().take(room.min(MOST_WORDINGS - all.len())) {
            let is_enough = one_word_is_enough(wording.shape);
            for (span, word) in wording.name().units() {
                let keys = word.spellings().map(|spelling| Key::of(&spelling.sounds));
                self.rows
                    .extend(keys.map(|key| Row::new(key, all.len(), span, is_enough)));
            }
            let is_plain = wording.shape.initials == 0 && wording.words.len() <= 8;
            outlines.push(Outline {
                count: wording.words.len() as u8,
                main: if is_plain {
                    wording.shape.main as u8
                } else {
                    0
                },
            });
            all.push(ListedWording {
                filed,
                start: words.len() as u32,
                main: wording.shape.main,
                initials: wording.shape.initials,
            });
            for word in &wording.words {
                words.push_str(&word.written);
                words.push(' ');
            }
        }
    }

    pub fn build(mut self) -> Catalogue {
        self.wordings.all.shrink_to_fit();
        self.wordings.text.shrink_to_fit();
        Catalogue {
            kind: self.kind,
            table: Table::new(self.rows, |row| self.wordings.word(row)),
            wordings: self.wordings,
        }
    }
}
