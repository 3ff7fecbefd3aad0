//! What an analysis adds to the feed of identity events.

use sqlx::PgConnection;

use super::{CheckStatus, Findings};
use crate::kernel::ids::IdentityId;
use crate::people::events::{self, Context, Event, Factor, FactorType, RiskSignal, RiskSignalName};
use crate::verification::records::{Report, Request};
use crate::{Platform, Result};

/// The weights rank the signals against each other. They are no measured probabilities.
fn risks(findings: &Findings, evidence: &str) -> Vec<RiskSignal> {
    let signals = [
        (findings.shares_face, RiskSignalName::DuplicateFace, 0.8),
        (
            findings.shares_number,
            RiskSignalName::DuplicateDocument,
            0.8,
        ),
        (
            findings.face_match.status == CheckStatus::NoMatch,
            RiskSignalName::FaceMismatch,
            0.7,
        ),
        (
            findings.liveness.status.is_failure(),
            RiskSignalName::LivenessFailed,
            0.6,
        ),
        (
            findings.failed_checks().next().is_some(),
            RiskSignalName::DocumentCheckFailed,
            0.4,
        ),
    ];
    let raised = signals.into_iter().filter(|(is_raised, ..)| *is_raised);
    let signal = |(_, name, weight)| RiskSignal {
        name,
        weight,
        evidence: Some(evidence.into()),
    };
    raised.map(signal).collect()
}

/// An event for each biometric check that ran, then one for each risk.
pub fn events(findings: &Findings, principal: IdentityId, evidence: &str) -> Vec<Event> {
    let checks = [
        (FactorType::FaceMatch, findings.face_match.status),
        (FactorType::Liveness, findings.liveness.status),
    ];
    let factors = checks
        .into_iter()
        .filter(|(_, status)| *status != CheckStatus::NotChecked)
        .map(|(kind, status)| {
            let outcome = if status.is_failure() {
                Event::FactorFailed
            } else {
                Event::FactorAdded
            };
            outcome(Factor {
                kind,
                principal,
                evidence: evidence.into(),
            })
        });
    let risks = risks(findings, evidence).into_iter();
    factors.chain(risks.map(Event::RiskSignalRaised)).collect()
}

/// A report's analysis is internal, so only the operator's feed hears of it.
async fn tell_operator(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    events: Vec<Event>,
) -> Result<()> {
    let requests = Request::of_report(conn, report).await?;
    let request = requests.first().map(|request| request.id.uuid());
    let context = Context {
        tenant: platform.operator,
        conversation: request.unwrap_or(report.id.uuid()),
        contact: Some(report.customer.id),
    };
    for event in events {
        events::record(conn, platform, context, event).await?;
    }
    Ok(())
}

fn evidence(report: &Report) -> String {
    format!("result:{}", report.id.uuid())
}

pub async fn analysed(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    findings: &Findings,
) -> Result<()> {
    let events = events(findings, report.customer.id, &evidence(report));
    tell_operator(conn, platform, report, events).await
}

/// A clearance resolves the risks, and each merchant that waited hears of the factors that passed.
pub async fn cleared(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    findings: &Findings,
    requests: &[Request],
) -> Result<()> {
    let resolved = risks(findings, &evidence(report))
        .into_iter()
        .map(Event::RiskSignalResolved);
    tell_operator(conn, platform, report, resolved.collect()).await?;
    for request in requests
        .iter()
        .filter(|request| request.tenant != platform.operator)
    {
        let principal = request.identity_id.unwrap_or(request.customer.id);
        let context = Context {
            tenant: request.tenant,
            conversation: request.id.uuid(),
            contact: Some(principal),
        };
        let evidence = format!("result:{}", request.promised_report_id.uuid());
        for event in events(findings, principal, &evidence) {
            if matches!(event, Event::FactorAdded(_)) {
                events::record(conn, platform, context, event).await?;
            }
        }
    }
    Ok(())
}
