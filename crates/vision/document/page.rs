//! All that can be seen on one picture of a document.

use image::RgbImage;
use serde::{Deserialize, Serialize};

use super::barcode::{self, Barcode};
use super::from_print;
use super::glare::Glare;
use super::locate::{COARSE, Lines, locate, survey, turn_upright};
use super::outline::Outline;
use super::print;
use super::quality::Quality;
use super::zone::{self, SeenZone};
use crate::face::{self, Face};
use crate::geometry::Strip;
use crate::pyramid::Pyramid;
use crate::text::Line;
use crate::{Models, Place, Result};

/// Its strips are in the pixels of the straightened document.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Page {
    pub(super) size: (u32, u32),
    /// Where the straightened document lies in the picture. Pages that were stored without one were read in place.
    #[serde(default)]
    pub(super) outline: Option<Place>,
    /// Whether the outline is the document's own, and not the whole picture's.
    #[serde(default)]
    pub(super) has_edges: bool,
    /// The upright rectangle that holds the text.
    pub(super) area: Strip,
    pub(super) zone: Option<SeenZone>,
    /// From the top. Those that could not be read are kept too, since they hold a value's place.
    pub(super) lines: Vec<Line>,
    pub(super) barcodes: Vec<Barcode>,
    /// The largest face.
    #[serde(default)]
    pub(super) face: Option<Strip>,
    pub(super) quality: Option<Quality>,
}

pub fn examine(models: &Models, pixels: &RgbImage) -> Result<Page> {
    let picture = Pyramid::new(pixels);
    let text = survey(models, &picture)?;
    let read_within = |outline| {
        read(
            models,
            pixels,
            turn_upright(models, &picture, outline, &text)?,
        )
    };
    let Some(outline) = Outline::find(&picture, &text) else {
        return read_within(Outline::of_whole(&picture, &text));
    };
    let card = read_within(outline)?;
    // The picture may show both sides, or two pages, and the outline hold the lesser one.
    let has_more_rows = text
        .iter()
        .any(|strip| strip.aspect() > 14.0 && !outline.holds(strip.centre));
    let may_lack_more = match card.worth() {
        Worth::Zone => false,
        Worth::Face => has_more_rows,
        Worth::Text | Worth::Nothing => outline.leaves_out(&text) > 0.1,
    };
    if !may_lack_more {
        return Ok(card);
    }
    let whole = read_within(Outline::of_whole(&picture, &text))?;
    Ok(if whole.worth() > card.worth() {
        whole
    } else {
        card
    })
}

fn read(models: &Models, pixels: &RgbImage, outline: Outline) -> Result<Page> {
    let document = Pyramid::straightened(pixels, outline.corners);
    let mut page = Page {
        size: document.size(),
        outline: Some(Place::of(outline.corners, pixels.dimensions())),
        has_edges: outline.has_edges,
        area: Strip::whole(document.size()),
        zone: None,
        lines: Vec::new(),
        barcodes: Vec::new(),
        face: None,
        quality: None,
    };
    if let Some(lines) = locate(models, &document)? {
        let (lines, zone) = with_zone(models, &document, lines)?;
        let mut strips = lines.strips;
        strips.retain(|strip| !zone.as_ref().is_some_and(|zone| zone.holds(strip)));
        let has_zone = zone
            .as_ref()
            .and_then(|seen| seen.zone.as_ref())
            .is_some_and(|zone| zone.is_valid());
        page.lines = print::read(models, &document, strips, has_zone)?;
        (page.area, page.zone) = (lines.area, zone);
        let depth = |line: &Line| lines.area.offset_of(line.strip.centre).y;
        page.lines.sort_by(|a, b| depth(a).total_cmp(&depth(b)));
        page.face = face::largest_upright(models, &document, &page.extent())?;
        let glare = Glare::on(&document, &page);
        if let Some(glare) = &glare {
            page.lines.iter_mut().for_each(|line| glare.mark(line));
        }
        page.quality = Quality::of(&document, &page, glare.as_ref().map(Glare::share));
    }
    if page.zone.is_none() {
        page.barcodes = barcode::find(&document, &page.area);
    }
    Ok(page)
}

