//! Tells fillers from letters in the name field, by the field's grammar.
//!
//! In a small or soft picture a filler looks like C, K or E. But a name is words with one filler
//! between them, two after the surname, and nothing else to the end.

use super::Format;
use super::decode::{SIGNS, Slot};
use super::layout::FILLER;

/// Before looking: the odds that a word goes on with one given letter, and that it ends.
const LETTER: f32 = 0.033;
const BREAK: f32 = 0.15;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Surname,
    AfterSurnameWord,
    AfterSurname,
    Given,
    AfterGivenWord,
    End,
}

use State::*;

type Steps = [(State, State, f32); 10];

const STEPS: Steps = [
    (Surname, Surname, LETTER),
    (Surname, AfterSurnameWord, BREAK),
    (AfterSurnameWord, Surname, 0.2 * LETTER),
    (AfterSurnameWord, AfterSurname, 0.8),
    (AfterSurname, Given, LETTER),
    (AfterSurname, End, 0.1),
    (Given, Given, LETTER),
    (Given, AfterGivenWord, BREAK),
    (AfterGivenWord, Given, 0.5 * LETTER),
    (AfterGivenWord, End, 0.5),
];

/// A letter that is overruled stays a runner-up, so the name is marked unless the print bears it out.
pub(crate) fn tell_from_letters(format: Format, slots: &mut [Slot]) {
    let spans = format.spans();
    if spans.given_names.is_empty() {
        in_field(&mut slots[spans.name], STEPS);
    } else {
        // In a field of their own, any two names may have two fillers between them.
        let steps = STEPS.map(|step| match step {
            (AfterSurname, Given, prior) => (AfterSurname, Surname, prior),
            other => other,
        });
        in_field(&mut slots[spans.name], steps);
        in_field(&mut slots[spans.given_names], steps);
    }
}

fn in_field(slots: &mut [Slot], steps: Steps) {
    // No name has CCC in it, so then this picture's fillers look like C.
    let is_soft = slots
        .windows(3)
        .any(|run| run.iter().all(|slot| slot.sign == b'C'));
    let mistaken = |letter: u8| match (letter, is_soft) {
        (b'C', true) => 0.4,
        (b'K' | b'E', true) => 0.02,
        (b'C', false) => 0.004,
        (b'K' | b'E', false) => 0.001,
        _ => 1e-4,
    };
    let mut paths: Vec<(State, f32, Vec<u8>)> = vec![(Surname, 0.0, Vec::new())];
    for slot in slots.iter() {
        let letters = SIGNS
            .iter()
            .filter(|sign| sign.is_ascii_uppercase())
            .map(|&sign| (sign, slot.odds_of(sign)));
        let letter = letters
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((FILLER, 0.0));
        let unseen = (1.0 - slot.seen.iter().sum::<f32>()).max(0.0);
        let filler = (
            FILLER,
            slot.odds_of(FILLER) + 0.1 * unseen + mistaken(letter.0) * letter.1,
        );
        let mut next: Vec<(State, f32, Vec<u8>)> = Vec::new();
        for (from, to, prior) in steps.into_iter().chain([(End, End, 1.0)]) {
            let Some((_, cost, text)) = paths.iter().find(|path| path.0 == from) else {
                continue;
            };
            let (sign, odds) = if matches!(to, Surname | Given) {
                letter
            } else {
                filler
            };
            next.push((
                to,
                cost - (prior * odds.max(1e-7)).ln(),
                [text.as_slice(), &[sign]].concat(),
            ));
        }
        next.sort_by(|a, b| a.1.total_cmp(&b.1));
        paths = next;
    }
    if let Some((_, _, text)) = paths.first() {
        slots
            .iter_mut()
            .zip(text)
            .for_each(|(slot, &sign)| slot.sign = sign);
    }
}
