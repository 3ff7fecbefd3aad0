//! A word three ways, each coarser than the last: its letters, its sounds and its consonants.

use super::script::Script;

#[derive(Clone, Debug)]
pub struct Spelling {
    /// Lower-case ASCII letters and digits.
    pub letters: Box<[u8]>,
    /// One byte a sound, so that Youssouf and Yusuf are equal. `S` is "sh" and `C` is "ch".
    pub sounds: Box<[u8]>,
    /// The kinds of consonant in order, which romanisations of one name share.
    pub skeleton: Box<[u8]>,
    pub script: Script,
}

impl Spelling {
    pub fn new(letters: Vec<u8>, script: Script) -> Self {
        let mut sounds = Vec::with_capacity(letters.len());
        sounds_into(&letters, &mut sounds);
        let skeleton: Vec<u8> = consonants(&sounds).collect();
        Self {
            letters: letters.into(),
            sounds: sounds.into(),
            skeleton: skeleton.into(),
            script,
        }
    }
}

pub fn is_vowel(sound: u8) -> bool {
    matches!(sound, b'a' | b'e' | b'i' | b'o' | b'u')
}

/// The kinds of consonant in order, none twice running.
pub fn consonants(sounds: &[u8]) -> impl Iterator<Item = u8> {
    let mut last = 0;
    let kinds = sounds.iter().filter_map(|&sound| consonant_kind(sound));
    kinds.filter(move |&kind| std::mem::replace(&mut last, kind) != kind)
}

fn consonant_kind(sound: u8) -> Option<u8> {
    match sound {
        // H comes and goes between romanisations, and v or w often stands for a vowel.
        b'a' | b'e' | b'i' | b'o' | b'u' | b'h' | b'v' => None,
        b'b' | b'f' => Some(b'p'),
        b'd' => Some(b't'),
        b'g' => Some(b'k'),
        b'z' | b'j' | b'S' | b'C' => Some(b's'),
        other => Some(other),
    }
}

/// Replaces what `sounds` held.
pub fn sounds_into(letters: &[u8], sounds: &mut Vec<u8>) {
    sounds.clear();
    let mut rest = letters;
    while let [first, ..] = rest {
        let at_start = sounds.is_empty();
        let (sound, length) = match rest {
            [b's', b'h', b'c', b'h', ..] => (b'S', 4),
            [b't', b's', b'c', b'h', ..] => (b'C', 4),
            [b's', b'c', b'h', ..] => (b'S', 3),
            [b't', b'c', b'h', ..] => (b'C', 3),
            [b'd', b'z', b'h', ..] => (b'j', 3),
            [b's', b'h', ..] => (b'S', 2),
            [b'h', b's', b'i' | b'u', ..] if at_start => (b'S', 2),
            [b'c', b'h', b'r' | b'l', ..] => (b'k', 2),
            [b'c', b'h' | b'z', ..] => (b'C', 2),
            [b'z', b'h', ..] | [b'd', b'j', ..] => (b'j', 2),
            [b'k', b'h', ..] => (b'h', 2),
            [b'p', b'h', ..] => (b'f', 2),
            [b't' | b'd' | b'g' | b'b', b'h', ..] => (*first, 2),
            [b't', b's' | b'z', ..] => (b'z', 2),
            [b'o', b'u' | b'o', ..] | [b'e', b'u', ..] => (b'u', 2),
            [b'e', b'o', b'n' | b'k' | b'l' | b'm' | b'g', ..] => (b'o', 2),
            [b'e', b'e', ..] => (b'i', 2),
            [b'y', b'e', _, ..] => (b'e', 2),
            [b'f', b'f'] if matches!(sounds.last(), Some(b'o' | b'e')) => (b'v', 2),
            [b'h'] if sounds.last().is_some_and(|&s| is_vowel(s)) => break,
            [b'c', b'e' | b'i' | b'y', ..] => (b's', 1),
            [b'c' | b'q', ..] => (b'k', 1),
            [b'x', ..] if at_start => (b'S', 1),
            [b'x', ..] => {
                sounds.push(b'k');
                (b's', 1)
            }
            [b'j'] if sounds.last().is_some_and(|&s| is_vowel(s)) => (b'i', 1),
            [b'y', ..] => (b'i', 1),
            [b'w', ..] => (b'v', 1),
            // Digits that stand in for the letters that they look like.
            [digit @ b'0'..=b'9', ..] => (b"oizeasgtbg"[usize::from(digit - b'0')], 1),
            _ => (*first, 1),
        };
        sounds.push(sound);
        rest = &rest[length..];
    }
    sounds.dedup();
}

/// Whether one letter added, dropped or replaced, or two neighbours swapped, turns `a` into `b`.
pub fn one_edit_apart(a: &[u8], b: &[u8]) -> bool {
    if a.len().abs_diff(b.len()) > 1 {
        return false;
    }
    let shared = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    match (&a[shared..], &b[shared..]) {
        ([], []) => false,
        ([], _) | (_, []) => true,
        ([p, q, x @ ..], [r, s, y @ ..]) if p == s && q == r && x == y => true,
        (x, y) => x[1..] == y[1..] || x[1..] == *y || *x == y[1..],
    }
}

/// A change of the kind that romanisations make, in the units of [`drift`].
pub const SOFT_CHANGE: u32 = 4;
const HARD_CHANGE: u32 = 3 * SOFT_CHANGE;

/// How far the sounds of two words lie apart. Vowels that a script does not write cost little.
pub fn drift(a: &Spelling, b: &Spelling) -> u32 {
    let unvowelled = |x: &Spelling| x.script == Script::Unvowelled;
    let gap = |sound: u8, absent_from: &Spelling| match sound {
        _ if is_vowel(sound) && unvowelled(absent_from) && a.script != b.script => 1,
        _ if is_vowel(sound) || sound == b'h' => SOFT_CHANGE,
        _ => HARD_CHANGE,
    };
    let loose = unvowelled(a) != unvowelled(b);

    let mut row = vec![0; b.sounds.len() + 1];
    for (j, &y) in b.sounds.iter().enumerate() {
        row[j + 1] = row[j] + gap(y, a);
    }
    for &x in &a.sounds {
        let mut diagonal = row[0];
        row[0] += gap(x, b);
        for (j, &y) in b.sounds.iter().enumerate() {
            let best = (diagonal + replacement(x, y, loose))
                .min(row[j + 1] + gap(x, b))
                .min(row[j] + gap(y, a));
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.sounds.len()]
}

fn replacement(x: u8, y: u8, loose: bool) -> u32 {
    match (x.min(y), x.max(y)) {
        _ if x == y => 0,
        // Arabic and Hebrew have one letter for w, o and u, and one for y, i and e.
        (b'o' | b'u', b'v') | (b'e', b'i') if loose => 1,
        (x, y) if is_vowel(x) && is_vowel(y) && loose => SOFT_CHANGE / 2,
        (x, y) if is_vowel(x) && is_vowel(y) => SOFT_CHANGE,
        (b'b' | b'f', b'p')
        | (b'd', b't')
        | (b'g', b'k')
        | (b's', b'z')
        | (b'o' | b'u', b'v')
        | (b'C', b'S' | b'j' | b's')
        | (b'S', b'j' | b's')
        | (b'j', b'z') => SOFT_CHANGE,
        _ => HARD_CHANGE,
    }
}
