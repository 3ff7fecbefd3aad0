//! The point in a decision at which it goes ahead, or becomes a proposal.

use serde::Serialize;
use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

use super::{ApprovalReason, ApprovedProposal, PROPOSAL, ProposedCall, StoredProposal, close};
use crate::kernel::ids::ApprovalId;
use crate::platform::audit::{self, Action};
use crate::verification::cases::{
    assign::Ownership,
    notes::{self, NoteKind},
    subject::Subject,
};
use crate::verification::policy;
use crate::{Actor, Error, ErrorCode, Member, Platform, Result};

pub(crate) struct Proposal {
    pub case: Uuid,
    /// All that apply, whether or not the policy names them.
    pub grounds: Vec<ApprovalReason>,
    pub order: ProposedCall,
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
    match (
        waiting.fetch_optional(&mut *tx).await?,
        approved.map(|approved| approved.id),
    ) {
        (None, None) => {}
        (Some(waiting), Some(approved)) if waiting == approved.uuid() => {
            close::close(
                &mut tx,
                platform,
                member,
                approved,
                NoteKind::Approved,
                None,
            )
            .await?;
            return Ok(tx);
        }
        (_, Some(_)) => return Err(super::no_longer_waiting()),
        (Some(_), None) => {
            audit::refuse_if_stale(
                &mut tx,
                platform,
                member.actor,
                Action::CaseProposed,
                proposal.case,
            )
            .await?;
            return Err(Error::conflict(
                "A proposal on this case waits for a second approval. Approve or decline that first.",
            ));
        }
    }
    if !proposal.grounds.is_empty() {
        let watched = policy::load(&mut tx).await?.second_approval;
        proposal.grounds.retain(|ground| watched.contains(ground));
    }
    let Some(ground) = proposal.grounds.first().copied() else {
        return Ok(tx);
    };
    propose(&mut tx, platform, member, proposal).await?;
    tx.commit().await?;
    Err(ErrorCode::AwaitingApproval.because(format!(
        "{} needs a second person. The proposal is in the queue, and nothing changes until it is approved.",
        ground.label()
    )))
}

async fn propose(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    proposal: Proposal,
) -> Result<()> {
    let Proposal {
        case,
        grounds,
        order,
        changes,
        findings_version,
    } = proposal;
    let subject = Subject::case(conn, platform, member, case.into()).await?;
    // A proposal from a stale page would be approved as if it were about what is there now.
    audit::refuse_if_stale(
        conn,
        platform,
        member.actor,
        Action::ReportCleared,
        subject.row,
    )
    .await?;
    let (now, (proposer_kind, proposer_id)) = (platform.now(), member.actor.to_columns());
    let (id, note) = (ApprovalId::new(now), changes.join(" "));
    sqlx::query!(
        "insert into approvals (id, case_id, kind, report_id, key_id, grounds, proposal, proposer_kind, proposer_id,
                                author_id, waiting_since, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)",
        id.uuid(),
        subject.id(),
        subject.named.kind.as_str(),
        subject.row,
        subject.key.id.uuid(),
        &grounds.iter().map(ApprovalReason::to_string).collect::<Vec<_>>(),
        subject.key.seal(PROPOSAL, id, &StoredProposal { order, changes, findings_version })?,
        proposer_kind,
        proposer_id,
        author(conn, member.actor).await?,
        Ownership::of(conn, platform, subject.id()).await?.map_or(now, |work| work.opened_at()),
        now
    )
    .execute(&mut *conn)
    .await?;
    Ownership::free(conn, subject.id()).await?;
    notes::add(
        conn,
        platform,
        &subject,
        member.actor,
        NoteKind::Proposed,
        Some(note),
    )
    .await
}

/// An API key acts for whoever made it, or one person could be both.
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
        let spaced: String = name
            .chars()
            .flat_map(|c| {
                [
                    c.is_uppercase().then_some(' '),
                    Some(c.to_ascii_lowercase()),
                ]
            })
            .flatten()
            .collect();
        Some(format!(
            "{}: {}.",
            audit::in_words(&spaced),
            if value.is_empty() { "emptied" } else { value }
        ))
    };
    fields
        .as_object()
        .into_iter()
        .flatten()
        .filter_map(line)
        .collect()
}
