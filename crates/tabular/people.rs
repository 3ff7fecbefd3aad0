//! The columns that name a person, which every file of people shares.

use super::{Column, Fault, Row, quoted};

const LONGEST_NAME: usize = 300;

#[rustfmt::skip]
pub const FULL_NAME: Column = Column(&[
    "full_name", "name", "names", "customer name", "legal name", "primary name", "person name", "entity name",
]);
#[rustfmt::skip]
pub const FIRST_NAME: Column = Column(&[
    "first_name", "first names", "given name", "given names", "forename", "forenames", "first",
    "customer first name", "name first",
]);
pub const MIDDLE_NAME: Column = Column(&[
    "middle_name",
    "middle names",
    "middle",
    "customer middle name",
    "name middle",
]);
pub const LAST_NAME: Column = Column(&[
    "last_name",
    "surname",
    "family name",
    "last",
    "customer last name",
    "name last",
]);
#[rustfmt::skip]
pub const DATE_OF_BIRTH: Column = Column(&[
    "date_of_birth", "dob", "birth date", "birthday", "born", "dates of birth", "birth year", "year of birth",
    "customer dob",
]);

pub const EMAIL: Column = Column(&["email", "email address", "customer email", "mail"]);
#[rustfmt::skip]
pub const PHONE: Column = Column(&[
    "phone", "phone number", "mobile", "mobile number", "mobile phone", "telephone", "tel", "cell", "cell phone",
    "cell number", "cell phone number", "mobile phone number", "telephone number", "contact number", "phone no",
    "mobile no", "cell no", "tel no", "customer phone",
]);
#[rustfmt::skip]
pub const REFERENCE: Column = Column(&[
    "reference", "reference number", "reference id", "ref", "account number", "reference no", "ref no", "account no", "account id",
    "customer id", "customer number", "customer no", "client id", "client number", "member id", "member number",
]);

/// Whether a row is about a person or an organisation.
pub const TYPE: Column = Column(&["type", "entity type", "kind"]);
#[rustfmt::skip]
pub const NUMBERS: [Column; 3] = [
    Column(&["document_number", "document numbers", "id number", "national id", "national id number"]),
    Column(&["passport_number", "passport no"]),
    Column(&["registration_number", "registration no", "company number"]),
];
pub const NATIONALITY: Column = Column(&["nationality", "nationalities", "citizenship"]);

/// For [`Layout::needs`](super::Layout): a name comes whole or in parts.
pub const NAMED: &[&[Column]] = &[&[FULL_NAME], &[FIRST_NAME, LAST_NAME]];

/// The row's name, from its whole or its parts.
pub fn name_in(row: &Row) -> Result<String, Fault> {
    let parts = match (row.get(FULL_NAME), row.get(LAST_NAME)) {
        // Beside "Surname", a column headed "Name" holds the given names.
        (Some(given), Some(last)) if !row.has(FIRST_NAME) && !has_words(given, last) => {
            [Some(given), row.get(MIDDLE_NAME), Some(last)]
        }
        (Some(whole), _) => [Some(whole), None, None],
        (None, last) => [row.get(FIRST_NAME), row.get(MIDDLE_NAME), last],
    };
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    checked_name(&without_markup(&parts.join(" "))).map_err(|cause| row.fault(cause))
}

/// The row's first, middle and last names. A whole name is split at its comma, as in "Rowe, Imani", or else before its last word.
pub fn name_parts_in(row: &Row) -> Result<[Option<String>; 3], Fault> {
    const SUFFIXES: [&str; 7] = ["jr", "jnr", "sr", "snr", "ii", "iii", "iv"];
    let whole = name_in(row)?;
    let parts = [FIRST_NAME, MIDDLE_NAME, LAST_NAME].map(|column| {
        row.get(column)
            .and_then(|part| checked_name(&without_markup(part)).ok())
    });
    if row.get(FULL_NAME).is_none() || (parts[0].is_some() && parts[2].is_some()) {
        return Ok(parts);
    }
    let is_suffix =
        |word: &str| SUFFIXES.contains(&word.trim().trim_end_matches('.').to_lowercase().as_str());
    let (first, last) = match whole.split_once(',') {
        Some((last, first)) if !is_suffix(first) => (first, last),
        Some((name, _)) => name
            .rfind(' ')
            .map_or((whole.as_str(), ""), |space| whole.split_at(space)),
        None => whole.rsplit_once(' ').unwrap_or((&whole, "")),
    };
    Ok([checked_name(first).ok(), None, checked_name(last).ok()])
}

/// A name with single spaces, or why it cannot be one.
pub fn checked_name(text: &str) -> Result<String, String> {
    let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if name.is_empty() {
        Err("The name is missing.".into())
    } else if name.chars().count() > LONGEST_NAME {
        Err(format!(
            "The name is longer than {LONGEST_NAME} characters."
        ))
    } else if !name.contains(char::is_alphanumeric) {
        Err(format!(
            "The name {} has no letters. If they were lost in saving, save the original as “CSV UTF-8”.",
            quoted(&name)
        ))
    } else {
        Ok(name)
    }
}

/// An export from a web application may keep its entities and its tags for emphasis, as in
/// `<b>O&#39;Brien</b>`. They would be screened as words of the name.
fn without_markup(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains('<') {
        for tag in ["b", "i", "u", "em", "strong", "span", "p"] {
            text = text
                .replace(&format!("<{tag}>"), "")
                .replace(&format!("</{tag}>"), "");
        }
    }
    html_escape::decode_html_entities(&text).into_owned()
}

fn has_words(text: &str, words: &str) -> bool {
    let spaced = |text: &str| format!(" {} ", text.to_lowercase().replace(',', " "));
    spaced(text).contains(&spaced(words))
}
