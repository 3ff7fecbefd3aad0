//! One party on a watchlist, in a form that every list format reduces to.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

words! {
    /// What is listed. A person is compared with listed people only.
    EntryKind {
        Person = "person", "Person";
        Organisation = "organisation", "Organisation";
        Vessel = "vessel", "Vessel";
        Aircraft = "aircraft", "Aircraft";
    }
}

words! {
    /// How far the list itself trusts a name.
    NameQuality {
        Primary = "primary", "Listed name";
        Alias = "alias", "Alias";
        WeakAlias = "weakAlias", "Weak alias";
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = ListedEntry)]
pub struct Entry {
    /// The rule id that a match reports, such as `ofac-sdn-22790`. It is stable across updates.
    pub id: String,
    pub kind: EntryKind,
    /// The primary name first.
    pub names: Vec<ListedName>,
    pub births: Vec<Birth>,
    pub programs: Vec<String>,
    pub remarks: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ListedName {
    /// As the list writes it, which for OFAC is "SURNAME, Given names".
    pub text: String,
    pub quality: NameQuality,
}

/// The days on which the person may have been born, both included. An exact date is one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Birth {
    pub from: NaiveDate,
    pub to: NaiveDate,
    /// The list says "circa" or "approximately".
    pub approximate: bool,
}
