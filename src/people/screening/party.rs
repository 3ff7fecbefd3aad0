//! Whom a screening is about, and how close a name must come to be a hit.

use serde::{Deserialize, Serialize};

use super::EntryKind;
use crate::people::identities::{IdentityDocument, Subject, stored::IdentityDetails};

words! {
    /// How close a name must come to a listed one to be a hit.
    Sensitivity {
        Strict = "strict", "Strict";
        Normal = "normal", "Normal";
        Wide = "wide", "Wide";
    }
}

impl Sensitivity {
    /// The lowest score that is a hit.
    pub const fn threshold(self) -> f64 {
        match self {
            Self::Strict => 86.0,
            Self::Normal => super::names::MATCH_SCORE,
            Self::Wide => 70.0,
        }
    }
}

/// A person or an organisation, with all that is compared with the lists.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Party {
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(default = "person")]
    pub kind: EntryKind,
    /// Of an organisation, the numbers are those of its registration.
    #[serde(flatten)]
    pub document: IdentityDocument,
}

fn person() -> EntryKind {
    EntryKind::Person
}

impl From<Subject> for Party {
    fn from(subject: Subject) -> Self {
        Self {
            subject,
            kind: person(),
            document: IdentityDocument::default(),
        }
    }
}

impl Party {
    pub(crate) fn of(details: &IdentityDetails) -> Self {
        Self {
            document: details.document.clone(),
            kind: if details.is_organisation {
                EntryKind::Organisation
            } else {
                EntryKind::Person
            },
            subject: details.subject(),
        }
    }
}
