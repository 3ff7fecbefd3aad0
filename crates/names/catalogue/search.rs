//! Narrows a catalogue down in steps, each slower than the last: the rows under a name's keys, the names that two of
//! those rows point to, the names whose rows cover enough words, and those whose words really are alike.

use std::collections::HashMap;

use super::{
    Catalogue, Filed, ListedWording, Outline, Sought, one_word_is_enough,
    sought::{Probe, Unit},
    table::Row,
};
use crate::{
    Kind,
    likeness::likeness,
    name::{Shape, Span, Word, WordSet},
    organisation,
    reading::word_of,
};

/// Bounds the work for a name that is part of very many listed ones. The fullest fits come first.
const MOST_CANDIDATES: usize = 400;

/// How much of two names must agree for them to be compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Every word of one of them.
    Whole,
    /// Or all but one word of each, if two agree.
    AllButOneWord,
    /// Any one word.
    OneWord,
}

impl Reach {
    /// Takes, for each name, its main words and those of all its words that were found in the other. Returns how
    /// many main words are missing, if they are few enough.
    fn missing(
        self,
        [(our_main, ours), (their_main, theirs)]: [(WordSet, WordSet); 2],
    ) -> Option<u32> {
        let missing = [our_main & !ours, their_main & !theirs].map(WordSet::count_ones);
        let two_found = ours.count_ones() >= 2 && theirs.count_ones() >= 2;
        let is_near = match self {
            Self::Whole => two_found && missing.contains(&0),
            Self::AllButOneWord => two_found && (missing.contains(&0) || missing == [1, 1]),
            Self::OneWord => true,
        };
        let meet = ours & our_main != 0 && theirs & their_main != 0;
        (meet && (missing == [0, 0] || is_near)).then_some(missing[0] + missing[1])
    }
}

/// The rows that one unit of the sought name leads to.
struct Lead<'a> {
    unit: usize,
    rows: &'a [Row],
}

/// A row, and the unit that found it.
type Mark = (Row, usize);

fn is_same_wording(a: &Mark, b: &Mark) -> bool {
    a.0.wording() == b.0.wording()
}

impl Catalogue {
    /// The names that could score enough, each once. The `favoured` entries, which are in order, need only one
    /// word, and come first among equal fits.
    pub fn candidates(&self, sought: &Sought, reach: Reach, favoured: &[u32]) -> Vec<Filed> {
        let mut candidates = Vec::new();
        let mut words = Words {
            kind: self.kind,
            read: HashMap::new(),
        };
        let is_favoured = |entry: u32| favoured.binary_search(&entry).is_ok();
        for probe in sought.probes.iter().filter(|_| sought.kind == self.kind) {
            let marks = self.marks(probe, &self.leads(probe, &mut words), reach, favoured);
            for marks in marks.chunk_by(is_same_wording) {
                let filed = self.wordings.all[marks[0].0.wording()].filed;
                let reach = if is_favoured(filed.entry) {
                    Reach::OneWord
                } else {
                    reach
                };
                let missing = self.missing_words(probe, marks, reach, &mut words);
                candidates.extend(missing.map(|missing| (filed, missing)));
            }
        }
        candidates.sort_unstable();
        candidates.dedup_by_key(|(filed, _)| *filed);
        if candidates.len() > MOST_CANDIDATES {
            candidates.sort_by_cached_key(|&(filed, missing)| {
                (missing > 0, !is_favoured(filed.entry), missing)
            });
            candidates.truncate(MOST_CANDIDATES);
        }
        candidates.into_iter().map(|(filed, _)| filed).collect()
    }

    fn leads<'a>(&'a self, probe: &Probe, words: &mut Words<'a>) -> Vec<Lead<'a>> {
        let mut leads = Vec::new();
        for (
            unit,
            Unit {
                word,
                families,
                near,
                ..
            },
        ) in probe.units.iter().enumerate()
        {
            let mut is_alike = |row| words.is_like(word, self.wordings.word(row));
            let kindred = families
                .iter()
                .flat_map(|&family| self.table.family(family, &mut is_alike));
            let mistyped = near
                .chunk_by(|a, b| a.family() == b.family())
                .flat_map(|keys| self.table.rows_of(keys));
            let found = kindred.chain(mistyped).filter(|rows| !rows.is_empty());
            leads.extend(found.map(|rows| Lead { unit, rows }));
        }
        leads
    }

    /// The rows of the wordings that could match, going by how many words lead to them.
    fn repeated(&self, probe: &Probe, leads: &[Lead], favoured: &[usize]) -> Vec<Mark> {
        const WANTED: u8 = 1 << 7;
        let shape = probe.wording.shape;
        // For each wording, which of the sought words have led to it. Single words come before runs.
        let mut found = vec![0_u8; self.wordings.all.len()];
        favoured.iter().for_each(|&wording| found[wording] = WANTED);
        for lead in leads {
            let unit = &probe.units[lead.unit];
            let is_main = unit.span.words & shape.main & !shape.initials != 0;
            let is_enough = is_main && one_word_is_enough(shape);
            // A word that has no bit of its own is taken for every other one.
            let (own, others) = match u8::try_from(unit.span.words) {
                Ok(own @ ..WANTED) => (own, !own),
                _ => (!WANTED, u8::MAX),
            };
            for row in lead.rows {
                let (words, are_runs) = (
                    &mut found[row.wording()],
                    unit.span.is_joined() && row.is_joined(),
                );
                let is_wanted =
                    (*words & others != 0) | is_enough | are_runs | is_main & row.is_enough();
                *words |= own | u8::from(is_wanted) << 7;
            }
        }
        let mut marks = Vec::new();
        for &Lead { unit, rows } in leads {
            let rows = rows.iter().filter(|row| found[row.wording()] >= WANTED);
            marks.extend(rows.map(|&row| (row, unit)));
        }
        marks
    }

