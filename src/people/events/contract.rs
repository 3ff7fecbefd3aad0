//! Validates an event that a caller sent and makes a typed [`Event`] of it. A refusal names every
//! field that is missing, wrong or not allowed for the event's type.

use uuid::Uuid;

use super::{
    AssuranceLevel, Context, Event, EventType, Factor, FactorCategory, NewEvent, Question,
    RiskSignal, ScopeDimension, event::Fields,
};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{IdentityId, TenantId};
use crate::kernel::validate::{self, Faults};
use crate::{Error, Result};

const MOST_VALUES: usize = 1000;
const EVIDENCE: &str = "evidenceRef";
const VALUES: &str = "scopeValues";

/// `phone_region` is the country of a caller ID that is written without its country code.
pub(super) fn check(input: &NewEvent, context: Context, phone_region: &str) -> Result<Fields> {
    let mut faults = Faults::default();
    let evidence = validate::optional_line(EVIDENCE, input.evidence_ref.as_deref(), 500);
    let version = validate::optional_line("promptVersion", input.prompt_version.as_deref(), 100);
    let prompt_version = faults.check(version).flatten();
    let mut reader = Reader {
        input,
        evidence: evidence?,
        faults,
    };
    let event = reader.event(context.tenant, phone_region);
    let fields = event.map(|event| reader.complete(event.into_fields(context)));
    reader.faults.finish()?;
    let fields = fields.ok_or_else(|| Error::internal("an event was refused without a reason"))?;
    Ok(Fields {
        prompt_version,
        ..fields
    })
}

/// Each method gives `None` only after noting a fault.
struct Reader<'a> {
    input: &'a NewEvent,
    evidence: Option<String>,
    faults: Faults,
}

