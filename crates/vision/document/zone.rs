//! Finds the machine-readable zone (MRZ) among a page's lines, and reads it.

use serde::{Deserialize, Serialize};

use crate::geometry::Strip;
use crate::mrz::decode::{SIGNS, Slot, decode};
use crate::mrz::repair::repair;
use crate::mrz::{self, Format, Layout, Span, Subject, Zone, fillers};
use crate::pyramid::Pyramid;
use crate::text::{Lattice, recognise};
use crate::{Models, Result};

/// Frames for each character. The recogniser needs two to tell a doubled letter from a single one.
const FRAMES: f32 = 2.7;
/// For an MRZ that does not pass at first: frames for each character, and the strip's height in
/// distances between characters.
const OTHER_CUTS: [(f32, f32); 2] = [(3.4, 1.55), (3.0, 2.1)];
/// Text whose decoding costs more than this for each character is not an MRZ.
const WORST_FIT: f32 = 2.2;
const CLEAR_FIT: f32 = 0.35;
const MOST_BLOCKS: usize = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SeenZone {
    /// `None` when too few check digits pass to trust any of it.
    pub zone: Option<Zone>,
    pub rows: Vec<Strip>,
    /// For each character, its place as a fraction of its row.
    offsets: Vec<f32>,
    /// For each character, the other signs that it could be.
    pub runners_up: Vec<String>,
    /// Where a check digit chose between near ties.
    pub repaired: Vec<Subject>,
    fit: f32,
}

impl SeenZone {
    /// Where the characters of a span stand, without the fillers that end it.
    pub fn strip_of(&self, zone: &Zone, span: Span) -> Strip {
        let written = zone.text[span.clone()].trim_end_matches('<').len().max(1);
        let half = 0.6 / zone.layout.width() as f32;
        let (first, last) = (
            self.offsets[span.start],
            self.offsets[span.start + written - 1],
        );
        self.rows[span.start / zone.layout.width()].part(first - half, last + half)
    }

    pub fn holds(&self, strip: &Strip) -> bool {
        self.rows.iter().any(|row| {
            let offset = row.offset_of(strip.centre);
            offset.x.abs() < row.length / 2.0 && offset.y.abs() < row.height / 2.0
        })
    }

    fn failures(&self) -> usize {
        self.zone.as_ref().map_or(usize::MAX, |zone| {
            zone.digits.iter().filter(|digit| !digit.passed).count()
        })
    }

    fn is_sure(&self) -> bool {
        let name_is_clear = |zone: &Zone| {
            let spans = zone.spans();
            let mut positions = spans.name.chain(spans.given_names);
            positions.all(|at| self.runners_up[at].is_empty())
        };
        self.failures() == 0
            && self.repaired.is_empty()
            && self.zone.as_ref().is_some_and(name_is_clear)
    }

    pub fn is_better_than(&self, other: &Self) -> bool {
        (self.failures(), self.repaired.len(), self.fit)
            < (other.failures(), other.repaired.len(), other.fit)
    }
}

pub fn find(models: &Models, picture: &Pyramid, strips: &[Strip]) -> Result<Option<SeenZone>> {
    let mut best: Option<SeenZone> = None;
    for block in blocks(rows(strips)).into_iter().take(MOST_BLOCKS) {
        let Some(seen) = read_block(models, picture, &block)? else {
            continue;
        };
        if seen.zone.is_some() {
            return Ok(Some(seen));
        }
        best.get_or_insert(seen);
    }
    Ok(best)
}

/// Joins the pieces of each row, since the detector may break a line at a run of fillers.
fn rows(strips: &[Strip]) -> Vec<Strip> {
    let mut pieces = strips.to_vec();
    pieces.sort_by(|a, b| b.length.total_cmp(&a.length));
    let mut rows: Vec<Strip> = Vec::new();
    for piece in pieces {
        let continues = |row: &&mut Strip| {
            let offset = row.offset_of(piece.centre);
            let gap = offset.x.abs() - (row.length + piece.length) / 2.0;
            offset.y.abs() < 0.3 * row.height
                && gap < 0.7 * row.height
                && (0.6..1.4).contains(&(piece.height / row.height))
        };
        match rows.iter_mut().find(continues) {
            Some(row) => *row = spanning(row, &[*row, piece]),
            None => rows.push(piece),
        }
    }
    rows
}

/// The row, lengthened to reach as far as any of the others.
fn spanning(row: &Strip, others: &[Strip]) -> Strip {
    let ends = others.iter().flat_map(|other| {
        [-0.5, 0.5].map(|end| row.offset_of(other.at(end * other.length, 0.0)).x)
    });
    let (from, to) = ends.fold((0.0f32, 0.0f32), |(from, to), x| (from.min(x), to.max(x)));
    Strip {
        centre: row.at((from + to) / 2.0, 0.0),
        length: to - from,
        ..*row
    }
}

