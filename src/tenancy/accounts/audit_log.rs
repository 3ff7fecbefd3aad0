//! Reading the audit log, with names in place of actors' ids.

use uuid::Uuid;

use super::AuditRecord;
use crate::kernel::ids::{Id, SubjectId, TenantId, UserId};
use crate::kernel::validate;
use crate::platform::audit::{self, kind_of};
use crate::platform::listing::{CREATED, ListQuery, Paged, Selection, Source};
use crate::{Actor, Caller, Platform, Privilege, Result, TenantScope};

const ENTRIES: Source = Source {
    tally: Some("audit_entries"),
    rows: "select *, text '' as status, action as kind from audit_entries",
};

const FILTERS: &[&str] = &[
    "action",
    "actorId",
    "subjectId",
    "tenantId",
    "createdAt_start",
    "createdAt_end",
];

/// Newest first. A merchant reads its own log and the operator reads them all.
///
/// Keywords are part of an action's name, or the id of a subject.
pub async fn list_audit(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<AuditRecord>> {
    let member = caller.require(Privilege::ViewAudit)?;
    let platform = &*query.reader(platform).await;
    query.allow_filters(FILTERS)?;
    let window = query.window()?;
    let period = query.created(platform.settings.time_zone)?;
    let mut actions = query.choices("action", |field, text| validate::line(field, text, 80))?;
    let mut actors = query.choices("actorId", read_id::<UserId>)?;
    let mut subjects = query.choices("subjectId", read_id::<SubjectId>)?;
    let tenants = query.choices("tenantId", read_id::<TenantId>)?;
    let mut words = validate::optional_line("keywords", query.keywords.as_deref(), 80)?;
    if let Some(Ok(subject)) = words.as_deref().map(str::parse::<SubjectId>) {
        subjects.push(subject.uuid());
        words = None;
    }
    if let Some(words) = words {
        actions = actions_with(platform, &words, &actions).await?;
        if actions.is_empty() {
            return Ok(window.paged(Vec::new(), 0));
        }
    }
    if !member.is_operator && !actors.is_empty() {
        hide_customers(platform, &mut actors).await?;
    }
    // The log of one tenant has tallies of its own.
    let scope = member.verification_scope();
    let (scope, tenants) = match tenants.as_slice() {
        &[only] if scope.is_every_tenant() => (TenantScope::only(only.into()), Vec::new()),
        _ => (scope, tenants),
    };
    let ids = [
        ("actor_id", actors),
        ("subject_id", subjects),
        ("tenant_id", tenants),
    ];
    let selection = Selection {
        kinds: actions,
        period: (CREATED, period),
        ids: ids.into_iter().filter(|(_, ids)| !ids.is_empty()).collect(),
        ..Selection::of(&ENTRIES, scope)
    };
    let mut conn = platform.db.acquire().await?;
    let (ids, total) = selection.page(&mut conn, platform, window).await?;
    let rows = sqlx::query!(
        "select e.id, e.tenant_id, t.name, e.actor_kind, e.actor_id, e.action, e.subject_id, e.detail, e.created_at
         from unnest((select $1::uuid[])) with ordinality page (id, place)
         join audit_entries e on e.id = page.id join tenants t on t.id = e.tenant_id
         order by page.place",
        &ids
    )
    .fetch_all(&mut *conn)
    .await?;

    let actors: Vec<Actor> = rows
        .iter()
        .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id))
        .collect();
    let names = audit::actor_names(&mut conn, platform, member.tenant, &actors).await?;
    let records = rows.into_iter().zip(actors).map(|(row, actor)| {
        let actor_name = names.get(&actor).cloned().unwrap_or_default();
        let is_named =
            matches!(actor, Actor::User(_) | Actor::ApiKey(_)) && actor_name != kind_of(actor);
        AuditRecord {
            id: row.id.into(),
            tenant_id: row.tenant_id.into(),
            tenant_name: row.name,
            actor_name,
            actor_id: row.actor_id.filter(|_| is_named).map(Into::into),
            action: row.action,
            subject_id: row.subject_id.into(),
            detail: row.detail,
            created_at: row.created_at,
        }
    });
    Ok(window.paged(records.collect(), total))
}

/// Filtering by a customer's id would tell a merchant which of its requests that customer has opened. So such an id
/// becomes one that no entry has.
async fn hide_customers(platform: &Platform, actors: &mut [Uuid]) -> Result<()> {
    let customers = sqlx::query_scalar!("select id from identities where id = any($1)", &*actors);
    let customers = customers.fetch_all(&platform.db).await?;
    for actor in actors.iter_mut().filter(|id| customers.contains(id)) {
        *actor = Uuid::max();
    }
    Ok(())
}

fn read_id<T: Id + Into<Uuid>>(field: &str, text: &str) -> Result<Uuid> {
    T::parse(field, text).map(Into::into)
}

/// The recorded actions whose names have these words, and that are `among` those, if any are given.
async fn actions_with(platform: &Platform, words: &str, among: &[String]) -> Result<Vec<String>> {
    let actions = sqlx::query_scalar!(
        r#"select distinct kind as "action!" from live_tallies
           where list = 'audit_entries.created_at' and tenant_id = nil_id() and at = '-infinity'
             and strpos(translate(kind, '._', '  '), $1) > 0 and (cardinality($2::text[]) = 0 or kind = any($2))"#,
        words.to_lowercase().replace(['.', '_'], " "),
        among
    );
    Ok(actions.fetch_all(&platform.db).await?)
}
