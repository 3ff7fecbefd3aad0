//! From paired words to a score. Each difference costs points, and costs more when the words that
//! agree are common ones.

use super::{
    Verdict,
    lexicon::Role,
    likeness::Likeness,
    name::{Name, WordSet},
    pairing::{Pair, pair_words},
    rounded,
};

/// The weight of a common given name with a rare surname, for which doubts count as they stand.
pub const ORDINARY_WEIGHT: f64 = 1.6;
/// The highest score for names that contradict each other. Only the same birth date lifts it to a review.
const CONTRADICTED_AT_MOST: f64 = 75.0;
/// The highest score when only one word agrees. Nothing can lift it to a review.
const ONE_WORD_AT_MOST: f64 = 60.0;

/// Just a match, so that any evidence against it rules it out.
const TWO_SLIPS: f64 = 80.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Same,
    /// The surname has moved to the other end.
    Rotated,
    Shuffled,
}

/// What rules a match out, however well the paired words agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// Fewer than two words agree, and there are others.
    TooLittleShared,
    /// Each name has a word that the other lacks.
    Contradiction,
    /// "A bin B" and "B bin A", or a junior and a senior.
    OtherGeneration,
    /// Li and Lu, where only one other word agrees.
    OtherShortName,
}

pub struct Assessment {
    pub score: f64,
    pub(super) pairs: Vec<Pair>,
    /// The unpaired words of each name.
    pub(super) left: [WordSet; 2],
    /// The weight of the paired words.
    pub(super) weight: f64,
    pub(super) order: Order,
    pub(super) objection: Option<Objection>,
}

impl Assessment {
    pub fn of(a: &Name, b: &Name) -> Self {
        // Ties in the pairing must fall the same way whichever name comes first.
        if sort_key(a).le(sort_key(b)) {
            return Self::in_order(a, b);
        }
        let mut flipped = Self::in_order(b, a);
        flipped.left.reverse();
        flipped
            .pairs
            .iter_mut()
            .for_each(|pair| *pair = pair.flipped());
        flipped.pairs.sort_by_key(|pair| pair.a);
        flipped
    }

    /// Takes the names that were assessed, in the same order. Only a score of `least` is explained.
    pub fn verdict(&self, a: &Name, b: &Name, least: f64) -> Verdict {
        let firm = |pair: &Pair| matches!(pair.likeness, Likeness::Same | Likeness::Respelt);
        Verdict {
            score: self.score,
            is_firm: self.objection.is_none()
                && self.pairs.len() >= 2
                && self.pairs.iter().all(firm),
            explanation: match self.score >= least {
                true => self.explain(a, b),
                false => Vec::new(),
            },
        }
    }

    fn in_order(a: &Name, b: &Name) -> Self {
        let pairs = pair_words(a, b);
        let left = [
            pairs.iter().fold(a.all(), |set, pair| set & !pair.a.words),
            pairs.iter().fold(b.all(), |set, pair| set & !pair.b.words),
        ];
        let pair_weight = |pair: &Pair| a.weight(pair.a.words).min(b.weight(pair.b.words));
        let weight: f64 = pairs.iter().map(pair_weight).sum();
        let order = order(&pairs);
        let objection = objection(a, b, &pairs, left);

        let left_weights = [a.weight(left[0]), b.weight(left[1])];
        let (fewer, more) = (
            left_weights[0].min(left_weights[1]),
            left_weights[0].max(left_weights[1]),
        );
        let mut doubt: f64 = pairs
            .iter()
            .map(|pair| pair_doubt(pair, a, b, more == 0.0))
            .sum();
        if objection.is_none() {
            doubt += omission_doubt(a, left[0]) + omission_doubt(b, left[1]);
        }
        let agreement = 100.0
            - doubt * (ORDINARY_WEIGHT / weight.max(1.0)).max(0.8)
            - match order {
                Order::Same => 0.0,
                Order::Rotated => 1.0,
                Order::Shuffled => 2.0,
            };
        let share = |against: f64| weight / (weight + against).max(f64::EPSILON);
        let score = match objection {
            None if pairs.iter().any(|pair| pair.likeness == Likeness::TwoSlips) => TWO_SLIPS,
            None => agreement,
            Some(Objection::TooLittleShared) => (agreement * share(more)).min(ONE_WORD_AT_MOST),
            Some(_) => (agreement * share(fewer)).min(CONTRADICTED_AT_MOST),
        };
        Self {
            score: rounded(score),
            pairs,
            left,
            weight,
            order,
            objection,
        }
    }
}

fn sort_key<'a>(name: &'a Name) -> impl Iterator<Item = (&'a str, WordSet)> {
    name.words
        .iter()
        .map(|word| (&*word.written, name.shape.surname))
}

