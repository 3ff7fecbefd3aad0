//! Finds the entries that a person or an organisation resembles, without going through the whole list.
//!
//! Each list has its own index in memory, by name, by number and by birth date. Start with [`Index::find`].

mod birth;
mod documents;
mod packed;
mod query;
#[cfg(test)]
mod tests;

pub use documents::is_rounded as is_rounded_number;
pub(super) use documents::spellings as number_spellings;
pub(super) use packed::Packed;
pub use query::Query;

use std::{
    collections::BTreeMap,
    hash::{DefaultHasher, Hash, Hasher},
    sync::OnceLock,
};

use super::{
    Entry, EntryKind, ListCategory, Listing, Match, Sensitivity,
    names::{Catalogue, CatalogueBuilder, Filed, Kind, Reach},
};
use crate::people::identities::Subject;
use query::Finding;

/// A list that gives more entries one number has a placeholder there.
const MOST_WITH_ONE_NUMBER: usize = 50;

pub struct Index {
    listings: Packed,
    /// Of every entry, whatever it says of itself.
    category: Option<ListCategory>,
    people: Catalogue,
    organisations: Catalogue,
    by_birth: Lookup,
    by_number: Lookup,
    unpacked: OnceLock<Vec<Entry>>,
}

/// Hashes, each with the place of an entry, in order.
#[derive(Default)]
struct Lookup(Vec<(u32, u32)>);

impl Lookup {
    fn hash(value: impl Hash) -> u32 {
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        hasher.finish() as u32
    }

    fn sorted(mut self) -> Self {
        self.0.sort_unstable();
        self.0.shrink_to_fit();
        self
    }

    fn get(&self, value: impl Hash) -> &[(u32, u32)] {
        let hash = Self::hash(value);
        let rest = &self.0[self.0.partition_point(|row| row.0 < hash)..];
        &rest[..rest.partition_point(|row| row.0 == hash)]
    }
}

impl Index {
    pub fn new(entries: Vec<Entry>) -> Self {
        Self::of(entries.into_iter().map(Listing::from))
    }

    pub fn of(listings: impl IntoIterator<Item = Listing>) -> Self {
        Self::of_packed(listings.into_iter().collect(), None)
    }

    pub(super) fn of_packed(mut listings: Packed, category: Option<ListCategory>) -> Self {
        listings.shrink_to_fit();
        let [mut people, mut organisations] =
            [Kind::Person, Kind::Organisation].map(CatalogueBuilder::new);
        let (mut by_birth, mut by_number) = (Lookup::default(), Lookup::default());
        for (at, Listing { entry, particulars }) in (0..).zip(listings.iter()) {
            let is_person = entry.kind == EntryKind::Person;
            for (name, listed) in (0..=u16::MAX).zip(&entry.names) {
                let filed = Filed { entry: at, name };
                if is_person {
                    people.add(filed, &listed.text);
                }
                if !is_person || particulars.may_be_organisation {
                    organisations.add(filed, &listed.text);
                }
            }
            let days = entry.births.iter().filter_map(birth::exact_day);
            by_birth.0.extend(days.map(|day| (Lookup::hash(day), at)));
            let numbers = particulars
                .numbers
                .iter()
                .flat_map(|number| documents::spellings(number));
            by_number
                .0
                .extend(numbers.map(|number| (Lookup::hash(&number), at)));
        }
        Self {
            listings,
            category,
            people: people.build(),
            organisations: organisations.build(),
            by_birth: by_birth.sorted(),
            by_number: by_number.sorted(),
            unpacked: OnceLock::new(),
        }
    }

    /// Unpacks the whole list, and keeps it so. [`Self::listings`] costs no memory.
    pub fn entries(&self) -> &[Entry] {
        let unpack = || self.listings().map(|listing| listing.entry).collect();
        self.unpacked.get_or_init(unpack)
    }

    pub fn listings(&self) -> impl Iterator<Item = Listing> {
        self.listings.iter()
    }

    /// [`Self::find`] for a person of whom only the name and birth date are known.
    pub fn search(&self, subject: &Subject) -> Vec<Match> {
        self.find(&Query::new(&subject.clone().into(), Sensitivity::Normal))
    }

    /// The entries that deserve review, best first, each once.
    pub fn find(&self, query: &Query) -> Vec<Match> {
        let mut candidates = self.by_name(query);
        for number in &query.numbers {
            for &(_, at) in self.by_number.get(number).iter().take(MOST_WITH_ONE_NUMBER) {
                candidates.entry(at).or_insert_with(|| vec![0]);
            }
        }
        let assess = |(at, names): (u32, Vec<usize>)| {
            let listing = self.listings.get(at as usize);
            let category = self.category.or(listing.particulars.category);
            query.assess(listing, &names, category.unwrap_or_default())
        };
        let mut findings: Vec<Finding> = candidates.into_iter().filter_map(assess).collect();
        findings.sort_by(|p, q| {
            let by_certainty = q.matched.conclusive.cmp(&p.matched.conclusive);
            by_certainty.then(q.points.total_cmp(&p.points))
        });
        findings
            .into_iter()
            .map(|finding| finding.matched)
            .collect()
    }

    /// For each entry, the places of its names that are worth comparing.
    fn by_name(&self, query: &Query) -> BTreeMap<u32, Vec<usize>> {
        let catalogue = match query.party.kind.name_rules() {
            Kind::Person => &self.people,
            Kind::Organisation => &self.organisations,
        };
        let reach = match query.sensitivity {
            Sensitivity::Wide => Reach::AllButOneWord,
            _ => Reach::Whole,
        };
        let born = query.party.subject.date_of_birth;
        let twins = born.map_or(&[][..], |day| self.by_birth.get(day));
        let twins = Vec::from_iter(twins.iter().map(|row| row.1));
        let mut candidates = BTreeMap::<_, Vec<_>>::new();
        for Filed { entry, name } in catalogue.candidates(&query.name, reach, &twins) {
            candidates.entry(entry).or_default().push(name.into());
        }
        candidates
    }
}

/// Leaves out the entries, which may be a million.
impl std::fmt::Debug for Index {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Index")
            .field("entries", &self.listings.len())
            .finish_non_exhaustive()
    }
}
