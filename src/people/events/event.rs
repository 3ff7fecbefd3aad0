//! The fourteen events. Each variant holds what its type requires, so none can be recorded without it.

use uuid::Uuid;

use super::{
    AssuranceLevel, EventType, FactorCategory, FactorType, RiskSignalName, ScopeDimension,
};
use crate::kernel::ids::{IdentityId, TenantId};

/// Where an event belongs.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub tenant: TenantId,
    /// One attempt to verify, authenticate or screen.
    pub conversation: Uuid,
    /// Whom the event is about, unless it names a principal itself.
    pub contact: Option<IdentityId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    FactorAdded(Factor),
    FactorFailed(Factor),
    QuestionAsked(Question),
    QuestionPassed(Question),
    QuestionFailed(Question),
    LockedPerCall {
        principal: IdentityId,
        cap: u32,
    },
    LockedPer24h {
        principal: IdentityId,
        cap: u32,
    },
    /// The numbers are in E.164.
    AniBlocked {
        numbers: Vec<String>,
    },
    AssuranceLevelReached {
        principal: IdentityId,
        level: AssuranceLevel,
    },
    VerificationNotConfigured,
    AgentContextUsed {
        principal: IdentityId,
        tool: String,
    },
    /// The whole list as it now stands, which may be empty.
    ScopeSet {
        accounts: Vec<Uuid>,
    },
    RiskSignalRaised(RiskSignal),
    RiskSignalResolved(RiskSignal),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    pub kind: FactorType,
    pub principal: IdentityId,
    pub evidence: String,
}

/// A question that only the principal should be able to answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub principal: IdentityId,
    /// What the question was drawn from.
    pub tool: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RiskSignal {
    pub name: RiskSignalName,
    /// Clamped to 0–1 when it is recorded.
    pub weight: f64,
    pub evidence: Option<String>,
}

/// An event flattened into the fields that all types share, in the table and in the API.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Fields {
    pub principal: Option<IdentityId>,
    pub category: Option<FactorCategory>,
    pub factor: Option<FactorType>,
    pub signal: Option<RiskSignalName>,
    pub weight: Option<f64>,
    pub dimension: Option<ScopeDimension>,
    pub values: Option<Vec<String>>,
    pub evidence: Option<String>,
    pub prompt_version: Option<String>,
}

impl Fields {
    fn about(principal: IdentityId, evidence: String) -> Self {
        Self {
            principal: Some(principal),
            evidence: Some(evidence),
            ..Self::default()
        }
    }

    fn scope(dimension: ScopeDimension, values: &[impl ToString]) -> Self {
        Self {
            dimension: Some(dimension),
            values: Some(values.iter().map(ToString::to_string).collect()),
            ..Self::default()
        }
    }
}

impl Event {
    pub fn kind(&self) -> EventType {
        match self {
            Self::FactorAdded(_) => EventType::FactorAdded,
            Self::FactorFailed(_) => EventType::FactorFailed,
            Self::QuestionAsked(_) => EventType::QuestionAsked,
            Self::QuestionPassed(_) => EventType::QuestionPassed,
            Self::QuestionFailed(_) => EventType::QuestionFailed,
            Self::LockedPerCall { .. } => EventType::LockedPerCall,
            Self::LockedPer24h { .. } => EventType::LockedPer24h,
            Self::AniBlocked { .. } => EventType::AniBlocked,
            Self::AssuranceLevelReached { .. } => EventType::AssuranceLevelReached,
            Self::VerificationNotConfigured => EventType::VerificationNotConfigured,
            Self::AgentContextUsed { .. } => EventType::AgentContextUsed,
            Self::ScopeSet { .. } => EventType::ScopeSet,
            Self::RiskSignalRaised(_) => EventType::RiskSignalRaised,
            Self::RiskSignalResolved(_) => EventType::RiskSignalResolved,
        }
    }

    pub(super) fn into_fields(self, context: Context) -> Fields {
        let fields = match self {
            Self::FactorAdded(factor) | Self::FactorFailed(factor) => Fields {
                category: Some(factor.kind.category()),
                factor: Some(factor.kind),
                ..Fields::about(factor.principal, factor.evidence)
            },
            Self::QuestionAsked(question)
            | Self::QuestionPassed(question)
            | Self::QuestionFailed(question) => Fields {
                category: Some(FactorCategory::Knowledge),
                ..Fields::about(question.principal, format!("tool:{}", question.tool))
            },
            Self::LockedPerCall { principal, cap } => {
                Fields::about(principal, format!("lockout:per_call:cap={cap}"))
            }
            Self::LockedPer24h { principal, cap } => {
                Fields::about(principal, format!("lockout:per_24h:cap={cap}"))
            }
            Self::AniBlocked { numbers } => Fields::scope(ScopeDimension::CallerAni, &numbers),
            Self::AssuranceLevelReached { principal, level } => Fields {
                principal: Some(principal),
                ..Fields::scope(ScopeDimension::AssuranceLevel, &[level])
            },
            Self::VerificationNotConfigured => {
                Fields::scope(ScopeDimension::WorkspaceId, &[context.tenant.uuid()])
            }
            Self::AgentContextUsed { principal, tool } => {
                Fields::about(principal, format!("tool:{tool}"))
            }
            Self::ScopeSet { accounts } => Fields::scope(ScopeDimension::AccountId, &accounts),
            Self::RiskSignalRaised(signal) | Self::RiskSignalResolved(signal) => Fields {
                signal: Some(signal.name),
                weight: Some(match signal.weight > 0.0 {
                    true => signal.weight.min(1.0),
                    false => 0.0,
                }),
                evidence: signal.evidence,
                ..Fields::default()
            },
        };
        Fields {
            principal: fields.principal.or(context.contact),
            ..fields
        }
    }
}
