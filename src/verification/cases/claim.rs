//! Claims, which keep two people from being given one case. They do not stop anyone from deciding it.

use chrono::TimeDelta;
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    Lane, NextCase, OpenCase,
    assign::Ownership,
    notes::{self, NoteKind},
    presence,
    queue::{kinds_for, open_case, roles_with},
    subject::Subject,
};
use crate::kernel::ids::SubjectId;
use crate::verification::policy;
use crate::verification::records::require_reviewer;
use crate::{Caller, Error, Member, Platform, Privilege, Result};

/// Claims the case that the caller should work on next, if there is one: one that they hold
/// already, else the first that is due among the free ones and their own. It passes over a case that
/// a colleague has open. A case whose pictures are still being analysed comes last, and an escalated
/// one goes only to a manager.
pub async fn next_case(
    platform: &Platform,
    caller: &Caller,
    input: NextCase,
) -> Result<Option<OpenCase>> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    Ownership::lock_all(&mut tx).await?;
    let skipped = input.skip.map(SubjectId::uuid);
    if let Some(id) = skipped {
        release(&mut tx, platform, member, id).await?;
    }
    presence::leave(&mut tx, member.actor).await?;
    let mut kinds = kinds_for(member, input.kind.as_slice());
    kinds.retain(|kind| kind != "hit" || member.can(Privilege::WriteIdentities));
    let next = sqlx::query_scalar!(
        r#"with open as (select * from queue_for($4, $5, $8))
           select id as "id!" from open
           where kind = any($1) and ($2::uuid is null or tenant_id = $2) and id is distinct from $3
             and ($9::text is null or $9 = any(lanes)) and (stage <> 'approval' or ($6 and not is_own_proposal))
             and case when held_until is not null then holder_id = $4
                      else not is_open_elsewhere and coalesce(assignee_id = $4, $7 or not is_escalated) end
           order by held_until is null, is_analysing, (due_at, id) < (select due_at, id from open where id = $3), due_at, id
           limit 1"#,
        &kinds,
        input.tenant_id.map(Uuid::from),
        skipped,
        member.actor.to_columns().1,
        platform.now(),
        !member.roles.is_empty(),
        member.can(Privilege::ManageReview),
        &roles_with(Privilege::ManageReview),
        input.lane.map(Lane::as_str)
    );
    let mut case = None;
    if let Some(id) = next.fetch_optional(&mut *tx).await? {
        let subject = Subject::case(&mut tx, platform, member, id.into()).await?;
        hold(&mut tx, platform, member, &subject).await?;
        case = open_case(&mut tx, platform, member, id).await?;
    }
    tx.commit().await?;
    Ok(case)
}

/// A colleague's claim is a conflict, unless the caller means to take it over.
pub async fn claim_case(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
    take_over: bool,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    let (subject, case) = Ownership::open(&mut tx, platform, member, id).await?;
    if case.is_own_proposal {
        return Err(Error::conflict(
            "You made this proposal, so someone else must take it. You can withdraw it.",
        ));
    }
    if let Some(claim) = case.claim.filter(|claim| !claim.is_mine && !take_over) {
        let holder = claim.by;
        return Err(Error::conflict(format!("{holder} has claimed this case.")));
    }
    hold(&mut tx, platform, member, &subject).await?;
    Ok(tx.commit().await?)
}

/// Gives up the caller's own claim. Without one there is nothing to do.
pub async fn release_case(platform: &Platform, caller: &Caller, id: SubjectId) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let mut tx = platform.db.begin().await?;
    Ownership::lock_all(&mut tx).await?;
    let subject = Subject::case(&mut tx, platform, member, id).await?;
    release(&mut tx, platform, member, subject.id()).await?;
    Ok(tx.commit().await?)
}

async fn hold(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    subject: &Subject,
) -> Result<()> {
    // It may have been decided a moment ago, which takes no lock of the queue's.
    let Some(mut ownership) = Ownership::of(conn, platform, subject.id()).await? else {
        return Ok(());
    };
    let minutes = policy::load(conn).await?.claim_minutes;
    let until = platform.now() + TimeDelta::minutes(minutes.into());
    let earlier = ownership.claim.replace((member.actor, until));
    ownership.save(conn).await?;
    let kind = match earlier {
        Some((holder, _)) if holder == member.actor => return Ok(()),
        Some(_) => NoteKind::TakenOver,
        None => NoteKind::Claimed,
    };
    notes::add(conn, platform, subject, member.actor, kind, None).await
}

async fn release(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: Uuid,
) -> Result<()> {
    presence::let_go(conn, member.actor, id).await?;
    let is_mine = |it: &Ownership| it.claim.is_some_and(|(holder, _)| holder == member.actor);
    let Some(mut ownership) = Ownership::of(conn, platform, id).await?.filter(is_mine) else {
        return Ok(());
    };
    ownership.claim = None;
    ownership.save(conn).await?;
    let subject = Subject::case(conn, platform, member, id.into()).await?;
    let kind = NoteKind::Released;
    notes::add(conn, platform, &subject, member.actor, kind, None).await
}

/// A claim lasts as long as its holder keeps opening the case.
pub(crate) async fn renew(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: Uuid,
) -> Result<()> {
    sqlx::query!(
        "update case_work set held_until = $3::timestamptz + make_interval(mins => (select claim_minutes from review_policy))
         where id = $1 and holder_id = $2 and held_until > $3",
        id,
        member.actor.to_columns().1,
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(())
}
