//! Checks a bill, a statement or a letter against what a customer has stated.
//!
//! Start with [`Paper`]. Nothing here knows a layout: each check looks for the stated value in the text, and then at
//! what stands around it. `pdf_text.rs` and `photo.rs` get that text, and `sheet.rs` says which line is beside which.

mod address;
mod addressee;
mod editing;
mod facts;
mod issue_date;
mod letters;
mod pdf_text;
mod photo;
mod sheet;
mod street;
mod vocabulary;

pub use address::StatedAddress;

use std::{collections::BTreeSet, panic::catch_unwind};

use chrono::NaiveDate;
use image::RgbImage;
use serde::{Deserialize, Serialize};

use crate::picture::{self, Fault};
use crate::{Check, CheckName, Models, Place, Verdict};
use sheet::{Sheet, Spot};

pub const MOST_PAGES: usize = 10;
const PHOTO_SIDE: u32 = 2400;

/// What the customer says that the paper shows.
#[derive(Clone, Debug, Default)]
pub struct Statement {
    pub name: String,
    /// With an address, the paper must be addressed to the customer. Without, it need only name them.
    pub address: Option<StatedAddress>,
    /// Such as an employer, an amount, or a date as YYYY-MM-DD.
    pub facts: Vec<String>,
    /// Two letters, or none. They say how to read a date such as 03/04/2026 where no address does.
    pub home_country: String,
    /// How old the paper may be.
    pub most_days: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Finding {
    pub name: CheckName,
    pub status: Verdict,
    pub evidence: String,
    /// Where the paper shows it.
    pub marks: Vec<Mark>,
    /// Of [`CheckName::Recent`]: the earliest day that the date of issue can mean.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub issued_on: Option<NaiveDate>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Mark {
    /// From 1.
    pub page: usize,
    pub place: Place,
}

#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error(transparent)]
    File(#[from] Fault),
    #[error("This PDF has {0} pages. Send at most {MOST_PAGES}: the first pages are enough.")]
    TooManyPages(usize),
    #[error(transparent)]
    Models(#[from] crate::Error),
}

/// One check's result, before its places are put in fractions of a page.
struct Found {
    status: Verdict,
    evidence: String,
    spots: Vec<Spot>,
    issued_on: Option<NaiveDate>,
}

impl Found {
    fn new(status: Verdict, evidence: impl Into<String>) -> Self {
        Self {
            status,
            evidence: evidence.into(),
            spots: Vec::new(),
            issued_on: None,
        }
    }

    fn at(self, spots: Vec<Spot>) -> Self {
        Self { spots, ..self }
    }
}

/// What a file holds beside its pixels, and loses when its pages are stored as pictures.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Contents {
    /// For each page, its own text if it has any.
    texts: Vec<Option<Sheet>>,
    signs_of_editing: Vec<String>,
}

impl Contents {
    /// It reads the metadata only.
    pub fn of_photo(file: &[u8]) -> Self {
        Self {
            texts: vec![None],
            signs_of_editing: editing::signs_in_photo(file),
        }
    }

    /// For a paper that comes in several files.
    pub fn append(&mut self, next: Self) {
        self.texts.extend(next.texts);
        self.signs_of_editing.extend(next.signs_of_editing);
    }

    /// The one check that needs no models.
    pub fn check_editing(&self) -> Check {
        let Found {
            status, evidence, ..
        } = editing::check(&self.signs_of_editing);
        Check {
            name: CheckName::FileEdited,
            status,
            evidence,
        }
    }
}

/// The pages of a PDF or a photo. A PDF can ask for endless time or memory, so a server must call this in a process of its own.
pub fn draw(file: &[u8]) -> Result<(Vec<RgbImage>, Contents), Unusable> {
    if !picture::is_pdf(file) {
        return Ok((
            vec![picture::decode_within(file, PHOTO_SIDE)?],
            Contents::of_photo(file),
        ));
    }
    if file.len() > picture::MAX_BYTES {
        return Err(Fault::TooManyBytes.into());
    }
    let (pages, signs_of_editing) =
        catch_unwind(|| pdf_text::read(file)).map_err(|_| Fault::DamagedPdf)??;
    let (pages, texts) = pages.into_iter().unzip();
    Ok((
        pages,
        Contents {
            texts,
            signs_of_editing,
        },
    ))
}

/// A file whose pages have been drawn and read.
pub struct Paper {
    pages: Vec<RgbImage>,
    sheets: Vec<Sheet>,
    signs_of_editing: Vec<String>,
    /// The pages and lines of its own text that have been seen in the pixels.
    confirmed: BTreeSet<(usize, usize)>,
}

impl Paper {
    /// Both [`draw`] and [`Self::read`].
    pub fn open(models: &Models, file: &[u8]) -> Result<Self, Unusable> {
        let (pages, contents) = draw(file)?;
        Ok(Self::read(models, pages, contents)?)
    }

