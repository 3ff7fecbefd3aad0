//! Whether a rule fits a case. The same test serves live cases and the trial on past ones.

use uuid::Uuid;

use super::{Effect, RuleDefinition};
use crate::verification::analysis::{CheckStatus, Findings};
use crate::verification::records::{DocumentType, RequestType};
use crate::vision::Verdict;
use crate::vision::document::FieldName;

words! {
    /// Something that a rule can ask of a case.
    Condition {
        Live = "live", "The head turns were made";
        FirstTry = "firstTry", "It is the first try";
        LaterTry = "laterTry", "It follows a rejection";
        FaceFails = "faceFails", "The selfie does not match";
        LivenessFails = "livenessFails", "The head turns failed";
        DocumentFails = "documentFails", "A document check failed";
        SeenBefore = "seenBefore", "Another customer has the face or number";
        Doubtful = "doubtful", "A field is doubtful";
    }
}

impl Condition {
    pub(super) fn applies_to_proofs(self) -> bool {
        matches!(self, Self::FirstTry | Self::LaterTry | Self::DocumentFails)
    }

    /// Whether it describes something wrong, so that no clean case meets it.
    pub(super) fn is_a_fault(self) -> bool {
        !matches!(self, Self::Live | Self::FirstTry | Self::LaterTry)
    }
}

/// What the analysis of a case found.
#[derive(Clone, Copy)]
pub(super) enum Found<'a> {
    Id(&'a Findings, Option<DocumentType>),
    /// The verdict of each check.
    Proof(RequestType, &'a [Verdict]),
}

pub(super) struct Facts<'a> {
    pub found: Found<'a>,
    pub attempt: i32,
    /// The merchants that asked.
    pub tenants: &'a [Uuid],
    /// The saved flows under which they asked.
    pub flows: &'a [Uuid],
}

impl Facts<'_> {
    fn meet(&self, condition: Condition) -> bool {
        match (condition, self.found) {
            (Condition::FirstTry, _) => self.attempt == 1,
            (Condition::LaterTry, _) => self.attempt > 1,
            (Condition::DocumentFails, Found::Proof(_, verdicts)) => {
                verdicts.contains(&Verdict::Failed)
            }
            (_, Found::Proof(..)) => false,
            (Condition::Live, Found::Id(found, _)) => found.liveness.status == CheckStatus::Live,
            (Condition::FaceFails, Found::Id(found, _)) => found.face_match.status.is_failure(),
            (Condition::LivenessFails, Found::Id(found, _)) => found.liveness.status.is_failure(),
            (Condition::DocumentFails, Found::Id(found, _)) => {
                found.failed_checks().next().is_some()
            }
            (Condition::SeenBefore, Found::Id(found, _)) => {
                found.shares_face || found.shares_number
            }
            (Condition::Doubtful, Found::Id(found, _)) => {
                found.fields.values().any(|field| field.doubt.is_some())
            }
        }
    }

    /// Of an ID: every picture was analysed, the faces match, nothing failed or is in doubt, and all that a
    /// clearance tells the merchant was read. Of a proof: every check ran, and passed.
    fn are_clean(&self) -> bool {
        let found = match self.found {
            Found::Id(found, _) => found,
            Found::Proof(_, verdicts) => {
                return !verdicts.is_empty()
                    && verdicts.iter().all(|&verdict| verdict == Verdict::Passed);
            }
        };
        let is_read = |name| found.fields.get(&name).is_some_and(|it| it.value.is_some());
        let needed = [
            FieldName::LastName,
            FieldName::IdNumber,
            FieldName::DateOfBirth,
            FieldName::ExpirationDate,
        ];
        found.gap.is_none()
            && found.face_match.status == CheckStatus::Match
            && needed.into_iter().all(is_read)
            && !Condition::ALL
                .iter()
                .any(|&condition| condition.is_a_fault() && self.meet(condition))
    }
}

impl RuleDefinition {
    pub fn acts_on(&self) -> RequestType {
        self.kind.unwrap_or(RequestType::Identity)
    }

    pub(super) fn fits(&self, facts: &Facts) -> bool {
        let (kind, document, similarity) = match facts.found {
            Found::Id(found, document) => {
                (RequestType::Identity, document, found.face_match.similarity)
            }
            Found::Proof(kind, _) => (kind, None, None),
        };
        let is_met = |&condition: &Condition| facts.meet(condition);
        let is_wanted = |kind| self.document_types.contains(&kind);
        kind == self.acts_on()
            && (self.effect != Effect::Clear || facts.are_clean())
            && self.conditions.iter().all(is_met)
            && (self.document_types.is_empty() || document.is_some_and(is_wanted))
            && self
                .tenant_id
                .is_none_or(|tenant| facts.tenants.contains(&tenant.uuid()))
            && self
                .flow_id
                .is_none_or(|flow| facts.flows.contains(&flow.uuid()))
            && self.least_similarity.is_none_or(|least| {
                similarity.is_some_and(|similarity| similarity >= f64::from(least))
            })
    }
}
