//! How a new edition of a list differs from the one in force, and whether that is believable.

use std::fmt;

use super::{ListFormat, draft::Draft};
use crate::people::screening::Listing;

/// Fewer lost than this is ordinary editing, however short the list.
const NOTICEABLE: usize = 5;

/// Counts of entries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Changes {
    pub added: usize,
    pub changed: usize,
    pub removed: usize,
}

impl Changes {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("nothing changed");
        }
        let (added, changed, removed) = (self.added, self.changed, self.removed);
        write!(f, "{added} added, {changed} changed, {removed} removed")
    }
}

/// Is shown the old edition's entries one at a time, so that only the new edition is in memory.
pub(super) struct Comparison<'a> {
    new: &'a Draft,
    old_entries: usize,
    old_names: usize,
    kept: usize,
    changed: usize,
    /// How many of the last entries so far are gone.
    lost_tail: usize,
    ends_on_an_old_entry: bool,
}

impl<'a> Comparison<'a> {
    pub fn with(new: &'a Draft) -> Self {
        Self {
            new,
            old_entries: 0,
            old_names: 0,
            kept: 0,
            changed: 0,
            lost_tail: 0,
            ends_on_an_old_entry: false,
        }
    }

    pub fn see_old(&mut self, old: &Listing) {
        self.old_entries += 1;
        self.old_names += old.entry.names.len();
        self.lost_tail += 1;
        if let Some(at) = self.new.place_of(&old.entry.id) {
            self.kept += 1;
            self.changed += usize::from(self.new.listings.get(at) != *old);
            self.lost_tail = 0;
            self.ends_on_an_old_entry |= at + 1 == self.new.listings.len();
        }
    }

    pub fn changes(&self) -> Changes {
        Changes {
            added: self.new.listings.len() - self.kept,
            changed: self.changed,
            removed: self.old_entries - self.kept,
        }
    }

    /// All of OpenSanctions' datasets have the same file names.
    pub fn is_another_dataset(&self) -> bool {
        let larger = self.old_entries.max(self.new.listings.len());
        self.new.format == ListFormat::OpenSanctions
            && self.old_entries > 0
            && self.kept * 2 < larger
    }

    /// A file that was truncated at a line end still parses, so only comparing it with the list in force can show that.
    pub fn sign_of_truncation(&self, new_names: usize) -> Option<String> {
        let Draft {
            name,
            format,
            listings,
            ..
        } = self.new;
        let percent = if *format == ListFormat::Own { 25 } else { 10 };
        let counts = [
            ("entries", self.old_entries, listings.len()),
            ("names and aliases", self.old_names, new_names),
        ];
        for (what, before, after) in counts {
            let lost = before.saturating_sub(after);
            if lost >= NOTICEABLE && lost * 100 > before * percent {
                return Some(format!(
                    "“{name}” would shrink from {before} {what} to {after}."
                ));
            }
        }
        // Truncated XML fails to parse, so the UN list needs no such check.
        (self.lost_tail >= NOTICEABLE && self.ends_on_an_old_entry && *format != ListFormat::Un)
            .then(|| format!("“{name}” would lose its last {} entries.", self.lost_tail))
    }
}
