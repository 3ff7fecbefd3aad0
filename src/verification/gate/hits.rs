//! The screening of a case: its hits, the concerns that they raise, and the check that sums them up.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Case, ServiceAnswers};
use crate::kernel::error::{Concern, ConcernKind};
use crate::kernel::ids::{HitId, Prefixed};
use crate::people::identities::stored::Identity;
use crate::people::screening::{
    self, Hit, HitStatus, ListCategory, Origin, Outcome, Screened, Source, lists::Edition,
};
use crate::vision::{Check, CheckName};
use crate::{Platform, Result};

pub(super) struct Screening {
    pub hits: Vec<Hit>,
    /// Open hits on a name that has been corrected, and that the new one does not have.
    pub corrected: Vec<HitId>,
    pub concerns: Vec<Concern>,
    pub check: Check,
    pub editions: Vec<Edition>,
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
            None if finding.has_sanctions_match() => concerns.push(
                Concern::new(ConcernKind::OpenHit, "The name matches a watchlist entry.")
                    .with_remedy("The customer's record is deleted, so the hit cannot be settled. Reject the report."),
            ),
            None if finding.has_matches() => concerns.push(Concern::new(ConcernKind::OpenOtherHit, "The name matches a watchlist entry.")),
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
    let has_name = report.party().is_some();
    let check = check(screened, has_name, &hits, &concerns);
    Ok(Screening {
        hits,
        corrected,
        concerns,
        check,
        editions: screened
            .map(|screened| screened.editions.clone())
            .unwrap_or_default(),
    })
}

pub(super) fn of_hit(hit: &Hit, is_corrected: bool) -> Option<Concern> {
    let (name, listed, list) = (&hit.name, &hit.matched.matched_name.text, &hit.list);
    let resembles = match &hit.matched.matched_number {
        Some(_) => "has the document number of",
        None => "resembles",
    };
    let open = |kind| Concern::new(kind, format!("{name} {resembles} {listed} on {list}."));
    let confirmed = |kind| {
        Concern::new(
            kind,
            format!("{name} is confirmed to be {listed} on {list}."),
        )
    };
    let concern = match (hit.status, hit.matched.category) {
        (HitStatus::Open, _) if is_corrected => Concern::new(
            ConcernKind::CorrectedHit,
            format!("Before the details were corrected, {name} matched {listed} on {list}."),
        ),
        (HitStatus::Open, ListCategory::Sanctions) => {
            open(ConcernKind::OpenHit).with_remedy("Dismiss the hit if it is someone else.")
        }
        (HitStatus::Open, ListCategory::Pep) => open(ConcernKind::OpenPepHit),
        (HitStatus::Open, ListCategory::Other) => open(ConcernKind::OpenOtherHit),
        (HitStatus::Confirmed, ListCategory::Sanctions) => confirmed(ConcernKind::ConfirmedHit)
            .with_remedy("Nothing lifts a confirmed hit. Reject the report."),
        (HitStatus::Confirmed, ListCategory::Other) => confirmed(ConcernKind::ConfirmedOtherHit),
        (HitStatus::Confirmed, ListCategory::Pep)
        | (HitStatus::Dismissed | HitStatus::Lapsed, _) => return None,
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
    let is_exposed = hits.iter().any(|hit| hit.status == HitStatus::Confirmed);
    let editions = screened.iter().flat_map(|screened| &screened.editions);
    let editions = Vec::from_iter(editions.map(ToString::to_string));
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
        Some(Source::Lists(names)) => {
            let result = match (is_exposed, has_dismissed) {
                (true, _) => {
                    "Confirmed as politically exposed, with no other hit standing. Screened against"
                }
                (false, true) => "Every hit is dismissed. Screened against",
                (false, false) => "No match on",
            };
            let lists = if editions.is_empty() {
                names
            } else {
                &editions
            };
            passed(format!("{result}: {}.", lists.join(", ")))
        }
    }
}
