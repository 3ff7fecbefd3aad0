//! Screening the name on a document. It opens hits, and changes nobody's status: the name may be misread.

use serde::{Deserialize, Serialize};

use super::{
    Decision,
    consult::{Answer, consult},
    decision::{self, ListMatch},
    lists,
};
use crate::kernel::ids::TenantId;
use crate::people::identities::Subject;
use crate::{Platform, Result};

/// The record of a screening, which is kept with the report.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Screened {
    pub subject: Subject,
    pub source: Source,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Source {
    /// The names of the lists. Empty when no list is loaded.
    Lists(Vec<String>),
    Service(Decision),
    ServiceDown,
}

pub(crate) struct DocumentFinding {
    pub screened: Screened,
    /// Each with the merchant whose own list it is on, unless it is on the operator's.
    pub(super) matches: Vec<(Option<TenantId>, ListMatch)>,
    /// Those whose own lists were searched.
    pub(super) merchants: Vec<TenantId>,
}

impl DocumentFinding {
    pub fn service_down(subject: Subject) -> Self {
        let source = Source::ServiceDown;
        Self {
            screened: Screened { subject, source },
            matches: Vec::new(),
            merchants: Vec::new(),
        }
    }

    pub fn has_matches(&self) -> bool {
        !self.matches.is_empty()
    }
}

/// Against the operator's lists and those of `merchants`, or else by the compliance service. Call it
/// with no transaction open.
pub(crate) async fn screen_document(
    platform: &Platform,
    merchants: &[TenantId],
    subject: Subject,
) -> Result<DocumentFinding> {
    let finding = consult(platform, platform.operator, subject).await?;
    let (subject, mut matches) = (finding.subject, Vec::new());
    match finding.answer {
        Answer::Service(decision) => {
            let source = Source::Service(decision);
            return Ok(DocumentFinding {
                screened: Screened { subject, source },
                matches,
                merchants: Vec::new(),
            });
        }
        Answer::Matches(found) => matches.extend(found.into_iter().map(|one| (None, one))),
        Answer::NoLists => {}
    }
    let shared = lists::in_force(platform, platform.operator).await?;
    let mut names: Vec<String> = shared.iter().map(|list| list.name.clone()).collect();
    for &merchant in merchants {
        let mut own = lists::in_force(platform, merchant).await?;
        own.retain(|list| shared.iter().all(|other| other.id != list.id));
        names.extend(own.iter().map(|list| list.name.clone()));
        let found = decision::search(&own, &subject);
        matches.extend(found.into_iter().map(|one| (Some(merchant), one)));
    }
    let source = Source::Lists(names);
    Ok(DocumentFinding {
        screened: Screened { subject, source },
        matches,
        merchants: merchants.into(),
    })
}
