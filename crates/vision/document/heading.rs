//! The kind of document and its issuing country, from its heading.

use isocountry::CountryCode;

use super::Kind;
use super::dates::Order;
use super::vocabulary::{Meaning, Phrase, Vocabulary};
use crate::text::Line;

const HEADING_LINES: usize = 3;
/// In this order, since a licence mentions the TRN, a permit may say "identity card", and a visa mentions the passport.
const KINDS: [Kind; 7] = [
    Kind::DriverLicence,
    Kind::VoterId,
    Kind::ResidencePermit,
    Kind::Visa,
    Kind::NationalIdCard,
    Kind::Trn,
    Kind::Passport,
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

/// Whether a squeezed line has a phrase, misread or not.
fn has(text: &str, phrase: &Phrase) -> bool {
    match phrase.meaning {
        // VISA stands inside many names and words, so it must be a line of its own.
        Meaning::Title(Kind::Visa) => text == phrase.letters,
        _ => slips(&phrase.letters, text) <= phrase.letters.len() / 9,
    }
}

pub fn kind<'a>(vocabulary: &Vocabulary, lines: impl Iterator<Item = &'a Line>) -> Option<Kind> {
    let texts: Vec<String> = lines.map(|line| squeezed(&line.text)).collect();
    let is_printed = |title: &Phrase| texts.iter().any(|text| has(text, title));
    KINDS
        .into_iter()
        .find(|&kind| vocabulary.meaning(Meaning::Title(kind)).any(is_printed))
}

/// Whether a line names the document, its state or its issuer.
pub fn is_a_heading(vocabulary: &Vocabulary, line: &Line) -> bool {
    let is_printed = |phrase: &Phrase| {
        matches!(phrase.meaning, Meaning::Title(_) | Meaning::Heading) && has_words(line, phrase)
    };
    country(line).is_some() || vocabulary.phrases.iter().any(is_printed)
}

/// How the issuer orders day and month, where the heading tells. ICAO puts the day first, and so does every state that
/// titles its documents in another language than English.
pub fn date_order(vocabulary: &Vocabulary, lines: &[Line]) -> Option<Order> {
    let texts: Vec<String> = lines.iter().map(|line| squeezed(&line.text)).collect();
    // Further down, Georgia and Virginia are names.
    let is_at_the_top = |state: &Phrase| {
        lines
            .iter()
            .take(HEADING_LINES)
            .any(|line| has_words(line, state))
    };
    let is_titled = |title: &Phrase| {
        matches!(title.meaning, Meaning::Title(_))
            && title.is_foreign()
            && title.letters.len() > 8
            && texts.iter().any(|text| has(text, title))
    };
    if vocabulary.meaning(Meaning::MonthFirst).any(is_at_the_top) {
        Some(Order::MonthFirst)
    } else {
        vocabulary
            .phrases
            .iter()
            .any(is_titled)
            .then_some(Order::DayFirst)
    }
}

/// A short phrase must be a word of its own.
fn has_words(line: &Line, phrase: &Phrase) -> bool {
    match phrase.letters.len() >= 8 || phrase.text.contains(' ') {
        true => has(&squeezed(&line.text), phrase),
        false => line
            .text
            .split([' ', '/'])
            .any(|word| squeezed(word) == phrase.letters),
    }
}

/// Whether a line names a state that writes in another script.
pub fn names_another_script(vocabulary: &Vocabulary, line: &Line) -> bool {
    let text = squeezed(&line.text);
    vocabulary
        .meaning(Meaning::OtherScript)
        .any(|state| has(&text, state))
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
