//! Whether two written names are the same organisation's.
//!
//! A name is reduced to its terms (`name`), which are paired (`pairing`). Every difference then takes
//! points off 100, and more the better the word tells one organisation from another (`lexicon`).

mod lexicon;
mod name;
mod pairing;
#[cfg(test)]
mod tests;

pub use name::{OrganisationName, is_organisation};

use crate::{Verdict, name::Word, rounded, spelling::one_edit_apart};
use lexicon::{Class, Form};
use name::Term;
use pairing::{Pair, Relation, pair_terms, word_relation};

/// The highest score when each name has a telling word that the other lacks.
const CONTRADICTED_AT_MOST: f64 = 68.0;
const ONE_SLIP: f64 = 87.0;

pub fn assess(a: &OrganisationName, b: &OrganisationName) -> Verdict {
    if a.terms.is_empty() || b.terms.is_empty() {
        return Verdict::none("A name has no letters to compare.");
    }
    // Ties in the pairing must fall the same way whichever name comes first.
    let (a, b) = if written(a) <= written(b) {
        (a, b)
    } else {
        (b, a)
    };
    let pairs = pair_terms(a, b);
    if pairs.is_empty() {
        return Verdict::none("The names have no word in common, legal forms aside.");
    }
    let left = [unpaired(a, &pairs, 0), unpaired(b, &pairs, 1)];
    let mut differences = Vec::new();
    differences.extend(pairs.iter().filter_map(|pair| of_pair(pair, &pairs, a, b)));
    let paired = |pair: &Pair| &a.terms[pair.terms[0].clone()];
    let is_identified = pairs.iter().flat_map(paired).any(Term::identifies);
    differences.extend(
        left.iter()
            .flatten()
            .map(|term| of_omission(term, is_identified)),
    );
    if !pairs.is_sorted_by_key(|pair| pair.terms[1].start) {
        differences.push((3.0, "The words are in another order.".into()));
    }
    differences.extend(of_forms(a.form, b.form));

    let doubt: f64 = differences.iter().map(|(points, _)| points).sum();
    let mut explanation: Vec<String> = differences
        .into_iter()
        .map(|(_, sentence)| sentence)
        .collect();
    if explanation.is_empty() {
        explanation.push("The names have the same words, legal forms aside.".into());
    }
    let mut score = 100.0 - doubt;
    let tells = |terms: &Vec<&Term>| terms.iter().any(|term| term.class != Class::Generic);
    if left.iter().all(tells) {
        explanation.push("Each name has a word that the other lacks.".into());
        score = score.min(CONTRADICTED_AT_MOST);
    }
    // The typo may have hidden a legal form, or moved a space.
    let has_place = |terms: &Vec<&Term>| terms.iter().any(|term| term.class == Class::Place);
    let is_one_slip =
        a.letters == b.letters || one_edit_apart(a.letters.as_bytes(), b.letters.as_bytes());
    if is_one_slip
        && score < ONE_SLIP
        && left.iter().any(|terms| !terms.is_empty())
        && !left.iter().all(has_place)
    {
        (score, explanation) = (
            ONE_SLIP,
            vec!["The whole names are one typing slip apart.".into()],
        );
    }
    Verdict {
        score: rounded(score),
        is_firm: left.iter().all(Vec::is_empty)
            && pairs.iter().all(|pair| pair.relation <= Relation::Respelt),
        explanation,
    }
}

/// For a catalogue. A slip in a short word is found by the letters of the whole name, where it leads to fewer strangers.
pub fn words_are_alike(a: &Word, b: &Word) -> bool {
    word_relation(a, b).is_some_and(|relation| relation != Relation::ShortTypo)
}

fn written(name: &OrganisationName) -> Vec<&str> {
    name.terms.iter().map(|term| &*term.word.written).collect()
}

fn unpaired<'a>(name: &'a OrganisationName, pairs: &[Pair], side: usize) -> Vec<&'a Term> {
    let is_left = |at: &usize| pairs.iter().all(|pair| !pair.terms[side].contains(at));
    (0..name.terms.len())
        .filter(is_left)
        .map(|at| &name.terms[at])
        .collect()
}

fn of_pair(
    pair: &Pair,
    all: &[Pair],
    a: &OrganisationName,
    b: &OrganisationName,
) -> Option<(f64, String)> {
    let letters = |name: &OrganisationName| name.terms[0].word.spelling.letters.len();
    let is_all_of_a_short_name =
        a.terms.len() == 1 && b.terms.len() == 1 && letters(a).min(letters(b)) <= 4;
    let (points, relation) = match pair.relation {
        Relation::Typo | Relation::ShortTypo if is_all_of_a_short_name => (
            24.0,
            "are alike, but so short that they are likely different names",
        ),
        Relation::Same => return None,
        Relation::Respaced => (1.0, "are the same letters, spaced differently"),
        Relation::Respelt => (1.5, "are spellings of the same word"),
        Relation::Inflected => (5.0, "are forms of the same word"),
        Relation::Typo => (9.0, "are a typing slip apart, or sound alike"),
        Relation::Acronym => (12.0, "may be an acronym and what it stands for"),
        Relation::Sibling if all.len() > 2 => (16.0, "may number two of one series"),
        Relation::Sibling => (30.0, "are different numbers"),
        Relation::ShortTypo => (19.0, "are one letter apart, but may be different names"),
    };
    let [x, y] =
        [(a, 0), (b, 1)].map(|(name, side)| written(name)[pair.terms[side].clone()].join(" "));
    Some((points, format!("“{x}” and “{y}” {relation}.")))
}

fn of_omission(term: &Term, is_identified: bool) -> (f64, String) {
    let (points, remark) = match term.class {
        Class::Generic if is_identified => (7.0, ", which says little"),
        Class::Common if is_identified => (14.0, ", a common word"),
        Class::Place => (22.0, ", which may mark a subsidiary"),
        Class::Number => (22.0, ""),
        _ => (26.0, ""),
    };
    (
        points,
        format!("Only one name has “{}”{remark}.", term.word.written),
    )
}

fn of_forms(a: Option<Form>, b: Option<Form>) -> Option<(f64, String)> {
    match (a?, b?) {
        (a, b) if a == b => None,
        (Form::Nonprofit, _) | (_, Form::Nonprofit) => Some((
            25.0,
            "One is a business by its legal form, and the other is not.".into(),
        )),
        _ => Some((3.0, "The legal forms differ.".into())),
    }
}
