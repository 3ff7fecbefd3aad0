//! Reading the queue, the case that is due first at the top.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Claim, Colleague, Lane, OpenCase, QueueCounts, subject::Subject};
use crate::kernel::ids::TenantId;
use crate::platform::audit;
use crate::platform::listing::{ListQuery, Paged, Window};
use crate::verification::records::{SubjectKind, require_reviewer};
use crate::{Actor, Caller, Member, Platform, Privilege, Result};

#[derive(Default)]
struct Selection {
    id: Option<Uuid>,
    kinds: Vec<SubjectKind>,
    tenants: Vec<Uuid>,
    lane: Option<Lane>,
}

/// Hits are left out for an API key that cannot reach every merchant's identities.
pub(super) fn kinds_for(member: &Member, wanted: &[SubjectKind]) -> Vec<String> {
    let reads_hits =
        member.can(Privilege::ReadIdentities) && member.identity_scope().is_every_tenant();
    SubjectKind::CASES
        .iter()
        .filter(|kind| {
            (wanted.is_empty() || wanted.contains(kind))
                && (reads_hits || **kind != SubjectKind::Hit)
        })
        .map(ToString::to_string)
        .collect()
}

/// The filters are `lane`, `kind` and `tenantId`.
pub async fn list_queue(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<OpenCase>> {
    let member = require_reviewer(caller, Privilege::ListReports)?;
    query.allow_filters(&["lane", "kind", "tenantId"])?;
    let selection = &Selection {
        id: None,
        kinds: query.choices("kind", SubjectKind::parse)?,
        tenants: query.choices("tenantId", |field, text| {
            TenantId::parse(field, text).map(Uuid::from)
        })?,
        lane: query.choices("lane", Lane::parse)?.pop(),
    };
    let page = |window| async move {
        let mut conn = platform.db.acquire().await?;
        select(&mut conn, platform, member, selection, window).await
    };
    query.window()?.fetch(page).await
}

pub async fn count_queue(platform: &Platform, caller: &Caller) -> Result<QueueCounts> {
    let member = require_reviewer(caller, Privilege::ListReports)?;
    let counts = sqlx::query_as!(
        QueueCounts,
        r#"select count(*) as "all!",
                  count(*) filter (where assignee_id = $2 or (holder_id = $2 and held_until > $3)) as "mine!",
                  count(*) filter (where assignee_id is null and not is_escalated and coalesce(held_until <= $3, true)) as "free!",
                  count(*) filter (where due_at < $3) as "overdue!",
                  count(*) filter (where is_escalated) as "escalated!",
                  count(*) filter (where stage = 'approval') as "approval!",
                  count(*) filter (where stage = 'sample') as "sample!"
           from open_cases where kind = any($1)"#,
        &kinds_for(member, &[]),
        member.actor.to_columns().1,
        platform.now()
    );
    Ok(counts.fetch_one(&platform.db).await?)
}

pub(crate) async fn open_case(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    id: Uuid,
) -> Result<Option<OpenCase>> {
    let selection = Selection {
        id: Some(id),
        ..Selection::default()
    };
    let (mut cases, _) = select(conn, platform, member, &selection, Window::FIRST).await?;
    Ok(cases.pop())
}

async fn select(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    selection: &Selection,
    window: Window,
) -> Result<(Vec<OpenCase>, i64)> {
    let now = platform.now();
    let rows = sqlx::query!(
        r#"select id as "id!", stage as "stage!", tenant_name as "tenant_name!", opened_at as "opened_at!", due_at as "due_at!",
                  is_analysing as "is_analysing!", is_escalated as "is_escalated!", assignee_id as "assignee_id?",
                  holder_kind as "holder_kind?", holder_id as "holder_id?", held_until as "held_until?", count(*) over () as "total!"
           from open_cases
           where kind = any($1) and ($2::uuid is null or id = $2)
             and (cardinality($3::uuid[]) = 0 or tenant_id = any($3))
             and case $4::text
                   when 'mine' then assignee_id = $5 or (holder_id = $5 and held_until > $6)
                   when 'free' then assignee_id is null and not is_escalated and coalesce(held_until <= $6, true)
                   when 'overdue' then due_at < $6
                   when 'escalated' then is_escalated
                   else $4 is null or stage = $4 end
           order by due_at, id limit $7 offset $8"#,
        &kinds_for(member, &selection.kinds),
        selection.id,
        &selection.tenants,
        selection.lane.map(Lane::as_str),
        member.actor.to_columns().1,
        now,
        window.limit,
        window.offset
    )
    .fetch_all(&mut *conn)
    .await?;

    let total = rows.first().map_or(0, |row| row.total);
    let ids: Vec<Uuid> = rows.iter().map(|row| row.id).collect();
    let mut subjects = Subject::all(conn, platform, &ids).await?;
    let holder =
        |kind: &Option<String>, id| Actor::from_columns(kind.as_deref().unwrap_or_default(), id);
    let people = rows.iter().flat_map(|row| {
        [
            holder(&row.holder_kind, row.holder_id),
            Actor::from_columns("user", row.assignee_id),
        ]
    });
    let people: Vec<Actor> = people.collect();
    let names = audit::actor_names(conn, platform, platform.operator, &people).await?;
    let name = |actor| names.get(&actor).cloned().unwrap_or_default();

    let mut cases = Vec::with_capacity(rows.len());
    for row in rows {
        let Some(Subject { named, .. }) = subjects.remove(&row.id) else {
            continue;
        };
        let holder = holder(&row.holder_kind, row.holder_id);
        let claim = |until| Claim {
            by: name(holder),
            is_mine: holder == member.actor,
            until,
        };
        cases.push(OpenCase {
            id: named.id,
            kind: named.kind,
            stage: row.stage.parse()?,
            name: named.name,
            organisation: row.tenant_name,
            opened_at: row.opened_at,
            due_at: row.due_at,
            is_analysing: row.is_analysing,
            is_escalated: row.is_escalated,
            assignee: row.assignee_id.map(|id| Colleague {
                id: id.into(),
                name: name(Actor::User(id.into())),
            }),
            claim: row.held_until.filter(|&until| until > now).map(claim),
        });
    }
    Ok((cases, total))
}
