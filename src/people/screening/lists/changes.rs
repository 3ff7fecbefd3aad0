//! How a new edition of a list differs from the one in force, and whether that is believable.

use std::{
    collections::{HashMap, HashSet},
    fmt,
};

use super::{ListFormat, ParsedList};
use crate::people::screening::Entry;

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
    pub(super) fn between(old: &[Entry], new: &[Entry]) -> Self {
        let mut unmatched: HashMap<_, _> = old.iter().map(|entry| (&entry.id, entry)).collect();
        let mut changes = Self::default();
        for entry in new {
            match unmatched.remove(&entry.id) {
                None => changes.added += 1,
                Some(before) if before != entry => changes.changed += 1,
                Some(_) => {}
            }
        }
        changes.removed = unmatched.len();
        changes
    }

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

pub(super) fn name_count(entries: &[Entry]) -> usize {
    entries.iter().map(|entry| entry.names.len()).sum()
}

/// A CSV file that was truncated at a line end still parses, so only comparing it with the list in
/// force can show that.
pub(super) fn sign_of_truncation(old: &[Entry], new: &ParsedList) -> Option<String> {
    let percent = match new.format {
        ListFormat::Ofac | ListFormat::Un => 10,
        ListFormat::Own => 25,
    };
    let (old_names, new_names) = (name_count(old), name_count(&new.entries));
    let counts = [
        ("entries", old.len(), new.entries.len()),
        ("names and aliases", old_names, new_names),
    ];
    for (what, before, after) in counts {
        let lost = before.saturating_sub(after);
        if lost >= NOTICEABLE && lost * 100 > before * percent {
            let name = &new.name;
            return Some(format!(
                "“{name}” would shrink from {before} {what} to {after}."
            ));
        }
    }
    let kept: HashSet<_> = new.entries.iter().map(|entry| &entry.id).collect();
    let is_gone = |entry: &&Entry| !kept.contains(&entry.id);
    let tail = old.iter().rev().take_while(is_gone).count();
    let is_old = |last: &Entry| old.iter().any(|entry| entry.id == last.id);
    let ends_on_an_old_entry = new.entries.last().is_some_and(is_old);
    // Truncated XML fails to parse, so the UN list needs no such check.
    (tail >= NOTICEABLE && ends_on_an_old_entry && new.format != ListFormat::Un)
        .then(|| format!("“{}” would lose its last {tail} entries.", new.name))
}
