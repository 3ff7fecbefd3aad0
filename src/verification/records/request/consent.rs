//! The record of a customer's consent.

use std::net::IpAddr;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use crate::kernel::language::Language;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ConsentRecord {
    /// All that the screen said, word for word.
    pub text: String,
    /// A digest of the text, so the same words always have the same version.
    pub version: String,
    pub language: String,
    pub given_at: DateTime<Utc>,
    /// The IP address from which it was given.
    pub network_address: Option<String>,
    /// The customer ticked the flow's separate box for biometrics.
    pub biometrics: bool,
    /// In person: the merchant vouches for the consent, and the address is the merchant's.
    pub attested: bool,
}

impl ConsentRecord {
    /// Given in the current language.
    pub(crate) fn of(text: String, now: DateTime<Utc>, address: Option<IpAddr>) -> Self {
        Self {
            version: Self::version_of(&text),
            text,
            language: Language::current().tag().into(),
            given_at: now,
            network_address: address.map(|address| address.to_canonical().to_string()),
            biometrics: false,
            attested: false,
        }
    }

    pub(crate) fn version_of(text: &str) -> String {
        hex::encode(&Sha256::digest(text)[..6])
    }
}
