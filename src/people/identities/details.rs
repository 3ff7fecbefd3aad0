//! An identity's encrypted personal data, and the search terms that find it.

use chrono::{DateTime, NaiveDate, Utc};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use uuid::Uuid;

use super::{ImportedVerification, Metadata, Phone, Profile, VendorRefusal};
use crate::kernel::contact::with_canonical_emails;
use crate::platform::crypto::PersonKey;
use crate::platform::listing;
use crate::{Platform, Result};

pub const DETAILS: &str = "identities.details";
const SEARCH: &str = "identities.search";
/// The key of the metadata under which an import stores its reference, which a search finds.
pub const REFERENCE_KEY: &str = "reference";

/// The encrypted part of an identity.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct IdentityDetails {
    pub email: Option<String>,
    pub first_name: Option<String>,
    pub middle_name: Option<String>,
    pub last_name: Option<String>,
    pub date_of_birth: Option<NaiveDate>,
    pub profile: Profile,
    pub metadata: Metadata,
    pub set_at: SetAt,
    /// Of a customer's cleared documents.
    #[serde(skip_serializing_if = "IdentityDocument::is_empty")]
    pub document: IdentityDocument,
    /// Its whole name is then the first name, and `document` has its registration number and its country.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_organisation: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imported: Option<ImportedVerification>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vendor_refusal: Option<VendorRefusal>,
}

/// What screening takes from a document, beside the name and birth date.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct IdentityDocument {
    pub numbers: Vec<String>,
    /// A country's name or code.
    pub nationality: Option<String>,
}

impl IdentityDocument {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// A list may come to name a document that the person has since replaced, so its number is kept.
    pub(crate) fn joined(&self, newer: Self) -> Self {
        let mut numbers = self.numbers.clone();
        numbers.retain(|number| !newer.numbers.contains(number));
        numbers.extend(newer.numbers);
        Self {
            numbers,
            nationality: newer.nationality.or_else(|| self.nationality.clone()),
        }
    }
}

/// When a correction or a clearance last set each field, so that a late retry does not overwrite a newer value.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SetAt {
    pub email: Option<DateTime<Utc>>,
    pub first_name: Option<DateTime<Utc>>,
    pub middle_name: Option<DateTime<Utc>>,
    pub last_name: Option<DateTime<Utc>>,
    pub date_of_birth: Option<DateTime<Utc>>,
}

/// The name and birth date that screening compares with the watchlists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subject {
    pub name: String,
    pub date_of_birth: Option<NaiveDate>,
}

impl IdentityDetails {
    pub fn legal_name(&self) -> String {
        let parts = [&self.first_name, &self.middle_name, &self.last_name];
        let parts: Vec<&str> = parts.into_iter().filter_map(Option::as_deref).collect();
        parts.join(" ")
    }

    pub fn display_name(&self) -> String {
        let chosen = self.profile.display_name.clone();
        chosen.unwrap_or_else(|| self.legal_name())
    }

    pub fn subject(&self) -> Subject {
        Subject {
            name: self.legal_name(),
            date_of_birth: self.date_of_birth,
        }
    }

    pub fn search_terms(&self, platform: &Platform) -> Vec<String> {
        let texts = [
            &Some(self.legal_name()),
            &self.profile.display_name,
            &self.email,
            &self.metadata.get(REFERENCE_KEY).cloned(),
            &self
                .imported
                .as_ref()
                .and_then(|imported| imported.document_number.clone()),
        ]
        .map(|text| text.as_deref().map(fold));
        let texts = texts.iter().filter_map(Option::as_deref);
        platform.keyring.search_terms(SEARCH, texts)
    }
}

pub fn phone_terms<'a>(
    platform: &Platform,
    phones: impl IntoIterator<Item = &'a Phone>,
) -> Vec<String> {
    platform.keyring.search_terms(
        SEARCH,
        phones.into_iter().map(|phone| phone.number.as_str()),
    )
}

pub fn open_details(
    key: &PersonKey,
    id: Uuid,
    encrypted: Option<&[u8]>,
) -> Result<IdentityDetails> {
    encrypted.map_or_else(
        || Ok(IdentityDetails::default()),
        |encrypted| key.open(DETAILS, id, encrypted),
    )
}

/// Lower-cases the text and strips its accents, since a capital, a small letter and an
/// accented one do not romanise alike in every script.
fn fold(text: &str) -> String {
    // Not every combining mark: those of Indic scripts are vowels.
    let is_accent = |c: &char| matches!(c, '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5BD}' | '\u{64B}'..='\u{655}');
    let text = with_canonical_emails(text);
    let letters = text.nfkd().flat_map(char::to_lowercase);
    letters.filter(|c| !is_accent(c)).nfc().collect()
}

/// The `tsquery` for people whose name, contact or reference has a word that starts with each of `words`.
/// What looks like an address must start the address itself.
pub fn search_query(platform: &Platform, words: &str) -> Option<String> {
    let words = fold(words);
    let addresses = words
        .split_whitespace()
        .filter(|word| word.find('@').is_some_and(|at| at > 0));
    let joined: Vec<_> = addresses
        .map(|word| word.replace(|c: char| c.is_ascii_punctuation(), ""))
        .collect();
    let words = format!("{} {words}", joined.join(" "));
    listing::search_query(platform, &[SEARCH], &words)
}
