//! The queue of hits, one person's hits, and one hit.

use sqlx::PgConnection;
use uuid::Uuid;

use super::{COMMENT, EVIDENCE, Hit, HitStatus, history, stored::Evidence};
use crate::kernel::ids::{HitId, IdentityId, TenantId};
use crate::people::identities::{open_details, search_query, stored::Identity};
use crate::people::screening::Party;
use crate::platform::audit::{self, Action, Entry};
use crate::platform::listing::{ListQuery, Paged, SortOrder, Window, to_strings};
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result};

#[derive(Default)]
struct Selection {
    id: Option<HitId>,
    identity: Option<IdentityId>,
    statuses: Vec<String>,
    query: Option<String>,
    newest_first: bool,
    /// Only the first hit of each case.
    by_case: bool,
}

const FIRST_HUNDRED: Window = Window {
    limit: 100,
    offset: 0,
};

/// Oldest first unless `sortOrder` is `desc`. The filter is `status`; keywords find the person.
pub async fn list_hits(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<Hit>> {
    list(platform, caller, query, false).await
}

/// Like [`list_hits`], with a case in place of each hit: its hits that have the same status, oldest first.
pub async fn list_hit_cases(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
) -> Result<Paged<Vec<Hit>>> {
    let firsts = list(platform, caller, query, true).await?;
    let ids: Vec<Uuid> = firsts.records.iter().map(|hit| hit.hit_id.uuid()).collect();
    let hits = of_cases(platform, caller.member()?, &ids).await?;
    let case = |first: &Hit| {
        let is_in_it = |hit: &&Hit| (hit.case_id, hit.status) == (first.case_id, first.status);
        hits.iter().filter(is_in_it).cloned().collect()
    };
    Ok(Paged {
        records: firsts.records.iter().map(case).collect(),
        paging: firsts.paging,
    })
}

/// The hit and the others of its case that have the same status, oldest first. Every view is audited.
pub async fn view_hit_case(platform: &Platform, caller: &Caller, id: HitId) -> Result<Vec<Hit>> {
    view_hit(platform, caller, id).await?;
    of_cases(platform, caller.member()?, &[id.uuid()]).await
}

/// The member has been found to see each of `hits`, and a case is of one identity.
async fn of_cases(platform: &Platform, member: &Member, hits: &[Uuid]) -> Result<Vec<Hit>> {
    let conn = &mut *platform.db.acquire().await?;
    let ids = sqlx::query_scalar!(
        "select h.id from screening_hits one
         join screening_hits h on h.id = one.id or (h.case_id, h.status) = (one.case_id, one.status)
         where one.id = any($1) order by h.opened_at, h.id",
        hits
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    load(conn, platform, member.tenant, &ids).await
}

async fn list(
    platform: &Platform,
    caller: &Caller,
    query: ListQuery,
    by_case: bool,
) -> Result<Paged<Hit>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    query.allow_filters(&["status"])?;
    let keywords = query.keywords.as_deref().unwrap_or_default();
    let selection = Selection {
        statuses: to_strings(&query.choices("status", HitStatus::parse)?),
        query: search_query(platform, keywords),
        newest_first: query.sort_order == Some(SortOrder::Descending),
        by_case,
        ..Selection::default()
    };
    let select = |window| select(platform, member, &selection, window);
    query.window()?.fetch(select).await
}

/// The newest 100, in every status.
pub async fn list_identity_hits(
    platform: &Platform,
    caller: &Caller,
    id: IdentityId,
) -> Result<Vec<Hit>> {
    let member = caller.require(Privilege::ReadIdentities)?;
    Identity::read_in(&platform.db, platform, member.identity_scope(), id).await?;
    let selection = Selection {
        identity: Some(id),
        newest_first: true,
        ..Selection::default()
    };
    Ok(select(platform, member, &selection, FIRST_HUNDRED).await?.0)
}

/// Every view is audited.
pub async fn view_hit(platform: &Platform, caller: &Caller, id: HitId) -> Result<Hit> {
    let member = caller.require(Privilege::ReadIdentities)?;
    let selection = Selection {
        id: Some(id),
        ..Selection::default()
    };
    let (mut hits, _) = select(platform, member, &selection, FIRST_HUNDRED).await?;
    let hit = hits.pop().ok_or_else(|| Error::not_found("Hit"))?;
    Entry::by(member, Action::HitViewed, id)
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(hit)
}

/// For the checks before a clearance: the hits of these identities that have not lapsed, oldest first.
pub async fn hits_of(
    conn: &mut PgConnection,
    platform: &Platform,
    identities: &[Uuid],
) -> Result<Vec<Hit>> {
    let ids = sqlx::query_scalar!(
        "select h.id from screening_hits h join identities i on i.id = h.identity_id and i.deleted_at is null
         where h.identity_id = any($1) and h.status <> 'lapsed' order by h.opened_at, h.id",
        identities
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    load(conn, platform, platform.operator, &ids).await
}

/// For the record: every hit of these identities, deleted or not, newest first.
pub async fn all_hits_of(
    conn: &mut PgConnection,
    platform: &Platform,
    viewer: TenantId,
    identities: &[Uuid],
) -> Result<Vec<Hit>> {
    let ids = sqlx::query_scalar!(
        "select id from screening_hits where identity_id = any($1) order by opened_at desc, id",
        identities
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    load(conn, platform, viewer, &ids).await
}

async fn select(
    platform: &Platform,
    member: &Member,
    selection: &Selection,
    window: Window,
) -> Result<(Vec<Hit>, i64)> {
    let conn = &mut *platform.db.acquire().await?;
    let rows = sqlx::query!(
        r#"select h.id, count(*) over () as "total!"
           from screening_hits h join identities i on i.id = h.identity_id and i.deleted_at is null
           where ($1::uuid is null or h.tenant_id = $1) and ($2::uuid is null or h.id = $2) and ($3::uuid is null or h.identity_id = $3)
             and (cardinality($4::text[]) = 0 or h.status = any($4)) and ($5::text is null or i.search @@ $5::text::tsquery)
             and (not $9 or exists (select from screening_cases c where c.id = h.id))
           order by case when $6 then h.opened_at end desc, h.opened_at, h.id limit $7 offset $8"#,
member.identity_scope().tenant(), selection.id.map(HitId::uuid), selection.identity.map(IdentityId::uuid), &selection.statuses, selection.query, selection.newest_first, window.limit, window.offset, selection.by_case).fetch_all(&mut *conn).await?;
    let ids: Vec<Uuid> = rows.iter().map(|row| row.id).collect();
    let hits = load(conn, platform, member.tenant, &ids).await?;
    Ok((hits, rows.first().map_or(0, |row| row.total)))
}

/// In the order of `ids`, with the names that the tenant `viewer` may see.
async fn load(
    conn: &mut PgConnection,
    platform: &Platform,
    viewer: TenantId,
    ids: &[Uuid],
) -> Result<Vec<Hit>> {
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let rows = sqlx::query!(
        "select h.id, h.identity_id, h.status, h.evidence, h.comment, h.decider_kind, h.decider_id, h.decided_at, h.opened_at,
                h.report_id, h.merchant_id, h.case_id,
                (select q.id from reports r join requests q on q.report_id = r.id where r.id = h.report_id and r.status = 'skipped') as request_id,
                i.status as identity_status, i.details, wrapped_key(i.key_id) as key, t.name, t.is_operator
         from unnest($1::uuid[]) with ordinality page (id, place) join screening_hits h on h.id = page.id
         join identities i on i.id = h.identity_id join tenants t on t.id = h.tenant_id
         order by page.place",
ids).fetch_all(&mut *conn).await?;
    let deciders: Vec<_> = rows
        .iter()
        .map(|row| {
            let kind = row.decider_kind.as_deref()?;
            Some(Actor::from_columns(kind, row.decider_id))
        })
        .collect();
    let actors: Vec<_> = deciders.iter().flatten().copied().collect();

    let names = audit::actor_names(conn, platform, viewer, &actors).await?;

    let mut hits = Vec::with_capacity(rows.len());
    for (row, decider) in rows.into_iter().zip(deciders) {
        let key = platform.keyring.open_key(&row.key)?;
        let person = open_details(&key, row.identity_id, row.details.as_deref())?;
        let evidence: Evidence = key.open(EVIDENCE, row.id, &row.evidence)?;
        let Party {
            subject, document, ..
        } = evidence.subject.unwrap_or_else(|| Party::of(&person));
        hits.push(Hit {
            hit_id: row.id.into(),
            case_id: row.case_id.unwrap_or(row.id).into(),
            status: row.status.parse()?,
            identity_id: row.identity_id.into(),
            identity_status: row.identity_status.parse()?,
            tenant_name: row.name,
            is_of_a_customer: row.is_operator,
            name: subject.name,
            date_of_birth: subject.date_of_birth,
            list: evidence.list,
            edition: evidence.edition,
            document_numbers: document.numbers,
            nationality: document.nationality,
            matched: evidence.matched,
            comment: row
                .comment
                .map(|encrypted| key.open(COMMENT, row.id, &encrypted))
                .transpose()?,
            decided_by: decider.and_then(|actor| names.get(&actor).cloned()),
            decided_at: row.decided_at,
            opened_at: row.opened_at,
            report_id: row
                .report_id
                .filter(|_| row.request_id.is_none())
                .map(Into::into),
            request_id: row.request_id.map(Into::into),
            merchant_id: row.merchant_id.map(Into::into),
            earlier_decisions: Vec::new(),
        });
    }
    history::add_to(conn, platform, viewer, &mut hits).await?;
    Ok(hits)
}
