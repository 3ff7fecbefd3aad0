//! Draws a PDF. No script, form or link in it has any effect.

use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::{Rgb, RgbImage, imageops};

use super::{Fault, Result};

/// A card scanned on A4 is then about 700 pixels wide.
const LONG_SIDE: f32 = 2400.0;
/// A scan of a card often has a page for each side.
const PAGES: usize = 2;
const MARGIN: u32 = 40;

pub fn open(bytes: &[u8]) -> Result<Pdf> {
    Pdf::new(bytes.to_vec()).map_err(|cause| match cause {
        LoadPdfError::Decryption(_) => Fault::LockedPdf,
        LoadPdfError::Invalid => Fault::DamagedPdf,
    })
}

pub fn draw(bytes: &[u8]) -> Result<RgbImage> {
    let pdf = open(bytes)?;
    let pages: Vec<RgbImage> = pdf
        .pages()
        .iter()
        .take(PAGES)
        .map(|page| draw_page(page, LONG_SIDE).map(trimmed))
        .collect::<Result<_>>()?;
    let width = pages
        .iter()
        .map(RgbImage::width)
        .max()
        .ok_or(Fault::DamagedPdf)?;
    let mut sheet = RgbImage::from_pixel(
        width,
        pages.iter().map(RgbImage::height).sum(),
        Rgb([255; 3]),
    );
    let mut top = 0;
    for page in &pages {
        imageops::replace(&mut sheet, page, 0, top);
        top += i64::from(page.height());
    }
    Ok(sheet)
}

pub fn draw_page<'a>(page: &'a Page<'a>, long_side: f32) -> Result<RgbImage> {
    let (width, height) = page.render_dimensions();
    let scale = long_side / width.max(height);
    if !scale.is_finite() || width.min(height) * scale < 1.0 {
        return Err(Fault::DamagedPdf);
    }
    let size = PixmapSettings {
        x_scale: scale,
        y_scale: scale,
        bg_color: WHITE,
    };
    let smooth = RenderSettings {
        force_image_interpolation: true,
        ..RenderSettings::default()
    };
    let drawn = hayro::render(
        page,
        &RenderCache::new(),
        &Default::default(),
        &smooth,
        &size,
    );
    let pixels = drawn
        .data()
        .iter()
        .flat_map(|pixel| [pixel.r, pixel.g, pixel.b])
        .collect();
    RgbImage::from_raw(drawn.width().into(), drawn.height().into(), pixels).ok_or(Fault::DamagedPdf)
}

/// Without the empty paper around what was scanned.
fn trimmed(page: RgbImage) -> RgbImage {
    let inked = page
        .enumerate_pixels()
        .filter(|(_, _, pixel)| pixel.0.iter().any(|&value| value < 235));
    let bounds = inked
        .map(|(x, y, _)| (x, y, x, y))
        .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1), a.2.max(b.2), a.3.max(b.3)));
    let (left, top, right, bottom) = bounds.unwrap_or_default();
    let (left, top) = (left.saturating_sub(MARGIN), top.saturating_sub(MARGIN));
    imageops::crop_imm(
        &page,
        left,
        top,
        right + MARGIN - left,
        bottom + MARGIN - top,
    )
    .to_image()
}
