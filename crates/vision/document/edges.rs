//! The long, straight edges of a picture that run along or across its text.

use image::RgbImage;

use crate::geometry::{Point, Strip};
use crate::pyramid::Pyramid;

/// The side of a square with as many pixels as the view in which edges are sought.
const SIDE: f32 = 320.0;
const RIM: f32 = 8.0;
/// A step in colour starts to count at the first of these, and counts in full at their sum.
const NOISE: f32 = 3.0;
const FULL_STEP: f32 = 14.0;
/// Perspective makes an edge lean against the text by up to this slope.
const STEEPEST: f32 = 0.3;
const SLOPES: usize = 73;
/// A stretch of a line is an edge where more than this share of it shows a step.
const LEAST_SHARE: f32 = 0.45;
const MOST_EDGES: usize = 28;
/// Beyond the picture an edge is as likely as not.
const UNSEEN: f32 = 0.5;

/// The line `across = base + slope * along`.
pub struct Edge {
    pub base: f32,
    pub slope: f32,
    /// Running sums along it: of the steps that show, and of its length beyond the picture.
    steps: Vec<f32>,
    beyond: Vec<f32>,
}

impl Edge {
    pub fn at(&self, along: f32) -> f32 {
        self.base + self.slope * along
    }

    /// The share of a stretch on which a step shows.
    pub fn seen(&self, from: f32, to: f32) -> f32 {
        mean(&self.steps, from, to)
    }

    pub fn likelihood(&self, from: f32, to: f32) -> f32 {
        self.seen(from, to) + UNSEEN * mean(&self.beyond, from, to)
    }
}

fn mean(sums: &[f32], from: f32, to: f32) -> f32 {
    let sum = |at: f32| sums[(at.max(0.0) as usize).min(sums.len() - 1)];
    (sum(to) - sum(from)) / (to - from).max(1.0)
}

/// In a small view, turned so that the text lies level.
pub struct Edges {
    pub level: Vec<Edge>,
    pub upright: Vec<Edge>,
    view: Strip,
    step: f32,
}

impl Edges {
    /// Lines of text have edges too, which are left out.
    pub fn find(picture: &Pyramid, angle: f32, text: &[Strip]) -> Self {
        let whole = Strip::whole(picture.size());
        let step = (whole.length * whole.height)
            .sqrt()
            .max(whole.length.max(whole.height) / 3.0)
            / SIDE;
        let around = Strip::around(whole.corners(), angle);
        let side = |length: f32| (length / step + 2.0 * RIM).round();
        let (width, height) = (side(around.length), side(around.height));
        let view = Strip {
            length: width * step,
            height: height * step,
            ..around
        };
        let pixels = picture.cut(&view, width as u32, height as u32);
        let mut edges = Self {
            level: Vec::new(),
            upright: Vec::new(),
            view,
            step,
        };
        let ground = |x: usize, y: usize| {
            let point = edges.to_picture(Point::new(x as f32, y as f32));
            if !whole.holds(point) {
                Ground::Beyond
            } else if text
                .iter()
                .any(|line| line.grown(0.0, -0.2 * line.height).holds(point))
            {
                Ground::Text
            } else {
                Ground::Open
            }
        };
        let slopes = Grid::of(width as usize, height as usize, |x, y| {
            (gradient(&pixels, x, y), ground(x, y))
        });
        let transposed = Grid::of(slopes.height, slopes.width, |x, y| {
            let ([along, across], ground) = slopes.at(y, x);
            ([across, along], ground)
        });
        (edges.level, edges.upright) = (level_edges(&slopes), level_edges(&transposed));
        edges
    }

    pub fn to_picture(&self, point: Point) -> Point {
        let centred = (point + Point::new(0.5, 0.5)) * self.step;
        self.view.at(
            centred.x - self.view.length / 2.0,
            centred.y - self.view.height / 2.0,
        )
    }

