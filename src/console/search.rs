//! The console's search box. It finds a name, contact, document number, Taxpayer Registration
//! Number (TRN), reference or id. Start with [`search`].

use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, PgConnection};
use uuid::Uuid;

use crate::console::dossier;
use crate::kernel::ids::SubjectId;
use crate::kernel::validate;
use crate::people::identities;
use crate::platform::listing::{self, Selection, Window};
use crate::verification::cases::{NamedSubject, subject::Subject};
use crate::verification::records::{
    REPORT_KINDS, Record, SubjectKind, Table, contacts, request::Request,
};
use crate::verification::requests;
use crate::{Caller, Member, Platform, Privilege, Result};

/// The most results of each kind.
pub const MOST_FOUND: i64 = 10;
/// A word is common if so many of the newest thousand requests have it. A rarer one is found sooner by its index.
const COMMON: i64 = 5;
/// How many rows are tried for a common word, before all of its matches are read.
const NEWEST: i64 = 5000;

/// The newest matches of each kind that the caller could open.
pub async fn search(
    platform: &Platform,
    caller: &Caller,
    words: String,
) -> Result<Vec<NamedSubject>> {
    let member = caller.member()?;
    let Some(words) = validate::optional_line("keywords", Some(&words), 300)? else {
        return Ok(Vec::new());
    };
    let platform = &platform.for_reading().await;
    // A pasted URL counts as the id in it.
    let id = words
        .split(['/', '?'])
        .find_map(|part| part.parse::<SubjectId>().ok());
    let lowercase = words.to_ascii_lowercase();
    let recovery = lowercase.strip_prefix("rec-");
    let mut parts = parts(platform, member, &words);
    for (part, table) in parts
        .iter_mut()
        .zip([REPORT_KINDS[0].table, Request::TABLE])
    {
        contacts::search_lost_too(platform, member, table, Some(&words), &mut part.selection)
            .await?;
    }
    let conn = &mut *platform.db.acquire().await?;
    // Only a single word is apt to match much of a table.
    let is_word = id.is_none() && !words.contains(' ');
    let mut known = match is_word && is_common(conn, platform, &parts[REQUESTS].selection).await? {
        true => take_from_newest(conn, platform, &mut parts).await?,
        false => Vec::new(),
    };
    known.extend(take_from_lists(conn, platform, &mut parts).await?);
    let id = id.map(SubjectId::uuid);
    if let Some(id) = id {
        let shared = sqlx::query_scalar!(
            "select report_id from requests where promised_report_id = $1",
            id
        );
        known.extend(shared.fetch_optional(&mut *conn).await?);
        known.push(id);
    }

    // Without `offset 0`, the planner may read a whole table by time, hoping for early matches.
    let selects = parts.iter().zip(6..).map(|(Part { table, condition, .. }, number)| format!(
            "(select {number} as place, id, created_at
              from (select * from {table} where search @@ ${number}::text::tsquery or id = any($5) offset 0) r
              where {condition} order by created_at desc limit {MOST_FOUND}) union all "));
    let query = format!(
        "select id from ({}
             select 98, id, opened_at from screening_hits where id = $3 and ($2::uuid is null or tenant_id = $2)
             union all select 99, id, created_at from recovery_cases where (id = $3 or substr(id::text, 25, 8) = $4) and $1::uuid is null
         ) found order by place, created_at desc",
String::from_iter(selects));
    let query = sqlx::query_scalar(AssertSqlSafe(query))
        .bind(member.verification_scope().tenant())
        .bind(member.identity_scope().tenant())
        .bind(id)
        .bind(recovery)
        .bind(known);
    let query = parts
        .into_iter()
        .fold(query, |query, part| query.bind(part.selection.search));
    let ids: Vec<Uuid> = query.fetch_all(&mut *conn).await?;

    let mut subjects = Subject::all(conn, platform, &ids).await?;
    let found = ids
        .iter()
        .filter_map(|id| subjects.remove(id))
        .map(|subject| subject.named);
    Ok(found.filter(|named| may_list(member, named.kind)).collect())
}

/// What a search found of one customer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FoundCustomer {
    /// An id that their dossier opens by.
    pub id: SubjectId,
    pub name: String,
    pub matches: Vec<NamedSubject>,
}

