//! Lets check digits choose among signs that the recogniser itself could hardly tell apart.
//!
//! A sign that was read clearly is never changed, so an MRZ whose digit is really wrong still fails.

use super::decode::{SIGNS, Slot};
use super::layout::Layout;
use super::parse::{Subject, guards};

/// The least odds at which a runner-up counts as a near tie.
const NEAR_TIE: f32 = 0.02;
/// One change in ten passes by chance, so few are tried.
const MOST_TRIED: usize = 4;

/// Returns what was changed.
pub(crate) fn repair(layout: Layout, slots: &mut [Slot]) -> Vec<Subject> {
    let mut text: Vec<u8> = slots.iter().map(|slot| slot.sign).collect();
    let mut repaired = Vec::new();
    let mut verified = vec![false; slots.len()];
    for guard in guards(layout, &text) {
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
            let found = trials(near_ties(slots, &positions))
                .into_iter()
                .map(|ties| changed(&ties))
                .find(|text| guard.holds(text));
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
