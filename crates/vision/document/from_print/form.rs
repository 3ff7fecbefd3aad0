//! A page's print as labels, values and small print, and which value belongs to which label.

use std::ops::Range;

use crate::document::dates::{self, Printed};
use crate::document::labels::{self, Label};
use crate::document::vocabulary::{Caption, Vocabulary};
use crate::geometry::{Point, Strip};
use crate::text::Line;

/// A gap of so many line heights parts two columns.
const COLUMN_GAP: f32 = 1.4;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Label {
        caption: Caption,
        is_a_number: bool,
    },
    Value,
    /// A value's place, in which nothing could be read.
    Blank,
    /// Most often a label that is misread, or in a language that the vocabulary lacks. Ornaments too.
    SmallPrint,
}

/// A part of a line with one role.
pub struct Cell {
    pub line: Line,
    role: Role,
    /// Which of the page's lines it is part of.
    row: usize,
}

/// From the top, and from the left within a line.
pub struct Form {
    cells: Vec<Cell>,
    /// The height of a value's line.
    pub value_height: f32,
    /// Its fields have numbers, as on a licence.
    pub is_numbered: bool,
    pub has_foreign_labels: bool,
}

impl Form {
    pub fn new(lines: &[Line], vocabulary: &Vocabulary) -> Self {
        let numbers: Vec<Vec<Label>> = lines
            .iter()
            .map(|line| labels::numbered(&line.text))
            .collect();
        let mut numbered: Vec<Caption> = numbers
            .iter()
            .flatten()
            .map(|label| label.caption)
            .collect();
        numbered.retain(|caption| matches!(caption, Caption::Field(_) | Caption::GivenNames));
        numbered.dedup();
        let has_letters = numbers.iter().flatten().any(|label| label.span.len() > 1);
        let mut form = Self {
            cells: Vec::new(),
            value_height: value_height(lines),
            is_numbered: numbered.len() >= 3 && has_letters,
            has_foreign_labels: false,
        };
        for (row, (line, numbers)) in lines.iter().zip(numbers).enumerate() {
            let mut labels = labels::find(
                vocabulary,
                &line.text,
                line.strip.height < 0.8 * form.value_height,
            );
            form.has_foreign_labels |= labels.iter().any(|label| label.is_foreign);
            if form.is_numbered {
                labels = with_numbers(labels, numbers);
            }
            if ends_a_value(&labels, line) {
                labels.pop();
            }
            form.add(row, line, &labels);
        }
        form
    }

    fn add(&mut self, row: usize, line: &Line, labels: &[Label]) {
        let line = &line.clone().with_gaps_marked();
        let whole = |role| Cell {
            line: line.clone(),
            role,
            row,
        };
        if labels.is_empty() && !line.is_legible() {
            let is_large = line.strip.height > 0.85 * self.value_height;
            return self.cells.push(whole(if is_large {
                Role::Blank
            } else {
                Role::SmallPrint
            }));
        }
        let signs: Vec<char> = line.text.chars().collect();
        let mut cells: Vec<Cell> = Vec::new();
        // Where the present label begins, with its words in other languages, as a fraction of the line.
        let mut group_start = 0.0;
        let add_between = |cells: &mut Vec<Cell>, range: Range<usize>| {
            let is_translation = |piece: &Range<usize>| {
                let around =
                    signs[piece.start.saturating_sub(1)..(piece.end + 1).min(signs.len())].iter();
                let has_digits = signs[piece.clone()]
                    .iter()
                    .filter(|sign| sign.is_ascii_digit())
                    .count()
                    >= 4;
                let mut marks = around.filter(|sign| **sign != ' ');
                let is_slash = |sign: Option<&char>| matches!(sign, Some('/' | '|' | '('));
                let precedes_all = labels
                    .first()
                    .is_some_and(|first| piece.end <= first.span.start);
                let first = signs[piece.clone()].iter().find(|sign| **sign != ' ');
                !labels.is_empty()
                    && !has_digits
                    && (precedes_all || is_slash(first) || is_slash(marks.next_back()))
            };
            for piece in columns(line, range) {
                let Some(part) = line.piece(piece.clone()) else {
                    continue;
                };
                let role = match is_translation(&piece) || self.is_small_print(&part) {
                    true => Role::SmallPrint,
                    false => Role::Value,
                };
                cells.push(Cell {
                    line: part,
                    role,
                    row,
                });
            }
        };
        let mut from = 0;
        for (at, label) in labels.iter().enumerate() {
            let before = cells.len();
            add_between(&mut cells, from..label.span.start);
            let previous = at.checked_sub(1).map(|at| &labels[at]);
            let start = line.offsets[label.span.start] - 0.45 / line.strip.aspect();
            let follows_a_value = cells[before..].iter().any(|cell| cell.role == Role::Value);
            if follows_a_value
                || previous.is_some_and(|previous| !is_one_label(previous, label, &signs))
            {
                // A label in an unknown language may stand before the known one.
                let unknown = cells[before..]
                    .last()
                    .filter(|cell| cell.role == Role::SmallPrint && cells.len() - before > 1);
                group_start = unknown.map_or(start, |cell| {
                    line.strip.offset_of(cell.line.strip.corners()[0]).x / line.strip.length + 0.5
                });
            }
            let end = line.offsets[label.span.end - 1] + 0.45 / line.strip.aspect();
            let mut cell = whole(Role::Label {
                caption: label.caption,
                is_a_number: label.is_a_number,
            });
            cell.line.strip = line.strip.part(group_start, end);
            cells.push(cell);
            from = label.span.end;
        }
        add_between(&mut cells, from..line.len());
        self.cells.append(&mut cells);
    }