/// Two or three long rows close above one another, the likeliest first.
fn blocks(mut rows: Vec<Strip>) -> Vec<Vec<Strip>> {
    rows.retain(|row| row.aspect() > 5.0);
    let Some(&first) = rows.first() else {
        return Vec::new();
    };
    rows.sort_by(|a, b| {
        first
            .offset_of(a.centre)
            .y
            .total_cmp(&first.offset_of(b.centre).y)
    });
    let below = |upper: &Strip| {
        rows.iter().copied().find(|lower| {
            let (down, longer) = (
                upper.offset_of(lower.centre).y,
                upper.length.max(lower.length),
            );
            let indent = upper.offset_of(lower.at(-lower.length / 2.0, 0.0)).x + upper.length / 2.0;
            (0.025..0.1).contains(&(down / longer))
                && indent.abs() < 0.06 * longer
                && (0.6..1.67).contains(&(lower.height / upper.height))
        })
    };
    let mut blocks = Vec::new();
    for &top in &rows {
        let Some(second) = below(&top) else { continue };
        blocks.extend(below(&second).map(|third| vec![top, second, third]));
        blocks.push(vec![top, second]);
    }
    let longest = |block: &[Strip]| block.iter().map(|row| row.length).fold(0.0, f32::max);
    let widest = rows.iter().map(|row| row.length).fold(0.0, f32::max);
    blocks.retain(|block| {
        longest(block) > 0.6 * widest && block.iter().any(|row| row.aspect() > 11.0)
    });
    // An MRZ's rows are equally long, and it stands at the foot of the page.
    let likelihood = |block: &[Strip]| {
        let lengths = block
            .iter()
            .map(|row| row.length / widest - 0.6)
            .sum::<f32>();
        lengths + 0.3 * first.offset_of(block[block.len() - 1].centre).y / widest
    };
    blocks.sort_by(|a, b| likelihood(b).total_cmp(&likelihood(a)));
    blocks
}

fn read_block(models: &Models, picture: &Pyramid, block: &[Strip]) -> Result<Option<SeenZone>> {
    let rows: Vec<Strip> = block.iter().map(|row| spanning(row, block)).collect();
    let cut =
        |row: Strip, frames: f32| recognise(models, picture, row, frames / (6.0 * row.aspect()));
    let most = if rows.len() == 3 { 30.0 } else { 44.0 };
    let mut lattices = Vec::new();
    for &row in &rows {
        let lattice = cut(row, FRAMES * most)?;
        if !looks_like_a_row(&lattice.line().text) {
            return Ok(None);
        }
        lattices.push(lattice);
    }
    let layouts: &[Layout] = if rows.len() == 3 {
        &[Layout::Td1]
    } else {
        &[Layout::Td3, Layout::Td2]
    };
    let readings = layouts
        .iter()
        .flat_map(|&layout| Format::all_of(layout))
        .filter_map(|format| Some((format, read_rows(format, &lattices)?)));
    let Some((format, mut best)) = readings.min_by(|a, b| a.1.fit.total_cmp(&b.1.fit)) else {
        return Ok(None);
    };
    let width = format.layout().width() as f32;
    for (frames, height) in OTHER_CUTS {
        if best.is_sure() {
            break;
        }
        let other = |row: &Strip| {
            cut(
                Strip {
                    height: height * row.length / width,
                    ..*row
                },
                frames * width,
            )
        };
        let lattices: Vec<Lattice> = rows.iter().map(other).collect::<Result<_>>()?;
        best = read_rows(format, &lattices)
            .filter(|seen| seen.is_better_than(&best))
            .unwrap_or(best);
    }
    Ok((best.zone.is_some() || best.fit < WORST_FIT).then_some(best))
}

/// Every row has fillers, which may be misread, or is thick with digits, and none is set in words.
fn looks_like_a_row(text: &str) -> bool {
    let count = |wanted: fn(&char) -> bool| text.chars().filter(wanted).count();
    let foreign =
        count(|sign| !sign.is_ascii_uppercase() && !sign.is_ascii_digit() && *sign != '<');
    let has_fillers = text.contains('<')
        || text
            .as_bytes()
            .windows(6)
            .any(|run| run.iter().all(|sign| b"CKE".contains(sign)));
    (has_fillers || count(char::is_ascii_digit) >= 14) && foreign * 3 < text.len()
}

fn read_rows(format: Format, lattices: &[Lattice]) -> Option<SeenZone> {
    let layout = format.layout();
    let (mut slots, mut fit): (Vec<Slot>, f32) = (Vec::new(), 0.0);
    for (lattice, classes) in lattices.iter().zip(format.classes().chunks(layout.width())) {
        let (row, cost) = decode(lattice, classes)?;
        slots.extend(row);
        fit += cost / lattices.len() as f32;
    }
    let coded = Layout::of(layout.lines(), layout.width(), slots[0].sign == b'V')?;
    if coded != layout && matches!(coded, Layout::MrvA | Layout::MrvB) {
        return read_rows(Format::Standard(coded), lattices);
    }
    fillers::tell_from_letters(format, &mut slots);
    let repaired = repair(format, &mut slots);
    let text: String = slots
        .iter()
        .map(|slot| char::from(slot.as_read()))
        .collect();
    let runners_up = |slot: &Slot| {
        let others = SIGNS
            .iter()
            .filter(|&&sign| sign != slot.sign && slot.class.allows(sign));
        others
            .filter(|&&sign| slot.odds_of(sign) > 0.05)
            .map(|&sign| char::from(sign))
            .collect()
    };
    // Any one digit passes one time in ten, so alone it vouches only for an MRZ that was read clearly.
    let is_clear = slots
        .iter()
        .filter(|slot| slot.sign != b'<' && slot.odds_of(slot.sign) < 0.5)
        .count()
        <= 4
        && fit < CLEAR_FIT;
    Some(SeenZone {
        zone: mrz::parse_as(format, &text)
            .ok()
            .filter(|zone| is_clear || zone.support() > 1),
        rows: lattices.iter().map(|lattice| lattice.strip).collect(),
        offsets: slots.iter().map(|slot| slot.offset).collect(),
        runners_up: slots.iter().map(runners_up).collect(),
        repaired,
        fit,
    })
}
