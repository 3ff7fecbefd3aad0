//! What staff say and do about a case short of deciding it. No merchant or customer sees any of it.

use sqlx::PgConnection;

use super::subject::Subject;
use crate::kernel::ids::{NoteId, SubjectId};
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::verification::records::require_reviewer;
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

pub(super) const BODY: &str = "case_notes.body";
pub(crate) const LONGEST: usize = 2000;

words! {
    /// What a note on a case records.
    NoteKind {
        Comment = "case.commented", "Comment";
        Claimed = "case.claimed", "Claimed";
        TakenOver = "case.taken_over", "Taken over";
        Released = "case.released", "Put back";
        Assigned = "case.assigned", "Assigned";
        HandedOver = "case.handed_over", "Handed over";
        Unassigned = "case.unassigned", "Returned to the queue";
        Escalated = "case.escalated", "Escalated";
        Proposed = "case.proposed", "Proposed";
        Approved = "case.approved", "Approved";
        Declined = "case.declined", "Proposal declined";
        SampleRight = "case.sample_confirmed", "Spot check passed";
        SampleWrong = "case.sample_disputed", "Spot check failed";
    }
}

impl NoteKind {
    /// The action of the audit entry that goes with the note.
    pub(crate) fn action(self) -> Action {
        match self {
            Self::Comment => Action::CaseCommented,
            Self::Claimed => Action::CaseClaimed,
            Self::TakenOver => Action::CaseTakenOver,
            Self::Released => Action::CaseReleased,
            Self::Assigned => Action::CaseAssigned,
            Self::HandedOver => Action::CaseHandedOver,
            Self::Unassigned => Action::CaseUnassigned,
            Self::Escalated => Action::CaseEscalated,
            Self::Proposed => Action::CaseProposed,
            Self::Approved => Action::CaseApproved,
            Self::Declined => Action::CaseDeclined,
            Self::SampleRight => Action::CaseSampleConfirmed,
            Self::SampleWrong => Action::CaseSampleDisputed,
        }
    }
}

pub async fn comment_on_case(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
    comment: String,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let comment = validate::optional_text("comment", Some(&comment), LONGEST)?;
    let comment = comment.ok_or_else(|| Error::invalid("comment", "Write the comment first."))?;
    let mut tx = platform.db.begin().await?;
    let subject = Subject::case(&mut tx, platform, member, id).await?;
    if subject.is_masked {
        return Err(Error::conflict("This case is deleted."));
    }
    let (by, kind) = (member.actor, NoteKind::Comment);
    add(&mut tx, platform, &subject, by, kind, Some(comment)).await?;
    Ok(tx.commit().await?)
}

/// The audit entry has the kind alone, since the words may hold names.
pub(crate) async fn add(
    conn: &mut PgConnection,
    platform: &Platform,
    subject: &Subject,
    by: Actor,
    kind: NoteKind,
    words: Option<String>,
) -> Result<()> {
    let (now, (actor_kind, actor_id)) = (platform.now(), by.to_columns());
    let id = NoteId::new(now);
    sqlx::query!(
        "insert into case_notes (id, case_id, key_id, kind, body, actor_kind, actor_id, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8)",
        id.uuid(),
        subject.id(),
        subject.key.id.uuid(),
        kind.as_str(),
        subject.key.seal(BODY, id, &words)?,
        actor_kind,
        actor_id,
        now
    )
    .execute(&mut *conn)
    .await?;
    Entry::new(platform.operator, by, kind.action(), subject.id())
        .record(conn, platform)
        .await
}