impl Reader<'_> {
    fn event(&mut self, workspace: TenantId, phone_region: &str) -> Option<Event> {
        match self.input.event_type {
            EventType::FactorAdded => self.factor().map(Event::FactorAdded),
            EventType::FactorFailed => self.factor().map(Event::FactorFailed),
            EventType::QuestionAsked => self.question().map(Event::QuestionAsked),
            EventType::QuestionPassed => self.question().map(Event::QuestionPassed),
            EventType::QuestionFailed => self.question().map(Event::QuestionFailed),
            EventType::LockedPerCall => {
                let (principal, cap) = self.principal().zip(self.cap("per_call"))?;
                Some(Event::LockedPerCall { principal, cap })
            }
            EventType::LockedPer24h => {
                let (principal, cap) = self.principal().zip(self.cap("per_24h"))?;
                Some(Event::LockedPer24h { principal, cap })
            }
            EventType::AniBlocked => {
                let read = |field: &str, text: &str| caller_id(field, text, phone_region);
                let numbers = self.scope(ScopeDimension::CallerAni, read)?;
                self.demand(!numbers.is_empty(), VALUES, "Give the blocked number.")?;
                Some(Event::AniBlocked { numbers })
            }
            EventType::AssuranceLevelReached => {
                let levels = self.scope(ScopeDimension::AssuranceLevel, AssuranceLevel::parse);
                let (principal, levels) = self.principal().zip(levels)?;
                self.demand(levels.len() == 1, VALUES, "Give exactly one level.")?;
                let level = *levels.first()?;
                Some(Event::AssuranceLevelReached { principal, level })
            }
            EventType::VerificationNotConfigured => {
                let named = self.scope(ScopeDimension::WorkspaceId, TenantId::parse)?;
                self.demand(named == [workspace], VALUES, "Give this workspace's ID.")?;
                Some(Event::VerificationNotConfigured)
            }
            EventType::AgentContextUsed => {
                let (principal, tool) = self.principal().zip(self.tool())?;
                Some(Event::AgentContextUsed { principal, tool })
            }
            EventType::ScopeSet => {
                let accounts = self.scope(ScopeDimension::AccountId, account)?;
                Some(Event::ScopeSet { accounts })
            }
            EventType::RiskSignalRaised => self.signal().map(Event::RiskSignalRaised),
            EventType::RiskSignalResolved => self.signal().map(Event::RiskSignalResolved),
        }
    }

    /// Adds what a type allows without requiring it, and refuses what would otherwise be lost.
    fn complete(&mut self, mut fields: Fields) -> Fields {
        let input = self.input;
        fields.evidence = self.evidence.take();
        let of_the_category = |kind: &super::FactorType| Some(kind.category()) == fields.category;
        fields.factor = input.factor_type.filter(of_the_category);
        #[rustfmt::skip]
        let places = [
            ("factorCategory", input.factor_category.is_some(), fields.category.is_some()),
            ("factorType", input.factor_type.is_some(), fields.factor.is_some()),
            ("riskSignalName", input.risk_signal_name.is_some(), fields.signal.is_some()),
            ("riskSignalWeight", input.risk_signal_weight.is_some(), fields.weight.is_some()),
            ("scopeDimension", input.scope_dimension.is_some(), fields.dimension.is_some()),
            (VALUES, input.scope_values.is_some(), fields.values.is_some()),
        ];
        for (field, is_given, is_kept) in places {
            let message = format!("This `{field}` does not belong in {}.", input.event_type);
            self.demand(is_kept || !is_given, field, message);
        }
        fields
    }

    fn demand(&mut self, holds: bool, field: &str, message: impl Into<String>) -> Option<()> {
        if !holds {
            self.faults.add(field, message);
        }
        holds.then_some(())
    }

    fn required<T>(&mut self, field: &str, value: Option<T>) -> Option<T> {
        let message = format!("`{field}` is required for {}.", self.input.event_type);
        self.demand(value.is_some(), field, message).and(value)
    }

    fn principal(&mut self) -> Option<IdentityId> {
        let principal = self.input.factor_bound_to_principal;
        self.required("factorBoundToPrincipal", principal)
    }

    fn category(&mut self, expected: Option<FactorCategory>) -> Option<()> {
        let given = self.required("factorCategory", self.input.factor_category)?;
        let expected = expected?;
        let message = format!("`factorCategory` must be {expected} here.");
        self.demand(given == expected, "factorCategory", message)
    }

    fn factor(&mut self) -> Option<Factor> {
        let kind = self.required("factorType", self.input.factor_type);
        let category = self.category(kind.map(|kind| kind.category()));
        let principal = self.principal();
        let evidence = self.required(EVIDENCE, self.evidence.clone());
        category.and(Some(Factor {
            kind: kind?,
            principal: principal?,
            evidence: evidence?,
        }))
    }

    fn question(&mut self) -> Option<Question> {
        let category = self.category(Some(FactorCategory::Knowledge));
        let (principal, tool) = self.principal().zip(self.tool())?;
        category.and(Some(Question { principal, tool }))
    }

    fn tool(&mut self) -> Option<String> {
        let evidence = self.required(EVIDENCE, self.evidence.clone())?;
        let tool = evidence.strip_prefix("tool:").unwrap_or_default();
        let message = "Write `evidenceRef` as tool:<name>.";
        self.demand(!tool.is_empty(), EVIDENCE, message)?;
        Some(tool.to_owned())
    }

    fn cap(&mut self, period: &str) -> Option<u32> {
        let evidence = self.required(EVIDENCE, self.evidence.clone())?;
        let cap = evidence
            .strip_prefix("lockout:")
            .unwrap_or(&evidence)
            .strip_prefix(&format!("{period}:cap="))
            .and_then(|cap| cap.parse().ok())
            .filter(|cap| *cap > 0);
        let message = format!("Write `evidenceRef` as lockout:{period}:cap=<number from 1>.");
        self.demand(cap.is_some(), EVIDENCE, message).and(cap)
    }

    fn scope<T>(
        &mut self,
        dimension: ScopeDimension,
        read: impl Fn(&str, &str) -> Result<T>,
    ) -> Option<Vec<T>> {
        let (input, kind) = (self.input, self.input.event_type);
        let message = format!("`scopeDimension` must be {dimension} for {kind}.");
        let is_named = input.scope_dimension == Some(dimension);
        let named = self.demand(is_named, "scopeDimension", message);
        let values = self.required(VALUES, input.scope_values.as_ref())?;
        let message = format!("Give at most {MOST_VALUES} values.");
        self.demand(values.len() <= MOST_VALUES, VALUES, message)?;
        let values = values.iter().enumerate();
        let values = values.map(|(at, text)| read(&format!("{VALUES}[{at}]"), text.trim()));
        named.and(self.faults.check(values.collect()))
    }

    fn signal(&mut self) -> Option<RiskSignal> {
        let name = self.required("riskSignalName", self.input.risk_signal_name);
        let weight = self.required("riskSignalWeight", self.input.risk_signal_weight);
        Some(RiskSignal {
            name: name?,
            weight: weight?,
            evidence: self.evidence.clone(),
        })
    }
}

/// A caller ID can be forged, so one in the form of E.164 need not be a number that exists.
fn caller_id(field: &str, text: &str, phone_region: &str) -> Result<String> {
    let digits = text.strip_prefix('+').unwrap_or_default();
    if (7..=15).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(text.to_owned());
    }
    Contact::phone(field, text, phone_region).map(|phone| phone.as_str().to_owned())
}

fn account(field: &str, text: &str) -> Result<Uuid> {
    TenantId::parse(field, text)
        .map(TenantId::uuid)
        .map_err(|_| Error::invalid(field, "Write an account ID as a UUID."))
}
