//! Ending a case.

use sqlx::PgConnection;

use super::{
    CaseKind, CaseStatus, Recovered, RecoveryDecision, Resolution, actions::Resolver, case::Case,
    require_reviewer,
};
use crate::journeys::meetings;
use crate::kernel::ids::IdentityId;
use crate::people::identities::{self, Biography, stored::Identity};
use crate::platform::audit::{self, Action, Entry};
use crate::platform::media::{Copies, store};
use crate::platform::{listing::to_strings, locks};
use crate::verification::approvals::{self, ApprovedProposal, Proposal, ProposedCall};
use crate::verification::gate::{self, Review, ServiceAnswers};
use crate::verification::policy::ApprovalReason;
use crate::verification::records::{Record, Report};
use crate::verification::reports::{clear::Clearance, draft::Draft};
use crate::{Caller, Error, Member, Platform, Result};

const UNKNOWN: &str = r#"Invalid resolution type. Must be "same_user", "different_user", "new_device_verified", "new_device_rejected", or "different_persons"."#;

/// All of it happens, or none. Of two resolutions at once, the second gets a conflict.
pub async fn resolve_recovery(
    platform: &Platform,
    caller: &Caller,
    input: RecoveryDecision,
) -> Result<Recovered> {
    resolve(platform, require_reviewer(caller)?, input, None).await
}

/// `approved` is the proposal that the member is approving.
pub(crate) async fn resolve(
    platform: &Platform,
    member: &Member,
    input: RecoveryDecision,
    approved: Option<&ApprovedProposal>,
) -> Result<Recovered> {
    let (mut answers, mut copies) = Default::default();
    loop {
        let resolved = try_resolving(
            platform,
            member,
            &input,
            approved,
            &mut answers,
            &mut copies,
        );
        if let Some(recovered) = resolved.await? {
            return Ok(recovered);
        }
    }
}