/// An MRZ that is there but fails gets a second try with other outlines, and a third upside down.
fn with_zone(
    models: &Models,
    document: &Pyramid,
    lines: Lines,
) -> Result<(Lines, Option<SeenZone>)> {
    let first = zone::find(models, document, &lines.strips)?;
    let is_settled = match &first {
        Some(seen) => seen.zone.is_some(),
        None => lines
            .strips
            .iter()
            .all(|strip| strip.aspect() < 16.0 || strip.length < 0.8 * lines.area.length),
    };
    if is_settled {
        return Ok((lines, first));
    }
    let flipped = Lines {
        strips: lines
            .strips
            .iter()
            .map(|strip| strip.quartered(2))
            .collect(),
        area: lines.area.quartered(2),
    };
    for other in lines
        .again(models, document, COARSE)?
        .into_iter()
        .chain([flipped])
    {
        let second = zone::find(models, document, &other.strips)?;
        if second.as_ref().is_some_and(|seen| seen.zone.is_some()) {
            return Ok((other, second));
        }
    }
    Ok((lines, first))
}

/// How much a page can say of its holder.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    Nothing,
    Text,
    Face,
    Zone,
}

impl Page {
    /// Whether the picture shows no writing and no code at all.
    pub fn is_blank(&self) -> bool {
        self.zone.is_none() && self.texts().next().is_none() && self.barcodes.is_empty()
    }

    /// The document's corners in the picture, clockwise from its own top left. Where its edges do not show, they are
    /// the picture's, turned so that the text is upright. `None` if no text was found.
    pub fn outline(&self) -> Option<Place> {
        self.outline.filter(|_| !self.is_blank())
    }

    /// Each line of print, with its place in the picture.
    pub fn texts(&self) -> impl Iterator<Item = (&str, Place)> {
        let legible = self.lines.iter().filter(|line| line.is_legible());
        legible.map(|line| (line.text.as_str(), self.place_of(&line.strip)))
    }

    /// The values within longer lines, without their labels, each with its place in the picture.
    pub fn values_within_texts(&self) -> impl Iterator<Item = (String, Place)> {
        let values = from_print::values_within(&self.lines).into_iter();
        values.map(|value| (value.text, self.place_of(&value.strip)))
    }

    /// The largest face on the document, so a ghost image beside it does no harm.
    pub fn portrait(&self, models: &Models, picture: &RgbImage) -> Result<Option<Face>> {
        let corners = self.place_of(&self.extent()).corners(picture.dimensions());
        let along = corners[1] - corners[0];
        let around = Strip::around(corners, along.y.atan2(along.x));
        let near = face::find_from(models, &Pyramid::new(picture), around, 1)?;
        near.map_or_else(|| face::find(models, picture), |face| Ok(Some(face)))
    }

    pub(super) fn place_of(&self, strip: &Strip) -> Place {
        let place = strip.place(self.size);
        self.outline.map_or(place, |outline| place.out_of(&outline))
    }

    /// What the document covers, or may cover around its text.
    fn extent(&self) -> Strip {
        let side = self.area.length.max(self.area.height);
        match self.has_edges {
            true => Strip::whole(self.size),
            false => self.area.grown(0.9 * side, 0.4 * side),
        }
    }

    fn worth(&self) -> Worth {
        if self.zone.as_ref().is_some_and(|seen| seen.zone.is_some()) {
            Worth::Zone
        } else if self.is_blank() {
            Worth::Nothing
        } else if self.face.is_some() || !self.barcodes.is_empty() {
            Worth::Face
        } else {
            Worth::Text
        }
    }
}
