//! `addressShown`: whether the stated address is on the paper as the customer's, and not as the sender's.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Found;
use super::letters::{Letters, is_number, telling_words};
use super::sheet::{Sheet, Spot};
use super::street::Street;
use super::vocabulary::{ADDRESS_LABELS, PLACE_LABELS, SENDER_WORDS, STREET_LABELS, spellings_of};
use crate::Verdict;

/// How many lines of an address may stand above and below its street.
const LINES_AROUND: usize = 4;
/// How far below the street a form may have the other fields of an address, in line heights.
const FORM_DEPTH: f32 = 9.0;

/// The region and the country are not looked for, since bills often leave them out.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct StatedAddress {
    pub line1: String,
    pub line2: String,
    pub town: String,
    pub region: String,
    pub postal_code: String,
    /// Two letters. It says whether 03/04 is in March or in April, where the paper does not.
    pub country: String,
}

impl StatedAddress {
    pub(super) fn street(&self) -> Street {
        Street::parse(&format!("{}, {}", self.line1, self.line2))
    }
}

/// How far one place on the paper agrees, from the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Agreement {
    OtherTown,
    OtherPostalCode,
    OtherUnit,
    Senders,
    Whole,
}

/// `names` are the places where the paper is addressed to the customer.
pub(super) fn check(sheets: &[Sheet], stated: &StatedAddress, names: &[Spot]) -> Found {
    let street = stated.street();
    let mut best: Option<(Agreement, Vec<Spot>)> = None;
    for (page, sheet) in sheets.iter().enumerate() {
        for line in 0..sheet.lines.len() {
            let block = Block { page, sheet, line };
            let letters = sheet.letters(block.downwards().take(2));
            if !street
                .find_in(&letters)
                .iter()
                .any(|place| letters.line_at(place.start) == line)
            {
                continue;
            }
            let (agreement, spots) = block.compare(stated, &street, names);
            if best.as_ref().is_none_or(|(best, _)| agreement > *best) {
                best = Some((agreement, spots));
            }
        }
    }
    let Some((agreement, spots)) = best else {
        return Found::new(
            Verdict::Failed,
            "The street with this house number was not found.",
        );
    };
    let shown = Vec::from_iter(spots.iter().map(|spot| spot.text(sheets))).join(", ");
    let (status, remark) = match agreement {
        Agreement::Whole => (Verdict::Passed, ""),
        Agreement::Senders => (
            Verdict::Failed,
            ", but not as the customer's address: it may be the sender's",
        ),
        Agreement::OtherUnit => (
            Verdict::Failed,
            ", but not the flat or floor that was stated",
        ),
        Agreement::OtherPostalCode => (Verdict::Failed, ", with another postal code"),
        Agreement::OtherTown => (Verdict::Failed, ", but not the town that was stated"),
    };
    Found::new(status, format!("It shows “{shown}”{remark}.")).at(spots)
}

/// The lines around one that has the street.
struct Block<'a> {
    page: usize,
    sheet: &'a Sheet,
    line: usize,
}

