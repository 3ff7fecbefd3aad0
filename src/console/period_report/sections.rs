//! The sections of the report, and the figures of each. Their spellings are those of the SQL function `period_facts`.

use crate::console::insights::DURATIONS;
use crate::people::screening::HitStatus;
use crate::verification::records::{RequestOutcome, RetractionCause};

words! {
    /// A part of the report for a period.
    ReportSection {
        Outcomes = "outcomes", "Outcomes";
        Decisions = "decisions", "Decisions";
        Times = "times", "Times to decision";
        Hits = "hits", "Screening hits";
        Overrides = "overrides", "Overrides";
        Automatic = "automatic", "Automatic decisions";
        Retractions = "retractions", "Retractions";
        Erasures = "erasures", "Erasures";
    }
}

impl ReportSection {
    /// A merchant is not told how the operator came to a decision.
    pub(super) fn is_for_staff(self) -> bool {
        matches!(self, Self::Overrides | Self::Automatic)
    }

    pub(super) fn about(self) -> &'static str {
        match self {
            Self::Outcomes => "The requests that were made in the period, as they stand now.",
            Self::Decisions => "Each clearance or rejection of an ID or a proof in the period.",
            Self::Times => "From the customer's submission to each of those decisions.",
            Self::Hits => "The hits that were opened in the period, and how they have ended.",
            Self::Overrides => {
                "Clearances against a warning, each under its gravest, and clearances that staff overturned."
            }
            Self::Automatic => {
                "The clearances that a rule made in the period, and their spot checks."
            }
            Self::Retractions => "The verifications that were taken back in the period, by cause.",
            Self::Erasures => {
                "What was erased in the period. An erased person's requests, ID decisions and hits leave the other figures."
            }
        }
    }

    /// Each with its label.
    pub fn figures(self) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::Outcomes => RequestOutcome::ALL
                .iter()
                .map(|outcome| (outcome.as_str(), outcome.label()))
                .collect(),
            Self::Decisions => vec![
                ("idCleared", "IDs cleared"),
                ("idRejected", "IDs rejected"),
                ("proofCleared", "Proofs cleared"),
                ("proofRejected", "Proofs rejected"),
            ],
            Self::Times => DURATIONS.into(),
            Self::Hits => HitStatus::ALL
                .iter()
                .map(|status| (status.as_str(), status.label()))
                .collect(),
            Self::Overrides => vec![
                ("duplicate", "Another customer had the number"),
                ("expired", "The document had expired"),
                ("failedCheck", "A check had failed"),
                ("register", "The TRN register disagreed"),
                ("overturned", "Clearance overturned"),
            ],
            Self::Automatic => vec![
                ("notSampled", "Not drawn for a spot check"),
                ("unchecked", "Drawn, and not checked"),
                ("right", "Found right"),
                ("wrong", "Found wrong"),
            ],
            Self::Retractions => {
                let causes = RetractionCause::ALL
                    .iter()
                    .map(|cause| (cause.as_str(), cause.label()));
                causes
                    .chain([("erased", "The request has since been erased")])
                    .collect()
            }
            Self::Erasures => vec![
                ("asked", "Records erased by a user or an API key"),
                ("automatic", "Records erased automatically"),
                ("requests", "Requests whose customer the operator erased"),
            ],
        }
    }
}
