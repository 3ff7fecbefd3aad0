//! A workspace's identity events, and how long they are kept.

mod list;
mod retention;

use countersign::events::EventType;

use crate::{components::Tone, page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::EVENTS, list::page),
        PageRoute::new(paths::EVENT_RETENTION, retention::page),
    ]
}

pub fn tone(kind: EventType) -> Tone {
    use EventType::*;
    match kind {
        FactorAdded | QuestionPassed | AssuranceLevelReached | RiskSignalResolved => Tone::Success,
        FactorFailed | QuestionFailed | VerificationNotConfigured => Tone::Warning,
        LockedPerCall | LockedPer24h | AniBlocked | RiskSignalRaised => Tone::Danger,
        ScopeSet => Tone::Info,
        QuestionAsked | AgentContextUsed => Tone::Neutral,
    }
}
