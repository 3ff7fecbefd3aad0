//! The screening of a case: its hits, the concerns that they raise, and the check that sums them up.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Case, ServiceAnswers};
use crate::kernel::error::{Concern, ConcernKind};
use crate::kernel::ids::{HitId, Prefixed};
use crate::people::identities::stored::Identity;
use crate::people::screening::{self, Hit, HitStatus, Origin, Outcome, Screened, Source};
use crate::vision::{Check, CheckName};
use crate::{Platform, Result};

pub(super) struct Screening {
    pub hits: Vec<Hit>,
    /// Open hits on a name that has been corrected, and that the new one does not have.
    pub corrected: Vec<HitId>,
    pub concerns: Vec<Concern>,
    pub check: Check,
}

pub(super) async fn screen(
    conn: &mut PgConnection,
    platform: &Platform,
    case: &Case<'_>,
    people: &[Uuid],
    answers: &ServiceAnswers,
) -> Result<Screening> {
    let (report, mut corrected, mut concerns) = (case.report, Vec::new(), Vec::new());
    if let Some(finding) = &answers.screening {
        let origin = Origin {
            report: report.id,
            attempt: report.attempt,
        };
        match Identity::lock_customer(conn, platform, report.customer.id).await? {
            Some(customer) => corrected = screening::open_document_hits(conn, platform, &customer, origin, finding).await?,
            None if finding.has_matches() => concerns.push(
                Concern::new(ConcernKind::OpenHit, "The name matches a watchlist entry.")
                    .with_remedy("The customer's record is deleted, so the hit cannot be settled. Reject the report."),
            ),
            None => {}
        }
    }
    // The name on a cleared report is settled, so no correction explains a hit away.
    corrected.retain(|_| report.status.is_undecided());

    let identities = case.with_linked_identities(people);
    let merchants = case.merchants(platform);
    let mut hits = screening::hits_of(conn, platform, &identities).await?;
    hits.retain(|hit| {
        hit.merchant_id
            .is_none_or(|merchant| merchants.contains(&merchant))
    });
    for hit in &hits {
        concerns.extend(of_hit(hit, corrected.contains(&hit.hit_id)));
    }

    let screened = answers.screened(report);
    concerns.extend(screened.and_then(of_service));
    let has_name = report.details.subject().is_some();
    let check = check(screened, has_name, &hits, &concerns);
    Ok(Screening {
        hits,
        corrected,
        concerns,
        check,
    })
}

fn of_hit(hit: &Hit, is_corrected: bool) -> Option<Concern> {
    let (name, listed, list) = (&hit.name, &hit.matched.matched_name.text, &hit.list);
    let concern = match hit.status {
        HitStatus::Open if is_corrected => Concern::new(
            ConcernKind::CorrectedHit,
            format!("Before it was corrected, the name {name} resembled {listed} on {list}."),
        ),
        HitStatus::Open => Concern::new(
            ConcernKind::OpenHit,
            format!("{name} resembles {listed} on {list}."),
        )
        .with_remedy("Dismiss the hit if it is someone else."),
        HitStatus::Confirmed => Concern::new(
            ConcernKind::ConfirmedHit,
            format!("{name} is confirmed to be {listed} on {list}."),
        )
        .with_remedy("Nothing lifts a confirmed hit. Reject the report."),
        HitStatus::Dismissed | HitStatus::Lapsed => return None,
    };
    Some(Concern {
        hit_id: Some(hit.hit_id.prefixed()),
        ..concern
    })
}

/// A service opens no hit that staff could dismiss, so its call for a review only warns.
fn of_service(screened: &Screened) -> Option<Concern> {
    let Source::Service(decision) = &screened.source else {
        return None;
    };
    let reason = decision.reason.as_ref().map(|reason| format!(": {reason}"));
    let reason = reason.as_deref().unwrap_or_default().trim_end_matches('.');
    let says = |verdict| format!("The compliance service {verdict}{reason}.");
    match decision.outcome {
        Outcome::Allow => None,
        Outcome::Review => Some(Concern::new(
            ConcernKind::ComplianceReview,
            says("asks for a review"),
        )),
        Outcome::Denied => Some(
            Concern::new(ConcernKind::ComplianceDenial, says("denies this person")).with_remedy(
                "Correct the name if it is misread. Otherwise only the service can lift this.",
            ),
        ),
    }
}

fn check(screened: Option<&Screened>, has_name: bool, hits: &[Hit], concerns: &[Concern]) -> Check {
    let skipped = |cause| Check::skipped(CheckName::Screening, cause);
    let passed = |evidence: String| Check::judged(CheckName::Screening, true, evidence);
    let adverse = concerns
        .iter()
        .filter(|concern| concern.kind != ConcernKind::CorrectedHit);
    let adverse: Vec<&str> = adverse.map(|concern| concern.message.as_str()).collect();
    let has_dismissed = hits.iter().any(|hit| hit.status == HitStatus::Dismissed);
    match screened.map(|screened| &screened.source) {
        _ if !adverse.is_empty() => Check::judged(CheckName::Screening, false, adverse.join(" ")),
        None if has_name => {
            skipped("No screening of this name is on record. Every clearance runs one.")
        }
        None => skipped(
            "There is no name to screen yet. Every clearance screens the one that is entered.",
        ),
        Some(Source::ServiceDown) => {
            skipped("The compliance service gave no answer. A clearance asks it again.")
        }
        Some(Source::Service(_)) => passed("The compliance service allows this person.".into()),
        Some(Source::Lists(names)) if names.is_empty() => {
            skipped("No watchlist is loaded, so nobody is screened.")
        }
        Some(Source::Lists(names)) if has_dismissed => passed(format!(
            "Every hit is dismissed. Screened against: {}.",
            names.join(", ")
        )),
        Some(Source::Lists(names)) => passed(format!("No match on: {}.", names.join(", "))),
    }
}
