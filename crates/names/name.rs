//! A name as the matcher sees it: its words, and the part that each plays.

use super::{
    lexicon::{self, Frequency, Known, Role},
    script::{Script, romanise, second_reading},
    spelling::Spelling,
};

/// One bit for each word of a name.
pub type WordSet = u32;

/// Longer words are compared by their start.
const MOST_LETTERS: usize = 48;
/// "Abd al Rahman" is the longest run that is commonly written as one word.
const MOST_JOINED: usize = 3;

#[derive(Clone, Debug)]
pub struct Word {
    pub written: Box<str>,
    pub spelling: Spelling,
    /// Another way to read it aloud.
    pub second: Option<Box<Spelling>>,
    pub known: Known,
}

impl Word {
    pub fn new(written: &str) -> Self {
        let (letters, script) = romanise(written);
        let second = second_reading(written, &letters).filter(|_| script != Script::Syllable);
        Self::from_letters(written, letters.into_bytes(), script)
            .also_read(second.map(String::into_bytes))
    }

    pub fn joining(words: &[&Word], span: Span) -> Self {
        let (mut letters, mut script) = (Vec::with_capacity(32), Script::Latin);
        for at in span.positions(words.len()) {
            letters.extend_from_slice(&words[at].spelling.letters);
            script = script.max(words[at].spelling.script);
        }
        let second = span.around_particle(words).map(|[before, after]| {
            [&before.spelling.letters, &b"u"[..], &after.spelling.letters].concat()
        });
        Self::from_letters("", letters, script).also_read(second)
    }

    fn also_read(mut self, letters: Option<Vec<u8>>) -> Self {
        let letters = letters.filter(|letters| letters.len() <= MOST_LETTERS);
        self.second = letters.map(|letters| Box::new(Spelling::new(letters, self.spelling.script)));
        self
    }

    pub fn spellings(&self) -> impl Iterator<Item = &Spelling> {
        std::iter::once(&self.spelling).chain(self.second.as_deref())
    }

    fn from_letters(written: &str, mut letters: Vec<u8>, script: Script) -> Self {
        letters.truncate(MOST_LETTERS);
        let mut known = lexicon::look_up(str::from_utf8(&letters).unwrap_or_default());
        // The Chinese syllables "de" and "bin" are not particles.
        if script == Script::Syllable && known.role != Role::Name {
            known = Known::default();
        }
        Self {
            written: written.into(),
            spelling: Spelling::new(letters, script),
            second: None,
            known,
        }
    }

    pub fn is_initial(&self) -> bool {
        self.spelling.letters.len() == 1 && self.spelling.script != Script::Syllable
    }

    /// How much the word tells of who is meant. A rare word weighs 1.
    pub fn weight(&self) -> f64 {
        const PATRONYMICS: [&[u8]; 6] = [b"oviC", b"eviC", b"ovna", b"evna", b"ogli", b"kizi"];
        let Spelling {
            letters, sounds, ..
        } = &self.spelling;
        let is_patronymic = || sounds.len() > 7 && PATRONYMICS.iter().any(|p| sounds.ends_with(p));
        match self.known.frequency {
            _ if self.is_initial() => 0.2,
            Frequency::VeryCommon => 0.4,
            Frequency::Common => 0.6,
            Frequency::Rare if letters.len() <= 3 || is_patronymic() => 0.6,
            Frequency::Rare => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// All words but titles, particles and the like, which may be left out freely.
    pub main: WordSet,
    pub initials: WordSet,
    /// Empty unless a comma marked the surname.
    pub surname: WordSet,
}

impl Shape {
    pub fn new(words: &[&Word], surnames: usize) -> Self {
        let (mut certain, mut possible, mut initials) = (0, 0, 0);
        for (at, word) in words.iter().enumerate() {
            let (first, last) = (at == 0, at + 1 == words.len());
            let last_given = at + 1 + surnames == words.len();
            match word.known.role {
                Role::Honorific | Role::Generation => {}
                Role::Name | Role::Prefix => certain |= 1 << at,
                // A particle leads on to a word. Where it cannot, it is a name: Xu Bin, Ben Okri.
                Role::Particle | Role::Lineage if last || last_given => certain |= 1 << at,
                Role::Lineage if first => certain |= 1 << at,
                Role::Particle if first && word.is_initial() => certain |= 1 << at,
                Role::Title if last => certain |= 1 << at,
                Role::Particle | Role::Lineage | Role::Title => possible |= 1 << at,
            }
            if word.is_initial() {
                initials |= 1 << at;
            }
        }
        let enough = WordSet::count_ones(certain) >= 2;
        Self {
            main: if enough { certain } else { certain | possible },
            initials,
            surname: ((1 << surnames) - 1) << (words.len() - surnames),
        }
    }
}

/// One word of a name, or neighbours read as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub words: WordSet,
}

impl Span {
    pub fn is_joined(self) -> bool {
        self.words.count_ones() > 1
    }

