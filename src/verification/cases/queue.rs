//! Reading the queue, the case that is due first at the top.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{Claim, Colleague, Lane, OpenCase, QueueCounts, presence, subject::Subject};
use crate::kernel::ids::TenantId;
use crate::platform::audit;
use crate::platform::listing::{ListQuery, Paged, Window};
use crate::verification::records::{SubjectKind, require_reviewer};
use crate::{Actor, Caller, Member, Platform, Privilege, Result, Role};

#[derive(Default)]
struct Selection {
    id: Option<Uuid>,
    kinds: Vec<SubjectKind>,
    tenants: Vec<Uuid>,
    lane: Option<Lane>,
}

impl Selection {
    fn of(query: &ListQuery) -> Result<Self> {
        query.allow_filters(&["lane", "kind", "tenantId"])?;
        Ok(Self {
            id: None,
            kinds: query.choices("kind", SubjectKind::parse)?,
            tenants: query.choices("tenantId", |field, text| {
                TenantId::parse(field, text).map(Uuid::from)
            })?,
            lane: query.choices("lane", Lane::parse)?.pop(),
        })
    }
}

/// The roles that hold a privilege, as the database spells them.
pub(super) fn roles_with(privilege: Privilege) -> Vec<String> {
    let roles = Role::ALL.iter();
    let holders = roles.filter(|role| role.privileges().contains(&privilege));
    holders.map(Role::to_string).collect()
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
    let selection = &Selection::of(&query)?;
    let page = |window| async move {
        let mut conn = platform.db.acquire().await?;
        select(&mut conn, platform, member, selection, window).await
    };
    query.window()?.fetch(page).await
}

/// The lanes of the whole queue.
pub async fn count_queue(platform: &Platform, caller: &Caller) -> Result<QueueCounts> {
    count_lanes(platform, caller, ListQuery::default()).await
}

/// How many cases [`list_queue`] has in each lane, under the query's other filters.
pub async fn count_lanes(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<QueueCounts> {
    let member = require_reviewer(caller, Privilege::ListReports)?;
    let selection = Selection::of(&query)?;
    let counts = sqlx::query_as!(
        QueueCounts,
        r#"select count(*) as "all!",
                  count(*) filter (where 'mine' = any(lanes)) as "mine!",
                  count(*) filter (where 'free' = any(lanes)) as "free!",
                  count(*) filter (where 'overdue' = any(lanes)) as "overdue!",
                  count(*) filter (where 'escalated' = any(lanes)) as "escalated!",
                  count(*) filter (where 'approval' = any(lanes)) as "approval!",
                  count(*) filter (where 'sample' = any(lanes)) as "sample!"
           from (select lanes from queue_for($1, $2, $3)
                 where kind = any($4) and (cardinality($5::uuid[]) = 0 or tenant_id = any($5)) offset 0) chosen"#,
        member.actor.to_columns().1,
        platform.now(),
        &roles_with(Privilege::ManageReview),
        &kinds_for(member, &selection.kinds),
        &selection.tenants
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
    let rows = sqlx::query!(
        r#"select id as "id!", stage as "stage!", tenant_name as "tenant_name!", opened_at as "opened_at!", due_at as "due_at!",
                  is_analysing as "is_analysing!", is_escalated as "is_escalated!", is_own_proposal as "is_own_proposal!",
                  is_open_elsewhere as "is_open_elsewhere!", assignee_id, holder_kind, holder_id, held_until,
                  count(*) over () as "total!"
           from queue_for($1, $2, $3)
           where kind = any($4) and ($5::uuid is null or id = $5)
             and (cardinality($6::uuid[]) = 0 or tenant_id = any($6)) and ($7::text is null or $7 = any(lanes))
           order by due_at, id limit $8 offset $9"#,
        member.actor.to_columns().1,
        platform.now(),
        &roles_with(Privilege::ManageReview),
        &kinds_for(member, &selection.kinds),
        selection.id,
        &selection.tenants,
        selection.lane.map(Lane::as_str),
        window.limit,
        window.offset
    )
    .fetch_all(&mut *conn)
    .await?;

    let total = rows.first().map_or(0, |row| row.total);
    let ids: Vec<Uuid> = rows.iter().map(|row| row.id).collect();
    let mut subjects = Subject::all(conn, platform, &ids).await?;
    let opened = rows.iter().filter(|row| row.is_open_elsewhere);
    let opened: Vec<Uuid> = opened.map(|row| row.id).collect();
    let mut viewers = presence::colleagues_on(conn, platform, member, &opened).await?;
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
            claim: row.held_until.map(claim),
            viewers: viewers.remove(&row.id).unwrap_or_default(),
            is_own_proposal: row.is_own_proposal,
        });
    }
    Ok((cases, total))
}
