//! Draws pages that are laid out.

use std::fmt;

use krilla::{
    color::rgb,
    destination::XyzDestination,
    geom::{PathBuilder, Point, Rect, Size, Transform},
    image::Image,
    metadata::Metadata,
    outline::{Outline, OutlineNode},
    page::PageSettings,
    paint::Fill,
    surface::Surface,
    text::{Font, GlyphId, KrillaGlyph, Tag},
};

use crate::document::PAGE;
use crate::text::{Style, TYPEFACE, Weight, glyph};

/// Why no PDF could be made. It never quotes the document.
#[derive(Debug)]
pub struct Unwritable(pub(crate) String);

impl fmt::Display for Unwritable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the PDF cannot be written: {}", self.0)
    }
}

impl std::error::Error for Unwritable {}

/// Something at its place on a page, which is measured from the top left.
pub(crate) enum Mark {
    /// One line, from the start of its baseline.
    Text {
        text: String,
        style: Style,
        start: (f32, f32),
    },
    Rule {
        start: (f32, f32),
        width: f32,
    },
    Picture {
        image: Image,
        corner: (f32, f32),
        size: (f32, f32),
    },
}

pub(crate) fn pdf(
    title: String,
    pages: Vec<Vec<Mark>>,
    sections: Vec<(String, usize, f32)>,
) -> Result<Vec<u8>, Unwritable> {
    let font = |weight: Weight| {
        Font::new_variable(TYPEFACE.into(), 0, &[(Tag::new(b"wght"), weight.value())])
    };
    let ([Some(regular), Some(bold)], Some(settings)) =
        (Weight::ALL.map(font), PageSettings::from_wh(PAGE.0, PAGE.1))
    else {
        return Err(Unwritable("the typeface is damaged".into()));
    };
    let (fonts, mut document) = ([regular, bold], krilla::Document::new());
    for marks in pages {
        let mut page = document.start_page_with(settings.clone());
        let mut surface = page.surface();
        for mark in marks {
            draw(&mut surface, &fonts, mark)
                .ok_or_else(|| Unwritable("a shape has no size".into()))?;
        }
    }
    let mut outline = Outline::new();
    for (title, page, y) in sections {
        outline.push_child(OutlineNode::new(
            title,
            XyzDestination::new(page, Point::from_xy(0.0, y)),
        ));
    }
    document.set_outline(outline);
    document.set_metadata(Metadata::new().title(title).language("en".into()));
    document
        .finish()
        .map_err(|_| Unwritable("a font or a picture is damaged".into()))
}

fn draw(surface: &mut Surface, fonts: &[Font; 2], mark: Mark) -> Option<()> {
    let grey = |level: u8| {
        Some(Fill {
            paint: rgb::Color::new(level, level, level).into(),
            ..Fill::default()
        })
    };
    match mark {
        Mark::Text { text, style, start } => {
            let placed = |(at, letter): (usize, char)| {
                let (glyph, bytes) = (glyph(letter, style.weight)?, at..at + letter.len_utf8());
                Some(KrillaGlyph::new(
                    GlyphId::new(glyph.id),
                    glyph.advance,
                    0.0,
                    0.0,
                    0.0,
                    bytes,
                    None,
                ))
            };
            let glyphs = Vec::from_iter(text.char_indices().filter_map(placed));
            let (start, font) = (
                Point::from_xy(start.0, start.1),
                fonts[style.weight as usize].clone(),
            );
            surface.set_fill(grey(if style.is_muted { 90 } else { 20 }));
            surface.draw_glyphs(start, &glyphs, font, &text, style.size, false);
        }
        Mark::Rule { start, width } => {
            let mut path = PathBuilder::new();
            path.push_rect(Rect::from_xywh(start.0, start.1, width, 0.5)?);
            surface.set_fill(grey(215));
            surface.draw_path(&path.finish()?);
        }
        Mark::Picture {
            image,
            corner,
            size,
        } => {
            let size = Size::from_wh(size.0, size.1)?;
            surface.push_transform(&Transform::from_translate(corner.0, corner.1));
            surface.draw_image(image, size);
            surface.pop();
        }
    }
    Some(())
}
