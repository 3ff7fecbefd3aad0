//! An event in one line of plain words.

use super::{AssuranceLevel, EventType, FactorType, IdentityEvent, RiskSignalName};

impl IdentityEvent {
    /// Such as "Email code accepted". It reads on its own, without the type's label.
    pub fn description(&self) -> String {
        let factor = self.factor_type.map_or("Factor", FactorType::label);
        let signal = self.risk_signal_name.map_or("Risk", RiskSignalName::label);
        let values = self.scope_values.as_deref().unwrap_or_default();
        let evidence = self.evidence_ref.as_deref().unwrap_or_default();
        let tool = evidence.strip_prefix("tool:").unwrap_or(evidence);
        let cap = evidence.rsplit('=').next().unwrap_or_default();
        match self.event_type {
            EventType::FactorAdded => format!("{factor} accepted"),
            EventType::FactorFailed => format!("{factor} refused"),
            EventType::QuestionAsked => format!("Asked a question drawn from “{tool}”"),
            EventType::QuestionPassed => format!("Right answer to a question from “{tool}”"),
            EventType::QuestionFailed => format!("Wrong answer to a question from “{tool}”"),
            EventType::LockedPerCall => format!("Reached the limit of {cap} on wrong tries"),
            EventType::LockedPer24h => format!("Reached the daily limit of {cap}"),
            EventType::AniBlocked => format!("Calls from {} blocked", values.join(", ")),
            EventType::AssuranceLevelReached => {
                match values == [AssuranceLevel::HighAssurance.as_str()] {
                    true => "Identified with high assurance".into(),
                    false => "Identified".into(),
                }
            }
            EventType::VerificationNotConfigured => {
                "A check was due, with nothing to check against".into()
            }
            EventType::AgentContextUsed => format!("An agent used “{tool}” while verifying"),
            EventType::ScopeSet => match values.len() {
                0 => "Access no longer covers any account".into(),
                1 => "Access now covers 1 account".into(),
                count => format!("Access now covers {count} accounts"),
            },
            EventType::RiskSignalRaised => {
                let weight = self.risk_signal_weight.unwrap_or_default();
                format!("{signal}, weight {weight:.2}")
            }
            EventType::RiskSignalResolved => format!("Resolved: {signal}"),
        }
    }
}
