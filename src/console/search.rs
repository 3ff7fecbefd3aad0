//! One search for a name, contact, document number, TRN, reference or id.

use sqlx::PgConnection;
use uuid::Uuid;

use crate::kernel::contact::Contact;
use crate::kernel::ids::SubjectId;
use crate::kernel::validate;
use crate::people::identities;
use crate::platform::listing::Selection;
use crate::verification::cases::{Named, SubjectKind, subject::Subject};
use crate::verification::records::{report, request, trn_report};
use crate::verification::{reports, requests, trn};
use crate::{Caller, Member, Platform, Privilege, Result};

/// Of each kind.
pub const MOST_FOUND: i64 = 10;
/// A word is common if so many of the newest thousand requests have it. A rarer one is found sooner by its index.
const COMMON: i64 = 5;
/// How many rows are tried for a common word, before all of its matches are read.
const NEWEST: i64 = 5000;

/// The newest matches of each kind that the caller could open.
pub async fn search(platform: &Platform, caller: &Caller, words: String) -> Result<Vec<Named>> {
    let member = caller.member()?;
    let Some(words) = validate::optional_line("keywords", Some(&words), 300)? else {
        return Ok(Vec::new());
    };
    // A pasted address counts as the id in it.
    let id = words
        .split(['/', '?'])
        .find_map(|part| part.parse::<SubjectId>().ok());
    let recovery = words
        .to_ascii_lowercase()
        .strip_prefix("rec-")
        .map(str::to_owned);
    let mut kinds = by_words(platform, member, &words);
    let conn = &mut *platform.db.acquire().await?;
    // Only a single word is apt to match much of a table.
    let is_word = id.is_none() && !words.contains(' ');
    let [_, in_requests, ..] = &kinds;
    let mut known = match is_word && is_common(conn, platform, in_requests).await? {
        true => settle_by_newest(conn, platform, &mut kinds).await?,
        false => Vec::new(),
    };
    let id = id.map(SubjectId::uuid);
    known.extend(id);
    let [reports, requests, trn_reports, identities] = kinds.map(|kind| kind.search);
    // Without `offset 0`, the planner may read a whole table by time, hoping for early matches.
    let ids: Vec<Uuid> = sqlx::query_scalar!(
        r#"select id as "id!" from (
             (select 1 as place, id, created_at from (
                select id, created_at from reports
                where search @@ $4::text::tsquery or id = any($10) or id = (select report_id from requests where promised_report_id = $3) offset 0) r
              where $1::uuid is null or (select true from access_grants g where g.tenant_id = $1 and g.report_id = r.id limit 1)
              order by created_at desc limit $9)
             union all
             (select 2, id, created_at from (select * from requests where search @@ $5::text::tsquery or id = any($10) offset 0) q
              where $1 is null or tenant_id = $1 order by created_at desc limit $9)
             union all
             (select 3, id, created_at from (select * from trn_reports where search @@ $6::text::tsquery or id = any($10) offset 0) t
              where $1 is null order by created_at desc limit $9)
             union all
             (select 4, id, created_at from (select * from identities where search @@ $7::text::tsquery or id = any($10) offset 0) i
              where deleted_at is null and ($2::uuid is null or tenant_id = $2) order by created_at desc limit $9)
             union all
             select 5, id, opened_at from screening_hits where id = $3 and ($2 is null or tenant_id = $2)
             union all
             select 6, id, created_at from recovery_cases where (id = $3 or substr(id::text, 25, 8) = $8) and $1 is null
           ) found order by place, created_at desc"#,
        member.confined_to(),
        member.identities_of(),
        id,
        reports,
        requests,
        trn_reports,
        identities,
        recovery,
        MOST_FOUND,
        &known
    )
    .fetch_all(&mut *conn)
    .await?;
    let mut subjects = Subject::all(conn, platform, &ids).await?;
    let found = ids
        .iter()
        .filter_map(|id| subjects.remove(id))
        .map(|subject| subject.named);
    Ok(found.filter(|named| may_list(member, named.kind)).collect())
}

/// Among reports, requests, TRN reports and identities.
fn by_words(platform: &Platform, member: &Member, words: &str) -> [Selection; 4] {
    let query = |purpose| {
        let spellings = spellings(platform, words).into_iter();
        let queries = spellings.filter_map(|words| platform.keyring.search_query(purpose, &words));
        queries.reduce(|one, other| format!("({one}) | ({other})"))
    };
    let in_reports = query(report::SEARCH);
    let in_requests = query(request::SEARCH);
    let in_trn_reports = query(trn_report::SEARCH).filter(|_| member.is_operator);
    let in_identities = identities::stored::search_query(platform, words);
    [
        (reports::list::selection(member), in_reports),
        (requests::list::selection(member), in_requests),
        (trn::list::selection(member), in_trn_reports),
        (identities::selection(member.identities_of()), in_identities),
    ]
    .map(|(all, search)| Selection { search, ..all })
}

/// Over all tenants, since the index gives all their matches.
async fn is_common(
    conn: &mut PgConnection,
    platform: &Platform,
    in_requests: &Selection,
) -> Result<bool> {
    let sample = Selection {
        search: in_requests.search.clone(),
        ..Selection::of(in_requests.source, None)
    };
    let found = sample.among_newest(conn, platform, 1000, COMMON).await?;
    Ok(found.len() as i64 == COMMON)
}

/// Where a kind's newest rows hold enough matches, gives those and takes the search out of the kind.
async fn settle_by_newest(
    conn: &mut PgConnection,
    platform: &Platform,
    kinds: &mut [Selection],
) -> Result<Vec<Uuid>> {
    let mut known = Vec::new();
    for kind in kinds.iter_mut().filter(|kind| kind.search.is_some()) {
        let found = kind
            .among_newest(conn, platform, NEWEST, MOST_FOUND)
            .await?;
        if found.len() as i64 == MOST_FOUND {
            kind.search = None;
            known.extend(found);
        }
    }
    Ok(known)
}

/// A phone number is stored with its country code, however it was typed.
fn spellings(platform: &Platform, words: &str) -> Vec<String> {
    let phone = Contact::phone("keywords", words, &platform.settings.phone_region).ok();
    [Some(words), phone.as_ref().map(Contact::as_str)]
        .into_iter()
        .flatten()
        .map(str::to_owned)
        .collect()
}

fn may_list(member: &Member, kind: SubjectKind) -> bool {
    member.can(match kind {
        SubjectKind::Id | SubjectKind::Trn => Privilege::ListReports,
        SubjectKind::Request => Privilege::ListRequests,
        SubjectKind::Identity | SubjectKind::Hit => Privilege::ReadIdentities,
        SubjectKind::Recovery => Privilege::DecideReports,
    })
}
