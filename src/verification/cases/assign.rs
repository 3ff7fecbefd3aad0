//! Assigning, handing over and escalating.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    Assignment, Colleague, OpenCase,
    notes::{self, NoteKind},
    presence,
    queue::{open_case, roles_with},
    subject::Subject,
};
use crate::kernel::ids::{SubjectId, UserId};
use crate::kernel::validate;
use crate::platform::{audit, locks};
use crate::verification::records::require_reviewer;
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

/// Who has an open case.
pub(crate) struct Ownership {
    id: Uuid,
    pub opened_at: DateTime<Utc>,
    pub assignee: Option<UserId>,
    /// The holder and the end of the claim, unless it has lapsed.
    pub claim: Option<(Actor, DateTime<Utc>)>,
    pub is_escalated: bool,
}

impl Ownership {
    /// One lock serialises all changes of ownership. That is cheap, since each is a few short statements.
    pub async fn lock_all(conn: &mut PgConnection) -> Result<()> {
        locks::hold(conn, b"queue").await
    }

    /// Takes the lock, and refuses a case that no longer waits.
    pub(super) async fn open(
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
        id: SubjectId,
    ) -> Result<(Subject, OpenCase)> {
        Self::lock_all(conn).await?;
        let subject = Subject::case(conn, platform, member, id).await?;
        let case = open_case(conn, platform, member, subject.id()).await?;
        Ok((subject, case.ok_or_else(closed)?))
    }

    pub async fn of(
        conn: &mut PgConnection,
        platform: &Platform,
        id: Uuid,
    ) -> Result<Option<Self>> {
        let row = sqlx::query!(
            r#"select opened_at as "opened_at!", assignee_id as "assignee_id?", holder_kind as "holder_kind?",
                      holder_id as "holder_id?", held_until as "held_until?", is_escalated as "is_escalated!"
               from open_cases where id = $1"#,
            id
        );
        Ok(row.fetch_optional(conn).await?.map(|row| Self {
            id,
            opened_at: row.opened_at,
            assignee: row.assignee_id.map(Into::into),
            claim: (row.holder_kind.zip(row.held_until))
                .filter(|(_, until)| *until > platform.now())
                .map(|(kind, until)| (Actor::from_columns(&kind, row.holder_id), until)),
            is_escalated: row.is_escalated,
        }))
    }

