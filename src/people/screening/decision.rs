//! From matches to an outcome.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Match, lists::Edition};

words! {
    /// What screening advises.
    Outcome {
        Allow = "ALLOW", "Allowed";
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
    /// Every list that was searched, as it stood then.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub editions: Vec<Edition>,
}

/// A match, and the list that it is on.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct ListMatch {
    pub list: String,
    pub edition: Option<Edition>,
    pub matched: Match,
}

impl Decision {
    pub(super) fn without_lists() -> Self {
        Self {
            outcome: Outcome::Review,
            reason: Some("No watchlist is loaded".into()),
            score: None,
            matched_rule_ids: Vec::new(),
            matches: Vec::new(),
            editions: Vec::new(),
        }
    }

    pub(super) fn against(self, editions: Vec<Edition>) -> Self {
        Self { editions, ..self }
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
        let conclusive = found.iter().find(|one| may_deny && one.matched.denies());
        let (outcome, reason) = match (conclusive, found.first()) {
            (Some(ListMatch { list, matched, .. }), _) => {
                let evidence = matched
                    .matched_number
                    .as_ref()
                    .map_or("birth date", |_| "number");
                let reason = format!("Name and {evidence} match an entry of {list}");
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
            editions: Vec::new(),
        }
    }
}
