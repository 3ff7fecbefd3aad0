//! What an import understood of a list, so that whoever imported it can see whether that is right.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::draft::Draft;
use crate::people::screening::{Birth, EntryKind, ListCategory, Listing};

/// The associated data of the stored copy.
pub(super) const CONTENTS: &str = "watchlists.contents";
/// A file may head any number of columns.
const MOST_COLUMNS_NAMED: usize = 150;

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = WatchlistContents)]
pub struct Contents {
    pub people: usize,
    pub organisations: usize,
    pub vessels_and_aircraft: usize,
    pub aliases: usize,
    pub birth_dates: usize,
    /// Of documents and of registrations.
    pub numbers: usize,
    /// The first entry, the middle one and the last.
    pub samples: Vec<Sample>,
    /// The columns, elements or properties that nothing was read from.
    pub unused_columns: Vec<String>,
    /// Such as "entries whose end date has passed: 3".
    pub left_out: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[schema(as = WatchlistSample)]
pub struct Sample {
    pub id: String,
    pub kind: EntryKind,
    pub name: String,
    pub alias: Option<String>,
    pub birth: Option<Birth>,
}

impl Contents {
    /// With the gravest category among the entries.
    pub(super) fn of(list: &Draft) -> (Self, ListCategory) {
        let last = list.listings.len().saturating_sub(1);
        let mut places = vec![0, last / 2, last];
        places.dedup();
        let left_out = list.left_out.iter();
        let mut contents = Self {
            samples: places
                .into_iter()
                .map(|at| list.listings.get(at).into())
                .collect(),
            unused_columns: list
                .unused_columns
                .iter()
                .take(MOST_COLUMNS_NAMED)
                .cloned()
                .collect(),
            left_out: left_out
                .map(|(what, count)| format!("{what}: {count}"))
                .collect(),
            ..Self::default()
        };
        let mut gravest = ListCategory::Other;
        for Listing { entry, particulars } in list.listings.iter() {
            *match entry.kind {
                EntryKind::Person => &mut contents.people,
                EntryKind::Organisation => &mut contents.organisations,
                EntryKind::Vessel | EntryKind::Aircraft => &mut contents.vessels_and_aircraft,
            } += 1;
            contents.aliases += entry.names.len() - 1;
            contents.birth_dates += entry.births.len();
            contents.numbers += particulars.numbers.len();
            gravest = gravest.min(particulars.category.unwrap_or_default());
        }
        (contents, gravest)
    }

    pub fn names(&self) -> usize {
        self.people + self.organisations + self.vessels_and_aircraft + self.aliases
    }
}

impl From<Listing> for Sample {
    fn from(Listing { entry, .. }: Listing) -> Self {
        let mut names = entry.names.into_iter().map(|name| name.text);
        Self {
            id: entry.id,
            kind: entry.kind,
            name: names.next().unwrap_or_default(),
            alias: names.next(),
            birth: entry.births.first().copied(),
        }
    }
}

/// The counts alone.
impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            (self.people, "person", "people"),
            (self.organisations, "organisation", "organisations"),
            (
                self.vessels_and_aircraft,
                "vessel or aircraft",
                "vessels and aircraft",
            ),
            (self.aliases, "alias", "aliases"),
            (self.birth_dates, "birth date", "birth dates"),
            (self.numbers, "document number", "document numbers"),
        ];
        let counted =
            |(count, one, many)| format!("{count} {}", if count == 1 { one } else { many });
        f.write_str(&counts.map(counted).join(", "))
    }
}
