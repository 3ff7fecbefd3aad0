//! One party on a watchlist, in a form that every list format reduces to.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::tabular::quoted;

words! {
    /// What is listed. A person is compared with listed people only, and an organisation with organisations.
    EntryKind {
        Person = "person", "Person";
        Organisation = "organisation", "Organisation";
        Vessel = "vessel", "Vessel";
        Aircraft = "aircraft", "Aircraft";
    }
}

impl EntryKind {
    /// Reads the `type` column of a file, in which a blank is a person.
    pub fn of_cell(cell: Option<&str>) -> Result<Self, String> {
        let text = cell.unwrap_or("person");
        match text.to_lowercase().as_str() {
            "person" | "individual" | "natural person" => Ok(Self::Person),
            "organisation" | "organization" | "entity" | "company" | "business" => {
                Ok(Self::Organisation)
            }
            "vessel" | "ship" => Ok(Self::Vessel),
            "aircraft" => Ok(Self::Aircraft),
            _ => Err(format!(
                "The type {} is not person, organisation, vessel or aircraft. Correct it, or rename the column if it means something else.",
                quoted(text)
            )),
        }
    }

    /// Ships and aircraft are named as organisations are.
    pub fn name_rules(self) -> super::names::Kind {
        match self {
            Self::Person => super::names::Kind::Person,
            _ => super::names::Kind::Organisation,
        }
    }
}

words! {
    /// Why people are on a list, gravest first. Only `sanctions` can deny a person or block a clearance.
    #[derive(Default)]
    ListCategory {
        #[default]
        Sanctions = "sanctions", "Sanctions";
        Pep = "pep", "Politically exposed";
        Other = "other", "Other";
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

/// All that a list says about one party.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing {
    #[serde(flatten)]
    pub entry: Entry,
    #[serde(default, skip_serializing_if = "Particulars::is_empty")]
    pub particulars: Particulars,
}

/// What only some lists say about an [`Entry`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Particulars {
    /// Of a person's documents or an organisation's registrations, as the list writes them.
    pub numbers: Vec<String>,
    /// Two-letter codes, or the list's own words for a country that is not known.
    pub nationalities: Vec<String>,
    /// In a list that mixes categories.
    pub category: Option<ListCategory>,
    /// The list does not say whether this "person" is one.
    pub may_be_organisation: bool,
}

impl Particulars {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl From<Entry> for Listing {
    fn from(entry: Entry) -> Self {
        let particulars = Particulars::default();
        Self { entry, particulars }
    }
}