    /// Ends the claim and the assignment, as when another person must act next. An escalation stays.
    pub async fn free(conn: &mut PgConnection, id: Uuid) -> Result<()> {
        sqlx::query!(
            "update case_work set assignee_id = null, holder_kind = null, holder_id = null, held_until = null where id = $1",
            id
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn save(&self, conn: &mut PgConnection) -> Result<()> {
        let (holder, until) = self
            .claim
            .map(|(holder, until)| (holder.to_columns(), until))
            .unzip();
        sqlx::query!(
            "insert into case_work (id, opened_at, assignee_id, holder_kind, holder_id, held_until, is_escalated)
             values ($1, $2, $3, $4, $5, $6, $7)
             on conflict (id) do update
             set opened_at = $2, assignee_id = $3, holder_kind = $4, holder_id = $5, held_until = $6, is_escalated = $7",
            self.id,
            self.opened_at,
            self.assignee.map(UserId::uuid),
            holder.map(|(kind, _)| kind),
            holder.and_then(|(_, id)| id),
            until,
            self.is_escalated
        )
        .execute(conn)
        .await?;
        Ok(())
    }
}

fn closed() -> Error {
    Error::conflict("This case no longer waits for anyone.")
}

/// The operator's active users who may decide, by name.
pub(crate) async fn reviewers(
    conn: &mut PgConnection,
    platform: &Platform,
) -> Result<Vec<Colleague>> {
    let ids = sqlx::query_scalar!(
        "select id from users where tenant_id = $1 and roles && $2 and disabled_at is null and password_hash is not null",
        platform.operator.uuid(),
        &roles_with(Privilege::DecideReports)
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    let ids: Vec<UserId> = ids.into_iter().map(Into::into).collect();
    let actors: Vec<Actor> = ids.iter().copied().map(Actor::User).collect();
    let mut names = audit::actor_names(conn, platform, platform.operator, &actors).await?;
    let colleague = |id| Colleague {
        id,
        name: names.remove(&Actor::User(id)).unwrap_or_default(),
    };
    let mut all: Vec<Colleague> = ids.into_iter().map(colleague).collect();
    all.sort_by_cached_key(|colleague| deunicode::deunicode(&colleague.name).to_lowercase());
    Ok(all)
}

/// The user behind the proposal that waits on a case, if one does.
async fn proposer(conn: &mut PgConnection, case: Uuid) -> Result<Option<UserId>> {
    let author = sqlx::query_scalar!(
        "select author_id from approvals where case_id = $1 and outcome is null",
        case
    );
    Ok(author.fetch_optional(conn).await?.flatten().map(Into::into))
}

/// Whom the case can be assigned to: every reviewer but the one whose proposal waits on it.
pub(crate) async fn assignees(
    conn: &mut PgConnection,
    platform: &Platform,
    case: Uuid,
) -> Result<Vec<Colleague>> {
    let proposer = proposer(conn, case).await?;
    let mut all = reviewers(conn, platform).await?;
    all.retain(|colleague| Some(colleague.id) != proposer);
    Ok(all)
}

pub(crate) async fn reviewer(
    conn: &mut PgConnection,
    platform: &Platform,
    id: UserId,
) -> Result<Colleague> {
    let all = reviewers(conn, platform).await?;
    let found = all.into_iter().find(|colleague| colleague.id == id);
    found.ok_or_else(|| {
        Error::invalid(
            "userId",
            "Choose an active member of staff who may decide cases.",
        )
    })
}

/// From now on only the assignee is given the case. It is a hand-over when the caller had it. Any
/// claim and any escalation end.
pub async fn assign_case(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
    assignment: Assignment,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let note = validate::optional_text("note", assignment.note.as_deref(), notes::LONGEST)?;
    let mut tx = platform.db.begin().await?;
    let (subject, case) = Ownership::open(&mut tx, platform, member, id).await?;
    let to = match assignment.user_id {
        Some(id) => Some(reviewer(&mut tx, platform, id).await?),
        None => None,
    };
    if let Some(to) = &to
        && proposer(&mut tx, subject.id()).await? == Some(to.id)
    {
        return Err(Error::invalid(
            "userId",
            format!(
                "{} made this proposal, and cannot approve it. Choose someone else.",
                to.name
            ),
        ));
    }
    let had_it = case.claim.is_some_and(|claim| claim.is_mine)
        || case
            .assignee
            .is_some_and(|assignee| Actor::User(assignee.id) == member.actor);
    let kind = match &to {
        None => NoteKind::Unassigned,
        Some(to) if had_it && Actor::User(to.id) != member.actor => NoteKind::HandedOver,
        Some(_) => NoteKind::Assigned,
    };
    let recipient = to.iter().map(|to| format!("To {}.", to.name));
    let words = Vec::from_iter(recipient.chain(note)).join(" ");
    let change = (to.map(|to| to.id), kind);
    send(&mut tx, platform, &subject, member.actor, change, words).await?;
    Ok(tx.commit().await?)
}

/// Puts the case before the managers, with the reason.
pub async fn escalate_case(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
    note: String,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let note = validate::optional_text("note", Some(&note), notes::LONGEST)?;
    let note = note.ok_or_else(|| Error::invalid("note", "Say what a manager should look at."))?;
    let mut tx = platform.db.begin().await?;
    let (subject, _) = Ownership::open(&mut tx, platform, member, id).await?;
    let change = (None, NoteKind::Escalated);
    send(&mut tx, platform, &subject, member.actor, change, note).await?;
    // The queue ignores an escalation that no manager could act on.
    let case = open_case(&mut tx, platform, member, subject.id()).await?;
    if case.is_some_and(|case| !case.is_escalated) {
        return Err(Error::conflict(
            "No manager but its proposer could approve this proposal. Leave it in the queue, or assign it to a reviewer.",
        ));
    }
    Ok(tx.commit().await?)
}

/// Assigns, unassigns or escalates the case, and notes that on it. Needs [`Ownership::lock_all`].
pub(crate) async fn send(
    conn: &mut PgConnection,
    platform: &Platform,
    subject: &Subject,
    by: Actor,
    (assignee, kind): (Option<UserId>, NoteKind),
    note: String,
) -> Result<()> {
    let ownership = Ownership::of(conn, platform, subject.id()).await?;
    let mut ownership = ownership.ok_or_else(closed)?;
    (ownership.assignee, ownership.claim) = (assignee, None);
    ownership.is_escalated = kind == NoteKind::Escalated;
    ownership.save(conn).await?;
    presence::let_go(conn, by, subject.id()).await?;
    let note = Some(note).filter(|note| !note.is_empty());
    notes::add(conn, platform, subject, by, kind, note).await
}
