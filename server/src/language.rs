//! The language of a customer's page: the one that they chose, else the merchant's, else their browser's.

use axum::http::{HeaderMap, Uri, header};
use countersign::kernel::language::{Language, Languages};
use countersign_app::page::Fields;

use crate::{cookies, headers::header_text};

/// What a page's language switch has just asked for.
pub fn switched_to(languages: &Languages, uri: &Uri) -> Option<Language> {
    languages.find(Fields::parse(uri.query()?).get("lang"))
}

pub fn choose(
    languages: &Languages,
    uri: &Uri,
    headers: &HeaderMap,
    locale: Option<&str>,
) -> Language {
    let remembered = cookies::read(headers, cookies::LANGUAGE);
    let wishes = [
        remembered.as_deref(),
        locale,
        header_text(headers, header::ACCEPT_LANGUAGE),
    ];
    let wished = || {
        wishes
            .into_iter()
            .flatten()
            .find_map(|wish| languages.find(wish))
    };
    switched_to(languages, uri)
        .or_else(wished)
        .unwrap_or_else(|| languages.english())
}
