//! A list while its files are read: the entries so far, packed, and what the reader has to report.

use std::{
    collections::{BTreeMap, BTreeSet},
    hash::{BuildHasher, RandomState},
};

use chrono::NaiveDate;
use hashbrown::HashTable;

use super::{ListFormat, limits::Limits};
use crate::kernel::tabular::{Fault, quoted};
use crate::people::screening::{Birth, Listing, NameQuality, index::Packed, is_rounded_number};

pub(super) struct Draft {
    pub name: String,
    pub format: ListFormat,
    pub published_on: Option<NaiveDate>,
    /// Why the file looks truncated, if it does. The import must then be confirmed.
    pub doubt: Option<String>,
    pub unused_columns: BTreeSet<String>,
    /// How many of what were left out, by the words that follow the number.
    pub left_out: BTreeMap<&'static str, usize>,
    pub listings: Packed,
    places: HashTable<u32>,
    hasher: RandomState,
    /// The entries that further rows have added to, or must add to. They are packed again at the end.
    unfinished: BTreeMap<usize, Listing>,
    names: usize,
    dates_read: usize,
    first_unread_date: Option<Fault>,
    limits: Limits,
}

const UNREAD_DATES: &str = "birth dates that could not be read";

impl Draft {
    pub fn new(name: impl Into<String>, format: ListFormat, limits: Limits) -> Self {
        Self {
            name: name.into(),
            format,
            published_on: None,
            doubt: None,
            unused_columns: BTreeSet::new(),
            left_out: BTreeMap::new(),
            listings: Packed::default(),
            places: HashTable::new(),
            hasher: RandomState::new(),
            unfinished: BTreeMap::new(),
            names: 0,
            dates_read: 0,
            first_unread_date: None,
            limits,
        }
    }

    pub fn place_of(&self, id: &str) -> Option<usize> {
        let is_same = |&at: &u32| self.listings.id(at as usize) == id;
        let found = self.places.find(self.hasher.hash_one(id), is_same);
        found.map(|&at| at as usize)
    }

    /// Adds an entry, or joins it to the earlier one of its id.
    pub fn add(&mut self, mut listing: Listing) -> Result<(), String> {
        for _ in listing
            .particulars
            .numbers
            .extract_if(.., |number| is_rounded_number(number))
        {
            self.leave_out("numbers that a spreadsheet has rounded");
        }
        match self.place_of(&listing.entry.id) {
            Some(at) => self.join(at, listing)?,
            None => self.push(listing),
        }
        let Limits {
            names,
            text_bytes,
            remedy,
            ..
        } = self.limits;
        if self.names.max(self.listings.len()) > names {
            return Err(format!(
                "The list has more than {names} names, counting aliases. {remedy}"
            ));
        }
        if self.listings.size() > text_bytes {
            return Err(format!(
                "The list holds more than {} MB of text. {remedy}",
                text_bytes >> 20
            ));
        }
        Ok(())
    }

    fn push(&mut self, listing: Listing) {
        let (at, hash) = (
            self.listings.len(),
            self.hasher.hash_one(&*listing.entry.id),
        );
        self.names += listing.entry.names.len();
        if !listing.has_primary_name() {
            self.unfinished.insert(at, listing.clone());
        }
        self.listings.push(listing);
        let rehash = |&at: &u32| self.hasher.hash_one(self.listings.id(at as usize));
        self.places.insert_unique(hash, at as u32, rehash);
    }

    fn join(&mut self, at: usize, again: Listing) -> Result<(), String> {
        if !self.unfinished.contains_key(&at) && self.listings.get(at) == again {
            return Ok(());
        }
        let listing = self
            .unfinished
            .entry(at)
            .or_insert_with(|| self.listings.get(at));
        let before = listing.entry.names.len();
        listing.join(again)?;
        self.names += listing.entry.names.len() - before;
        Ok(())
    }

    pub fn leave_out(&mut self, what: &'static str) {
        *self.left_out.entry(what).or_default() += 1;
    }

    /// A publisher's odd date must not keep its whole list out, so it is counted and left out.
    pub fn tolerate(&mut self, line: u64, read: Result<Option<Birth>, String>) -> Option<Birth> {
        self.dates_read += 1;
        read.unwrap_or_else(|cause| {
            self.leave_out(UNREAD_DATES);
            self.first_unread_date.get_or_insert(Fault::at(line, cause));
            None
        })
    }

    pub fn finish(mut self) -> Result<Self, Fault> {
        // So many mean that a spreadsheet has rewritten the file.
        let is_rewritten = self
            .left_out
            .get(UNREAD_DATES)
            .is_some_and(|unread| unread * 20 > self.dates_read);
        if let Some(fault) = self.first_unread_date.take().filter(|_| is_rewritten) {
            return Err(fault);
        }
        if self.listings.len() == 0 {
            return Err(Fault::of_file(
                "The list has no entries. To empty a list, delete it.",
            ));
        }
        for (at, mut listing) in std::mem::take(&mut self.unfinished) {
            let names = &mut listing.entry.names;
            names.sort_by_key(|name| name.quality);
            let Some(first) = names.first_mut() else {
                return Err(Fault::of_file(format!(
                    "Entry {} has no name.",
                    quoted(&listing.entry.id)
                )));
            };
            first.quality = NameQuality::Primary;
            self.listings.replace(at, listing);
        }
        Ok(self)
    }
}
