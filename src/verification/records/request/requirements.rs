//! What a merchant asks of the customer.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::say;

words! {
    /// What may be asked for. An ID report answers `identity`, and a proof each of the others.
    RequestType {
        Identity = "identity", "Identity";
        Address = "address", "Address";
        Income = "income", "Income";
        Qualification = "qualification", "Qualification";
        Reference = "reference", "Reference";
        Company = "company", "Company";
    }
}

impl RequestType {
    /// Those that a proof answers.
    pub const PROOFS: &'static [Self] = Self::ALL.split_at(1).1;

    /// As in "Proof of address", in the current language.
    pub fn title(self) -> String {
        say!("proof-title", proof = self.as_str())
    }

    /// As in "Send your proof of address", in the current language.
    pub fn noun(self) -> String {
        say!("proof-noun", proof = self.as_str())
    }
}

/// One type that a request asks for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Asked {
    #[serde(rename = "type")]
    pub kind: RequestType,
    /// Otherwise the customer may pass over it, and the request does not wait for it.
    pub required: bool,
}

#[derive(Clone)]
pub(crate) enum Requirement {
    /// An identity document and a selfie. The request's report answers it.
    Identity,
    /// A verified Taxpayer Registration Number (TRN), with the number that the merchant believes it to be.
    Trn {
        stated: Option<String>,
    },
    Proof(Asked),
}

/// All but the optional proofs must be met before the request is approved.
#[derive(Clone, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub(crate) struct Requirements(pub Vec<Requirement>);

impl Default for Requirements {
    fn default() -> Self {
        Self(vec![Requirement::Identity])
    }
}

impl Requirements {
    pub fn has_identity(&self) -> bool {
        self.0
            .iter()
            .any(|one| matches!(one, Requirement::Identity))
    }

    pub fn proofs(&self) -> impl Iterator<Item = Asked> {
        self.0.iter().filter_map(|one| match one {
            Requirement::Proof(asked) => Some(*asked),
            _ => None,
        })
    }

    /// In the order in which the customer gives them.
    pub fn asked(&self) -> Vec<Asked> {
        let identity = self.has_identity().then_some(Asked {
            kind: RequestType::Identity,
            required: true,
        });
        identity.into_iter().chain(self.proofs()).collect()
    }

    /// A request is listed by the first, which is the company if there is one.
    pub fn types(&self) -> Vec<RequestType> {
        let mut asked = self.asked();
        asked.sort_by_key(|one| (!one.required, one.kind != RequestType::Company));
        asked.into_iter().map(|one| one.kind).collect()
    }

    pub fn has_trn(&self) -> bool {
        self.0
            .iter()
            .any(|one| matches!(one, Requirement::Trn { .. }))
    }

    pub fn stated_trn(&self) -> Option<String> {
        self.0.iter().find_map(|one| match one {
            Requirement::Trn { stated } => stated.clone(),
            _ => None,
        })
    }
}

/// The fields of the encrypted details, which a person's export also shows. A new requirement adds its own.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    trn_requested: bool,
    stated_trn: Option<String>,
    without_identity: bool,
    proofs: Vec<Asked>,
}

impl From<Stored> for Requirements {
    fn from(stored: Stored) -> Self {
        let mut all = Vec::from_iter((!stored.without_identity).then_some(Requirement::Identity));
        all.extend(stored.trn_requested.then_some(Requirement::Trn {
            stated: stored.stated_trn,
        }));
        all.extend(stored.proofs.into_iter().map(Requirement::Proof));
        Self(all)
    }
}

impl From<Requirements> for Stored {
    fn from(all: Requirements) -> Self {
        Self {
            trn_requested: all.has_trn(),
            stated_trn: all.stated_trn(),
            without_identity: !all.has_identity(),
            proofs: all.proofs().collect(),
        }
    }
}
