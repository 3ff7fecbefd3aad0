//! Says in plain sentences how a score came about.

use super::{
    likeness::Likeness,
    name::{Name, Span, WordSet},
    pairing::Pair,
    score::{Assessment, ORDINARY_WEIGHT, Objection, Order},
    script::Script,
};

impl Assessment {
    /// Takes the names that were assessed, in the same order.
    pub fn explain(&self, a: &Name, b: &Name) -> Vec<String> {
        if a.words.is_empty() || b.words.is_empty() {
            return vec!["A name has no letters to compare.".to_owned()];
        }
        if self.pairs.is_empty() {
            return vec!["The names have no word in common.".to_owned()];
        }
        let (same, unlike): (Vec<&Pair>, Vec<&Pair>) = self
            .pairs
            .iter()
            .partition(|pair| is_plainly_same(pair, a, b));
        let mut sentences = Vec::new();
        if unlike.is_empty() && self.left == [0; 2] {
            sentences.push("The names have the same words.".to_owned());
        } else if !same.is_empty() {
            let words = same.iter().map(|pair| pair.a.words).sum();
            sentences.push(format!("Both names have {}.", listed(a, words)));
        }
        sentences.extend(unlike.iter().map(|pair| pair_sentence(pair, a, b)));
        if self.order != Order::Same {
            sentences.push("The words are in another order.".to_owned());
        }
        self.explain_unpaired(a, b, &mut sentences);
        let on_the_whole = match self.objection {
            Some(Objection::TooLittleShared) => "Too little is shared: a match takes two words.",
            Some(Objection::OtherGeneration) => "The names are those of different generations.",
            Some(Objection::OtherShortName) => "In so short a word, one letter makes another name.",
            Some(Objection::Contradiction) => return sentences,
            None if self.weight < 0.75 * ORDINARY_WEIGHT => {
                "The shared words are common or short, so many people may have this name."
            }
            None if self.weight >= 1.25 * ORDINARY_WEIGHT => {
                "The shared words are distinctive together."
            }
            None => return sentences,
        };
        sentences.push(on_the_whole.to_owned());
        sentences
    }

    fn explain_unpaired(&self, a: &Name, b: &Name, sentences: &mut Vec<String>) {
        let only_in_one = |name, set| format!("Only one name has {}.", listed(name, set));
        match (self.left[0] & a.shape.main, self.left[1] & b.shape.main) {
            (0, 0) => {}
            (set, 0) => sentences.push(only_in_one(a, set)),
            (0, set) => sentences.push(only_in_one(b, set)),
            (x, y) => sentences.push(format!(
                "One name has {} where the other has {}.",
                listed(a, x),
                listed(b, y)
            )),
        }
        for (name, left) in [(a, self.left[0]), (b, self.left[1])] {
            let minor = left & !name.shape.main;
            if minor != 0 {
                let words = listed(name, minor);
                sentences.push(format!("Titles and particles count for little: {words}."));
            }
        }
    }
}

fn is_plainly_same(pair: &Pair, a: &Name, b: &Name) -> bool {
    pair.likeness == Likeness::Same
        && !pair.a.is_joined()
        && !pair.b.is_joined()
        && script(a, pair.a) == script(b, pair.b)
}

fn pair_sentence(pair: &Pair, a: &Name, b: &Name) -> String {
    let (x, y) = (quoted(a, pair.a), quoted(b, pair.b));
    let relation = match pair.likeness {
        Likeness::Initial if a.words[pair.a.start].is_initial() => {
            return format!("{x} may be the initial of {y}.");
        }
        Likeness::Initial => return format!("{y} may be the initial of {x}."),
        Likeness::Same | Likeness::Respelt | Likeness::Variant(_)
            if script(a, pair.a) != script(b, pair.b) =>
        {
            "read alike in different scripts"
        }
        Likeness::Same => "are the same letters, spaced differently",
        Likeness::Respelt => "are spellings of the same name",
        Likeness::Variant(_) => "sound alike",
        Likeness::Familiar => "are forms of the same given name",
        Likeness::Slip => "are a typing slip apart",
        Likeness::TwoSlips => "are two typing slips apart, and may be different names",
        Likeness::DoubtfulSlip => "are a typing slip apart, but may be different names",
    };
    format!("{x} and {y} {relation}.")
}

fn script(name: &Name, span: Span) -> Script {
    name.words[span.start].spelling.script
}

fn quoted(name: &Name, span: Span) -> String {
    let words: Vec<&str> = span
        .positions(name.words.len())
        .map(|at| &*name.words[at].written)
        .collect();
    format!("“{}”", words.join(" "))
}

fn listed(name: &Name, set: WordSet) -> String {
    let words: Vec<String> = name
        .pick(set)
        .map(|word| format!("“{}”", word.written))
        .collect();
    match words.as_slice() {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => words.concat(),
    }
}
