//! Sort keys that show which texts start alike, and not which comes first.
//!
//! Each letter is replaced through a shuffle of the alphabet that depends on the secret and on all the
//! letters before it. So an index keeps the texts that start alike together, in groups whose own order is
//! random, and only the holder of the secret knows in which order to visit the groups.

use sha2::{Digest, Sha512};

/// In sort order. The first character ends every key, so that no key is a prefix of another.
const ALPHABET: &[u8; LETTERS] = b"\0 '-.0123456789abcdefghijklmnopqrstuvwxyz";
const LETTERS: usize = 41;
/// The position given to any character that the alphabet lacks.
const OTHER: usize = 4;
/// Texts that agree this far are equal.
const LONGEST: usize = 32;

/// The cipher's state after the letters read so far. A new one has read none.
#[derive(Clone)]
pub struct SortCipher([u8; 64]);

impl SortCipher {
    pub fn new(secret: &[u8]) -> Self {
        Self(Sha512::digest(secret).into())
    }

    fn after(&self, code: u8) -> Self {
        let hash = Sha512::new().chain_update(self.0).chain_update([code]);
        Self(hash.finalize().into())
    }

    /// A letter's code is the rank of its byte of the state.
    fn code(&self, letter: usize) -> u8 {
        let own = (self.0[letter], letter);
        (0..LETTERS).filter(|&at| (self.0[at], at) < own).count() as u8
    }

    /// The code of each letter, in the alphabet's order.
    fn codes(&self) -> [u8; LETTERS] {
        std::array::from_fn(|letter| self.code(letter))
    }

    /// `text` is ASCII. Case does not count. No byte of the key is 255.
    pub fn key(&self, text: &str) -> Vec<u8> {
        let letter = |sign: u8| {
            let known = ALPHABET.binary_search(&sign.to_ascii_lowercase()).ok();
            known.filter(|&letter| letter > 0).unwrap_or(OTHER)
        };
        let mut state = self.clone();
        let letters = text.bytes().take(LONGEST).map(letter).chain([0]);
        letters
            .map(|letter| {
                let code = state.code(letter);
                state = state.after(code);
                code
            })
            .collect()
    }

    /// Puts keys in the order of their texts, and those that are equal in the order of their numbers.
    pub fn sort(&self, rows: &mut [(Vec<u8>, u128)]) {
        rows.sort_unstable_by_key(|row| row.1);
        self.sort_from(0, rows);
    }

    fn sort_from(&self, depth: usize, rows: &mut [(Vec<u8>, u128)]) {
        let mut letter_of = [0; 256];
        for (letter, code) in self.codes().into_iter().enumerate() {
            letter_of[usize::from(code)] = letter as u8;
        }
        rows.sort_by_key(|row| row.0.get(depth).map(|&code| letter_of[usize::from(code)]));
        for alike in rows.chunk_by_mut(|a, b| a.0.get(depth) == b.0.get(depth)) {
            if let [first, _, ..] = alike
                && let Some(&code) = first.0.get(depth)
            {
                self.after(code).sort_from(depth + 1, alike);
            }
        }
    }

    /// Divides the keys that share the first `shared` bytes of `key` into groups, of which `key` alone is
    /// one. Gives what the keys of each group start with, in the order of their texts.
    pub fn divide(&self, key: &[u8], shared: usize) -> Vec<Vec<u8>> {
        let (mut earlier, mut later) = (Vec::new(), Vec::new());
        let mut state = self.clone();
        for (depth, &own) in key.iter().enumerate() {
            if depth >= shared {
                let start = |code: &u8| [&key[..depth], &[*code]].concat();
                let codes = state.codes();
                earlier.extend(codes.iter().take_while(|&&code| code != own).map(start));
                let after = codes.iter().rev().take_while(|&&code| code != own);
                later.extend(after.map(start));
            }
            state = state.after(own);
        }
        earlier.push(key.to_vec());
        earlier.extend(later.into_iter().rev());
        earlier
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

    use super::*;

    /// In order, with many that start alike and some that are equal.
    fn texts() -> Vec<String> {
        let mut rng = StdRng::seed_from_u64(9);
        let mut texts: Vec<String> = (0..500)
            .map(|_| {
                (0..rng.random_range(0..7))
                    .map(|_| char::from(*b" -09abz".choose(&mut rng).unwrap()))
                    .collect()
            })
            .collect();
        texts.sort();
        texts
    }

    #[test]
    fn keys_sort_as_their_texts_do_only_with_the_secret() {
        let cipher = SortCipher::new(b"secret");
        let keys = texts().into_iter().map(|text| cipher.key(&text));
        let in_order: Vec<_> = keys.zip(0..).collect();
        let mut rows = in_order.clone();
        rows.sort();
        assert_ne!(rows, in_order);
        SortCipher::new(b"guess").sort(&mut rows);
        assert_ne!(rows, in_order);
        cipher.sort(&mut rows);
        assert_eq!(rows, in_order);
    }

    #[test]
    fn a_division_has_each_key_in_one_group_and_the_groups_in_order() {
        let cipher = SortCipher::new(b"secret");
        let keys: Vec<_> = texts().iter().map(|text| cipher.key(text)).collect();
        for (pivot, shared) in keys.iter().step_by(37).zip([0, 1].into_iter().cycle()) {
            let groups = cipher.divide(pivot, shared);
            let within = keys.iter().filter(|key| key.starts_with(&pivot[..shared]));
            let places = within.map(|key| {
                let places: Vec<_> = (0..groups.len())
                    .filter(|&at| key.starts_with(&groups[at]))
                    .collect();
                assert_eq!(places.len(), 1);
                places[0]
            });
            assert!(places.is_sorted());
        }
    }

    /// Stored keys must keep their meaning.
    #[test]
    fn the_key_of_a_text_never_changes() {
        assert_eq!(SortCipher::new(b"secret").key("Ann*"), [12, 38, 10, 21, 7]);
    }
}