    fn is_small_print(&self, piece: &Line) -> bool {
        let count = |wanted: fn(&char) -> bool| piece.text.chars().filter(wanted).count();
        let size = piece.strip.height / self.value_height;
        let is_prose = 2 * count(|sign| sign.is_lowercase()) > count(|sign| sign.is_alphanumeric());
        match is_prose {
            _ if count(char::is_ascii_digit) >= 4 => size < 0.45,
            // A watermark, a hologram or a signature.
            _ if size > 1.8 => true,
            true => {
                size < 0.8
                    || piece.confidence() < 0.9
                    || !piece.text.contains(char::is_uppercase)
                    || piece.text.matches(['/', '|']).count() > 1
            }
            false => size < 0.62 || (size < 0.85 && piece.confidence() < 0.85),
        }
    }

    /// Every value on the page.
    pub fn values(&self) -> impl Iterator<Item = &Line> {
        self.cells
            .iter()
            .filter(|cell| cell.role == Role::Value)
            .map(|cell| &cell.line)
    }

    pub fn blanks(&self) -> impl Iterator<Item = &Line> {
        self.cells
            .iter()
            .filter(|cell| cell.role == Role::Blank)
            .map(|cell| &cell.line)
    }

    pub fn has_label(&self, caption: Caption) -> bool {
        self.cells
            .iter()
            .any(|cell| cell.caption() == Some(caption))
    }

    /// What may be the value of a label, the likeliest first. Words outrank numbers, whose meanings vary.
    pub fn values_of(&self, caption: Caption) -> Vec<&Line> {
        let labels = |by_number: bool| {
            let role = Role::Label {
                caption,
                is_a_number: by_number,
            };
            (0..self.cells.len()).filter(move |&at| self.cells[at].role == role)
        };
        let candidates = labels(false)
            .chain(labels(true))
            .flat_map(|label| self.candidates(label));
        candidates.map(|cell| &cell.line).collect()
    }

    /// The labels whose likeliest value this is.
    pub fn captions_of(&self, value: &Line) -> Vec<Caption> {
        let owns = |&label: &usize| {
            self.candidates(label)
                .first()
                .is_some_and(|cell| std::ptr::eq(&cell.line, value))
        };
        let labels = (0..self.cells.len()).filter(|&at| self.cells[at].caption().is_some());
        labels
            .filter(owns)
            .filter_map(|at| self.cells[at].caption())
            .collect()
    }

