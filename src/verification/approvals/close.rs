//! Finding a waiting proposal, and closing it as approved or declined.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Approval, ApprovedProposal, PROPOSAL, ProposedCall, StoredProposal};
use crate::kernel::ids::ApprovalId;
use crate::kernel::validate;
use crate::platform::audit;
use crate::verification::cases::{
    assign::Ownership,
    notes::{self, NoteKind},
    subject::Subject,
};
use crate::verification::records::require_reviewer;
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

pub(crate) fn no_longer_waiting() -> Error {
    Error::conflict("This proposal no longer waits. The case's timeline says what became of it.")
}

/// Finds a waiting proposal by its own id or by its case's.
pub(crate) async fn find(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: Uuid,
) -> Result<Option<(Approval, ApprovedProposal, ProposedCall)>> {
    let row = sqlx::query!(
        "select a.id, a.grounds, a.proposal, a.proposer_kind, a.proposer_id, a.author_id, a.created_at, wrapped_key(a.key_id) as key
         from approvals a where $1 in (a.id, a.case_id) and a.outcome is null",
        id
    );
    let Some(row) = row.fetch_optional(&mut *conn).await? else {
        return Ok(None);
    };
    let keyring = &platform.keyring;
    let stored: StoredProposal = keyring.open_row(&row.key, PROPOSAL, row.id, &row.proposal)?;
    let proposer = Actor::from_columns(&row.proposer_kind, row.proposer_id);
    let reasons = row.grounds.iter().map(|reason| reason.parse());
    let reasons = reasons.collect::<Result<_>>()?;
    let mut names = audit::actor_names(conn, platform, platform.operator, &[proposer]).await?;
    let approval = Approval {
        id: row.id.into(),
        grounds: reasons,
        changes: stored.changes,
        proposed_by: names.remove(&proposer).unwrap_or_default(),
        proposed_at: row.created_at,
        may_approve: member.can(Privilege::DecideReports)
            && matches!(member.actor, Actor::User(user) if Some(user.uuid()) != row.author_id),
    };
    let approved = ApprovedProposal {
        id: approval.id,
        proposer,
        findings_version: stored.findings_version,
    };
    Ok(Some((approval, approved, stored.call)))
}

pub(crate) async fn waiting_on(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    case: Uuid,
) -> Result<Option<Approval>> {
    let found = find(conn, platform, member, case).await?;
    Ok(found.map(|(approval, ..)| approval))
}

/// Returns the case to the queue. Whoever proposed it may withdraw it this way.
pub async fn decline_proposal(
    platform: &Platform,
    caller: &Caller,
    id: ApprovalId,
    note: Option<String>,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let note = validate::optional_text("note", note.as_deref(), notes::LONGEST)?;
    let mut tx = platform.db.begin().await?;
    close(&mut tx, platform, member, id, NoteKind::Declined, note).await?;
    Ok(tx.commit().await?)
}

pub(super) async fn close(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: ApprovalId,
    outcome: NoteKind,
    note: Option<String>,
) -> Result<()> {
    let case = sqlx::query_scalar!(
        "update approvals set outcome = $2 where id = $1 and outcome is null returning case_id",
        id.uuid(),
        if outcome == NoteKind::Approved {
            "approved"
        } else {
            "declined"
        }
    );
    let case = case
        .fetch_optional(&mut *conn)
        .await?
        .ok_or_else(no_longer_waiting)?;
    Ownership::free(conn, case).await?;
    let subject = Subject::case(conn, platform, member, case.into()).await?;
    notes::add(conn, platform, &subject, member.actor, outcome, note).await
}
