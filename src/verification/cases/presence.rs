//! Who has a case open. It rests on page loads alone, so it needs no JavaScript.
//!
//! A reviewer has open the waiting case that they loaded last, for as long as an idle claim would last.

use std::collections::HashMap;

use sqlx::PgConnection;
use uuid::Uuid;

use super::Viewer;
use crate::platform::audit;
use crate::{Actor, Member, Platform, Privilege, Result};

/// Notes that the member has opened the case, if it waits and they are a person who may decide it.
pub(crate) async fn arrive(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    case: Uuid,
) -> Result<()> {
    let (Actor::User(user), true) = (member.actor, member.can(Privilege::DecideReports)) else {
        return Ok(());
    };
    // Putting a case back leads to its own page, and that load must not take it again.
    sqlx::query!(
        "insert into case_viewers as v (user_id, case_id, opened_at, seen_at, open_until)
         select $1, id, opened_at, $3, $3::timestamptz + make_interval(mins => (select claim_minutes from review_policy))
         from open_cases where id = $2
         on conflict (user_id) do update
         set case_id = $2, opened_at = excluded.opened_at, seen_at = $3, open_until = excluded.open_until,
             has_let_go = v.has_let_go and (v.case_id, v.opened_at) = ($2, excluded.opened_at) and v.open_until > $3",
        user.uuid(),
        case,
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The reviewer has put the case back or passed it on.
pub(super) async fn let_go(conn: &mut PgConnection, by: Actor, case: Uuid) -> Result<()> {
    sqlx::query!(
        "update case_viewers set has_let_go = true where user_id = $1 and case_id = $2",
        by.to_columns().1,
        case
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The reviewer has moved on from whichever case they had open.
pub(super) async fn leave(conn: &mut PgConnection, by: Actor) -> Result<()> {
    sqlx::query!(
        "delete from case_viewers where user_id = $1",
        by.to_columns().1
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// The member's colleagues who have each of these cases open, the latest first.
pub(super) async fn colleagues_on(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    cases: &[Uuid],
) -> Result<HashMap<Uuid, Vec<Viewer>>> {
    let mut viewers: HashMap<Uuid, Vec<Viewer>> = HashMap::new();
    if cases.is_empty() {
        return Ok(viewers);
    }
    let rows = sqlx::query!(
        r#"select v.case_id as "case!", v.user_id as "user!", v.seen_at as "seen_at!"
           from viewers_at($1) v join open_cases c on c.id = v.case_id and c.opened_at = v.opened_at
           where c.id = any($2) and v.user_id is distinct from $3 order by v.seen_at desc"#,
        platform.now(),
        cases,
        member.actor.to_columns().1
    );
    let rows = rows.fetch_all(&mut *conn).await?;
    let users = Vec::from_iter(rows.iter().map(|row| Actor::User(row.user.into())));
    let names = audit::actor_names(conn, platform, platform.operator, &users).await?;
    for (row, user) in rows.into_iter().zip(users) {
        viewers.entry(row.case).or_default().push(Viewer {
            name: names.get(&user).cloned().unwrap_or_default(),
            seen_at: row.seen_at,
        });
    }
    Ok(viewers)
}
