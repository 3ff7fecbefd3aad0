//! Screening the name on a document. It opens hits, and changes nobody's status: the name may be misread.

use serde::{Deserialize, Serialize};

use super::{
    Decision, Party, Screener,
    consult::{Answer, consult},
    decision::ListMatch,
    lists::Edition,
};
use crate::kernel::ids::TenantId;
use crate::{Platform, Result};

/// The record of a screening, which is kept with the report.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Screened {
    pub subject: Party,
    pub source: Source,
    #[serde(default)]
    pub editions: Vec<Edition>,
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
    pub fn service_down(subject: Party) -> Self {
        let source = Source::ServiceDown;
        Self {
            screened: Screened {
                subject,
                source,
                editions: Vec::new(),
            },
            matches: Vec::new(),
            merchants: Vec::new(),
        }
    }

    pub fn has_sanctions_match(&self) -> bool {
        self.matches
            .iter()
            .any(|(_, one)| one.matched.is_sanction())
    }

    pub fn has_match_on_a_merchants_list(&self) -> bool {
        self.matches.iter().any(|(merchant, _)| merchant.is_some())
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
    subject: Party,
) -> Result<DocumentFinding> {
    let finding = consult(platform, platform.operator, subject).await?;
    let (subject, mut matches, mut editions) = (finding.party, Vec::new(), Vec::new());
    match finding.answer {
        Answer::Service(decision) => {
            let source = Source::Service(decision);
            return Ok(DocumentFinding {
                screened: Screened {
                    subject,
                    source,
                    editions,
                },
                matches,
                merchants: Vec::new(),
            });
        }
        Answer::Matches(found, shared) => {
            matches.extend(found.into_iter().map(|one| (None, one)));
            editions = shared;
        }
        Answer::NoLists => {}
    }
    for &merchant in merchants {
        let mut own = Screener::of(platform, merchant).await?;
        own.lists.retain(|list| list.owner != platform.operator);
        editions.extend(own.editions());
        matches.extend(
            own.search(&subject)
                .into_iter()
                .map(|one| (Some(merchant), one)),
        );
    }
    let source = Source::Lists(
        editions
            .iter()
            .map(|edition| edition.name.clone())
            .collect(),
    );
    Ok(DocumentFinding {
        screened: Screened {
            subject,
            source,
            editions,
        },
        matches,
        merchants: merchants.into(),
    })
}