    pub fn to_view(&self, point: Point) -> Point {
        let half = Point::new(self.view.length, self.view.height) * 0.5;
        (self.view.offset_of(point) + half) * (1.0 / self.step) - Point::new(0.5, 0.5)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Ground {
    Open,
    Text,
    Beyond,
}

struct Grid<T> {
    width: usize,
    height: usize,
    cells: Vec<T>,
}

impl<T: Copy> Grid<T> {
    fn of(width: usize, height: usize, cell: impl Fn(usize, usize) -> T) -> Self {
        let cells = (0..width * height).map(|at| cell(at % width, at / width));
        Self {
            width,
            height,
            cells: cells.collect(),
        }
    }

    fn at(&self, x: usize, y: usize) -> T {
        self.cells[y.min(self.height - 1) * self.width + x]
    }
}

/// How fast the colour changes to the right and downwards, by Sobel's operator.
fn gradient(pixels: &RgbImage, x: usize, y: usize) -> [f32; 2] {
    let near = |at: usize, size: u32| {
        [at.saturating_sub(1), at, at + 1].map(|at| (at as u32).min(size - 1))
    };
    let (columns, rows) = (near(x, pixels.width()), near(y, pixels.height()));
    let mut squares = [0.0; 2];
    for channel in 0..3 {
        let value = |x: usize, y: usize| f32::from(pixels[(columns[x], rows[y])][channel]);
        let smooth = |change: [f32; 3]| (change[0] + 2.0 * change[1] + change[2]) / 4.0;
        squares[0] += smooth([0, 1, 2].map(|y| value(2, y) - value(0, y))).powi(2);
        squares[1] += smooth([0, 1, 2].map(|x| value(x, 2) - value(x, 0))).powi(2);
    }
    squares.map(f32::sqrt)
}

/// The clearest ones, and two just outside the picture, for a document that reaches beyond it.
fn level_edges(slopes: &Grid<([f32; 2], Ground)>) -> Vec<Edge> {
    let (width, height) = (slopes.width, slopes.height);
    let crests = Grid::of(width, height, |x, y| {
        let ([along, across], ground) = slopes.at(x, y);
        let is_crest = [y.saturating_sub(1), y + 1]
            .iter()
            .all(|&y| slopes.at(x, y).0[1] <= across);
        match ground == Ground::Open && is_crest && along < 0.6 * across + 2.0 {
            true => ((across - NOISE) / FULL_STEP).clamp(0.0, 1.0),
            false => 0.0,
        }
    });
    // A line may pass a crest by one pixel.
    let steps = Grid::of(width, height, |x, y| {
        let beside = crests.at(x, y.saturating_sub(1)).max(crests.at(x, y + 1));
        crests.at(x, y).max(0.75 * beside)
    });
    let row = |base: f32, slope: f32, x: usize| {
        let y = base + slope * x as f32 + 0.5;
        (0.0..height as f32).contains(&y).then_some(y as usize)
    };
    let step = |base, slope, x| row(base, slope, x).map_or(0.0, |y| steps.at(x, y));

    // With room above and below for the steepest line.
    let spare = (STEEPEST * width as f32 / 2.0) as usize + 2;
    let column = |x| {
        (0..height + 2 * spare)
            .map(|y| step(y as f32 - spare as f32, 0.0, x) - LEAST_SHARE)
            .collect()
    };
    let columns: Vec<Vec<f32>> = (0..width).map(column).collect();
    let mut stretches = Vec::new();
    for turn in 0..SLOPES {
        let slope = STEEPEST * (2.0 * turn as f32 / (SLOPES - 1) as f32 - 1.0);
        let gains = (0u16..)
            .zip(best_gains(&columns, spare, slope))
            .filter(|(_, gain)| *gain > 8.0);
        stretches.extend(
            gains.map(|(middle, gain)| {
                (gain, f32::from(middle) - slope * width as f32 / 2.0, slope)
            }),
        );
    }
    stretches.sort_by(|a, b| b.0.total_cmp(&a.0));

    let edge = |base: f32, slope: f32| {
        let is_beyond = |x| row(base, slope, x).is_none_or(|y| slopes.at(x, y).1 == Ground::Beyond);
        Edge {
            base,
            slope,
            steps: running_sums((0..width).map(|x| step(base, slope, x))),
            beyond: running_sums((0..width).map(|x| f32::from(is_beyond(x)))),
        }
    };
    let mut edges = vec![edge(RIM - 2.0, 0.0), edge(height as f32 - RIM + 1.0, 0.0)];
    for (_, base, slope) in stretches {
        if edges.len() == MOST_EDGES + 2 {
            break;
        }
        let ends = best_stretch((0..width).map(|x| step(base, slope, x) - LEAST_SHARE));
        let parts_from = |known: &Edge| {
            ends.iter()
                .any(|&x| (base + slope * x - known.at(x)).abs() > 3.0)
        };
        if edges[2..].iter().all(parts_from) {
            edges.push(edge(base, slope));
        }
    }
    edges
}

/// The sum of the best stretch of every line with this slope, by the row in which it crosses the middle. All the lines
/// advance together, which lets the processor work on several at once.
fn best_gains(columns: &[Vec<f32>], spare: usize, slope: f32) -> Vec<f32> {
    let height = columns.first().map_or(0, |column| column.len() - 2 * spare);
    let (mut sums, mut best) = (vec![0.0f32; height], vec![0.0f32; height]);
    for (x, column) in columns.iter().enumerate() {
        let top = spare as f32 + slope * (x as f32 - columns.len() as f32 / 2.0) + 0.5;
        for ((sum, best), value) in sums.iter_mut().zip(&mut best).zip(&column[top as usize..]) {
            *sum = (*sum + value).max(0.0);
            *best = best.max(*sum);
        }
    }
    best
}

/// Where the neighbouring values with the greatest sum begin and end.
fn best_stretch(values: impl Iterator<Item = f32>) -> [f32; 2] {
    let (mut best, mut sum, mut start) = ((0.0, [0.0; 2]), 0.0, 0);
    for (at, value) in values.enumerate() {
        sum += value;
        if sum <= 0.0 {
            (sum, start) = (0.0, at + 1);
        } else if sum > best.0 {
            best = (sum, [start as f32, at as f32]);
        }
    }
    best.1
}

fn running_sums(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let sums = values.scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    [0.0].into_iter().chain(sums).collect()
}
