//! Chooses the four edges that outline a card or a page: they show clearly, end at its corners, enclose text, and
//! give it a document's proportions.

use std::f32::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use super::edges::{Edge, Edges};
use crate::geometry::{Point, Strip};
use crate::pyramid::Pyramid;
use crate::text::{dominant_angle, lean};

/// Long side over short side: from a passport's page to a card, with room for perspective.
const PROPORTIONS: RangeInclusive<f32> = 1.38..=1.68;
/// How much of its outline a document must show, where a side beyond the picture counts half.
const LEAST_CLARITY: f32 = 0.6;

#[derive(Clone, Copy)]
pub struct Outline {
    /// Clockwise, with the text along the first side, though perhaps upside down.
    pub corners: [Point; 4],
    /// False where the whole picture stands in for a document whose edges do not show.
    pub has_edges: bool,
}

impl Outline {
    /// `text` is every line in the picture, those of the things around the document too.
    pub fn find(picture: &Pyramid, text: &[Strip]) -> Option<Self> {
        let lines: Vec<Strip> = text
            .iter()
            .copied()
            .filter(|line| line.aspect() >= 2.0)
            .collect();
        let first = dominant_angle(&lines);
        let (along, askew): (Vec<Strip>, Vec<Strip>) = lines
            .iter()
            .partition(|line| lean(line.angle, first).abs() < 0.2);
        // A letter on the desk may have more text than the document.
        let second = (askew.len() >= 3).then(|| dominant_angle(&askew));
        let angles = (!along.is_empty())
            .then_some(first)
            .into_iter()
            .chain(second);
        let choices = angles.filter_map(|angle| best_at(picture, angle, &lines));
        let best = choices.max_by(|a, b| a.score.total_cmp(&b.score))?;
        let outline = Self {
            corners: best.corners,
            has_edges: true,
        };
        let outline = outline
            .with_header(&lines)
            .flipped()
            .with_header(&lines)
            .flipped();
        // A scan that is cropped to the document has no outer edges, and a panel within it must not pass for them.
        let whole = Strip::whole(picture.size());
        let is_a_panel =
            outline.area() > 0.55 * whole.length * whole.height && outline.leaves_out(&along) > 0.0;
        (best.clarity >= LEAST_CLARITY && !is_a_panel).then_some(outline)
    }

    /// All of the picture, turned to its text.
    pub fn of_whole(picture: &Pyramid, text: &[Strip]) -> Self {
        let angle = dominant_angle(text);
        let square = (angle / FRAC_PI_2).round() * FRAC_PI_2;
        let angle = if (angle - square).abs() < 0.06 {
            square
        } else {
            angle
        };
        Self {
            corners: Strip::around(Strip::whole(picture.size()).corners(), angle).corners(),
            has_edges: false,
        }
    }

    /// A coloured band at the top may not stand out from the table, but its text does.
    fn with_header(self, text: &[Strip]) -> Self {
        let [a, b, c, d] = self.corners;
        let (width, height) = (a.distance(b), (a.distance(d) + b.distance(c)) / 2.0);
        let top = Strip::around([a, b], (b - a).y.atan2((b - a).x));
        let reach = |line: &Strip| {
            let offset = top.offset_of(line.centre);
            let is_along = lean(line.angle, top.angle).abs() < 0.05
                && offset.x.abs() + line.length / 2.0 < width / 2.0;
            let reach = line.height - offset.y;
            (is_along && offset.y < 0.0 && width / (height + reach) >= *PROPORTIONS.start())
                .then_some(reach / height)
        };
        let growth = text.iter().filter_map(reach).fold(0.0, f32::max);
        Self {
            corners: [a + (a - d) * growth, b + (b - c) * growth, c, d],
            ..self
        }
    }

    pub fn angle(&self) -> f32 {
        let [a, b, c, d] = self.corners;
        let along = b - a + c - d;
        along.y.atan2(along.x)
    }

    pub fn flipped(mut self) -> Self {
        self.corners.rotate_left(2);
        self
    }

    pub fn holds(&self, point: Point) -> bool {
        (0..4).all(|at| {
            (self.corners[(at + 1) % 4] - self.corners[at]).cross(point - self.corners[at]) >= 0.0
        })
    }

    /// The share of the text that lies outside.
    pub fn leaves_out(&self, text: &[Strip]) -> f32 {
        let outside = text.iter().filter(|line| !self.holds(line.centre));
        outside.map(weight).sum::<f32>() / text.iter().map(weight).sum::<f32>().max(1.0)
    }

    fn area(&self) -> f32 {
        let [a, b, c, d] = self.corners;
        (c - a).cross(d - b) / 2.0
    }
}

