//! What the matcher says of each watchlist entry that resembles a person.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Entry, ListCategory, ListedName};

words! {
    /// How the person's birth date stands to the listed ones.
    BirthEvidence {
        Same = "same", "Same birth date";
        Close = "close", "Birth date fits";
        Unknown = "unknown", "No birth date to compare";
        Different = "different", "Birth date differs";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = ScreeningMatch)]
pub struct Match {
    pub entry: Entry,
    /// The one of the entry's names that came closest.
    pub matched_name: ListedName,
    /// From 0 to 100, to one decimal.
    pub score: f64,
    pub birth: BirthEvidence,
    /// The name, with the full birth date or a document's number, leaves no real doubt. Never true of a weak alias.
    pub conclusive: bool,
    /// Why it matched, a short sentence for each reason.
    pub explanation: Vec<String>,
    #[serde(default)]
    pub category: ListCategory,
    /// The listed numbers of documents or registrations.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub numbers: Vec<String>,
    /// The one of them that is the screened party's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub matched_number: Option<String>,
    /// As listed, by their two-letter codes where the country is known.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub nationalities: Vec<String>,
}

impl Match {
    pub fn is_sanction(&self) -> bool {
        self.category == ListCategory::Sanctions
    }

    /// Whether it can deny a person without a reviewer.
    pub(super) fn denies(&self) -> bool {
        self.conclusive && self.is_sanction()
    }
}