fn pair_doubt(pair: &Pair, a: &Name, b: &Name, nothing_left: bool) -> f64 {
    let is_main = pair.a.words & a.shape.main != 0 || pair.b.words & b.shape.main != 0;
    match pair.likeness {
        _ if !is_main => pair.doubt().min(1.0),
        // This counts as a typo only if the rest of the name matches.
        Likeness::DoubtfulSlip if !nothing_left => 2.0 * pair.doubt(),
        _ => pair.doubt(),
    }
}

/// People leave out middle names freely, a first name seldom and a surname hardly ever.
fn omission_doubt(name: &Name, left: WordSet) -> f64 {
    let main = name.shape.main;
    let minor = 0.5 * f64::from((left & !main).count_ones().min(2));
    let omitted = left & main;
    if omitted == 0 {
        return minor;
    }
    let heaviest = name
        .pick(omitted)
        .map(|word| word.weight())
        .fold(0.0, f64::max);
    let words = 2.0 * f64::from(omitted.count_ones().min(4)) + 4.0 * heaviest;
    let is_omitted = |at: u32| omitted >> at & 1 == 1;
    let first = if is_omitted(main.trailing_zeros()) {
        3.0
    } else {
        0.0
    };
    let surname = match name.shape.surname & main {
        0 if is_omitted(main.ilog2()) => 3.0,
        0 => 0.0,
        surname if surname & !omitted == 0 => 7.0,
        // Of two Spanish surnames, the first is the one in daily use.
        surname if is_omitted(surname.trailing_zeros()) => 3.0,
        _ => 0.0,
    };
    minor + words + first + surname
}

fn order(pairs: &[Pair]) -> Order {
    let steps_back = pairs.windows(2).filter(|two| two[1].b < two[0].b).count();
    match (steps_back, pairs) {
        (0, _) => Order::Same,
        (1, [first, .., last]) if last.b < first.b => Order::Rotated,
        _ => Order::Shuffled,
    }
}

fn objection(a: &Name, b: &Name, pairs: &[Pair], left: [WordSet; 2]) -> Option<Objection> {
    let unpaired = [left[0] & a.shape.main != 0, left[1] & b.shape.main != 0];
    // "Abdul Rahman" is one given name, but "Abdul" with a rare word may be a whole name.
    let shared = |name: &Name, left: WordSet| {
        let words = name.shape.main & !left;
        let has_rare_word = name.pick(words).any(|word| word.weight() >= 1.0);
        let prefixes = if has_rare_word {
            0
        } else {
            name.with_role(Role::Prefix)
        };
        (words & !prefixes).count_ones()
    };
    let is_written_in_full = |pair: &Pair| {
        let has_full_word =
            |name: &Name, words: WordSet| words & name.shape.main & !name.shape.initials != 0;
        has_full_word(a, pair.a.words) && has_full_word(b, pair.b.words)
    };
    let has_generation = |name: &Name, left: WordSet| left & name.with_role(Role::Generation) != 0;

    if !pairs.iter().any(is_written_in_full)
        || (unpaired != [false; 2] && shared(a, left[0]).min(shared(b, left[1])) < 2)
    {
        Some(Objection::TooLittleShared)
    } else if unpaired == [true; 2] {
        Some(Objection::Contradiction)
    } else if (has_generation(a, left[0]) && has_generation(b, left[1]))
        || lineage_is_reversed(a, b, pairs)
    {
        Some(Objection::OtherGeneration)
    } else if pairs.len() <= 2 && pairs.iter().any(|pair| is_other_short_name(pair, a, b)) {
        Some(Objection::OtherShortName)
    } else {
        None
    }
}

/// One letter makes another name of a word of two letters, and of one of three if both spellings are known.
fn is_other_short_name(pair: &Pair, a: &Name, b: &Name) -> bool {
    let (x, y) = (a.words[pair.a.start], b.words[pair.b.start]);
    let lengths = [x, y].map(|word| word.spelling.letters.len());
    let are_known = x.known.family.and(y.known.family).is_some();
    let is_other = match pair.likeness {
        // Xi and Si are romanisations of one consonant.
        Likeness::Variant(_) => x.spelling.sounds.first() == y.spelling.sounds.first(),
        likeness => likeness == Likeness::DoubtfulSlip,
    };
    is_other
        && !(pair.a.is_joined() || pair.b.is_joined())
        && x.spelling.script == y.spelling.script
        && x.spelling.letters != y.spelling.letters
        && lengths.iter().all(|&length| length <= 3)
        && (are_known || lengths.contains(&2))
}

/// Son and father have changed places while the family name has kept its own, so this is not the
/// same name written backwards.
fn lineage_is_reversed(a: &Name, b: &Name, pairs: &[Pair]) -> bool {
    let Some((family, given)) = pairs.split_last() else {
        return false;
    };
    let is_lineage = |pair: &Pair| {
        pair.a.words & a.with_role(Role::Lineage) != 0
            && pair.b.words & b.with_role(Role::Lineage) != 0
    };
    given.iter().all(|pair| pair.b < family.b)
        && given.windows(3).any(|three| {
            three[2].b < three[1].b && three[1].b < three[0].b && is_lineage(&three[1])
        })
}