/// `None` if it was rolled back to copy files, and is to be tried again.
async fn try_resolving(
    platform: &Platform,
    member: &Member,
    input: &RecoveryDecision,
    approved: Option<&ApprovedProposal>,
    answers: &mut ServiceAnswers,
    copies: &mut Copies,
) -> Result<Option<Recovered>> {
    let resolution = Resolution::parse("resolutionType", &input.resolution_type)
        .map_err(|_| Error::invalid("resolutionType", UNKNOWN))?;
    let typist = approved.map_or(member.actor, |approved| approved.proposer);
    let trusts_the_id = resolution != Resolution::NewDeviceRejected;
    let (mut tx, case, holder, draft) = loop {
        let mut tx = platform.db.begin().await?;
        let (case, holder) = lock(&mut tx, platform, input).await?;
        let action = Action::RecoveryResolved;
        audit::refuse_if_stale(&mut tx, platform, member.actor, action, case.id.uuid()).await?;
        check(&case, resolution)?;
        let report = Report::peek(&mut tx, platform, case.report.id).await?;
        let mut draft = Draft::of(&mut tx, platform, report).await?;
        if !trusts_the_id {
            break (tx, case, holder, draft);
        }
        let corrections = input.decision.clone().unwrap_or_default();
        draft.correct(platform, &corrections, typist)?;
        prepare(&mut tx, platform, &mut draft, &case, resolution).await?;
        if let Some(tx) = answers.cover(tx, platform, &draft.case()).await? {
            break (tx, case, holder, draft);
        }
    };
    let typed = approvals::describe_corrections(&input.decision, |value| !value.is_empty());
    let summary = format!("Resolve the case: {}.", resolution.label().to_lowercase());
    let proposal = Proposal {
        case: case.id.uuid(),
        reasons: vec![ApprovalReason::Recovery],
        call: ProposedCall::of(ProposedCall::Recovery, input)?,
        changes: [summary].into_iter().chain(typed).collect(),
        findings_version: None,
    };
    let (mut tx, pass, remarks) = if trusts_the_id {
        let judgement = gate::judge(&mut tx, platform, &draft.case(), answers).await?;
        let review = Review {
            reviewer: member,
            approved,
            report_digest: &draft.report_digest,
            proposal,
        };
        let (tx, pass) = judgement.pass_reviewed(tx, platform, review).await?;
        (tx, Some(pass), judgement.remarks())
    } else {
        let tx =
            approvals::require_second_approval(tx, platform, member, approved, proposal).await?;
        (tx, None, Vec::new())
    };
    let clearance = pass.as_ref().map(|pass| Clearance {
        pass,
        answers,
        by: member.actor,
        remarks: remarks.clone(),
    });

    let mut resolver = Resolver {
        conn: &mut tx,
        platform,
        member,
        case: &case,
        draft,
        holder,
        contact: case.contact()?,
        discarded: Vec::new(),
    };
    meetings::cancel_for(resolver.conn, platform, &case.report.customer).await?;
    let new_user_account = match (resolution, clearance) {
        (Resolution::NewDeviceRejected, _) | (_, None) => {
            resolver.refuse_device().await.map(|()| None)?
        }
        (Resolution::SameUser, _) => resolver.same_user().await.map(|()| None)?,
        (Resolution::NewDeviceVerified, Some(clearance)) => resolver
            .allow_device(clearance, copies)
            .await
            .map(|()| None)?,
        (Resolution::DifferentUser | Resolution::DifferentPersons, Some(clearance)) => {
            Some(resolver.new_account(clearance).await?)
        }
    };
    let (report_status, discarded) = (resolver.draft.report.status, resolver.discarded);
    if new_user_account.is_none() {
        identities::retire(&mut tx, platform, case.pending).await?;
        Entry::by(member, Action::IdentityDeleted, case.pending)
            .with_detail("Its recovery case is resolved.")
            .record(&mut tx, platform)
            .await?;
    }
    sqlx::query!(
        "update recovery_cases set resolution = $2, resolved_at = $3 where id = $1",
        case.id.uuid(),
        resolution.as_str(),
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    let (message, reason) = words(resolution);
    let (report, remarks) = (case.report.id, remarks.join(" "));
    let detail = format!("{reason}. Report {report} is {report_status}. {remarks}");
    Entry::by(member, Action::RecoveryResolved, case.id)
        .with_detail(detail.trim_end())
        .record(&mut tx, platform)
        .await?;
    let Some(tx) = copies.cover(tx, platform).await? else {
        return Ok(None);
    };
    tx.commit().await?;
    store::discard(platform, discarded).await;
    Ok(Some(Recovered {
        success: true,
        message: message.into(),
        recovery_session_id: case.id,
        identity_verification_id: case.report.id,
        resolution_type: resolution,
        idv_result_action: report_status.to_string(),
        reason: reason.into(),
        pending_user_deleted: new_user_account.is_none(),
        contact_info_transferred: resolution == Resolution::SameUser || new_user_account.is_some(),
        original_user_updated: match new_user_account {
            Some(_) => holder.is_some() && holder == case.original,
            None => resolution != Resolution::NewDeviceRejected,
        },
        new_user_account,
    }))
}

/// Makes the draft what this resolution would clear. A report without a name takes the one that is known.
async fn prepare(
    conn: &mut PgConnection,
    platform: &Platform,
    draft: &mut Draft,
    case: &Case,
    resolution: Resolution,
) -> Result<()> {
    let known = match resolution {
        Resolution::NewDeviceVerified => case.original,
        // On a new device the request bears the original's name, which is no name for someone else.
        Resolution::DifferentUser if case.kind != CaseKind::NewDevice => Some(case.pending),
        _ => None,
    };
    let own = &mut draft.report.details.person.biography;
    if let Some(known) = known.filter(|_| own.full_name().is_none())
        && let Some(known) = Identity::lock_customer(conn, platform, known).await?
    {
        *own = Biography {
            first_name: known.details.first_name,
            middle_name: known.details.middle_name,
            last_name: known.details.last_name,
            date_of_birth: own.date_of_birth.or(known.details.date_of_birth),
        };
    }
    if let Some(claim) = &mut draft.claim {
        claim.takes_report = resolution == Resolution::NewDeviceVerified;
    }
    draft.choose_trn(conn, false).await
}

/// Locks everyone whom the case can touch, in the order of their ids. Also gives who has its contact now.
async fn lock(
    conn: &mut PgConnection,
    platform: &Platform,
    input: &RecoveryDecision,
) -> Result<(Case, Option<IdentityId>)> {
    locks::hold(conn, b"recovery").await?;
    let seen = Case::load(conn, platform, input.recovery_session_id).await?;
    if seen.report.id != input.identity_verification_id {
        return Err(Error::invalid(
            "identityVerificationId",
            "This report does not belong to this recovery session.",
        ));
    }
    let holder = identities::holder_of(conn, platform, &seen.contact()?).await?;
    let mut people: Vec<IdentityId> = [Some(seen.pending), seen.original, holder]
        .into_iter()
        .flatten()
        .collect();
    people.sort_by_key(|id| id.uuid());
    for id in people {
        identities::lock(conn, platform, id).await?;
    }
    Ok((Case::load(conn, platform, seen.id).await?, holder))
}

fn check(case: &Case, resolution: Resolution) -> Result<()> {
    let fitting = to_strings(case.fitting()).join(" or ");
    match case.status() {
        CaseStatus::Pending if case.fitting().contains(&resolution) => Ok(()),
        CaseStatus::Pending if case.is_overtaken => Err(Error::conflict(
            "Another case has moved this contact since. Delete this report; the customer can begin again.",
        )),
        CaseStatus::Pending => Err(Error::invalid(
            "resolutionType",
            format!("{resolution} does not fit this case. It can be resolved as {fitting}."),
        )),
        CaseStatus::Collecting => Err(Error::conflict(
            "The customer has not sent their pictures yet.",
        )),
        status => Err(Error::conflict(format!(
            "This recovery case is already {status}."
        ))),
    }
}

/// The `message` and `reason` that the API contract gives for each resolution.
fn words(resolution: Resolution) -> (&'static str, &'static str) {
    match resolution {
        Resolution::SameUser => (
            "Recovery case resolved successfully for same person. Pending user deleted, contact info restored to original user.",
            "Same person confirmed - pending user deleted, contact info restored",
        ),
        Resolution::DifferentUser | Resolution::DifferentPersons => (
            "Recovery case resolved successfully for different person. New user account activated and contact info transferred.",
            "Different person confirmed - new user account created",
        ),
        Resolution::NewDeviceVerified => (
            "New device access verified successfully. User can now access their account from this device.",
            "New device access verified by operations team",
        ),
        Resolution::NewDeviceRejected => (
            "New device access rejected. User needs additional verification.",
            "New device access rejected by operations team",
        ),
    }
}
