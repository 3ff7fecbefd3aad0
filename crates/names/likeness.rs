//! The ways in which two words can be the same word, and the doubt that each leaves.
//!
//! A catalogue finds words in these same ways, so a new one needs its keys in `catalogue/sought.rs`.

use super::{
    lexicon::Role,
    name::Word,
    script::Script,
    spelling::{SOFT_CHANGE, Spelling, drift, one_edit_apart},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    Same,
    /// The same sounds, or two known spellings of one name.
    Respelt,
    /// Vowels or kindred consonants differ, in so many places.
    Variant(u32),
    /// Bill for William.
    Familiar,
    Initial,
    Slip,
    /// A typo that could equally be another name: the word is short, or both are known names.
    DoubtfulSlip,
    /// Only the pairing finds this, when all the other words are the same.
    TwoSlips,
}

impl Likeness {
    /// In points of the score, for a name of ordinary rarity.
    pub fn doubt(self) -> f64 {
        match self {
            Self::Same => 0.0,
            Self::Respelt => 2.0,
            Self::Variant(changes) => 2.0 + 4.0 * f64::from(changes),
            Self::Familiar | Self::Initial => 7.0,
            Self::Slip => 8.0,
            Self::DoubtfulSlip => 11.0,
            Self::TwoSlips => 16.0,
        }
    }
}

/// Below this many letters, one letter is much of a word.
const LONG_WORD: usize = 5;

/// Initials are left to the pairing, which knows the word's part in its name.
pub fn likeness(a: &Word, b: &Word) -> Option<Likeness> {
    let (x, y) = (&a.spelling, &b.spelling);
    if x.script == Script::Syllable && y.script == Script::Syllable {
        // Two characters with one reading may be a traditional and a simplified form.
        let read_alike = (x.letters == y.letters).then_some(Likeness::Variant(1));
        return read_alike.map(|alike| {
            if a.written == b.written {
                Likeness::Same
            } else {
                alike
            }
        });
    }
    if x.letters == y.letters {
        return Some(Likeness::Same);
    }
    if x.sounds == y.sounds && !a.is_initial() && !b.is_initial() {
        return Some(Likeness::Respelt);
    }
    let both_known = a.known.family.zip(b.known.family);
    if both_known.is_some_and(|(p, q)| p == q) && !a.is_initial() && !b.is_initial() {
        let familiar = a.known.familiar || b.known.familiar;
        return Some(if familiar {
            Likeness::Familiar
        } else {
            Likeness::Respelt
        });
    }
    if a.known.role == Role::Generation && b.known.role == Role::Generation {
        return None;
    }

    let longer = x.letters.len().max(y.letters.len());
    let typed_alike = x.script == y.script || longer >= LONG_WORD;
    let slip = longer > 1
        && typed_alike
        && x.script.max(y.script) != Script::Syllable
        && one_edit_apart(&x.letters, &y.letters);
    if both_known.is_some() || a.is_initial() || b.is_initial() {
        return slip.then_some(Likeness::DoubtfulSlip);
    }
    let slip = if slip && longer < LONG_WORD {
        Some(Likeness::DoubtfulSlip)
    } else if slip || is_slip_of_sound(x, y) {
        Some(Likeness::Slip)
    } else {
        None
    };
    let readings = a
        .spellings()
        .flat_map(|x| b.spellings().map(move |y| (x, y)));
    let found = readings.filter_map(|(x, y)| variant(x, y)).chain(slip);
    found.min_by(|p, q| p.doubt().total_cmp(&q.doubt()))
}

/// Two letters differ in a word that keeps its first letter and about its length.
pub fn are_two_slips_apart(a: &Word, b: &Word) -> bool {
    let (x, y) = (&a.spelling.letters, &b.spelling.letters);
    a.spelling.script == b.spelling.script
        && a.spelling.script != Script::Syllable
        && x.len().min(y.len()) >= LONG_WORD
        && x.len().abs_diff(y.len()) <= 1
        && x[0] == y[0]
        && strsim::generic_damerau_levenshtein(x, y) == 2
}

/// A typo on top of another romanisation.
fn is_slip_of_sound(a: &Spelling, b: &Spelling) -> bool {
    a.sounds.len().min(b.sounds.len()) >= LONG_WORD && one_edit_apart(&a.sounds, &b.sounds)
}

fn variant(a: &Spelling, b: &Spelling) -> Option<Likeness> {
    if a.skeleton != b.skeleton {
        return None;
    }
    let allowed = match a.sounds.len().max(b.sounds.len()) {
        ..LONG_WORD => 1,
        LONG_WORD..8 => 2,
        _ => 3,
    };
    if a.script == b.script && a.sounds.len().abs_diff(b.sounds.len()) > allowed as usize {
        return None;
    }
    let changes = (drift(a, b) + 1) / SOFT_CHANGE;
    (changes <= allowed).then_some(Likeness::Variant(changes))
}