    /// After the label on its line; else close under it, to its right, or further under it.
    fn candidates(&self, at: usize) -> Vec<&Cell> {
        let label = &self.cells[at];
        let rest = self.cells[at + 1..]
            .iter()
            .take_while(|cell| cell.row == label.row);
        let mut own = rest
            .skip_while(|cell| cell.role == Role::SmallPrint || label.is_continued_by(cell))
            .peekable();
        let has_company = own.peek().is_some();
        let mut found: Vec<&Cell> = own.take_while(|cell| cell.role == Role::Value).collect();
        if let Some(key) = key_of(&label.line) {
            let is_keyed =
                |cell: &&Cell| cell.role == Role::Value && key_of(&cell.line) == Some(key);
            found.extend(self.cells[at..].iter().find(is_keyed));
        }
        let beside = self.beside(label).filter(|_| !has_company);
        if let Role::Label {
            is_a_number: true, ..
        } = label.role
        {
            found.extend(beside);
            return found;
        }
        let under = self.under(label);
        let is_close = under.is_some_and(|cell| {
            start_from(&label.line.strip, &cell.line.strip).y < 1.5 * self.value_height
        });
        found.extend(
            if is_close {
                [under, beside]
            } else {
                [beside, under]
            }
            .into_iter()
            .flatten(),
        );
        found
    }

    fn beside(&self, label: &Cell) -> Option<&Cell> {
        let own = &label.line.strip;
        let gap = |cell: &Cell| start_from(own, &cell.line.strip).x - own.length;
        let level = self.cells.iter().filter(|cell| {
            let height = own.height.max(cell.line.strip.height);
            let is_level = start_from(own, &cell.line.strip).y.abs() < 0.5 * height;
            let is_part_of_it = cell.role == Role::SmallPrint || label.is_continued_by(cell);
            cell.row != label.row
                && is_level
                && !is_part_of_it
                && (-1.0..10.0).contains(&(gap(cell) / height))
        });
        level
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
            .filter(|cell| cell.role == Role::Value)
    }

    /// It passes over the same label in other languages.
    fn under(&self, label: &Cell) -> Option<&Cell> {
        let (own, height) = (&label.line.strip, self.value_height);
        let mut below: Vec<(Point, &Cell)> = self
            .cells
            .iter()
            .map(|cell| (start_from(own, &cell.line.strip), cell))
            .collect();
        below.retain(|(start, cell)| {
            let overlaps = start.x < own.length - 0.3 * height
                && start.x + cell.line.strip.length > 0.5 * height;
            let is_other = cell.role != Role::SmallPrint && !label.is_continued_by(cell);
            cell.row != label.row
                && overlaps
                && is_other
                && (0.35 * own.height..2.6 * height).contains(&start.y)
        });
        let distance = |start: &Point| start.y + 0.15 * start.x.abs();
        let nearest = below
            .into_iter()
            .min_by(|a, b| distance(&a.0).total_cmp(&distance(&b.0)));
        nearest
            .map(|(_, cell)| cell)
            .filter(|cell| cell.role == Role::Value)
    }

    /// The next value below this one, flush with it and in its size, with no label between them.
    pub fn following(&self, value: &Line) -> Option<&Line> {
        let above = &value.strip;
        let mut flush: Vec<(Point, &Cell)> = self
            .cells
            .iter()
            .map(|cell| (start_from(above, &cell.line.strip), cell))
            .collect();
        flush.retain(|(start, cell)| {
            let reaches =
                start.x < above.height && start.x + cell.line.strip.length > -0.7 * above.height;
            reaches && (0.45..1.6).contains(&(start.y / above.height))
        });
        let (start, next) = flush.into_iter().min_by(|a, b| a.0.y.total_cmp(&b.0.y))?;
        let is_alike = start.x > -above.height && next.line.strip.height > 0.7 * above.height;
        (next.role == Role::Value && is_alike).then_some(&next.line)
    }
}

impl Cell {
    fn caption(&self) -> Option<Caption> {
        match self.role {
            Role::Label { caption, .. } => Some(caption),
            _ => None,
        }
    }

    fn is_continued_by(&self, other: &Self) -> bool {
        self.caption()
            .zip(other.caption())
            .is_some_and(|(own, other)| means_the_same(own, other))
    }
}

