//! The point in a decision at which it goes ahead, or becomes a proposal.

use serde::Serialize;
use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

use super::{ApprovalReason, ApprovedProposal, PROPOSAL, ProposedCall, StoredProposal, close};
use crate::kernel::ids::ApprovalId;
use crate::platform::audit::{self, Action};
use crate::platform::listing::to_strings;
use crate::verification::cases::{
    assign::Ownership,
    notes::{self, NoteKind},
    subject::Subject,
};
use crate::verification::policy;
use crate::{Actor, Error, ErrorCode, Member, Platform, Result};

pub(crate) struct Proposal {
    pub case: Uuid,
    /// Every reason for a second approval that applies, whether or not the policy names them.
    pub reasons: Vec<ApprovalReason>,
    pub call: ProposedCall,
    /// For the approver, a sentence each.
    pub changes: Vec<String>,
    pub findings_version: Option<String>,
}

/// Call it with the case locked and nothing written yet. It gives the transaction back if the
/// decision may go ahead. Otherwise it commits the proposal, and refuses with
/// [`ErrorCode::AwaitingApproval`].
///
/// `approved` is the proposal that the member is approving. It is spent in the same transaction
/// as the decision, so neither happens without the other.
pub(crate) async fn require_second_approval(
    mut tx: Transaction<'static, Postgres>,
    platform: &Platform,
    member: &Member,
    approved: Option<&ApprovedProposal>,
    mut proposal: Proposal,
) -> Result<Transaction<'static, Postgres>> {
    let waiting = sqlx::query_scalar!(
        "select id from approvals where case_id = $1 and outcome is null for update",
        proposal.case
    );
    let waiting = waiting.fetch_optional(&mut *tx).await?;
    match (waiting, approved.map(|approved| approved.id)) {
        (None, None) => {}
        (Some(waiting), Some(approved)) if waiting == approved.uuid() => {
            let outcome = NoteKind::Approved;
            close::close(&mut tx, platform, member, approved, outcome, None).await?;
            return Ok(tx);
        }
        (_, Some(_)) => return Err(super::no_longer_waiting()),
        (Some(_), None) => {
            let action = Action::CaseProposed;
            audit::refuse_if_stale(&mut tx, platform, member.actor, action, proposal.case).await?;
            return Err(Error::conflict(
                "A proposal on this case waits for a second approval. Approve or decline that first.",
            ));
        }
    }
    if !proposal.reasons.is_empty() {
        let watched = policy::load(&mut tx).await?.second_approval;
        proposal.reasons.retain(|reason| watched.contains(reason));
    }
    let Some(reason) = proposal.reasons.first().copied() else {
        return Ok(tx);
    };
    propose(&mut tx, platform, member, proposal).await?;
    tx.commit().await?;
    Err(ErrorCode::AwaitingApproval.because(format!(
        "{} needs a second person. The proposal is in the queue, and nothing changes until it is approved.",
        reason.label()
    )))
}

async fn propose(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    proposal: Proposal,
) -> Result<()> {
    let subject = Subject::case(conn, platform, member, proposal.case.into()).await?;
    let by = member.actor;
    // A proposal from a stale page would be approved as if it were about what is there now.
    audit::refuse_if_stale(conn, platform, by, Action::ReportCleared, subject.row).await?;
    let (now, (proposer_kind, proposer_id)) = (platform.now(), member.actor.to_columns());
    let (id, note) = (ApprovalId::new(now), proposal.changes.join(" "));
    let stored = StoredProposal {
        call: proposal.call,
        changes: proposal.changes,
        findings_version: proposal.findings_version,
    };
    sqlx::query!(
        "insert into approvals (id, case_id, kind, report_id, key_id, grounds, proposal, proposer_kind, proposer_id,
                                author_id, waiting_since, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
        id.uuid(),
        subject.id(),
        subject.named.kind.as_str(),
        subject.row,
        subject.key.id.uuid(),
        &to_strings(&proposal.reasons),
        subject.key.seal(PROPOSAL, id, &stored)?,
        proposer_kind,
        proposer_id,
        author(conn, member.actor).await?,
        Ownership::of(conn, platform, subject.id()).await?.map_or(now, |ownership| ownership.opened_at),
        now
    )
    .execute(&mut *conn)
    .await?;
    Ownership::free(conn, subject.id()).await?;
    notes::add(conn, platform, &subject, by, NoteKind::Proposed, Some(note)).await
}

/// The user behind a proposal. An API key counts as whoever made it, or they could approve their own proposal.
async fn author(conn: &mut PgConnection, mut actor: Actor) -> Result<Option<Uuid>> {
    while let Actor::ApiKey(key) = actor {
        let maker = sqlx::query!(
            "select actor_kind, actor_id from audit_entries where subject_id = $1 and action = 'api_key.created'",
            key.uuid()
        );
        let maker = maker.fetch_optional(&mut *conn).await?;
        actor = maker.map_or(Actor::System, |maker| {
            Actor::from_columns(&maker.actor_kind, maker.actor_id)
        });
    }
    Ok(actor.to_columns().1)
}

pub(crate) async fn is_waiting(conn: &mut PgConnection, case: Uuid) -> Result<bool> {
    let waiting = sqlx::query_scalar!(
        "select id from approvals where case_id = $1 and outcome is null",
        case
    );
    Ok(waiting.fetch_optional(conn).await?.is_some())
}

/// The fields of `corrections` whose value `is_shown` picks, as in "Last name: Brown."
pub(crate) fn describe_corrections(
    corrections: &impl Serialize,
    is_shown: impl Fn(&str) -> bool,
) -> Vec<String> {
    let fields = serde_json::to_value(corrections).unwrap_or_default();
    let line = |(name, value): (&String, &serde_json::Value)| {
        let value = value.as_str().filter(|value| is_shown(value))?;
        let mut spaced = String::new();
        for letter in name.chars() {
            spaced.extend(letter.is_uppercase().then_some(' '));
            spaced.push(letter.to_ascii_lowercase());
        }
        let value = if value.is_empty() { "emptied" } else { value };
        Some(format!("{}: {value}.", audit::in_words(&spaced)))
    };
    let fields = fields.as_object().into_iter().flatten();
    fields.filter_map(line).collect()
}
