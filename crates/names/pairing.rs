//! Pairs the words of two names, surest first, in any order.

use super::{
    likeness::{Likeness, are_two_slips_apart, likeness},
    name::{Name, Span, Word, WordSet},
    script::Script,
};

#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub a: Span,
    pub b: Span,
    pub likeness: Likeness,
}

impl Pair {
    pub fn doubt(&self) -> f64 {
        let joined = self.a.is_joined() || self.b.is_joined();
        self.likeness.doubt() + f64::from(joined)
    }

    pub fn flipped(self) -> Self {
        Self {
            a: self.b,
            b: self.a,
            ..self
        }
    }
}

/// No word is in two pairs. The pairs come in the order of `a`.
pub fn pair_words(a: &Name, b: &Name) -> Vec<Pair> {
    let mut possible = Vec::new();
    for x in a.units() {
        for y in b.units() {
            let found = match (x.0.is_joined(), y.0.is_joined()) {
                (false, false) if stands_for(x, y, b) || stands_for(y, x, a) => {
                    Some(Likeness::Initial)
                }
                (false, false) => likeness(x.1, y.1),
                (true, false) => joined_likeness(a, x, y.1),
                (false, true) => joined_likeness(b, y, x.1),
                // Only a space has moved.
                (true, true) => {
                    let (x, y) = (&x.1.spelling, &y.1.spelling);
                    let spaced = x.script.min(y.script) != Script::Syllable;
                    (spaced && x.letters == y.letters).then_some(Likeness::Same)
                }
            };
            possible.extend(found.map(|likeness| Pair {
                a: x.0,
                b: y.0,
                likeness,
            }));
        }
    }
    let distance = |pair: &Pair| pair.a.start.abs_diff(pair.b.start);
    // Particles wait, as one of them may be needed to join its neighbours.
    let is_minor = |pair: &Pair| {
        let minor = [
            pair.a.words & a.shape.main == 0,
            pair.b.words & b.shape.main == 0,
        ];
        minor == [true; 2] || (minor.contains(&true) && pair.likeness != Likeness::Same)
    };
    possible.sort_by(|p, q| {
        let by_doubt = p.doubt().total_cmp(&q.doubt());
        is_minor(p)
            .cmp(&is_minor(q))
            .then(by_doubt)
            .then(distance(p).cmp(&distance(q)))
    });

    let (mut taken_a, mut taken_b) = (0, 0);
    possible.retain(|pair| {
        let free = pair.a.words & taken_a == 0 && pair.b.words & taken_b == 0;
        if free {
            taken_a |= pair.a.words;
            taken_b |= pair.b.words;
        }
        free
    });
    if possible.iter().all(|pair| pair.likeness == Likeness::Same) && taken_a & a.shape.main != 0 {
        let last_words = only_word_left(a, taken_a).zip(only_word_left(b, taken_b));
        let mistyped =
            last_words.filter(|(x, y)| are_two_slips_apart(a.words[x.start], b.words[y.start]));
        let likeness = Likeness::TwoSlips;
        possible.extend(mistyped.map(|(a, b)| Pair { a, b, likeness }));
    }
    possible.sort_by_key(|pair| pair.a);
    possible
}

fn only_word_left(name: &Name, taken: WordSet) -> Option<Span> {
    let words = name.shape.main & !taken;
    let start = words.trailing_zeros() as usize;
    words.is_power_of_two().then_some(Span { start, words })
}

fn stands_for((_, initial): (Span, &Word), (span, word): (Span, &Word), name: &Name) -> bool {
    initial.is_initial()
        && !word.is_initial()
        && span.words & name.shape.main != 0
        && word.spelling.letters.starts_with(&initial.spelling.letters)
}

/// Joined words must not match a single word by passing one of them off as a typo.
fn joined_likeness(name: &Name, (span, run): (Span, &Word), word: &Word) -> Option<Likeness> {
    let found = likeness(run, word)?;
    let length = |word: &Word| word.spelling.letters.len();
    let longest_part = name.pick(span.words).map(length).max()?;
    match found {
        Likeness::Same => Some(found),
        Likeness::Respelt | Likeness::Variant(_) | Likeness::Slip => {
            (length(word) > longest_part).then_some(found)
        }
        Likeness::Familiar | Likeness::Initial | Likeness::DoubtfulSlip | Likeness::TwoSlips => {
            None
        }
    }
}