/// "Name / Surname / Nom" is one label, and so is "Name und Vorname / Surname and first name".
fn means_the_same(one: Caption, other: Caption) -> bool {
    use crate::document::FieldName::LastName;
    let is_whole = |caption| matches!(caption, Caption::FullName | Caption::SurnameThenGivenNames);
    let is_a_name = |caption| {
        is_whole(caption) || matches!(caption, Caption::GivenNames | Caption::Field(LastName))
    };
    one == other || (is_a_name(one) && is_a_name(other) && (is_whole(one) || is_whole(other)))
}

fn is_one_label(first: &Label, second: &Label, signs: &[char]) -> bool {
    let between = &signs[first.span.end..second.span.start];
    means_the_same(first.caption, second.caption)
        || (between.contains(&'/')
            && between.len() <= 3
            && second.caption != Caption::Other
            && first.caption == Caption::Other)
}

/// Whether the last label is only a word of the value, as in "Issued by: Road Traffic Authority".
fn ends_a_value(labels: &[Label], line: &Line) -> bool {
    let [.., before, last] = labels else {
        return false;
    };
    let is_closed = before.is_a_number || line.text.chars().nth(before.span.end) == Some(':');
    is_closed
        && before.caption == last.caption
        && last.span.end == line.len()
        && last.span.start > before.span.end + 3
}

/// A number is dropped where a word says the same, as in "4b EXP".
fn with_numbers(mut words: Vec<Label>, mut numbers: Vec<Label>) -> Vec<Label> {
    numbers.retain(|number| {
        let is_near = |word: &Label| {
            word.span.start <= number.span.end + 1 && number.span.start < word.span.end
        };
        !words.iter().any(is_near)
    });
    words.append(&mut numbers);
    words.sort_by_key(|label| label.span.start);
    words
}

/// A stretch of a line, cut at wide gaps and around each date.
fn columns(line: &Line, range: Range<usize>) -> Vec<Range<usize>> {
    let text: String = line
        .text
        .chars()
        .take(range.end)
        .skip(range.start)
        .collect();
    let dates: Vec<Range<usize>> = dates::placed(&text)
        .into_iter()
        .map(|(_, span)| range.start + span.start..range.start + span.end)
        .collect();
    let written: Vec<usize> = range
        .clone()
        .zip(text.chars())
        .filter(|(_, sign)| *sign != ' ')
        .map(|(at, _)| at)
        .collect();
    let gaps = written
        .windows(2)
        .filter(|pair| line.along(pair[1]) - line.along(pair[0]) > COLUMN_GAP);
    let gaps = gaps
        .map(|pair| pair[1])
        .filter(|at| !dates.iter().any(|date| date.contains(at)));
    let mut cuts: Vec<usize> = gaps
        .chain(dates.iter().flat_map(|date| [date.start, date.end]))
        .chain([range.start, range.end])
        .collect();
    cuts.sort_unstable();
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

pub fn date_of(line: &Line) -> Option<Printed> {
    let first = dates::find(&line.text).first().copied();
    first.or_else(|| dates::run_together(&line.text))
}

/// Dates are values for certain, unless they are microprint. Without one, clear capitals are the best guess.
fn value_height(lines: &[Line]) -> f32 {
    let median = |is_typical: &dyn Fn(&Line) -> bool| {
        let mut heights: Vec<f32> = lines
            .iter()
            .filter(|line| is_typical(line))
            .map(|line| line.strip.height)
            .collect();
        heights.sort_by(f32::total_cmp);
        heights.get(heights.len().saturating_sub(1) / 2).copied()
    };
    let usual = median(&|_| true).unwrap_or(1.0);
    median(&|line| date_of(line).is_some() && line.strip.height > 0.7 * usual)
        .or_else(|| {
            median(&|line| line.confidence() > 0.9 && !line.text.contains(char::is_lowercase))
        })
        .unwrap_or(usual)
}

/// The letter of "[a]", by which a card ties a value to one of several labels above it.
fn key_of(line: &Line) -> Option<char> {
    let signs: Vec<char> = line.text.trim_start_matches('[').chars().take(2).collect();
    matches!(signs[..], [_, ']']).then(|| signs[0])
}

/// Where a strip begins, measured from where `origin` begins.
pub fn start_from(origin: &Strip, strip: &Strip) -> Point {
    origin.offset_of(strip.at(-strip.length / 2.0, 0.0)) + Point::new(origin.length / 2.0, 0.0)
}
