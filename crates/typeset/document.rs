//! Places blocks one below the other, and starts a page when one is full. All measures are in points.

use krilla::image::Image;

use crate::render::{self, Mark, Unwritable};
use crate::text::{Style, Weight, lines};

pub(crate) const PAGE: (f32, f32) = (595.28, 841.89);
const MARGIN: f32 = 48.0;
const WIDTH: f32 = PAGE.0 - 2.0 * MARGIN;
const BOTTOM: f32 = PAGE.1 - 60.0;
const GUTTER: f32 = 10.0;
const PADDING: f32 = 3.0;
const TALLEST_PICTURE: f32 = 220.0;
/// A heading moves to the next page unless this much fits below it.
const ROOM_BELOW_HEADING: f32 = 60.0;

const fn style(size: f32, weight: Weight, is_muted: bool) -> Style {
    Style {
        size,
        weight,
        is_muted,
    }
}

const TITLE: Style = style(20.0, Weight::Bold, false);
const SECTION: Style = style(14.0, Weight::Bold, false);
const HEADING: Style = style(11.0, Weight::Bold, false);
const LABEL: Style = style(9.0, Weight::Bold, false);
const BODY: Style = style(9.0, Weight::Regular, false);
const MUTED: Style = style(9.0, Weight::Regular, true);
const COLUMN_HEADING: Style = style(8.0, Weight::Bold, true);
const SMALL: Style = style(8.0, Weight::Regular, true);

pub struct Picture {
    pub caption: String,
    pub jpeg: Vec<u8>,
}

/// A document that is being written, from the top down.
pub struct Document {
    title: String,
    footer: String,
    full_pages: Vec<Vec<Mark>>,
    page: Vec<Mark>,
    /// How far down the page is filled.
    y: f32,
    /// Each section's title, page and height, for the viewer's bookmarks.
    sections: Vec<(String, usize, f32)>,
}

/// A table's cell: its text, its style, and its share of the width.
type Cell<'a> = (&'a str, Style, f32);

impl Document {
    /// `footer` stands on every page, beside its number.
    pub fn new(title: &str, footer: &str) -> Self {
        let mut document = Self {
            title: title.into(),
            footer: footer.into(),
            full_pages: Vec::new(),
            page: Vec::new(),
            y: MARGIN,
            sections: Vec::new(),
        };
        document.write(title, TITLE);
        document
    }

    /// The largest heading, which gets a bookmark.
    pub fn section(&mut self, title: &str) {
        self.lead_in(18.0, SECTION);
        self.sections
            .push((title.into(), self.full_pages.len(), self.y));
        self.write(title, SECTION);
    }

    pub fn heading(&mut self, title: &str) {
        self.lead_in(10.0, HEADING);
        self.write(title, HEADING);
    }

    /// The smallest heading.
    pub fn label(&mut self, title: &str) {
        self.lead_in(5.0, LABEL);
        self.write(title, LABEL);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.write(text, BODY);
    }

    /// A quieter paragraph.
    pub fn note(&mut self, text: &str) {
        self.write(text, MUTED);
    }

    /// Terms and their values. A term whose value is empty is left out.
    pub fn facts(&mut self, facts: &[(impl AsRef<str>, String)]) {
        for (term, value) in facts.iter().filter(|(_, value)| !value.is_empty()) {
            self.row(&[(term.as_ref(), MUTED, 0.28), (value, BODY, 0.72)], &[]);
        }
        self.y += 6.0;
    }

