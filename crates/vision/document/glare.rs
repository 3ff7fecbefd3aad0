//! The patches of a document that reflected light has washed out.

use image::Rgb;

use super::Page;
use super::quality::percentile;
use crate::geometry::{Point, Strip};
use crate::pyramid::Pyramid;
use crate::text::Line;

const WIDTH: usize = 96;
const HEIGHT: usize = 64;
const WHITE: u8 = 248;
const NEARLY_WHITE: f32 = 240.0;
/// On paler paper, a white patch beside a word is as often overexposure, which leaves the print whole.
const PALE: f32 = 228.0;
/// In a dim picture, the reflection of a lamp has the lamp's colour.
const ABOVE_THE_PAPER: f32 = 80.0;
/// How far from a patch its fringe may have swallowed a character, in line heights.
const FRINGE: f32 = 1.5;

/// A grid over the printed area.
pub struct Glare {
    area: Strip,
    is_washed: Vec<bool>,
    is_on_pale_paper: bool,
}

impl Glare {
    /// `None` on a document so pale that glare cannot be told from paper.
    pub fn on(document: &Pyramid, page: &Page) -> Option<Self> {
        let area = page.area;
        let cells = document.cut(&area, WIDTH as u32, HEIGHT as u32);
        let darkest: Vec<u8> = cells
            .pixels()
            .map(|pixel| pixel.0.into_iter().min().unwrap_or(0))
            .collect();
        let paper = percentile(darkest.clone(), 0.6);
        if paper >= NEARLY_WHITE {
            return None;
        }
        // Many portraits have a white ground.
        let portrait = page.face.map(|face| face.grown(face.length, face.height));
        let is_white = |(at, cell): (usize, &Rgb<u8>)| {
            let is_burnt_out = cell.0.iter().any(|&colour| colour >= WHITE);
            let is_pale = darkest[at] >= WHITE || f32::from(darkest[at]) >= paper + ABOVE_THE_PAPER;
            is_burnt_out
                && is_pale
                && !portrait.is_some_and(|portrait| portrait.holds(middle(&area, at)))
        };
        let mut is_white: Vec<bool> = cells.pixels().enumerate().map(is_white).collect();
        if !page.has_edges {
            clear_from_rim(&mut is_white);
        }
        // Only broad patches count, so that the white box around a printed value does not.
        let is_core: Vec<bool> = (0..darkest.len())
            .map(|at| within(at, 2).all(|near| is_white[near]))
            .collect();
        let is_washed = (0..darkest.len())
            .map(|at| within(at, 2).any(|near| is_core[near]))
            .collect();
        Some(Self {
            area,
            is_washed,
            is_on_pale_paper: paper >= PALE,
        })
    }

    /// The part of the printed area that is washed out.
    pub fn share(&self) -> f32 {
        self.washed().count() as f32 / self.is_washed.len() as f32
    }

    /// What is left of a word beside glare reads as clearly as a whole word, so the nearest character is made unsure.
    pub fn mark(&self, line: &mut Line) {
        if self.is_on_pale_paper {
            return;
        }
        let strip = line.strip;
        let near = strip.grown(2.0 * FRINGE * strip.height, 0.0);
        for point in self.washed().filter(|&point| near.holds(point)) {
            line.doubt_near(strip.offset_of(point).x / strip.length + 0.5);
        }
    }

    fn washed(&self) -> impl Iterator<Item = Point> {
        let cells = (0..self.is_washed.len()).filter(|&at| self.is_washed[at]);
        cells.map(|at| middle(&self.area, at))
    }
}

fn middle(area: &Strip, cell: usize) -> Point {
    let part = |at: usize, of: usize| (at as f32 + 0.5) / of as f32 - 0.5;
    area.at(
        part(cell % WIDTH, WIDTH) * area.length,
        part(cell / WIDTH, HEIGHT) * area.height,
    )
}

fn within(cell: usize, reach: usize) -> impl Iterator<Item = usize> {
    let (x, y) = (cell % WIDTH, cell / WIDTH);
    let rows = y.saturating_sub(reach)..(y + reach + 1).min(HEIGHT);
    rows.flat_map(move |y| {
        (x.saturating_sub(reach)..(x + reach + 1).min(WIDTH)).map(move |x| y * WIDTH + x)
    })
}

/// Where a document's edges do not show, white that reaches the rim is the paper or screen that it lies on.
fn clear_from_rim(is_white: &mut [bool]) {
    let mut open: Vec<usize> = (0..is_white.len())
        .filter(|&at| within(at, 1).count() < 9)
        .collect();
    while let Some(at) = open.pop() {
        if std::mem::take(&mut is_white[at]) {
            open.extend(within(at, 1));
        }
    }
}