    /// The outer words of a run like "Nur al Din", whose particle fades when it is one word: Nuruddin.
    pub fn around_particle<'a>(self, words: &[&'a Word]) -> Option<[&'a Word; 2]> {
        let word = |step: usize| words[(self.start + step) % words.len()];
        (self.words.count_ones() == 3 && word(1).known.role == Role::Particle)
            .then(|| [word(0), word(2)])
    }

    /// The positions of its words in reading order, in a name of `count` words.
    pub fn positions(self, count: usize) -> impl Iterator<Item = usize> {
        (self.start..self.start + self.words.count_ones() as usize).map(move |at| at % count)
    }
}

/// Every word and every short run of words. "SURNAME, Given" has neighbours across its comma too.
fn spans(count: usize, shape: Shape) -> Vec<Span> {
    let mut spans = Vec::with_capacity(count * MOST_JOINED);
    for start in 0..count {
        let room = if shape.surname == 0 {
            count - start
        } else {
            count
        };
        let mut words = 0;
        for at in start..start + room.min(MOST_JOINED) {
            words |= 1 << (at % count);
            spans.push(Span { start, words });
        }
    }
    spans
}

pub struct Name<'a> {
    pub words: Vec<&'a Word>,
    pub shape: Shape,
    joined: Vec<(Span, Word)>,
}

impl<'a> Name<'a> {
    pub fn new(words: Vec<&'a Word>, shape: Shape) -> Self {
        let runs = spans(words.len(), shape)
            .into_iter()
            .filter(|span| span.is_joined());
        let joined = runs
            .map(|span| (span, Word::joining(&words, span)))
            .collect();
        Self {
            words,
            shape,
            joined,
        }
    }

    /// Each word, then each run of words as if it were one.
    pub fn units(&self) -> impl Iterator<Item = (Span, &Word)> {
        let single = |(start, word): (usize, &&'a Word)| {
            (
                Span {
                    start,
                    words: 1 << start,
                },
                *word,
            )
        };
        let joined = self.joined.iter().map(|(span, word)| (*span, word));
        let singles = self.words.iter().enumerate().map(single);
        singles.chain(joined)
    }

    pub fn all(&self) -> WordSet {
        (1 << self.words.len()) - 1
    }

    pub fn pick(&self, set: WordSet) -> impl Iterator<Item = &'a Word> {
        let words = self.words.iter().enumerate();
        words
            .filter(move |(at, _)| set >> at & 1 == 1)
            .map(|(_, word)| *word)
    }

    /// The weight of the main words among `set`.
    pub fn weight(&self, set: WordSet) -> f64 {
        self.pick(set & self.shape.main).map(Word::weight).sum()
    }

    pub fn with_role(&self, role: Role) -> WordSet {
        let words = self.words.iter().enumerate();
        words
            .filter(|(_, word)| word.known.role == role)
            .map(|(at, _)| 1 << at)
            .sum()
    }
}