/// A long line counts no more than a name does, or a page of prose would outweigh any card.
fn weight(line: &Strip) -> f32 {
    line.length.min(12.0 * line.height)
}

struct Choice {
    corners: [Point; 4],
    clarity: f32,
    score: f32,
}

fn best_at(picture: &Pyramid, angle: f32, lines: &[Strip]) -> Option<Choice> {
    let total: f32 = lines.iter().map(weight).sum();
    let mut lines = lines.to_vec();
    lines.retain(|line| lean(line.angle, angle).abs() < 0.3);
    let edges = Edges::find(picture, angle, &lines);
    let ends: Vec<([Point; 2], f32)> = lines
        .iter()
        .map(|line| {
            let end =
                |way: f32| edges.to_view(line.at(way * (line.length - line.height / 2.0), 0.0));
            ([end(-0.5), end(0.5)], weight(line) / total)
        })
        .collect();
    fn pairs(edges: &[Edge]) -> impl Iterator<Item = (&Edge, &Edge)> {
        edges
            .iter()
            .flat_map(move |first| edges.iter().map(move |second| (first, second)))
    }
    let mut best: Option<Choice> = None;
    for (top, bottom) in pairs(&edges.level) {
        for (left, right) in pairs(&edges.upright) {
            let to_beat = best.as_ref().map_or(0.0, |best| best.score);
            best = judge([top, right, bottom, left], &ends, to_beat).or(best);
        }
    }
    best.map(|best| Choice {
        corners: best.corners.map(|corner| edges.to_picture(corner)),
        ..best
    })
}

/// `text` has the ends of each line, and its share of all the text.
fn judge(
    [top, right, bottom, left]: [&Edge; 4],
    text: &[([Point; 2], f32)],
    to_beat: f32,
) -> Option<Choice> {
    const FOR_TEXT: f32 = 0.6;
    let corner = |level: &Edge, upright: &Edge| {
        let x = upright.at(level.base) / (1.0 - upright.slope * level.slope);
        Point::new(x, level.at(x))
    };
    let corners = [(top, left), (top, right), (bottom, right), (bottom, left)]
        .map(|(level, upright)| corner(level, upright));
    let [a, b, c, d] = corners;
    let sides = [
        (top, a.x, b.x),
        (bottom, d.x, c.x),
        (left, a.y, d.y),
        (right, b.y, c.y),
    ];
    let lengths = sides.map(|(_, from, to)| to - from);
    let is_near_parallel =
        |one: f32, other: f32| one.min(other) > 25.0 && one.max(other) < 1.4 * one.min(other);
    if !is_near_parallel(lengths[0], lengths[1]) || !is_near_parallel(lengths[2], lengths[3]) {
        return None;
    }
    let aspect = (lengths[0] + lengths[1]) / (lengths[2] + lengths[3]);
    let long = aspect.max(1.0 / aspect);
    let misfit = (PROPORTIONS.start() / long)
        .max(long / PROPORTIONS.end())
        .max(1.0)
        .ln();

    let (mut sum, mut weakest, mut overrun) = (0.0, 1.0f32, 0.0);
    for (edge, from, to) in sides {
        // The corners are rounded.
        let bend = 0.04 * (to - from);
        let likelihood = edge.likelihood(from + bend, to - bend);
        (sum, weakest) = (sum + likelihood, weakest.min(likelihood));
        overrun += edge.seen(from - 2.0 - 4.0 * bend, from - 2.0)
            + edge.seen(to + 2.0, to + 2.0 + 4.0 * bend);
    }
    let clarity = 0.7 * sum / 4.0 + 0.3 * weakest;
    // Few documents are higher than wide, and half of a card has their shape.
    let rarity = if aspect < 1.0 { 0.1 } else { 0.0 };
    let shape = clarity - 0.5 * overrun / 8.0 - 1.5 * misfit - rarity;
    if shape + FOR_TEXT <= to_beat {
        return None;
    }

    let is_inside = |at: Point| {
        (top.at(at.x)..bottom.at(at.x)).contains(&at.y)
            && (left.at(at.y)..right.at(at.y)).contains(&at.x)
    };
    let (mut enclosed, mut cut) = (0.0f32, 0.0);
    for (ends, share) in text {
        match ends.map(is_inside) {
            [true, true] => enclosed += share,
            [false, false] => {}
            _ => cut += share,
        }
    }
    let score = shape + FOR_TEXT * enclosed.sqrt() - cut;
    (enclosed > 0.1 && score > to_beat).then_some(Choice {
        corners,
        clarity,
        score,
    })
}
