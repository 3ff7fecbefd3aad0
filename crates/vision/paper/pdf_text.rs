//! A PDF's own text, without what its pages do not show: invisible, white, covered, or off the page.

use std::collections::HashMap;
use std::rc::Rc;

use hayro::hayro_interpret::font::{Glyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, SoftMask, TransformExt, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{self, Affine, BezPath, Rect, Shape};
use image::{Pixel, RgbImage};

use super::sheet::Sheet;
use super::{MOST_PAGES, Unusable, editing};
use crate::geometry::{Point, Strip};
use crate::picture::{Fault, pdf};
use crate::text::Line;

/// Two pixels to a point on A4.
const LONG_SIDE: f32 = 1684.0;
/// A glyph's outline is drawn on an em of so many units.
const EM: f64 = 1000.0;
const MOST_GLYPHS: usize = 30_000;
/// A page with fewer characters than this is a scan with a stamp or a page number.
const LEAST_TEXT: usize = 80;
/// Gaps in ems: between two words, and between two columns.
const WORD_GAP: f32 = 0.17;
const COLUMN_GAP: f32 = 1.3;
/// A word shows if its strokes differ from what is around them by this share of its contrast, and by 20 of 255.
const LEAST_AGREEMENT: f32 = 0.25;

/// Each page with its text if it has any, and the signs of editing.
type Reading = (Vec<(RgbImage, Option<Sheet>)>, Vec<String>);

pub fn read(file: &[u8]) -> Result<Reading, Unusable> {
    let document = pdf::open(file)?;
    match document.pages().len() {
        0 => return Err(Fault::DamagedPdf.into()),
        count if count > MOST_PAGES => return Err(Unusable::TooManyPages(count)),
        _ => {}
    }
    let (mut pages, mut signs) = (Vec::new(), editing::signs_in_pdf(&document, file));
    for (number, page) in (1..).zip(document.pages().iter()) {
        let pixels = pdf::draw_page(page, LONG_SIDE)?;
        let (shown, hidden): (Vec<_>, Vec<_>) = words_of(page, &pixels)
            .into_iter()
            .partition(|word| word.shows_on(&pixels));
        let overwritten = hidden
            .iter()
            .find_map(|old| Some((old, shown.iter().find(|new| new.replaces(old))?)));
        signs.extend(overwritten.map(|(old, new)| {
            format!(
                "On page {number}, “{}” is written over “{}”.",
                new.text(),
                old.text()
            )
        }));
        let (known, unknown): (Vec<_>, Vec<_>) = shown
            .iter()
            .flat_map(|word| &word.0)
            .partition(|sign| sign.text.is_some());
        let has_text = known.len() >= LEAST_TEXT && unknown.len() * 10 < known.len();
        pages.push((pixels, has_text.then(|| Sheet::new(lines_of(shown), true))));
    }
    Ok((pages, signs))
}

/// One glyph, in the page's pixels.
struct Sign {
    /// None if the font does not say what it stands for.
    text: Option<String>,
    /// On the baseline.
    start: Point,
    width: f32,
    em: f32,
    transform: Affine,
    probes: Rc<Probes>,
}

/// Points of a glyph's box, each with whether the glyph covers it.
type Probes = Vec<(kurbo::Point, bool)>;

struct Word(Vec<Sign>);

fn words_of<'a>(page: &'a Page<'a>, pixels: &RgbImage) -> Vec<Word> {
    let (width, height) = page.render_dimensions();
    let transform = Affine::scale((LONG_SIDE / width.max(height)).into())
        * page.initial_transform(true).to_kurbo();
    let area = Rect::new(0.0, 0.0, pixels.width().into(), pixels.height().into());
    let cache = InterpreterCache::new();
    let mut context = Context::new(transform, area, &cache, page.xref(), Default::default());
    let mut collector = Collector::default();
    interpret_page(page, &mut context, &mut collector);

    let mut words: Vec<Word> = Vec::new();
    let mut is_open = false;
    for sign in collector.signs {
        let is_space = sign
            .text
            .as_ref()
            .is_some_and(|text| text.trim().is_empty());
        match words
            .last_mut()
            .filter(|word| is_open && word.gap_to(&sign).is_some_and(|gap| gap.abs() < WORD_GAP))
        {
            _ if is_space => {}
            Some(word) => word.0.push(sign),
            None => words.push(Word(vec![sign])),
        }
        is_open = !is_space;
    }
    words
}

impl Word {
    fn first(&self) -> &Sign {
        &self.0[0]
    }

    fn end(&self) -> f32 {
        self.0
            .iter()
            .map(|sign| sign.start.x + sign.width)
            .fold(f32::MIN, f32::max)
    }

    fn text(&self) -> String {
        self.0
            .iter()
            .filter_map(|sign| sign.text.as_deref())
            .collect()
    }

    /// In ems. None on another row.
    fn gap_to(&self, next: &Sign) -> Option<f32> {
        let (own, em) = (self.first(), self.first().em.min(next.em));
        ((next.start.y - own.start.y).abs() < 0.45 * own.em.max(next.em))
            .then(|| (next.start.x - self.end()) / em)
    }

