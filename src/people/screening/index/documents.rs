//! What a document's number and a nationality add to a match, or take from it.

use crate::people::screening::countries;

/// Shorter numbers are shared by chance.
const SHORTEST_NUMBER: usize = 5;

/// Whether a spreadsheet has rounded it, as to 7.70708E+12.
pub fn is_rounded(number: &str) -> bool {
    number.contains(['.', ',']) && number.to_ascii_uppercase().contains("E+")
}

/// Capitals and digits alone, and again without a prefix that stands apart: "OB 0243318" or "RFC 123456".
pub fn spellings(number: &str) -> impl Iterator<Item = String> {
    let number = if is_rounded(number) {
        ""
    } else {
        number.trim_end_matches(".0")
    };
    let bare = number
        .trim()
        .split_once(' ')
        .filter(|(prefix, _)| prefix.chars().all(char::is_alphabetic));
    let plain = |text: &str| {
        let signs = deunicode::deunicode(text).to_ascii_uppercase();
        signs.replace(|sign: char| !sign.is_ascii_alphanumeric(), "")
    };
    let is_telling = |signs: &String| {
        let varies = signs.bytes().any(|sign| sign != signs.as_bytes()[0]);
        signs.len() >= SHORTEST_NUMBER
            && varies
            && signs.contains(|sign: char| sign.is_ascii_digit())
    };
    [number]
        .into_iter()
        .chain(bare.map(|(_, rest)| rest))
        .map(plain)
        .filter(is_telling)
}

pub enum NumberEvidence<'a> {
    Same(&'a str),
    /// A number of the same length is listed, so both are likely from one register.
    Contrary,
    Other,
    Unknown,
}

/// `ours` are [`spellings`].
pub fn number_evidence<'a>(ours: &[String], listed: &'a [String]) -> NumberEvidence<'a> {
    let any = |number: &str, is_like: fn(&str, &str) -> bool| {
        spellings(number).any(|theirs| ours.iter().any(|own| is_like(own, &theirs)))
    };
    if ours.is_empty() || listed.is_empty() {
        NumberEvidence::Unknown
    } else if let Some(same) = listed.iter().find(|number| any(number, |a, b| a == b)) {
        NumberEvidence::Same(same)
    } else if listed
        .iter()
        .any(|number| any(number, |a, b| a.len() == b.len()))
    {
        NumberEvidence::Contrary
    } else {
        NumberEvidence::Other
    }
}

/// Whether the nationality is a listed one. `None` if either side is missing, or names no known country.
pub fn shares_nationality(ours: Option<&str>, listed: &[String]) -> Option<bool> {
    let ours = ours.filter(|_| !listed.is_empty())?;
    let mut codes = listed.iter().map(|country| countries::code(country));
    match codes.clone().any(|code| code == Some(ours)) {
        true => Some(true),
        false => codes.all(|code| code.is_some()).then_some(false),
    }
}
