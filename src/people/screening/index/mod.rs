//! Finds the listed people whom a person resembles, without going through the whole list.
//!
//! Each list has its own index in memory. It finds a word by its consonants, by the lexicon's known
//! spellings, and by dropping one letter (`each_key` in `vocabulary.rs`). Start with [`Index::search`].

mod birth;
mod catalogue;
mod table;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::collections::HashSet;

use super::{
    BirthEvidence, Entry, Match, NameQuality,
    names::{Assessment, MATCH_SCORE, Name, rounded, split},
};
use crate::people::identities::Subject;
use catalogue::{Catalogue, Reading};

/// Small enough that a weak alias, given exactly, reaches review whatever the birth date.
const WEAK_ALIAS_DOUBT: f64 = 8.0;
/// The least that the name alone must score for a match to be conclusive.
const CONCLUSIVE_SCORE: f64 = 90.0;

pub struct Index {
    entries: Vec<Entry>,
    catalogue: Catalogue,
}

/// A listed name that scored enough.
struct Finding<'a> {
    reading: &'a Reading,
    name: Name<'a>,
    assessment: Assessment,
    birth: BirthEvidence,
    /// May pass 100, so that the birth date still ranks equal names.
    points: f64,
    conclusive: bool,
}

impl Index {
    /// Only people are indexed, so no search finds an organisation, vessel or aircraft.
    pub fn new(entries: Vec<Entry>) -> Self {
        let catalogue = Catalogue::new(&entries);
        Self { entries, catalogue }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries that deserve review, best first, each once.
    pub fn search(&self, subject: &Subject) -> Vec<Match> {
        let (words, shape) = split(&subject.name).read();
        let name = Name::new(words.iter().collect(), shape);
        let birth_of = |entry: u32| {
            birth::evidence(subject.date_of_birth, &self.entries[entry as usize].births)
        };

        let mut findings: Vec<Finding> = self
            .catalogue
            .candidates(&name, |entry| birth_of(entry) == BirthEvidence::Same)
            .into_iter()
            .filter_map(|reading| self.assess(&name, reading, birth_of(reading.entry)))
            .collect();
        findings.sort_by(|p, q| {
            let place = |finding: &Finding| (finding.reading.entry, finding.reading.name);
            let by_points = q.points.total_cmp(&p.points);
            q.conclusive
                .cmp(&p.conclusive)
                .then(by_points)
                .then(place(p).cmp(&place(q)))
        });
        let mut seen = HashSet::new();
        findings.retain(|finding| seen.insert(finding.reading.entry));
        findings
            .iter()
            .map(|finding| self.describe(&name, finding))
            .collect()
    }

    fn assess<'a>(
        &'a self,
        subject: &Name,
        reading: &'a Reading,
        birth: BirthEvidence,
    ) -> Option<Finding<'a>> {
        let listed = &self.entries[reading.entry as usize].names[reading.name as usize];
        let weak = listed.quality == NameQuality::WeakAlias;
        let name = self.catalogue.name(reading);
        let assessment = Assessment::of(subject, &name);
        let alias_doubt = if weak { WEAK_ALIAS_DOUBT } else { 0.0 };
        let points = assessment.score - alias_doubt + birth::effect(birth).0;
        let conclusive = !weak
            && birth == BirthEvidence::Same
            && assessment.is_firm()
            && assessment.score >= CONCLUSIVE_SCORE;
        (rounded(points) >= MATCH_SCORE).then_some(Finding {
            reading,
            name,
            assessment,
            birth,
            points,
            conclusive,
        })
    }

    fn describe(&self, subject: &Name, finding: &Finding) -> Match {
        let entry = &self.entries[finding.reading.entry as usize];
        let matched_name = entry.names[finding.reading.name as usize].clone();
        let mut explanation = finding.assessment.explain(subject, &finding.name);
        let on_alias = match matched_name.quality {
            NameQuality::Primary => None,
            NameQuality::Alias => Some("The list gives this name as an alias."),
            NameQuality::WeakAlias => {
                Some("The list gives this name as a weak alias, which can only call for a review.")
            }
        };
        explanation.extend(on_alias.map(str::to_owned));
        explanation.push(birth::effect(finding.birth).1.to_owned());
        Match {
            entry: entry.clone(),
            matched_name,
            score: rounded(finding.points),
            birth: finding.birth,
            conclusive: finding.conclusive,
            explanation,
        }
    }
}

/// Leaves out the entries, which may be thousands.
impl std::fmt::Debug for Index {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Index")
            .field("entries", &self.entries.len())
            .finish_non_exhaustive()
    }
}
