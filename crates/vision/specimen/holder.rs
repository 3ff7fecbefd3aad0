//! A made-up person and the numbers of their document.

use chrono::{Days, Months, NaiveDate};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IteratorRandom};

use crate::document::Kind;

const GIVEN_NAMES: &str = "Abigail Adrian Alicia Andre Bianca Caleb Camille Damion Danielle Desmond Elaine Everton Fiona Garfield Hyacinth \
    Imani Jerome Jodi Kemar Keisha Latoya Leon Marcia Mei Nadine Omar Patrice Priya Rohan Sasha Tamara Tyrone Verona Winston Yolande Zoë";
const SURNAMES: &str = "Allen Bailey Barrett Beckford Campbell Chin Clarke Dacosta Dixon Edwards Ferguson Gayle Gordon Hamilton Henriques \
    Lawrence Maragh McKenzie Morgan Núñez O'Connor Palmer Powell Reid Richards Samuels Simpson-Lee Thompson Walters Whyte";
const STREETS: &str = "Almond Breadfruit Cedar Guava Harbour Hibiscus Lantern Mahoe Orchard Pimento Tamarind Windmill";
const STREET_KINDS: &str = "Avenue Close Crescent Drive Lane Road";
/// Made-up towns in real parishes, since the parish is what a form checks.
const TOWNS: [(&str, &str); 6] = [
    ("Sampletown", "St. Andrew"),
    ("Port Example", "Portland"),
    ("Testing Bay", "St. James"),
    ("Mock River", "Clarendon"),
    ("Trial Hill", "Manchester"),
    ("New Fiction", "St. Catherine"),
];

/// To the face model most drawn faces are alike. These seeds give faces that a search tells apart.
pub const LOOKS: [u64; 16] = [
    541, 190, 544, 497, 484, 457, 731, 568, 34, 678, 1132, 896, 258, 1193, 1058, 1053,
];

#[derive(Clone, Debug)]
pub struct Holder {
    pub surname: String,
    /// Empty for a holder with one name.
    pub given_names: String,
    pub number: String,
    pub trn: String,
    pub control_number: String,
    pub born: NaiveDate,
    pub first_issued: NaiveDate,
    pub issued: NaiveDate,
    pub expires: NaiveDate,
    pub street: String,
    pub town: String,
    pub parish: String,
    /// The seed of the drawn face.
    pub looks: u64,
}

impl Holder {
    /// An adult whose document is valid today. One seed always gives the same person.
    pub fn invent(kind: Kind, seed: u64, today: NaiveDate) -> Self {
        let rng = &mut StdRng::seed_from_u64(seed);
        let trn = digits(rng, 9);
        let trn = format!("{}-{}-{}", &trn[..3], &trn[3..6], &trn[6..]);
        let issued = today - Days::new(rng.random_range(30..1400));
        let (town, parish) = TOWNS[rng.random_range(0..TOWNS.len())];
        Self {
            surname: word(rng, SURNAMES).into(),
            given_names: GIVEN_NAMES.split_whitespace().sample(rng, 2).join(" "),
            control_number: digits(rng, 10),
            born: today - Days::new(rng.random_range(28 * 365..75 * 365)),
            first_issued: issued - Months::new(60),
            issued,
            expires: issued + Months::new(if kind == Kind::DriverLicence { 60 } else { 120 }),
            street: format!(
                "{} {} {}",
                rng.random_range(1..200),
                word(rng, STREETS),
                word(rng, STREET_KINDS)
            ),
            town: town.into(),
            parish: parish.into(),
            number: match kind {
                _ if carries_trn(kind) => trn.clone(),
                Kind::VoterId => digits(rng, 8),
                _ => format!("U{}", digits(rng, 7)),
            },
            trn,
            looks: LOOKS[(seed % LOOKS.len() as u64) as usize],
        }
    }

    /// Where the number is the TRN, that changes with it.
    pub fn numbered(self, kind: Kind, number: &str) -> Self {
        let trn = if carries_trn(kind) {
            number.into()
        } else {
            self.trn
        };
        Self {
            number: number.into(),
            trn,
            ..self
        }
    }

    /// The last word is the surname.
    pub fn named(self, name: &str) -> Self {
        let (given_names, surname) = name.trim().rsplit_once(' ').unwrap_or(("", name.trim()));
        Self {
            surname: surname.into(),
            given_names: given_names.trim().into(),
            ..self
        }
    }
}

fn carries_trn(kind: Kind) -> bool {
    matches!(kind, Kind::DriverLicence | Kind::NationalIdCard | Kind::Trn)
}

fn word(rng: &mut StdRng, words: &'static str) -> &'static str {
    words.split_whitespace().choose(rng).unwrap_or_default()
}

/// No digit is followed by the next one up or down, so no run such as 123 appears.
fn digits(rng: &mut StdRng, count: usize) -> String {
    let mut digits = vec![rng.random_range(1..10u8)];
    while digits.len() < count {
        let next = rng.random_range(0..10u8);
        digits.extend((next.abs_diff(digits[digits.len() - 1]) != 1).then_some(next));
    }
    digits
        .into_iter()
        .map(|digit| char::from(b'0' + digit))
        .collect()
}