    /// Each column has a heading, which every page repeats, and a share of the width.
    pub fn table<const N: usize>(
        &mut self,
        columns: [(&str, f32); N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let headings = columns.map(|(heading, share)| (heading, COLUMN_HEADING, share));
        self.make_room(3.0 * BODY.line_height());
        self.row(&headings, &[]);
        for row in rows {
            let cells = row
                .iter()
                .zip(columns)
                .map(|(text, (_, share))| (text.as_str(), BODY, share));
            self.row(&Vec::from_iter(cells), &headings);
        }
        self.y += 6.0;
    }

    /// Two abreast, each above its caption.
    pub fn pictures(&mut self, pictures: Vec<Picture>) -> Result<(), Unwritable> {
        let width = (WIDTH - GUTTER) / 2.0;
        let mut fitted = Vec::new();
        for Picture { caption, jpeg } in pictures {
            let image = Image::from_jpeg(jpeg.into(), true).map_err(Unwritable)?;
            let (across, down) = (image.size().0 as f32, image.size().1 as f32);
            let scale = (width / across).min(TALLEST_PICTURE / down);
            fitted.push((image, (across * scale, down * scale), caption));
        }
        for pair in fitted.chunks(2) {
            let height = pair.iter().map(|(_, size, _)| size.1).fold(0.0, f32::max);
            self.make_room(height + 4.0 * SMALL.line_height());
            for ((image, size, _), left) in pair.iter().zip([MARGIN, MARGIN + width + GUTTER]) {
                let corner = (left, self.y + height - size.1);
                self.page.push(Mark::Picture {
                    image: image.clone(),
                    corner,
                    size: *size,
                });
            }
            self.y += height;
            let captions = pair
                .iter()
                .map(|(_, _, caption)| (caption.as_str(), SMALL, 0.5));
            self.row(&Vec::from_iter(captions), &[]);
            self.y += 6.0;
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vec<u8>, Unwritable> {
        self.turn_page();
        let (count, baseline) = (self.full_pages.len(), PAGE.1 - 32.0);
        let footer = lines(&self.footer, SMALL, WIDTH - 80.0)
            .into_iter()
            .next()
            .unwrap_or_default();
        for (page, number) in self.full_pages.iter_mut().zip(1..) {
            let number = format!("Page {number} of {count}");
            let left = MARGIN + WIDTH - SMALL.width_of(&number);
            page.push(Mark::Text {
                text: footer.clone(),
                style: SMALL,
                start: (MARGIN, baseline),
            });
            page.push(Mark::Text {
                text: number,
                style: SMALL,
                start: (left, baseline),
            });
        }
        render::pdf(self.title, self.full_pages, self.sections)
    }

    fn lead_in(&mut self, gap: f32, style: Style) {
        self.y += gap;
        self.make_room(style.line_height() + ROOM_BELOW_HEADING);
    }

    fn write(&mut self, text: &str, style: Style) {
        for text in lines(text, style, WIDTH) {
            self.make_room(style.line_height());
            self.page.push(Mark::Text {
                text,
                style,
                start: (MARGIN, self.y + style.size),
            });
            self.y += style.line_height();
        }
        self.y += 4.0;
    }

    /// A row moves whole to the next page, unless it is long enough to be worth splitting.
    fn row(&mut self, cells: &[Cell], headings: &[Cell]) {
        const MOST_LINES_KEPT_TOGETHER: usize = 8;
        let broken = |&(text, style, share): &Cell| lines(text, style, share * WIDTH - GUTTER);
        let columns = Vec::from_iter(cells.iter().map(broken));
        let (count, step) = (
            columns.iter().map(Vec::len).max().unwrap_or_default(),
            BODY.line_height(),
        );
        for line in 0..count {
            let together = if line == 0 {
                count.min(MOST_LINES_KEPT_TOGETHER)
            } else {
                1
            };
            if self.make_room(together as f32 * step + 2.0 * PADDING) && !headings.is_empty() {
                self.row(headings, &[]);
            }
            let mut left = MARGIN;
            for (column, &(_, style, share)) in columns.iter().zip(cells) {
                let start = (left, self.y + PADDING + BODY.size);
                self.page.extend(column.get(line).map(|text| Mark::Text {
                    text: text.clone(),
                    style,
                    start,
                }));
                left += share * WIDTH;
            }
            self.y += step;
        }
        self.y += 2.0 * PADDING;
        self.page.push(Mark::Rule {
            start: (MARGIN, self.y),
            width: WIDTH,
        });
    }

    /// Whether that took a new page.
    fn make_room(&mut self, height: f32) -> bool {
        let is_full = self.y + height > BOTTOM;
        if is_full {
            self.turn_page();
        }
        is_full
    }

    fn turn_page(&mut self) {
        self.full_pages.push(std::mem::take(&mut self.page));
        self.y = MARGIN;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_table_stays_inside_the_margins_and_repeats_its_headings() {
        let mut document = Document::new("Title", "Footer");
        let rows = (0..200).map(|row| {
            [
                format!("row{row}"),
                "word ".repeat(if row == 70 { 3000 } else { row }),
            ]
        });
        document.table([("Which", 0.2), ("What", 0.8)], rows);
        document.turn_page();
        let mut rows = 0;
        assert!(document.full_pages.len() > 10);
        for page in &document.full_pages {
            let texts = page.iter().filter_map(|mark| match mark {
                Mark::Text { text, style, start } => Some((text, style, start)),
                _ => None,
            });
            assert_eq!(
                texts.clone().filter(|(text, ..)| *text == "Which").count(),
                1
            );
            for (text, style, (x, y)) in texts {
                assert!(
                    *y <= BOTTOM && x + style.width_of(text) <= MARGIN + WIDTH,
                    "{text}"
                );
                rows += usize::from(text.starts_with("row"));
            }
        }
        assert_eq!(rows, 200);
    }
}
