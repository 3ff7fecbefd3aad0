//! Writes a PDF from instructions, one on each line. The page is A4, and is measured in points from its top left.
//!
//! - `left X Y SIZE FONT TEXT` and `right …` set text on the baseline Y. FONT is `plain`, `bold`, `serif`, `mono`, `white`,
//!   `unseen` (a scan's layer of text) or `lying` (it draws a 7 where its text says 1).
//! - `box X Y WIDTH HEIGHT RRGGBB` fills a rectangle.
//! - `page` starts the next page.

use ab_glyph::{Font, FontRef};
use pdf_writer::types::{SystemInfo, TextRenderingMode, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};

const HEIGHT: f32 = 842.0;
const FONTS: [(&str, &str); 7] = [
    ("plain", "Helvetica"),
    ("bold", "Helvetica-Bold"),
    ("serif", "Times-Roman"),
    ("mono", "Courier"),
    ("white", "Helvetica-Bold"),
    ("unseen", "Helvetica"),
    ("lying", "Helvetica"),
];
/// Free for a test's own objects.
pub const SPARE: Ref = Ref::new(3);

/// Not yet finished, so that a test can add to it.
pub fn pdf(instructions: &str) -> Pdf {
    let mut pages = vec![Content::new()];
    for line in instructions.lines().map(str::trim) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            "page" => pages.push(Content::new()),
            "box" => fill(pages.last_mut().unwrap(), rest),
            "left" | "right" => write(pages.last_mut().unwrap(), word == "right", rest),
            _ => {}
        }
    }
    let (mut pdf, tree, mut next) = (Pdf::new(), Ref::new(2), Ref::new(4));
    pdf.catalog(Ref::new(1)).pages(tree);
    let fonts = FONTS.map(|(name, base)| (name, font(&mut pdf, &mut next, name, base)));
    let mut kids = Vec::new();
    for content in pages {
        let (id, stream) = (next.bump(), next.bump());
        pdf.stream(stream, &content.finish());
        let mut page = pdf.page(id);
        page.parent(tree)
            .media_box(Rect::new(0.0, 0.0, 595.0, HEIGHT))
            .contents(stream);
        page.resources()
            .fonts()
            .pairs(fonts.map(|(name, id)| (Name(name.as_bytes()), id)));
        kids.push(id);
    }
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    pdf
}

fn font(pdf: &mut Pdf, next: &mut Ref, name: &str, base: &str) -> Ref {
    let (id, meanings) = (next.bump(), next.bump());
    let mut font = pdf.type1_font(id);
    font.base_font(Name(base.as_bytes()));
    if name != "lying" {
        font.encoding_predefined(Name(b"WinAnsiEncoding"));
        return id;
    }
    font.to_unicode(meanings)
        .encoding_custom()
        .differences()
        .consecutive(b'1', [Name(b"seven")]);
    drop(font);
    let system = SystemInfo {
        registry: Str(b"Adobe"),
        ordering: Str(b"UCS"),
        supplement: 0,
    };
    let mut map = UnicodeCmap::<u8>::new(Name(b"Lying"), system);
    (b' '..=b'z').for_each(|code| map.pair(code, code.into()));
    pdf.cmap(meanings, &map.finish());
    id
}

fn fill(page: &mut Content, arguments: &str) {
    let (place, colour) = arguments.rsplit_once(' ').unwrap();
    let [x, y, width, height] = Vec::from_iter(
        place
            .split_whitespace()
            .map(|number| number.parse::<f32>().unwrap()),
    )[..] else {
        panic!("box {arguments}");
    };
    let [_, red, green, blue] = u32::from_str_radix(colour, 16)
        .unwrap()
        .to_be_bytes()
        .map(|part| f32::from(part) / 255.0);
    page.set_fill_rgb(red, green, blue)
        .rect(x, HEIGHT - y - height, width, height)
        .fill_nonzero();
}

fn write(page: &mut Content, ends_there: bool, arguments: &str) {
    let [x, y, size, font, text] = Vec::from_iter(arguments.splitn(5, ' '))[..] else {
        return;
    };
    let [x, y, size] = [x, y, size].map(|number| number.parse::<f32>().unwrap());
    let mode = if font == "unseen" {
        TextRenderingMode::Invisible
    } else {
        TextRenderingMode::Fill
    };
    page.set_fill_gray(if font == "white" { 1.0 } else { 0.1 })
        .begin_text()
        .set_text_rendering_mode(mode);
    page.set_font(Name(font.as_bytes()), size);
    page.next_line(
        if ends_there {
            x - size * ems(font, text)
        } else {
            x
        },
        HEIGHT - y,
    );
    page.show(Str(&encoding_rs::WINDOWS_1252.encode(text).0))
        .end_text();
}

/// Near enough, from a typeface whose widths are at hand.
fn ems(font: &str, text: &str) -> f32 {
    let face = FontRef::try_from_slice(dejavu::sans::regular()).unwrap();
    let width = text
        .chars()
        .map(|sign| face.h_advance_unscaled(face.glyph_id(sign)))
        .sum::<f32>()
        / face.units_per_em().unwrap();
    match font {
        "mono" => 0.6 * text.chars().count() as f32,
        "serif" => 0.79 * width,
        "bold" | "white" => 0.93 * width,
        _ => 0.88 * width,
    }
}
