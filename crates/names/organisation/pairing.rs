//! Pairs the terms of two organisations' names, surest first, in any order.

use std::ops::Range;

use super::{
    lexicon::Class,
    name::{OrganisationName, Term},
};
use crate::{
    likeness::{Likeness, likeness},
    name::Word,
    spelling::{Spelling, one_edit_apart},
};

const MOST_JOINED: usize = 4;
/// What may stand after one stem, as in "Agriculture" and "Agricultural".
const ENDINGS: [&[u8]; 14] = [
    b"", b"s", b"e", b"es", b"al", b"y", b"ies", b"ers", b"ski", b"skii", b"skiy", b"sky",
    b"skaya", b"skoe",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Same,
    Respaced,
    /// An abbreviation, a translation or the same sounds.
    Respelt,
    /// The same stem with another ending.
    Inflected,
    Typo,
    Acronym,
    /// "Fund II" and "Fund III", or "Series A" and "Series B".
    Sibling,
    /// One letter, in a word of three or fewer.
    ShortTypo,
}

pub struct Pair {
    pub terms: [Range<usize>; 2],
    pub relation: Relation,
}

/// No term is in two pairs. The pairs come in the order of `a`.
pub fn pair_terms(a: &OrganisationName, b: &OrganisationName) -> Vec<Pair> {
    let mut possible = Vec::new();
    for (i, x) in a.terms.iter().enumerate() {
        for (j, y) in b.terms.iter().enumerate() {
            let terms = [i..i + 1, j..j + 1];
            possible.extend(relation(x, y).map(|relation| Pair { terms, relation }));
        }
    }
    possible.extend(one_for_several(a, b));
    possible.extend(one_for_several(b, a).into_iter().map(|mut pair| {
        pair.terms.reverse();
        pair
    }));
    possible.sort_by_key(
        |Pair {
             terms: [x, y],
             relation,
         }| {
            let longer_first = usize::MAX - x.len() - y.len();
            (*relation, longer_first, x.start.abs_diff(y.start))
        },
    );
    let mut pairs: Vec<Pair> = Vec::new();
    for pair in possible {
        let overlaps = |other: &Pair| {
            let mut sides = pair.terms.iter().zip(&other.terms);
            sides.any(|(x, y)| x.start < y.end && y.start < x.end)
        };
        if !pairs.iter().any(overlaps) {
            pairs.push(pair);
        }
    }
    pairs.sort_by_key(|pair| pair.terms[0].start);
    pairs
}

fn relation(a: &Term, b: &Term) -> Option<Relation> {
    let (x, y) = (&a.word.spelling.letters, &b.word.spelling.letters);
    let is_serial = |term: &Term| {
        let letters = &term.word.spelling.letters;
        term.class == Class::Number || (letters.len() == 1 && term.word.is_initial())
    };
    match (a.usual, b.usual) {
        _ if x == y => Some(Relation::Same),
        _ if a.usual_spelling() == b.usual_spelling() => Some(Relation::Respelt),
        _ if is_serial(a) && is_serial(b) => Some(Relation::Sibling),
        // Iran is no typo of Iraq.
        (Some(_), Some(_)) if a.class == Class::Place || b.class == Class::Place => None,
        _ => word_relation(&a.word, &b.word),
    }
}

pub fn word_relation(a: &Word, b: &Word) -> Option<Relation> {
    let (x, y) = (&a.spelling, &b.spelling);
    let is_short = x.letters.len().min(y.letters.len()) <= 3;
    match likeness(a, b) {
        Some(Likeness::Same) => Some(Relation::Same),
        _ if is_short && x.script == y.script => {
            let is_word = x.letters.len().min(y.letters.len()) > 1;
            (is_word && one_edit_apart(&x.letters, &y.letters)).then_some(Relation::ShortTypo)
        }
        Some(Likeness::Respelt) => Some(Relation::Respelt),
        _ if share_a_stem(x, y) => Some(Relation::Inflected),
        Some(Likeness::Variant(changes))
            if changes > 1 && x.script == y.script && x.letters.len() < 8 =>
        {
            one_edit_apart(&x.letters, &y.letters).then_some(Relation::Typo)
        }
        found => found.map(|_| Relation::Typo),
    }
}

fn share_a_stem(a: &Spelling, b: &Spelling) -> bool {
    let stem = |ending| {
        a.letters
            .strip_suffix(ending)
            .filter(|stem| stem.len() >= 5)
    };
    let mut stems = ENDINGS.into_iter().filter_map(stem);
    stems.any(|stem| {
        b.letters
            .strip_prefix(stem)
            .is_some_and(|rest| ENDINGS.contains(&rest))
    })
}

/// Each term of `a` that is several terms of `b`, written together or by their first letters.
fn one_for_several(a: &OrganisationName, b: &OrganisationName) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (i, term) in a.terms.iter().enumerate() {
        let letters = &*term.word.spelling.letters;
        let mut found = |run, relation| {
            let terms = [i..i + 1, run];
            pairs.push(Pair { terms, relation });
        };
        if letters.len() >= 3 && b.acronyms.iter().any(|acronym| acronym == letters) {
            found(0..b.terms.len(), Relation::Acronym);
        }
        for start in 0..b.terms.len() {
            let (mut joined, mut initials) = (Vec::new(), Vec::new());
            for (end, other) in (start + 1..).zip(&b.terms[start..]) {
                joined.extend_from_slice(&other.word.spelling.letters);
                initials.extend(other.initials());
                let is_joined = (2..=MOST_JOINED).contains(&(end - start));
                let is_longer = |part: &Term| letters.len() > part.word.spelling.letters.len() + 1;
                if is_joined && joined == letters {
                    found(start..end, Relation::Respaced);
                } else if is_joined
                    && b.terms[start..end].iter().all(is_longer)
                    && letters.len() >= 6
                {
                    let spelt = Spelling::new(joined.clone(), other.word.spelling.script);
                    if spelt.sounds == term.word.spelling.sounds || one_edit_apart(&joined, letters)
                    {
                        found(start..end, Relation::Typo);
                    }
                }
                // Two letters fit too many names to stand for a whole one.
                if initials == letters && letters.len() >= 2 && letters.len() + a.terms.len() > 3 {
                    found(start..end, Relation::Acronym);
                }
            }
        }
    }
    pairs
}
