//! Which piece of print belongs to which label.

use crate::document::labels::{self, Caption, Label};
use crate::geometry::{Point, Strip};
use crate::text::Line;

/// A page's lines, from the top, each with the labels in it.
pub struct Form<'a> {
    lines: Vec<(&'a Line, Vec<Label>)>,
}

impl<'a> Form<'a> {
    pub fn new(lines: &'a [Line], may_be_numbered: bool) -> Self {
        let with = |find: fn(&str) -> Vec<Label>| {
            lines
                .iter()
                .map(|line| (line, find(&line.text)))
                .collect::<Vec<_>>()
        };
        let count = |lines: &[(&Line, Vec<Label>)]| {
            lines
                .iter()
                .flat_map(|(_, labels)| labels)
                .filter(|label| label.caption != Caption::Other)
                .count()
        };
        let (worded, numbered) = (with(labels::find), with(labels::numbered));
        Self {
            lines: if may_be_numbered && count(&numbered) > count(&worded).max(3) {
                numbered
            } else {
                worded
            },
        }
    }

    /// What may be the value of a label, the likeliest first: after it, under it, to its right.
    pub fn values(&self, caption: Caption) -> Vec<Line> {
        let mut values = Vec::new();
        for (line, labels) in &self.lines {
            let Some(first) = labels.iter().position(|label| label.caption == caption) else {
                continue;
            };
            // "Name / Surname / Nom" is one label, not a full name.
            if caption == Caption::FullName
                && labels
                    .iter()
                    .any(|label| label.caption != caption && label.caption != Caption::Other)
                && line.text.contains('/')
            {
                continue;
            }
            let is_same =
                |label: &&Label| label.caption == caption || label.caption == Caption::FullName;
            let last = first + labels[first..].iter().take_while(is_same).count() - 1;
            let from = labels[..first]
                .iter()
                .rev()
                .find(|label| !is_same(label))
                .map_or(0, |_| labels[first].span.start);
            let to = labels
                .get(last + 1)
                .map_or(line.len(), |next| next.span.start);
            let Some(own) = line.piece(from..to) else {
                continue;
            };

            let is_translated = line
                .text
                .chars()
                .skip(labels[last].span.end)
                .find(|sign| *sign != ' ')
                == Some('/');
            values.extend(
                line.piece(labels[last].span.end..to)
                    .filter(|value| !is_translated && is_set_as_a_value(&value.text)),
            );
            let reach = labels
                .get(last + 1)
                .map(|next| own.strip.offset_of(place_of(line, next.span.start)).x);
            values.extend(self.under(&own.strip, caption, reach));
            values.extend(self.beside(&own.strip).filter(|_| to == line.len()));
        }
        values
    }

    /// The lines that go on below a value, flush with it and in its size.
    pub fn following(&self, value: &Line, most: usize) -> Vec<Line> {
        let mut found: Vec<Line> = Vec::new();
        while found.len() < most {
            let above = found.last().unwrap_or(value).strip;
            let next = self.lines.iter().find(|(line, _)| {
                let start = start_from(&above, &line.strip);
                start.x.abs() < above.height && (0.5..1.6).contains(&(start.y / above.height))
            });
            match next {
                Some((line, labels))
                    if labels.is_empty() && line.strip.height > 0.7 * above.height =>
                {
                    found.extend(line.piece(0..line.len()))
                }
                _ => break,
            }
        }
        found
    }

    /// `reach` is where the next label of the line begins, and with it the next column.
    fn under(&self, label: &Strip, caption: Caption, reach: Option<f32>) -> Option<Line> {
        let mut floor = 0.0;
        for (line, labels) in &self.lines {
            let (start, height) = (
                start_from(label, &line.strip),
                label.height.max(line.strip.height),
            );
            let overlaps = start.x
                < label
                    .length
                    .min(reach.unwrap_or(f32::MAX) + label.length / 2.0)
                && start.x + line.strip.length > height;
            if !overlaps || start.y < 0.4 * label.height || start.y > floor + 1.7 * height {
                continue;
            }
            if labels.is_empty() {
                return column(line, label, reach);
            }
            if labels.iter().all(|other| other.caption != caption) {
                return None;
            }
            // The same label in a second language.
            floor = start.y;
        }
        None
    }

    fn beside(&self, label: &Strip) -> Option<Line> {
        let gap = |line: &Line| start_from(label, &line.strip).x - label.length;
        let level = self.lines.iter().filter(|(line, _)| {
            start_from(label, &line.strip).y.abs() < 0.5 * label.height
                && (-1.0..10.0).contains(&(gap(line) / label.height))
        });
        let (line, labels) = level.min_by(|a, b| gap(a.0).total_cmp(&gap(b.0)))?;
        line.piece(0..labels.first().map_or(line.len(), |label| label.span.start))
    }
}

/// Labels and their translations are in lower case; values have capitals or digits.
fn is_set_as_a_value(text: &str) -> bool {
    text.starts_with(|sign: char| sign.is_uppercase() || sign.is_ascii_digit())
}

/// Where a strip begins, measured from where `origin` begins.
fn start_from(origin: &Strip, strip: &Strip) -> Point {
    origin.offset_of(strip.at(-strip.length / 2.0, 0.0)) + Point::new(origin.length / 2.0, 0.0)
}

fn place_of(line: &Line, sign: usize) -> Point {
    line.strip
        .at((line.offsets[sign] - 0.5) * line.strip.length, 0.0)
}

/// The words of a line that lie in a label's column. A line may run through several.
fn column(line: &Line, label: &Strip, reach: Option<f32>) -> Option<Line> {
    let signs: Vec<char> = line.text.chars().collect();
    let along = |sign: usize| label.offset_of(place_of(line, sign)).x;
    let word_starts = || (2..signs.len()).filter(|&at| signs[at - 1] == ' ');
    // Only a wide gap cuts off a value's start: a label in several languages may begin left of the one that was found.
    let mut gaps = word_starts().filter(|&at| along(at) - along(at - 2) > 1.3 * line.strip.height);
    let from = gaps
        .rfind(|&at| along(at) < label.height - label.length / 2.0)
        .unwrap_or(0);
    let to = word_starts()
        .find(|&at| at > from && reach.is_some_and(|reach| along(at) > reach - label.height));
    line.piece(from..to.unwrap_or(signs.len()))
}
