//! The lines of one page, and which of them stands beside which.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::letters::Letters;
use crate::geometry::Point;
use crate::text::Line;

/// More than a page of small print has. The rest is ignored, since neighbours are sought pair by pair.
pub const MOST_LINES: usize = 1500;
/// From the middle of a line to that of the next in its block, in line heights.
const LEADING: Range<f32> = 0.5..2.1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Sheet {
    pub lines: Vec<Line>,
    /// It is a PDF's own text, and was not read from pixels.
    pub is_own_text: bool,
}

/// Some characters of one line.
#[derive(Clone, Debug)]
pub struct Spot {
    pub page: usize,
    pub line: usize,
    pub signs: Range<usize>,
}

impl Spot {
    pub fn text(&self, sheets: &[Sheet]) -> String {
        let signs = sheets[self.page].lines[self.line].text.chars();
        signs.take(self.signs.end).skip(self.signs.start).collect()
    }
}

impl Sheet {
    pub fn new(mut lines: Vec<Line>, is_own_text: bool) -> Self {
        lines.retain(|line| line.text.chars().any(char::is_alphanumeric));
        let depth = |line: &Line| line.strip.centre.turned(-line.strip.angle).y;
        lines.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        lines.truncate(MOST_LINES);
        Self { lines, is_own_text }
    }

    /// These lines as one run of letters.
    pub fn letters(&self, lines: impl IntoIterator<Item = usize>) -> Letters {
        Letters::of_lines(lines.into_iter().map(|at| (at, &*self.lines[at].text)))
    }

    /// The line with the least `distance`, which is given its offset in line heights and the gap between the two.
    fn nearest(&self, from: usize, distance: impl Fn(Point, f32) -> Option<f32>) -> Option<usize> {
        let own = self.lines[from].strip;
        let measure = |(at, other): (usize, &Line)| {
            let height = (own.height + other.strip.height) / 2.0;
            let offset = own.offset_of(other.strip.centre);
            let gap = offset.x.abs() - (own.length + other.strip.length) / 2.0;
            Some((at, distance(offset * (1.0 / height), gap / height)?))
        };
        let others = self.lines.iter().enumerate().filter(|&(at, _)| at != from);
        Some(
            others
                .filter_map(measure)
                .min_by(|a, b| a.1.total_cmp(&b.1))?
                .0,
        )
    }

    /// `way` is 1 for downwards and -1 for upwards.
    fn stacked(&self, from: usize, way: f32) -> impl Iterator<Item = usize> {
        let next = move |&from: &usize| {
            self.nearest(from, |offset, gap| {
                (LEADING.contains(&(offset.y * way)) && gap < -0.5)
                    .then(|| offset.y.abs() + offset.x.abs() / 100.0)
            })
        };
        std::iter::successors(Some(from), next).skip(1)
    }

    /// The lines of its block, nearest first.
    pub fn above(&self, from: usize) -> impl Iterator<Item = usize> {
        self.stacked(from, -1.0)
    }

    pub fn below(&self, from: usize) -> impl Iterator<Item = usize> {
        self.stacked(from, 1.0)
    }

    /// The next line on the same row, within `reach` line heights. `way` is 1 for the right and -1 for the left.
    fn beside(&self, from: usize, way: f32, reach: f32) -> Option<usize> {
        self.nearest(from, |offset, gap| {
            (offset.y.abs() < LEADING.start && offset.x * way > 0.0 && gap < reach).then_some(gap)
        })
    }

    pub fn left_of(&self, from: usize, reach: f32) -> Option<usize> {
        self.beside(from, -1.0, reach)
    }

    pub fn right_of(&self, from: usize, reach: f32) -> Option<usize> {
        self.beside(from, 1.0, reach)
    }

    /// What may be the label of a value: the line to its left, and the line above.
    pub fn labels_of(&self, value: usize) -> impl Iterator<Item = usize> {
        const LABEL_REACH: f32 = 16.0;
        self.left_of(value, LABEL_REACH)
            .into_iter()
            .chain(self.above(value).next())
    }
}
