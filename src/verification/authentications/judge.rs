//! Decides an authentication. Whatever could not be checked counts against it.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    AuthenticationOutcome,
    AuthenticationStatus::{self, Cleared, Failed, Rejected},
    stored::Authentication,
};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::AuthenticationId;
use crate::people::events::{self, Context, stand_in};
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::installation::Urgency;
use crate::platform::jobs::{Job, JobClass, Place};
use crate::platform::media::{PictureAnalysis, Side};
use crate::platform::webhooks::{self, Heading};
use crate::verification::analysis::{
    self, Check, CheckStatus, Findings, SeenPictures, look_at_stored, signals,
};
use crate::verification::records::{audiences, pictures};
use crate::verification::{
    notices::RequestContext,
    records::{Record, Request},
};
use crate::vision::CheckName;
use crate::{Actor, Platform, Result};

/// A poor picture of a good document does not make its holder someone else.
const ADVISORY: [CheckName; 4] = [
    CheckName::Age,
    CheckName::Blur,
    CheckName::Glare,
    CheckName::Size,
];

#[derive(Serialize, Deserialize)]
pub(crate) struct JudgeAuthentication {
    pub id: AuthenticationId,
}

impl Job for JudgeAuthentication {
    const NAME: &'static str = "judge_authentication";

    fn place(&self) -> Place {
        Place::of(JobClass::Advice)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let authentication = Authentication::lock(&mut tx, platform, self.scope(), self.id).await?;
        let clearance = authentication.clearance(&mut tx, platform).await?;
        let mut on_file = Vec::new();
        if let Some(report) = &clearance {
            let pictures = pictures::of(&mut tx, report).await?.into_iter();
            let pictures = pictures.filter(|picture| picture.side != Side::Back);
            on_file.extend(pictures.map(|picture| (&report.customer.key, picture)));
        }
        tx.rollback().await?;

        let mut examined = SeenPictures::default();
        for (side, id) in [
            (Side::Front, authentication.document),
            (Side::Selfie, authentication.selfie),
        ] {
            if let Some(id) = id {
                let seen = look_at_stored(
                    platform,
                    Urgency::Awaited,
                    &authentication.customer.key,
                    id,
                    side,
                )
                .await?;
                examined.0.insert(side, seen);
            }
        }
        let mut known = Vec::new();
        for (key, picture) in on_file {
            known.extend(
                look_at_stored(platform, Urgency::Awaited, key, picture.id, picture.side).await?,
            );
        }

        let mut tx = platform.db.begin().await?;
        let mut authentication =
            Authentication::lock(&mut tx, platform, self.scope(), self.id).await?;
        if authentication.status != AuthenticationStatus::InProgress {
            return Ok(());
        }
        // Without a grant nothing shows that this is the customer, so their record is neither read nor added to.
        let is_granted = authentication.granted_report(&mut tx).await?.is_some();
        let (findings, (status, reason)) = if authentication.has_request_ended() {
            let unexamined = Findings::of(&SeenPictures::default(), None, Vec::new());
            let reason = "The request ended before the selfie was compared.";
            (unexamined, (Failed, Some(reason.into())))
        } else {
            let on_report = clearance.as_ref().map(|_| known.as_slice());
            let findings = examine(platform, &authentication, &examined, on_report);
            let is_copy = examined.seen(Side::Selfie).is_some_and(|selfie| {
                let mut others = known.iter().chain(examined.seen(Side::Front));
                others.any(|seen| seen.fingerprint.is_same_picture(&selfie.fingerprint))
            });
            let customer = authentication.customer.id;
            let is_barred = is_granted && identities::bar_of(&mut tx, customer).await?.is_some();
            let require_liveness = authentication.details.require_liveness;
            let verdict = verdict(&findings, require_liveness, is_copy, is_barred);
            (findings, verdict)
        };
        authentication.advance(status)?;
        authentication.decided_at = Some(platform.now());
        authentication.details.reason = reason;
        announce(&mut tx, platform, &authentication, &findings, is_granted).await?;
        authentication.details.findings = Some(findings);
        authentication.save(&mut tx, platform).await?;
        Ok(tx.commit().await?)
    }
}

