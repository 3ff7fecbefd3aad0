//! What a merchant asks of the customer.

use serde::{Deserialize, Serialize};

words! {
    /// What may be asked for. Only `identity` can be requested; all are valid in filters.
    RequestType {
        Identity = "identity", "Identity";
        Address = "address", "Address";
        Income = "income", "Income";
        Qualification = "qualification", "Qualification";
        Reference = "reference", "Reference";
        Company = "company", "Company";
    }
}

#[derive(Clone)]
pub(crate) enum Requirement {
    /// An identity document and a selfie. The request's report answers it.
    Identity,
    /// A verified Taxpayer Registration Number (TRN), with the number that the merchant believes it to be.
    Trn { stated: Option<String> },
}

/// All must be met before the request is approved.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub(crate) struct Requirements(pub Vec<Requirement>);

impl Requirements {
    pub fn has_trn(&self) -> bool {
        self.0
            .iter()
            .any(|one| matches!(one, Requirement::Trn { .. }))
    }

    pub fn stated_trn(&self) -> Option<String> {
        self.0.iter().find_map(|one| match one {
            Requirement::Trn { stated } => stated.clone(),
            Requirement::Identity => None,
        })
    }
}

/// The fields of the encrypted details, which a person's export also shows. A new requirement adds its own.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    trn_requested: bool,
    stated_trn: Option<String>,
}

impl From<Stored> for Requirements {
    fn from(stored: Stored) -> Self {
        let mut all = vec![Requirement::Identity];
        all.extend(stored.trn_requested.then_some(Requirement::Trn {
            stated: stored.stated_trn,
        }));
        Self(all)
    }
}

impl From<Requirements> for Stored {
    fn from(all: Requirements) -> Self {
        Self {
            trn_requested: all.has_trn(),
            stated_trn: all.stated_trn(),
        }
    }
}