    fn shows_on(&self, page: &RgbImage) -> bool {
        let (mut sums, mut range) = ([(0.0, 0.0); 2], (u8::MAX, u8::MIN));
        for sign in &self.0 {
            for &(point, is_covered) in sign.probes.iter() {
                let at = sign.transform * point;
                let Some(pixel) = page
                    .get_pixel_checked(at.x as u32, at.y as u32)
                    .filter(|_| at.x >= 0.0 && at.y >= 0.0)
                else {
                    return false;
                };
                let (light, sum) = (pixel.to_luma().0[0], &mut sums[usize::from(is_covered)]);
                *sum = (sum.0 + f32::from(light), sum.1 + 1.0);
                range = (range.0.min(light), range.1.max(light));
            }
        }
        let [around, strokes] = sums.map(|(sum, count)| sum / count);
        let difference = (around - strokes).abs();
        // A glyph without an outline gives no probes. If a check rests on it, its line is read from the pixels.
        difference.is_nan()
            || difference >= (LEAST_AGREEMENT * f32::from(range.1 - range.0)).max(20.0)
    }

    fn replaces(&self, old: &Self) -> bool {
        let shared = self.end().min(old.end()) - self.first().start.x.max(old.first().start.x);
        let is_telling = |word: &Self| word.text().chars().any(char::is_alphanumeric);
        self.gap_to(old.first()).is_some()
            && shared > 0.3 * self.first().em
            && is_telling(self)
            && is_telling(old)
            && self.text() != old.text()
    }
}

/// Joins the words of each row, up to a gap between columns.
fn lines_of(mut words: Vec<Word>) -> Vec<Line> {
    words.sort_by(|a, b| a.first().start.x.total_cmp(&b.first().start.x));
    let mut rows: Vec<Vec<Word>> = Vec::new();
    for word in words {
        let gap_after = |row: &Vec<Word>| {
            row.last()?
                .gap_to(word.first())
                .filter(|&gap| gap < COLUMN_GAP)
        };
        match rows.iter_mut().find(|row| gap_after(row).is_some()) {
            // Bold is sometimes made by printing twice.
            Some(row)
                if gap_after(row) < Some(-WORD_GAP)
                    && row.last().map(Word::text) == Some(word.text()) => {}
            Some(row) => row.push(word),
            None => rows.push(vec![word]),
        }
    }
    rows.iter().map(|row| line_of(row)).collect()
}

fn line_of(words: &[Word]) -> Line {
    let (first, end) = (
        words[0].first(),
        words.iter().map(Word::end).fold(f32::MIN, f32::max),
    );
    let length = (end - first.start.x).max(1.0);
    let (mut text, mut offsets) = (String::new(), Vec::new());
    let mut put = |sign: char, x: f32| {
        text.push(sign);
        offsets.push((x - first.start.x) / length);
    };
    for (at, word) in words.iter().enumerate() {
        if at > 0
            && words[at - 1]
                .gap_to(word.first())
                .is_none_or(|gap| gap.abs() >= WORD_GAP)
        {
            put(' ', word.first().start.x);
        }
        for sign in &word.0 {
            let letters = sign.text.as_deref().unwrap_or("?").chars();
            letters.for_each(|letter| put(letter, sign.start.x + sign.width / 2.0));
        }
    }
    let strip = Strip {
        centre: first.start + Point::new(length / 2.0, -0.3 * first.em),
        angle: 0.0,
        length,
        height: 1.2 * first.em,
    };
    Line {
        odds: vec![1.0; offsets.len()],
        text,
        offsets,
        strip,
    }
}

#[derive(Default)]
struct Collector {
    signs: Vec<Sign>,
    probes: HashMap<u128, Rc<Probes>>,
}

fn probes_of(outline: &BezPath) -> Probes {
    const STEPS: u8 = 9;
    let area = outline.bounding_box().inflate(0.06 * EM, 0.06 * EM);
    let share = |step: u8| (f64::from(step) + 0.5) / f64::from(STEPS);
    let grid = (0..STEPS * STEPS).filter(|_| !outline.is_empty());
    let points = grid.map(|at| {
        kurbo::Point::new(
            area.x0 + area.width() * share(at % STEPS),
            area.y0 + area.height() * share(at / STEPS),
        )
    });
    points
        .map(|point| (point, outline.contains(point)))
        .collect()
}

impl Device<'_> for Collector {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, '_>, props: DrawProps<'_>, mode: &DrawMode) {
        if matches!(mode, DrawMode::Invisible) {
            return;
        }
        for glyph in run
            .glyphs()
            .iter()
            .take(MOST_GLYPHS.saturating_sub(self.signs.len()))
        {
            let transform = props.transform * glyph.transform();
            let [across, tilt, _, up, x, y] = transform.as_coeffs();
            // Text that runs up the margin is a printer's mark.
            if !(across > 0.0 && up < 0.0 && tilt.abs() < 0.05 * across && transform.is_finite()) {
                continue;
            }
            let (advance, probes) = match &**glyph {
                Glyph::Outline(glyph) => {
                    let probes = self.probes.entry(glyph.identifier().cache_key());
                    (
                        glyph.advance_width(),
                        probes
                            .or_insert_with(|| probes_of(&glyph.outline()).into())
                            .clone(),
                    )
                }
                Glyph::Type3(glyph) => (glyph.advance_width(), Rc::default()),
            };
            self.signs.push(Sign {
                text: glyph.as_unicode().map(|text| match text {
                    BfString::Char(sign) => sign.into(),
                    BfString::String(text) => text,
                }),
                start: Point::new(x as f32, y as f32),
                width: advance.unwrap_or(EM as f32 / 2.0) * across as f32,
                em: (-up * EM) as f32,
                transform,
                probes,
            });
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'_>, _: &DrawMode) {}
    fn draw_image(&mut self, _: Image<'_, '_>, _: ImageDrawProps<'_>) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'_>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