    /// The pages must have the size in which they were drawn.
    pub fn read(models: &Models, pages: Vec<RgbImage>, contents: Contents) -> crate::Result<Self> {
        let Contents {
            texts,
            signs_of_editing,
        } = contents;
        let sheet = |(page, text): (&RgbImage, Option<Sheet>)| {
            text.map_or_else(|| photo::read(models, page), Ok)
        };
        let sheets = pages
            .iter()
            .zip(texts)
            .map(sheet)
            .collect::<crate::Result<_>>()?;
        Ok(Self {
            pages,
            sheets,
            signs_of_editing,
            confirmed: BTreeSet::new(),
        })
    }

    /// As they were drawn. A [`Mark`] is a place on one of them.
    pub fn pages(&self) -> &[RgbImage] {
        &self.pages
    }

    /// A PDF can say one thing and draw another. So each line of its own text that a check rests on is also read from
    /// the pixels, and where the two differ, the whole page is read from the pixels and checked again.
    pub fn check(
        &mut self,
        models: &Models,
        statement: &Statement,
        today: NaiveDate,
    ) -> crate::Result<Vec<Finding>> {
        loop {
            let found = self.judge(statement, today);
            let relied_on = found
                .iter()
                .filter(|(_, found)| found.status == Verdict::Passed);
            let spots = relied_on.flat_map(|(_, found)| &found.spots);
            match self.misdrawn_page(models, spots)? {
                Some(page) => self.sheets[page] = photo::read(models, &self.pages[page])?,
                None => {
                    return Ok(found
                        .into_iter()
                        .map(|(name, found)| self.finding(name, found))
                        .collect());
                }
            }
        }
    }

    fn judge(&self, statement: &Statement, today: NaiveDate) -> Vec<(CheckName, Found)> {
        let sheets = &self.sheets;
        let country = statement
            .address
            .as_ref()
            .map_or(&statement.home_country, |address| &address.country);
        let name = match &statement.address {
            Some(address) => addressee::check(sheets, &statement.name, &address.street()),
            None => addressee::check_mention(sheets, &statement.name),
        };
        let address = statement
            .address
            .as_ref()
            .map(|stated| address::check(sheets, stated, &name.spots));
        let facts = (!statement.facts.is_empty()).then(|| facts::check(sheets, &statement.facts));
        let age = statement
            .most_days
            .map(|most| issue_date::check(sheets, country, most, today));
        let checks = [
            (CheckName::NameShown, Some(name)),
            (CheckName::AddressShown, address),
            (CheckName::FactsShown, facts),
            (CheckName::Recent, age),
            (
                CheckName::FileEdited,
                Some(editing::check(&self.signs_of_editing)),
            ),
        ];
        checks
            .into_iter()
            .filter_map(|(name, found)| Some((name, found?)))
            .collect()
    }

    fn misdrawn_page<'a>(
        &mut self,
        models: &Models,
        spots: impl Iterator<Item = &'a Spot>,
    ) -> crate::Result<Option<usize>> {
        for &Spot { page, line, .. } in spots {
            let sheet = &self.sheets[page];
            if sheet.is_own_text && !self.confirmed.contains(&(page, line)) {
                if !photo::shows(models, &self.pages[page], &sheet.lines[line])? {
                    return Ok(Some(page));
                }
                self.confirmed.insert((page, line));
            }
        }
        Ok(None)
    }

    fn finding(&self, name: CheckName, found: Found) -> Finding {
        let mark = |spot: Spot| {
            let piece = self.sheets[spot.page].lines[spot.line].piece(spot.signs)?;
            Some(Mark {
                page: spot.page + 1,
                place: piece.strip.place(self.pages[spot.page].dimensions()),
            })
        };
        Finding {
            name,
            status: found.status,
            evidence: found.evidence,
            issued_on: found.issued_on,
            marks: found.spots.into_iter().filter_map(mark).collect(),
        }
    }
}
