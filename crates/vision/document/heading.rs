//! The kind of document and its issuing country, from its heading.

use isocountry::CountryCode;

use super::Kind;
use crate::text::Line;

/// In this order, since a licence mentions the TRN and a visa mentions the passport.
const TITLES: [(Kind, &[&str]); 6] = [
    (
        Kind::DriverLicence,
        &[
            "DRIVERSLICENCE",
            "DRIVERLICENCE",
            "DRIVINGLICENCE",
            "PERMISDECONDUIRE",
            "LICENCIADECONDUCIR",
            "FUHRERSCHEIN",
        ],
    ),
    (Kind::VoterId, &["ELECTOR", "VOTER"]),
    (Kind::Visa, &[]),
    (
        Kind::NationalIdCard,
        &["NATIONALID", "IDENTITYCARD", "IDENTIFICATIONCARD"],
    ),
    (Kind::Trn, &["TAXPAYERREGISTRATION", "TRNCARD"]),
    (Kind::Passport, &["PASSPORT", "PASSEPORT", "PASAPORTE"]),
];

/// Capital letters and digits, and nothing else.
pub fn squeezed(text: &str) -> String {
    let mut plain = deunicode::deunicode(text).to_ascii_uppercase();
    plain.retain(|sign| sign.is_ascii_alphanumeric());
    plain
}

/// The smallest edit distance between `wanted` and any part of `text`.
pub fn slips(wanted: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> usize {
    let wanted = wanted.as_ref();
    let mut row: Vec<usize> = (0..=wanted.len()).collect();
    let mut fewest = wanted.len();
    for sign in text.as_ref() {
        let mut diagonal = 0;
        for (at, wanted) in wanted.iter().enumerate() {
            let best = (diagonal + usize::from(sign != wanted))
                .min(row[at] + 1)
                .min(row[at + 1] + 1);
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
        fewest = fewest.min(row[wanted.len()]);
    }
    fewest
}

pub fn kind<'a>(lines: impl Iterator<Item = &'a Line>) -> Option<Kind> {
    let texts: Vec<String> = lines.map(|line| squeezed(&line.text)).collect();
    let has = |title: &&str| {
        texts
            .iter()
            .any(|text| slips(title, text) <= title.len() / 9)
    };
    // VISA stands inside many names and words, so it must be a line of its own.
    let is_visa = texts
        .iter()
        .any(|text| ["VISA", "VISUM", "VISADO", "ENTRYVISA"].contains(&text.as_str()));
    let titled = TITLES
        .iter()
        .find(|(kind, titles)| titles.iter().any(has) || (*kind == Kind::Visa && is_visa));
    titled.map(|(kind, _)| *kind)
}

/// The name of the state behind an MRZ's code, or else the code.
pub fn state_name(code: &str) -> String {
    match code {
        "D" => "Germany",
        "UTO" => "Utopia",
        _ => CountryCode::for_alpha3(code).map_or(code, |country| short_name(country.name())),
    }
    .into()
}

fn short_name(name: &str) -> &str {
    name.split(" (").next().unwrap_or(name)
}

/// The country that a heading names by itself, or after "Government of" or "Republic of".
pub fn country(line: &Line) -> Option<&'static str> {
    let text = squeezed(&line.text);
    let named = ["GOVERNMENTOF", "REPUBLICOF"]
        .iter()
        .find_map(|form| text.strip_prefix(form))
        .unwrap_or(&text);
    let names = CountryCode::iter().map(|country| short_name(country.name()));
    names.chain(["Utopia"]).find(|name| squeezed(name) == named)
}