impl Block<'_> {
    /// A form has the house number in a field beside the street.
    fn downwards(&self) -> impl Iterator<Item = usize> {
        let sheet = self.sheet;
        let has_number = |line: usize| sheet.letters([line]).words().any(is_number);
        let is_house =
            |&field: &usize| has_number(field) && sheet.letters([field]).text().len() <= 5;
        let house = sheet
            .right_of(self.line, 30.0)
            .filter(is_house)
            .filter(|_| self.is_a_field() || !has_number(self.line));
        [self.line]
            .into_iter()
            .chain(house)
            .chain(sheet.below(self.line).take(LINES_AROUND))
    }

    fn is_a_field(&self) -> bool {
        let mut labels = self
            .sheet
            .labels_of(self.line)
            .map(|label| self.sheet.letters([label]));
        labels.any(|label| {
            label.has_any(STREET_LABELS)
                && label.words().count() <= 3
                && !label.words().any(is_number)
        })
    }

    /// From the street on, then a form's fields nearby, and then the two lines above, which may name the flat.
    fn letters(&self) -> Letters {
        let (sheet, own) = (self.sheet, self.sheet.lines[self.line].strip);
        let with_rest = |line: usize| [line].into_iter().chain(sheet.right_of(line, 2.0));
        let mut lines = Vec::from_iter(self.downwards().flat_map(with_rest));
        let is_near = |&line: &usize| {
            (-1.0..FORM_DEPTH)
                .contains(&(own.offset_of(sheet.lines[line].strip.centre).y / own.height))
        };
        let is_place = |&line: &usize| {
            sheet
                .letters(sheet.labels_of(line).chain([line]))
                .has_any(PLACE_LABELS)
        };
        lines.extend((0..sheet.lines.len()).filter(is_near).filter(is_place));
        lines.extend(sheet.above(self.line).take(2));
        let mut seen = std::collections::BTreeSet::new();
        sheet.letters(lines.into_iter().filter(|&line| seen.insert(line)))
    }

    fn compare(
        &self,
        stated: &StatedAddress,
        street: &Street,
        names: &[Spot],
    ) -> (Agreement, Vec<Spot>) {
        let letters = self.letters();
        let mut matched = Matched {
            letters: &letters,
            places: Vec::new(),
        };
        matched.take(street.find_in(&letters));
        let agreement =
            matched
                .compare_rest(stated, street)
                .unwrap_or(match self.is_customers(names) {
                    true => Agreement::Whole,
                    false => Agreement::Senders,
                });
        let spots = matched
            .places
            .iter()
            .flat_map(|place| letters.spots(self.page, place));
        (agreement, spots.collect())
    }

    fn is_customers(&self, names: &[Spot]) -> bool {
        let sheet = self.sheet;
        let upwards = Vec::from_iter(
            [self.line]
                .into_iter()
                .chain(sheet.above(self.line).take(LINES_AROUND)),
        );
        if names
            .iter()
            .any(|name| name.page == self.page && upwards.contains(&name.line))
        {
            return true;
        }
        let near = upwards
            .iter()
            .take(3)
            .flat_map(|&line| sheet.labels_of(line).take(1).chain([line]));
        let near = sheet.letters(near);
        if near.has_any(SENDER_WORDS) {
            return false;
        }
        // Where the name is not found, the address may still be that of whoever the paper is addressed to.
        let is_under_a_person = upwards.len() > 1
            && !upwards
                .iter()
                .any(|&line| countersign_names::is_organisation(&sheet.lines[line].text));
        near.has_any(ADDRESS_LABELS) || self.is_a_field() || (names.is_empty() && is_under_a_person)
    }
}

/// The parts of a block that a part of the stated address accounts for. None serves twice.
struct Matched<'a> {
    letters: &'a Letters,
    places: Vec<Range<usize>>,
}

impl Matched<'_> {
    fn is_free(&self, place: &Range<usize>) -> bool {
        self.places
            .iter()
            .all(|taken| place.end <= taken.start || taken.end <= place.start)
    }

    fn take(&mut self, candidates: Vec<Range<usize>>) -> Option<Range<usize>> {
        let place = candidates.into_iter().find(|place| self.is_free(place))?;
        self.places.push(place.clone());
        Some(place)
    }

    /// What differs, if anything.
    fn compare_rest(&mut self, stated: &StatedAddress, street: &Street) -> Option<Agreement> {
        let letters = self.letters;
        let town_words = telling_words(&stated.town);
        let mut towns = letters.find(&town_words);
        towns.extend(
            letters
                .find(&[Letters::of(&stated.town).text().into()])
                .into_iter()
                .filter(|_| town_words.len() > 1),
        );
        let town = self.take(towns);
        if town.is_none() && !town_words.is_empty() {
            return Some(Agreement::OtherTown);
        }
        if !self.has_postal_code(&stated.postal_code, town) {
            return Some(Agreement::OtherPostalCode);
        }
        let is_shown = |mark: &String| {
            let is_it = |word: &Range<usize>| match is_number(mark) {
                true => letters.get(word).trim_start_matches('0') == mark.trim_start_matches('0'),
                false => spellings_of(mark).contains(&letters.get(word)),
            };
            self.take(letters.word_ranges().filter(is_it).collect())
                .is_some()
        };
        (!street.unit.iter().all(is_shown)).then_some(Agreement::OtherUnit)
    }

    /// Also if the paper gives none.
    fn has_postal_code(&mut self, stated: &str, town: Option<Range<usize>>) -> bool {
        let letters = self.letters;
        // A ZIP code's last four digits are often left out.
        let short = stated
            .split_once('-')
            .filter(|(zip, rest)| (zip.len(), rest.len()) == (5, 4));
        let codes = [stated].into_iter().chain(short.map(|(zip, _)| zip));
        let places =
            Vec::from_iter(codes.flat_map(|code| letters.find_code(Letters::of(code).text())));
        if stated.trim().is_empty() || !places.is_empty() {
            self.take(places);
            return true;
        }
        let Some(town) = town else { return false };
        // A code stands just before the town, or soon after it.
        let words = Vec::from_iter(letters.word_ranges());
        let (first, next) = (
            words.partition_point(|word| word.start < town.start),
            words.partition_point(|word| word.start < town.end),
        );
        let around = &words[first.saturating_sub(2)..(next + 4).min(words.len())];
        !around
            .iter()
            .any(|word| self.is_free(word) && is_number(letters.get(word)))
    }
}
