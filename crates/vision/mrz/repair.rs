//! Lets check digits choose among signs that the recogniser itself could hardly tell apart.
//!
//! A sign that was read clearly is never changed, so an MRZ whose digit is really wrong still fails.
//! O and 0 are never read clearly, so in the document number they have a rule of their own.

use super::Format;
use super::decode::{SIGNS, Slot};
use super::layout::Class;
use super::parse::{Guard, Subject, guards};

/// The least odds at which a runner-up counts as a near tie.
const NEAR_TIE: f32 = 0.02;
/// One change in ten passes by chance, so few are tried.
const MOST_TRIED: usize = 4;
/// With more zeros than this, several ways to read some as O always pass, or none does.
const MOST_ZEROS: usize = 6;

/// Returns what was changed.
pub(crate) fn repair(format: Format, slots: &mut [Slot]) -> Vec<Subject> {
    let mut text: Vec<u8> = slots.iter().map(|slot| slot.sign).collect();
    let mut repaired = Vec::new();
    let mut verified = vec![false; slots.len()];
    let guards = guards(format, &text);
    let is_o_in_number = |tie: &Tie| tie.sign == b'O' && guards[0].covers.contains(&tie.at);
    for guard in &guards {
        let positions: Vec<usize> = guard
            .covers
            .iter()
            .copied()
            .chain([guard.at])
            .filter(|&at| !verified[at])
            .collect();
        if !guard.holds(&text) {
            let changed = |ties: &[Tie]| {
                let mut changed = text.clone();
                ties.iter().for_each(|tie| changed[tie.at] = tie.sign);
                changed
            };
            let mut ties = near_ties(slots, &positions);
            ties.retain(|tie| !is_o_in_number(tie));
            let found = trials(ties)
                .into_iter()
                .map(|ties| changed(&ties))
                .find(|text| guard.holds(text))
                .or_else(|| {
                    (guard.subject == Subject::Number)
                        .then(|| with_letter_o(&guards, slots, &text))?
                });
            let Some(found) = found else { continue };
            text = found;
            repaired.push(guard.subject);
        }
        positions.into_iter().for_each(|at| verified[at] = true);
    }
    slots
        .iter_mut()
        .zip(text)
        .for_each(|(slot, sign)| slot.sign = sign);
    repaired
}

/// The MRZ with O for some of the number's zeros, if exactly one such reading passes the number's check
/// digit, and it passes the digit over the whole MRZ too.
fn with_letter_o(guards: &[Guard], slots: &[Slot], text: &[u8]) -> Option<Vec<u8>> {
    let number = &guards[0];
    // In a number of digits alone, a misread digit is far likelier than a lone letter in its middle.
    let has_letters = number
        .covers
        .iter()
        .any(|&at| text[at].is_ascii_uppercase());
    let may_be_o = |&at: &usize| {
        text[at] == b'0'
            && slots[at].class == Class::Either
            && (has_letters || at == number.covers[0])
    };
    let zeros: Vec<usize> = number.covers.iter().copied().filter(may_be_o).collect();
    if zeros.len() > MOST_ZEROS {
        return None;
    }
    let reading = |choice: u32| {
        let mut changed = text.to_vec();
        for (bit, &at) in zeros.iter().enumerate() {
            if choice >> bit & 1 == 1 {
                changed[at] = b'O';
            }
        }
        changed
    };
    let mut passing = (1..1 << zeros.len())
        .map(reading)
        .filter(|text| number.holds(text));
    let only = passing.next().filter(|_| passing.next().is_none())?;
    let mut whole = guards
        .iter()
        .filter(|guard| guard.subject == Subject::Whole);
    whole.all(|guard| guard.holds(&only)).then_some(only)
}

#[derive(Clone, Copy)]
struct Tie {
    at: usize,
    sign: u8,
    odds: f32,
}

fn near_ties(slots: &[Slot], positions: &[usize]) -> Vec<Tie> {
    let ties = positions.iter().flat_map(|&at| {
        let slot = &slots[at];
        let others = SIGNS
            .iter()
            .filter(move |&&sign| sign != slot.sign && slot.class.allows(sign));
        others.map(move |&sign| Tie {
            at,
            sign,
            odds: slot.odds_of(sign),
        })
    });
    ties.filter(|tie| tie.odds >= NEAR_TIE).collect()
}

/// Single changes and pairs of them, likeliest first.
fn trials(ties: Vec<Tie>) -> Vec<Vec<Tie>> {
    let mut trials: Vec<Vec<Tie>> = ties.iter().map(|&tie| vec![tie]).collect();
    for (place, &first) in ties.iter().enumerate() {
        trials.extend(
            ties[..place]
                .iter()
                .filter(|second| second.at != first.at)
                .map(|&second| vec![first, second]),
        );
    }
    let odds = |trial: &[Tie]| trial.iter().map(|tie| tie.odds / 2.0).product::<f32>();
    trials.sort_by(|a, b| odds(b).total_cmp(&odds(a)));
    trials.truncate(MOST_TRIED);
    trials
}
