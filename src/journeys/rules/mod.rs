//! Rules that clear or route an ID report or a proof by its checks. No rule can reject a report.
//!
//! Start with `apply.rs`, the job that runs after each analysis. `proofs.rs` does the same for a proof.

mod apply;
mod conditions;
mod manage;
mod proofs;
mod sample;
mod trial;

pub(crate) use apply::{ApplyRules, apply_soon};
pub use conditions::Condition;
pub use manage::{change_rule, create_rule, delete_rule, list_rules, switch_rule};
pub(crate) use proofs::{ApplyRulesToProof, apply_to_proof_soon};
pub use sample::{RuleAction, SampleVerdict, judge_sample};
pub(crate) use sample::{action_on, overturn_if_disputed};
pub use trial::{TRIAL_SIZE, Trial, try_rule};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::kernel::ids::{FlowId, RuleId, TenantId, UserId};
use crate::verification::cases::Colleague;
use crate::verification::records::{DocumentType, RequestType};

words! {
    /// What a rule does.
    Effect {
        Clear = "clear", "Clear it";
        Assign = "assign", "Assign it";
        Escalate = "escalate", "Escalate it";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RuleDefinition {
    pub name: String,
    pub effect: Effect,
    /// The type of report that it acts on: `identity` unless given.
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    pub kind: Option<RequestType>,
    /// All must hold. A rule that clears also needs a clean case, whatever these say.
    #[serde(default)]
    pub conditions: Vec<Condition>,
    /// Any, when empty.
    #[serde(default)]
    pub document_types: Vec<DocumentType>,
    /// Only this merchant's cases.
    pub tenant_id: Option<TenantId>,
    /// Only the cases of requests that were made under this saved flow.
    pub flow_id: Option<FlowId>,
    /// Of the selfie to the portrait, from 0 to 100.
    pub least_similarity: Option<i32>,
    /// Whom `assign` gives the case to.
    pub user_id: Option<UserId>,
    /// The share of its clearances that a person checks afterwards: 1 to 100, and 10 unless given.
    pub sample_percent: Option<i32>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Rule {
    pub id: RuleId,
    #[serde(flatten)]
    pub definition: RuleDefinition,
    pub is_on: bool,
    /// How many cases it has cleared or routed.
    pub applied: i64,
    /// Of its samples, how many were checked, and how many of those were found wrong.
    pub checked: i64,
    pub wrong: i64,
    pub updated_at: DateTime<Utc>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Rules {
    /// In the order in which they are tried: those that route, then those that clear, each oldest first.
    pub rules: Vec<Rule>,
    /// Whom a rule can assign to.
    pub reviewers: Vec<Colleague>,
    /// The flows that a rule can ask for.
    #[serde(default)]
    pub flows: Vec<NamedFlow>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct NamedFlow {
    pub id: FlowId,
    pub name: String,
    pub organisation: String,
}