/// The matches of [`search`], by customer.
pub async fn search_customers(
    platform: &Platform,
    caller: &Caller,
    words: String,
) -> Result<Vec<FoundCustomer>> {
    let found = search(platform, caller, words).await?;
    let ids = Vec::from_iter(found.iter().map(|named| named.id.uuid()));
    let owners =
        dossier::owners(&mut *platform.db.acquire().await?, caller.member()?, &ids).await?;
    let mut customers: Vec<(Uuid, FoundCustomer)> = Vec::new();
    for named in found {
        let key = owners
            .get(&named.id.uuid())
            .map_or(named.id.uuid(), |owner| owner.key());
        match customers.iter_mut().find(|(known, _)| *known == key) {
            Some((_, customer)) => customer.matches.push(named),
            None => customers.push((
                key,
                FoundCustomer {
                    id: named.id,
                    name: named.name.clone(),
                    matches: vec![named],
                },
            )),
        }
    }
    Ok(customers
        .into_iter()
        .map(|(_, customer)| customer)
        .collect())
}

/// One table to search.
struct Part {
    table: &'static str,
    /// The SQL condition under which the caller may see the row `r`.
    condition: String,
    selection: Selection,
}

/// The place of the requests among the [`parts`].
const REQUESTS: usize = 1;

/// In the order of the results: ID reports, requests, the other kinds of report, and identities.
fn parts(platform: &Platform, member: &Member, words: &str) -> Vec<Part> {
    let part = |table: &Table, selection| Part {
        table: table.name,
        condition: table.in_scope(),
        selection,
    };
    let kinds = REPORT_KINDS
        .into_iter()
        .filter(|kind| member.is_operator || kind.table.merchant_access.is_some());
    let mut parts: Vec<Part> = kinds
        .map(|kind| part(kind.table, kind.found_by(platform, member, words)))
        .collect();
    let requests = Selection {
        search: listing::search_query(platform, &[Request::TABLE.search_label], words),
        ..requests::list::selection(member)
    };
    parts.insert(REQUESTS, part(Request::TABLE, requests));
    parts.push(Part {
        table: "identities",
        condition: "deleted_at is null and ($2::uuid is null or tenant_id = $2)".into(),
        selection: Selection {
            search: identities::search_query(platform, words),
            ..identities::selection(member.identity_scope())
        },
    });
    parts
}

async fn is_common(
    conn: &mut PgConnection,
    platform: &Platform,
    requests: &Selection,
) -> Result<bool> {
    let count = requests.count_in_sample(conn, platform, 1000, COMMON);
    Ok(count.await? == COMMON)
}

/// If a table's newest rows hold enough matches, returns those and turns off its full search.
async fn take_from_newest(
    conn: &mut PgConnection,
    platform: &Platform,
    parts: &mut [Part],
) -> Result<Vec<Uuid>> {
    let mut known = Vec::new();
    let selections = parts.iter_mut().map(|part| &mut part.selection);
    for kind in selections.filter(|kind| kind.search.is_some()) {
        let newest = kind.among_newest(conn, platform, NEWEST, MOST_FOUND);
        let found = newest.await?;
        if found.len() as i64 == MOST_FOUND {
            kind.search = None;
            known.extend(found);
        }
    }
    Ok(known)
}

/// Where a search reaches beyond a table's own terms, returns its list's first page and turns off the table's search.
async fn take_from_lists(
    conn: &mut PgConnection,
    platform: &Platform,
    parts: &mut [Part],
) -> Result<Vec<Uuid>> {
    let mut known = Vec::new();
    let selections = parts.iter_mut().map(|part| &mut part.selection);
    for kind in selections.filter(|kind| kind.search.is_some() && kind.also_found.is_some()) {
        let window = Window {
            limit: MOST_FOUND,
            offset: 0,
        };
        known.extend(kind.page(conn, platform, window).await?.0);
        kind.search = None;
    }
    Ok(known)
}

fn may_list(member: &Member, kind: SubjectKind) -> bool {
    member.can(match kind {
        SubjectKind::Request => Privilege::ListRequests,
        SubjectKind::Identity | SubjectKind::Hit => Privilege::ReadIdentities,
        SubjectKind::Recovery => Privilege::DecideReports,
        _ => Privilege::ListReports,
    })
}
