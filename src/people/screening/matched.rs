//! What the matcher says of each watchlist entry that resembles a person.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Entry, ListedName};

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
    /// Name and full birth date leave no real doubt. Never true of a weak alias.
    pub conclusive: bool,
    /// Why it matched, a short sentence for each reason.
    pub explanation: Vec<String>,
}
