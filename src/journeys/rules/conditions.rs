//! Whether a rule fits a case. The same test serves live cases and the trial on past ones.

use uuid::Uuid;

use super::{Effect, RuleDefinition};
use crate::verification::analysis::{CheckStatus, Findings};
use crate::verification::records::DocumentType;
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
    /// Whether it describes something wrong, so that no clean case meets it.
    pub(super) fn is_a_fault(self) -> bool {
        !matches!(self, Self::Live | Self::FirstTry | Self::LaterTry)
    }
}

pub(super) struct Facts<'a> {
    pub findings: &'a Findings,
    pub attempt: i32,
    pub document_type: Option<DocumentType>,
    /// The merchants that asked.
    pub tenants: &'a [Uuid],
    /// The saved flows under which they asked.
    pub flows: &'a [Uuid],
}

impl Facts<'_> {
    fn meet(&self, condition: Condition) -> bool {
        let found = self.findings;
        match condition {
            Condition::Live => found.liveness.status == CheckStatus::Live,
            Condition::FirstTry => self.attempt == 1,
            Condition::LaterTry => self.attempt > 1,
            Condition::FaceFails => found.face_match.status.is_failure(),
            Condition::LivenessFails => found.liveness.status.is_failure(),
            Condition::DocumentFails => found.failed_checks().next().is_some(),
            Condition::SeenBefore => found.shares_face || found.shares_number,
            Condition::Doubtful => found.fields.values().any(|field| field.doubt.is_some()),
        }
    }

    /// Every picture was analysed, the faces match, nothing failed or is in doubt, and all that a
    /// clearance tells the merchant was read.
    fn are_clean(&self) -> bool {
        let found = self.findings;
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
    pub(super) fn fits(&self, facts: &Facts) -> bool {
        let similarity = facts.findings.face_match.similarity;
        let is_met = |&condition: &Condition| facts.meet(condition);
        let is_wanted = |kind| self.document_types.contains(&kind);
        (self.effect != Effect::Clear || facts.are_clean())
            && self.conditions.iter().all(is_met)
            && (self.document_types.is_empty() || facts.document_type.is_some_and(is_wanted))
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
