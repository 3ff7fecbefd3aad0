//! Every stored face in memory, at one byte a number, searched in full with vector instructions.

use multiversion::multiversion;

use super::vector::{LENGTH, Vector};

/// Rows come in blocks, so that growing never needs the whole index twice in memory.
const BLOCK: usize = 4096;
/// A query's largest number. No sum of 128 products then leaves an `i32`.
const QUERY_RANGE: f32 = i16::MAX as f32;

#[derive(Default)]
pub struct Index {
    blocks: Vec<Block>,
}

struct Block {
    rows: Vec<[i8; LENGTH]>,
    scales: Vec<f32>,
    ids: Vec<u64>,
}

impl Index {
    /// The most by which a similarity from the index can be expected to differ from the exact one.
    pub const ERROR: f32 = 0.01;

    pub fn len(&self) -> usize {
        self.blocks.iter().map(|block| block.ids.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn add(&mut self, id: u64, vector: &Vector) {
        if self
            .blocks
            .last()
            .is_none_or(|block| block.ids.len() == BLOCK)
        {
            self.blocks.push(Block {
                rows: Vec::with_capacity(BLOCK),
                scales: Vec::with_capacity(BLOCK),
                ids: Vec::with_capacity(BLOCK),
            });
        }
        let scale = largest(vector) / f32::from(i8::MAX);
        if let Some(block) = self.blocks.last_mut() {
            block.rows.push(std::array::from_fn(|at| {
                (vector.0[at] / scale).round() as i8
            }));
            block.scales.push(scale);
            block.ids.push(id);
        }
    }

    /// Overwrites the face, which then matches nothing. Ids must have been added in ascending order.
    pub fn remove(&mut self, id: u64) {
        let block = self
            .blocks
            .partition_point(|block| block.ids.last().is_some_and(|&last| last < id));
        if let Some(block) = self.blocks.get_mut(block)
            && let Ok(at) = block.ids.binary_search(&id)
        {
            (block.rows[at], block.scales[at]) = ([0; LENGTH], f32::NAN);
        }
    }

    /// At most `most` faces that are at least so similar, the likest first.
    pub fn search(&self, vector: &Vector, most: usize, least: f32) -> Vec<(u64, f32)> {
        let scale = largest(vector) / QUERY_RANGE;
        let query: [i16; LENGTH] = std::array::from_fn(|at| (vector.0[at] / scale).round() as i16);
        let (mut best, mut bar) = (Vec::<(u64, f32)>::new(), least);
        let mut sums = vec![0; BLOCK];
        for block in &self.blocks {
            multiply(&block.rows, &query, &mut sums);
            for ((&sum, own_scale), &id) in sums.iter().zip(&block.scales).zip(&block.ids) {
                let similarity = sum as f32 * own_scale * scale;
                if similarity >= bar {
                    best.insert(
                        best.partition_point(|found| found.1 >= similarity),
                        (id, similarity),
                    );
                    best.truncate(most);
                    bar = best
                        .last()
                        .filter(|_| best.len() == most)
                        .map_or(bar, |last| last.1);
                }
            }
        }
        best
    }
}

fn largest(vector: &Vector) -> f32 {
    vector
        .0
        .iter()
        .fold(0.0, |largest, value| value.abs().max(largest))
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn multiply(rows: &[[i8; LENGTH]], query: &[i16; LENGTH], sums: &mut [i32]) {
    for (row, sum) in rows.iter().zip(sums) {
        let products = row
            .iter()
            .zip(query)
            .map(|(&a, &b)| i32::from(a) * i32::from(b));
        *sum = products.fold(0, i32::wrapping_add);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn a_search_agrees_with_exact_similarities() {
        let mut rng = StdRng::seed_from_u64(128);
        let mut random = || {
            Vector::new(
                (0..LENGTH)
                    .map(|_| rng.random_range(-1.0f32..1.0).powi(3))
                    .collect(),
            )
            .unwrap()
        };
        let stored: Vec<Vector> = (0..2 * BLOCK + 7).map(|_| random()).collect();
        let mut index = Index::default();
        stored
            .iter()
            .zip(0..)
            .for_each(|(vector, id)| index.add(id, vector));

        for id in [0, BLOCK, stored.len() - 1] {
            let query = &stored[id];
            let found = index.search(query, 10, -1.0);
            assert_eq!((found.len(), found[0].0), (10, id as u64));
            let mut exact: Vec<f32> = stored
                .iter()
                .map(|vector| vector.similarity(query))
                .collect();
            exact.sort_by(|a, b| b.total_cmp(a));
            for (&(found, similarity), exact) in found.iter().zip(exact) {
                assert!(
                    (similarity - stored[found as usize].similarity(query)).abs() < Index::ERROR
                );
                assert!((similarity - exact).abs() < Index::ERROR);
            }
            assert_eq!(index.search(query, 10, 0.9).len(), 1);
        }
        for id in [0, BLOCK, stored.len() - 1] {
            index.remove(id as u64);
            assert!(index.search(&stored[id], 10, 0.9).is_empty());
        }
    }
}
