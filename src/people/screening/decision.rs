//! From matches to an outcome.

use std::{collections::HashSet, sync::Arc};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Match, lists::Loaded};
use crate::people::identities::Subject;

words! {
    /// What screening advises.
    Outcome {
        Allow = "ALLOW", "No match";
        Review = "REVIEW", "Review";
        Denied = "DENIED", "Denied";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = ComplianceDecision)]
pub struct Decision {
    #[schema(inline)]
    pub outcome: Outcome,
    pub reason: Option<String>,
    /// Of the best match, from 0 to 100. It is 0 when nothing matched, and null when nothing was compared.
    pub score: Option<f64>,
    pub matched_rule_ids: Vec<String>,
    /// Best first. Empty when a compliance service decided.
    pub matches: Vec<Match>,
}

/// A match, and the list that it is on.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ListMatch {
    pub list: String,
    pub matched: Match,
}

/// Best first. An entry that stands on several lists counts once.
pub(super) fn search(lists: &[Arc<Loaded>], subject: &Subject) -> Vec<ListMatch> {
    let mut found = Vec::new();
    for list in lists {
        for matched in list.index.search(subject) {
            let list = list.name.clone();
            found.push(ListMatch { list, matched });
        }
    }
    found.sort_by(|a, b| b.matched.score.total_cmp(&a.matched.score));
    let mut seen = HashSet::new();
    found.retain(|one| seen.insert(one.matched.entry.id.clone()));
    found
}

/// Screens someone who has no record, so no earlier hit counts.
pub fn screen_subject(lists: &[Arc<Loaded>], subject: &Subject) -> Decision {
    if lists.is_empty() {
        return Decision::without_lists();
    }
    Decision::on(search(lists, subject), true)
}

impl Decision {
    pub(super) fn without_lists() -> Self {
        Self {
            outcome: Outcome::Review,
            reason: Some("No watchlist is loaded".into()),
            score: None,
            matched_rule_ids: Vec::new(),
            matches: Vec::new(),
        }
    }

    pub(super) fn confirmed(self) -> Self {
        Self {
            outcome: Outcome::Denied,
            reason: Some("A reviewer confirmed a watchlist match".into()),
            ..self
        }
    }

    /// `found` is best first.
    pub(super) fn on(found: Vec<ListMatch>, may_deny: bool) -> Self {
        let conclusive = found.iter().find(|one| may_deny && one.matched.conclusive);
        let (outcome, reason) = match (conclusive, found.first()) {
            (Some(ListMatch { list, .. }), _) => {
                let reason = format!("Name and birth date match an entry of {list}");
                (Outcome::Denied, Some(reason))
            }
            (None, Some(ListMatch { list, .. })) => {
                let reason = format!("Possible match on {list}");
                (Outcome::Review, Some(reason))
            }
            (None, None) => (Outcome::Allow, None),
        };
        let matches: Vec<_> = found.into_iter().map(|one| one.matched).collect();
        Self {
            outcome,
            reason,
            score: Some(matches.first().map_or(0.0, |best| best.score)),
            matched_rule_ids: matches.iter().map(|one| one.entry.id.clone()).collect(),
            matches,
        }
    }
}