    /// The rows of the wordings that could match, going by which words their rows cover. By wording.
    fn marks(&self, probe: &Probe, leads: &[Lead], reach: Reach, favoured: &[u32]) -> Vec<Mark> {
        let (all, outlines) = (&self.wordings.all, &self.wordings.outlines);
        let wordings_of = |&entry: &u32| {
            let first = all.partition_point(|wording| wording.filed.entry < entry);
            (first..all.len()).take_while(move |&at| all[at].filed.entry == entry)
        };
        let favoured = Vec::from_iter(favoured.iter().flat_map(wordings_of));
        let mut marks = self.repeated(probe, leads, &favoured);
        marks.sort_unstable_by_key(|(row, _)| row.wording());
        let Shape { main, initials, .. } = probe.wording.shape;
        let covers_enough = |marks: &&[Mark]| {
            let at = marks[0].0.wording();
            let Outline {
                count,
                main: their_main,
            } = outlines[at];
            // Initials are paired later, and are taken here to fit.
            let (mut ours, mut theirs) = (initials, if initials == 0 { 0 } else { WordSet::MAX });
            for &(row, unit) in *marks {
                ours |= probe.units[unit].span.words;
                theirs |= row.span(count.into()).words;
            }
            their_main == 0
                || reach
                    .missing([(main, ours), (their_main.into(), theirs)])
                    .is_some()
                || favoured.binary_search(&at).is_ok()
        };
        marks
            .chunk_by(is_same_wording)
            .filter(covers_enough)
            .flatten()
            .copied()
            .collect()
    }

    /// How many main words of the two names have no like in the other, if they are few enough.
    fn missing_words<'a>(
        &'a self,
        probe: &Probe,
        marks: &[Mark],
        reach: Reach,
        words: &mut Words<'a>,
    ) -> Option<u32> {
        let at = marks[0].0.wording();
        let mut written = [""; WordSet::BITS as usize];
        let places = written.iter_mut().zip(self.wordings.words(at));
        let count = places.map(|(place, word)| *place = word).count();
        let fit = Fit {
            probe,
            listed: &self.wordings.all[at],
            written: &written[..count],
        };
        let spans = |&(row, unit): &Mark| [probe.units[unit].span, row.span(count)];
        fit.missing(marks.iter().map(spans), reach)?;
        let is_alike = |&&(row, unit): &&Mark| {
            words.is_like_span(&probe.units[unit].word, fit.written, row.span(count))
        };
        fit.missing(marks.iter().filter(is_alike).map(spans), reach)
    }
}

/// The sought name beside one listed wording.
struct Fit<'a, 'text> {
    probe: &'a Probe,
    listed: &'a ListedWording,
    written: &'a [&'text str],
}

impl Fit<'_, '_> {
    fn missing(&self, pairs: impl Iterator<Item = [Span; 2]>, reach: Reach) -> Option<u32> {
        let (mut ours, mut theirs) = pairs.fold((0, 0), |(ours, theirs), [a, b]| {
            (ours | a.words, theirs | b.words)
        });
        let (shape, listed) = (self.probe.wording.shape, self.listed);
        if ours & shape.main == 0 || theirs & listed.main == 0 {
            return None;
        }
        if shape.initials | listed.initials != 0 {
            self.pair_initials(&mut ours, &mut theirs);
        }
        reach.missing([(shape.main, ours), (listed.main, theirs)])
    }

    fn pair_initials(&self, ours: &mut WordSet, theirs: &mut WordSet) {
        for (j, written) in self.written.iter().enumerate() {
            let first = match written.as_bytes()[0] {
                letter @ ..0x80 => Some(letter.to_ascii_lowercase()),
                _ => Word::new(written).spelling.letters.first().copied(),
            };
            for (i, word) in self.probe.wording.words.iter().enumerate() {
                let has_initial = word.is_initial() || self.listed.initials >> j & 1 == 1;
                if has_initial && word.spelling.letters.first().copied() == first {
                    *ours |= 1 << i;
                    *theirs |= 1 << j;
                }
            }
        }
    }
}

/// The listed words that this search has read, since common ones come up again and again.
struct Words<'a> {
    kind: Kind,
    read: HashMap<&'a str, Word>,
}

impl<'a> Words<'a> {
    fn is_like(&mut self, ours: &Word, written: &'a str) -> bool {
        let theirs = self
            .read
            .entry(written)
            .or_insert_with(|| word_of(self.kind, written));
        are_alike(self.kind, ours, theirs)
    }

    fn is_like_span(&mut self, ours: &Word, written: &[&'a str], span: Span) -> bool {
        if !span.is_joined() {
            return self.is_like(ours, written[span.start]);
        }
        let run = || span.positions(written.len()).map(|at| written[at]);
        for word in run() {
            self.read
                .entry(word)
                .or_insert_with(|| word_of(self.kind, word));
        }
        let run: Vec<&Word> = run().map(|word| &self.read[word]).collect();
        let words = (1 << run.len()) - 1;
        are_alike(
            self.kind,
            ours,
            &Word::joining(&run, Span { start: 0, words }),
        )
    }
}

fn are_alike(kind: Kind, a: &Word, b: &Word) -> bool {
    match kind {
        Kind::Person => likeness(a, b).is_some(),
        Kind::Organisation => organisation::words_are_alike(a, b),
    }
}
