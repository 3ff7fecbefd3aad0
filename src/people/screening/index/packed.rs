//! A list's entries in one block of memory, at a fifth of the size that they take as values.
//!
//! The encoding never leaves the process, so it may change freely.

use chrono::{Datelike, NaiveDate};

use crate::people::screening::{
    Birth, Entry, EntryKind, ListCategory, ListedName, Listing, Particulars,
};

/// The id comes first, so that it can be read alone.
type Record = (
    String,
    EntryKind,
    Vec<ListedName>,
    Vec<(i32, i32, bool)>,
    Vec<String>,
    Option<String>,
    (Vec<String>, Vec<String>, Option<ListCategory>, bool),
);

#[derive(Default)]
pub struct Packed {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

#[expect(
    clippy::expect_used,
    reason = "only what `append` wrote is read, and a vector takes all that is written"
)]
impl Packed {
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn push(&mut self, listing: Listing) {
        let start = self.append(listing);
        self.starts.push(start);
    }

    /// The room of the earlier one is not reused.
    pub fn replace(&mut self, at: usize, listing: Listing) {
        self.starts[at] = self.append(listing);
    }

    pub fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit();
        self.starts.shrink_to_fit();
    }

    pub fn id(&self, at: usize) -> &str {
        postcard::from_bytes(&self.bytes[self.starts[at]..]).expect("a packed id")
    }

    pub fn get(&self, at: usize) -> Listing {
        let record: Record =
            postcard::from_bytes(&self.bytes[self.starts[at]..]).expect("a packed entry");
        let (id, kind, names, births, programs, remarks, particulars) = record;
        let (numbers, nationalities, category, may_be_organisation) = particulars;
        let day = |number| NaiveDate::from_num_days_from_ce_opt(number).expect("a packed day");
        let birth = |(from, to, approximate)| Birth {
            from: day(from),
            to: day(to),
            approximate,
        };
        let births = births.into_iter().map(birth).collect();
        Listing {
            entry: Entry {
                id,
                kind,
                names,
                births,
                programs,
                remarks,
            },
            particulars: Particulars {
                numbers,
                nationalities,
                category,
                may_be_organisation,
            },
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Listing> {
        (0..self.len()).map(|at| self.get(at))
    }

    fn append(&mut self, Listing { entry, particulars }: Listing) -> usize {
        let Entry {
            id,
            kind,
            names,
            births,
            programs,
            remarks,
        } = entry;
        let Particulars {
            numbers,
            nationalities,
            category,
            may_be_organisation,
        } = particulars;
        let days = |birth: Birth| {
            (
                birth.from.num_days_from_ce(),
                birth.to.num_days_from_ce(),
                birth.approximate,
            )
        };
        let births = births.into_iter().map(days).collect();
        let particulars = (numbers, nationalities, category, may_be_organisation);
        let record: Record = (id, kind, names, births, programs, remarks, particulars);
        let start = self.bytes.len();
        self.bytes = postcard::to_extend(&record, std::mem::take(&mut self.bytes))
            .expect("room in a vector");
        start
    }
}

impl FromIterator<Listing> for Packed {
    fn from_iter<I: IntoIterator<Item = Listing>>(listings: I) -> Self {
        let mut packed = Self::default();
        listings
            .into_iter()
            .for_each(|listing| packed.push(listing));
        packed
    }
}
