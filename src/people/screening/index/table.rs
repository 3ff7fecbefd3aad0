//! A frozen multimap from hashed keys to small values, in two flat arrays.
//!
//! Keys are not kept. Two that share a hash give a few values too many, which the caller's own
//! comparison then drops.

/// FNV-1a, fed in pieces so that no key has to be built.
#[derive(Clone, Copy)]
pub struct Key(u32);

impl Key {
    /// Keys of different kinds do not meet.
    pub fn of_kind(kind: u8) -> Self {
        Self(0x811c_9dc5).and(&[kind])
    }

    pub fn and(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0 = (self.0 ^ *byte as u32).wrapping_mul(0x0100_0193);
            bytes = rest;
        }
        self
    }
}

pub struct Table<T> {
    /// Where each bucket starts in `rows`, and where the last one ends.
    starts: Vec<u32>,
    rows: Vec<(u32, T)>,
}

impl<T: Copy> Table<T> {
    /// A counting sort, which is quick even in a debug build.
    pub fn new(unsorted: &[(Key, T)]) -> Self {
        let buckets = unsorted.len() / 4 + 1;
        let mut starts = vec![0u32; buckets + 1];
        for (key, _) in unsorted {
            starts[key.0 as usize % buckets] += 1;
        }
        for bucket in 1..=buckets {
            starts[bucket] += starts[bucket - 1];
        }
        let mut rows = match unsorted {
            [] => Vec::new(),
            [(_, filler), ..] => vec![(0, *filler); unsorted.len()],
        };
        for (key, value) in unsorted {
            let start = &mut starts[key.0 as usize % buckets];
            *start -= 1;
            rows[*start as usize] = (key.0, *value);
        }
        Self { starts, rows }
    }

    pub fn get(&self, key: Key) -> impl Iterator<Item = T> {
        let bucket = key.0 as usize % (self.starts.len() - 1);
        let rows = &self.rows[self.starts[bucket] as usize..self.starts[bucket + 1] as usize];
        rows.iter()
            .filter(move |row| row.0 == key.0)
            .map(|row| row.1)
    }
}
