//! One screening's question, and its verdict on one entry.

use super::{
    birth,
    documents::{self, NumberEvidence},
};
use crate::people::screening::{
    BirthEvidence, EntryKind, ListCategory, Listing, Match, NameQuality, Party, Sensitivity,
    countries,
    names::{Sought, rounded},
};

/// Small enough that a weak alias, given exactly, reaches review whatever the birth date.
const WEAK_ALIAS_DOUBT: f64 = 8.0;
/// The least that the name alone must score for a match to be conclusive.
const CONCLUSIVE_SCORE: f64 = 90.0;
/// For a listed number under another name, which is a hit at every sensitivity.
const NUMBER_ALONE: f64 = 90.0;

/// Prepared once, and asked of every list.
pub struct Query<'a> {
    pub(super) party: &'a Party,
    pub(super) sensitivity: Sensitivity,
    pub(super) name: Sought,
    pub(super) numbers: Vec<String>,
    nationality: Option<&'static str>,
}

/// A match, with points that may pass 100, so that the other evidence still ranks equal names.
pub(super) struct Finding {
    pub matched: Match,
    pub points: f64,
}

impl<'a> Query<'a> {
    pub fn new(party: &'a Party, sensitivity: Sensitivity) -> Self {
        let numbers = party.document.numbers.iter();
        Self {
            party,
            sensitivity,
            name: Sought::new(party.kind.name_rules(), &party.subject.name),
            numbers: numbers
                .flat_map(|number| documents::spellings(number))
                .collect(),
            nationality: party
                .document
                .nationality
                .as_deref()
                .and_then(countries::code),
        }
    }

    /// By the closest of the entry's `names`, which are given by their places.
    pub(super) fn assess(
        &self,
        listing: Listing,
        names: &[usize],
        category: ListCategory,
    ) -> Option<Finding> {
        let Listing { entry, particulars } = listing;
        let kind = self.party.kind;
        if entry.kind != kind
            && !(particulars.may_be_organisation && kind == EntryKind::Organisation)
        {
            return None;
        }
        let birth = birth::evidence(self.party.subject.date_of_birth, &entry.births);
        let number = documents::number_evidence(&self.numbers, &particulars.numbers);
        let nationality =
            documents::shares_nationality(self.nationality, &particulars.nationalities);
        let evidence = self.evidence(birth, &number, nationality);
        let support: f64 = evidence.iter().map(|(points, _)| points).sum();
        let matched_number = match number {
            NumberEvidence::Same(number) => Some(number.to_owned()),
            _ => None,
        };
        let (threshold, has_number) = (self.sensitivity.threshold(), matched_number.is_some());
        let is_corroborated = nationality != Some(false)
            && (birth == BirthEvidence::Same || has_number && birth != BirthEvidence::Different);

        let assess = |&at: &usize| {
            let listed = &entry.names[at];
            let least = if has_number {
                0.0
            } else {
                threshold - support - 0.1
            };
            let verdict = self.name.compare(&listed.text, least);
            let is_weak = listed.quality == NameQuality::WeakAlias;
            let points = verdict.score + support - if is_weak { WEAK_ALIAS_DOUBT } else { 0.0 };
            let conclusive =
                !is_weak && is_corroborated && verdict.is_firm && verdict.score >= CONCLUSIVE_SCORE;
            (conclusive, points, listed, verdict)
        };
        let assessed = names.iter().rev().map(assess);
        let (conclusive, points, listed, verdict) =
            assessed.max_by(|p, q| p.0.cmp(&q.0).then(p.1.total_cmp(&q.1)))?;
        let points = if has_number {
            points.max(NUMBER_ALONE)
        } else {
            points
        };
        if rounded(points) < threshold {
            return None;
        }
        let mut explanation = verdict.explanation;
        let on_alias = match listed.quality {
            NameQuality::Primary => None,
            NameQuality::Alias => Some("The list gives this name as an alias."),
            NameQuality::WeakAlias => {
                Some("The list gives this name as a weak alias, which can only call for a review.")
            }
        };
        let sentences = on_alias
            .into_iter()
            .chain(evidence.iter().map(|(_, sentence)| *sentence));
        explanation.extend(sentences.map(str::to_owned));
        let matched = Match {
            matched_name: listed.clone(),
            entry,
            score: rounded(points),
            birth,
            conclusive,
            explanation,
            category,
            numbers: particulars.numbers,
            matched_number,
            nationalities: particulars.nationalities,
        };
        Some(Finding { matched, points })
    }

    /// The points of all but the name, each with the sentence that accounts for them.
    fn evidence(
        &self,
        birth: BirthEvidence,
        number: &NumberEvidence,
        nationality: Option<bool>,
    ) -> Vec<(f64, &'static str)> {
        let is_person = self.party.kind == EntryKind::Person;
        let by_number = match number {
            NumberEvidence::Same(_) if is_person => {
                Some((15.0, "The document's number is a listed one."))
            }
            NumberEvidence::Same(_) => Some((15.0, "The registration number is a listed one.")),
            // People have several documents, and renew them.
            _ if is_person => None,
            NumberEvidence::Contrary => Some((
                -25.0,
                "The list gives another registration number of the same form.",
            )),
            NumberEvidence::Other => Some((
                -5.0,
                "The list gives other numbers, which may be from another register.",
            )),
            NumberEvidence::Unknown => None,
        };
        let by_nationality = nationality.map(|is_shared| match is_shared {
            true => (3.0, "The nationality is a listed one."),
            false => (
                -5.0,
                "The nationality is not a listed one, which weakens the match.",
            ),
        });
        let by_birth = is_person.then(|| birth::effect(birth));
        [by_birth, by_number, by_nationality]
            .into_iter()
            .flatten()
            .collect()
    }
}
