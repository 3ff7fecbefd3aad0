//! All that can be seen on one picture of a document.

use image::RgbImage;
use serde::{Deserialize, Serialize};

use super::barcode::{self, Barcode};
use super::locate::{FINE, Lines, locate};
use super::print;
use super::quality::Quality;
use super::zone::{self, SeenZone};
use crate::face::{self, Face};
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::Line;
use crate::{Models, Place, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Page {
    pub(super) size: (u32, u32),
    /// The upright rectangle that holds the text.
    pub(super) area: Strip,
    pub(super) zone: Option<SeenZone>,
    /// From the top.
    pub(super) lines: Vec<Line>,
    pub(super) barcodes: Vec<Barcode>,
    pub(super) quality: Option<Quality>,
}

pub fn examine(models: &Models, picture: &RgbImage) -> Result<Page> {
    let picture = Pyramid::new(picture);
    let mut page = Page {
        size: picture.size(),
        area: Strip::whole(picture.size()),
        zone: None,
        lines: Vec::new(),
        barcodes: Vec::new(),
        quality: None,
    };
    if let Some(lines) = locate(models, &picture)? {
        let (lines, zone) = with_zone(models, &picture, lines)?;
        let mut strips = lines.strips;
        strips.retain(|strip| !zone.as_ref().is_some_and(|zone| zone.holds(strip)));
        page.lines = print::read(models, &picture, strips, zone.is_some())?;
        (page.area, page.zone) = (lines.area, zone);
        let depth = |line: &Line| lines.area.offset_of(line.strip.centre).y;
        page.lines.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        page.quality = Quality::of(&picture, &page);
    }
    if page.zone.is_none() {
        page.barcodes = barcode::find(&picture, &page.area);
    }
    Ok(page)
}

/// An MRZ that is there but fails gets a second try with finer outlines.
fn with_zone(
    models: &Models,
    picture: &Pyramid,
    lines: Lines,
) -> Result<(Lines, Option<SeenZone>)> {
    let first = zone::find(models, picture, &lines.strips)?;
    let is_settled = match &first {
        Some(seen) => seen.zone.is_some(),
        None => lines.strips.iter().all(|strip| strip.aspect() < 16.0),
    };
    if is_settled {
        return Ok((lines, first));
    }
    let finer = lines.again(models, picture, FINE)?;
    for other in finer.into_iter().chain([lines.flipped()]) {
        let second = zone::find(models, picture, &other.strips)?;
        if second.as_ref().is_some_and(|seen| seen.zone.is_some()) {
            return Ok((other, second));
        }
    }
    Ok((lines, first))
}

impl Page {
    /// Whether the picture shows no writing and no code at all.
    pub fn is_blank(&self) -> bool {
        self.zone.is_none() && self.lines.is_empty() && self.barcodes.is_empty()
    }

    /// The document's corners in the picture, clockwise from its own top left. `None` if no text was found.
    pub fn outline(&self) -> Option<Place> {
        let margin = 0.1 * self.area.length;
        (!self.is_blank()).then(|| self.area.grown(margin, margin).place(self.size))
    }

    /// Each line of print, with its place in the picture.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Place)> {
        let lines = self.lines.iter();
        lines.map(|line| (line.text.as_str(), line.strip.place(self.size)))
    }

    /// The largest face on the document, so a ghost image beside it does no harm.
    pub fn portrait(&self, models: &Models, picture: &RgbImage) -> Result<Option<Face>> {
        let side = self.area.length.max(self.area.height);
        let around = self.area.grown(0.9 * side, 0.4 * side);
        let near = face::find_from(models, &Pyramid::new(picture), around, 1)?;
        near.map_or_else(|| face::find(models, picture), |face| Ok(Some(face)))
    }
}