/// `known` is what the cleared report shows. With an ID as well, the selfie must match both.
fn examine(
    platform: &Platform,
    authentication: &Authentication,
    examined: &SeenPictures,
    known: Option<&[PictureAnalysis]>,
) -> Findings {
    let reading = examined.reading(platform);
    let name = &authentication.details.requested_name;
    let checks = reading
        .as_ref()
        .map(|reading| analysis::of_document(platform, reading, None, name));
    let mut findings = Findings::of(examined, reading, checks.unwrap_or_default());
    let fails_against_id =
        authentication.document.is_some() && findings.face_match.status != CheckStatus::Match;
    if let (Some(known), Some(selfie), false) =
        (known, examined.seen(Side::Selfie), fails_against_id)
    {
        findings.face_match = match &selfie.face {
            None => Check::found(CheckStatus::NoFace, "No face was found in the selfie."),
            Some(face) => {
                Findings::against(face, known.iter().filter_map(|seen| seen.face.as_ref()))
                    .unwrap_or_else(|| {
                        Check::not_checked("The cleared report has no face to compare with.")
                    })
            }
        };
    }
    findings
}

fn verdict(
    findings: &Findings,
    require_liveness: bool,
    is_copy: bool,
    is_barred: bool,
) -> (AuthenticationStatus, Option<String>) {
    let no_name = findings.checks.iter().any(|check| {
        check.name == CheckName::Name && check.status == crate::vision::Verdict::NotChecked
    });
    let mut failed = findings.failed_checks();
    let id_failed = no_name || failed.any(|name| !ADVISORY.contains(&name));
    let (status, reason) = match (findings.face_match.status, findings.liveness.status) {
        (CheckStatus::NotChecked, _) => {
            let cause = findings.gap.clone().or(findings.face_match.cause.clone());
            return (Failed, cause);
        }
        (face, _) if face.is_failure() => (Rejected, "The selfie does not match."),
        _ if is_copy => (Rejected, "The selfie is a copy of a picture on file."),
        (_, CheckStatus::NotLive) => (Rejected, "The head turns were not made as asked."),
        (_, CheckStatus::NotChecked) if require_liveness => {
            (Failed, "The head turns could not be checked.")
        }
        _ if id_failed => (Rejected, "The ID did not pass its checks."),
        _ if is_barred => (
            Rejected,
            "This customer cannot be authenticated at present.",
        ),
        _ => return (Cleared, None),
    };
    (status, Some(reason.into()))
}

/// The webhook, the events and the audit entry.
async fn announce(
    conn: &mut PgConnection,
    platform: &Platform,
    authentication: &Authentication,
    findings: &Findings,
    is_granted: bool,
) -> Result<()> {
    let (id, tenant) = (authentication.id, authentication.tenant);
    let customer = &authentication.customer;
    let request = Request::peek(conn, platform, authentication.request).await?;
    let action = match authentication.status {
        Cleared => Action::AuthenticationCleared,
        Rejected => Action::AuthenticationRejected,
        _ => Action::AuthenticationFailed,
    };
    let outcome = AuthenticationOutcome {
        event: action.as_str().into(),
        occurred_at: platform.now(),
        request_id: authentication.request,
        result_id: id,
        identity_id: request.identity_id,
        reference_number: authentication.details.reference_number.clone(),
        liveness: findings.liveness.status,
        reason: authentication.details.reason.clone(),
        outcome: Some(request.outcome(conn).await?),
        context: RequestContext::new(platform, request.details.metadata),
    };
    let heading = Heading {
        event: outcome.event.parse()?,
        request: Some(outcome.request_id),
        identity: outcome.identity_id,
    };
    webhooks::publish(conn, platform, tenant, &customer.key, heading, &outcome).await?;

    let evidence = format!("authentication:{}", id.uuid());
    let audiences = match is_granted {
        true => audiences(platform, customer.id, tenant, outcome.identity_id),
        false => vec![(
            tenant,
            outcome.identity_id.unwrap_or(stand_in(outcome.request_id)),
        )],
    };
    for (tenant, principal) in audiences {
        let context = Context {
            tenant,
            conversation: id.uuid(),
            contact: Some(principal),
        };
        for event in signals::events(findings, principal, &evidence) {
            events::record(conn, platform, context, event).await?;
        }
    }
    let entry = authentication.entry(Actor::System, action);
    entry.record(conn, platform).await
}
