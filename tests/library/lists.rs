//! Lists of a crowd, held against filtering and sorting all of its rows here.

use std::collections::HashSet;

use chrono::{DateTime, TimeDelta, Utc};
use countersign::console::dashboard;
use countersign::console::exports::{self, ListName};
use countersign::console::insights;
use countersign::console::search::search;
use countersign::operate::demo;
use countersign::platform::listing;
use countersign::verification::{reports, requests};
use countersign::{Caller, Platform, Role};
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, Executor};

use crate::{
    TestPlatform,
    journey::{Journey, new_request, query},
};

/// Enough that a sort by a sealed field must walk its index.
const PEOPLE: u32 = 1600;

/// What the triggers have kept is what counting and copying afresh would give.
pub async fn assert_kept(app: &Platform) {
    let tallies = "(select list, tenant_id, at, status, kind, sum(n)::bigint from live_tallies group by 1, 2, 3, 4, 5 having sum(n) <> 0)";
    let charted = "(select c.*, count(*) from chart_facts f, chart_zone z, charted(f, z.name) c group by 1, 2, 3, 4, 5)";
    insights::refresh_charts(app).await.unwrap();
    for (kept, fresh) in [
        (tallies, "table recounted_tallies"),
        ("table shared_reports", "table reports_to_share"),
        ("table shared_trn_reports", "table trn_reports_to_share"),
        ("table chart_facts", "table facts_to_chart"),
        ("(select * from chart_counts where n <> 0)", charted),
    ] {
        let drift = format!(
            "select d::text from (({kept} except all {fresh}) union all ({fresh} except all {kept})) d"
        );
        let drift: Vec<String> = sqlx::query_scalar(AssertSqlSafe(drift))
            .fetch_all(&app.db)
            .await
            .unwrap();
        assert_eq!(drift, [""; 0], "against {fresh}");
    }
}

async fn count(app: &Platform, rows: &str) -> i64 {
    let count = sqlx::query_scalar(AssertSqlSafe(format!("select count(*) from {rows}")));
    count.fetch_one(&app.db).await.unwrap()
}

/// A page's rows, and the total.
async fn page(
    app: &Platform,
    caller: &Caller,
    list: ListName,
    wish: &Value,
) -> (Vec<Value>, usize) {
    let wish = query(wish.clone());
    let paged = match list {
        ListName::Results => json!(reports::list_reports(app, caller, wish).await.unwrap()),
        _ => json!(requests::list_requests(app, caller, wish).await.unwrap()),
    };
    let total = paged["paging"]["recordCount"].as_u64().unwrap();
    (paged["records"].as_array().unwrap().clone(), total as usize)
}

fn time(row: &Value, field: &str) -> Option<DateTime<Utc>> {
    row[field].as_str().map(|text| text.parse().unwrap())
}

fn sorted<'a>(mut rows: Vec<&'a Value>, field: &str, ascending: bool) -> Vec<&'a Value> {
    let is_sealed = !field.ends_with("At") && !["status", "documentType"].contains(&field);
    rows.sort_by_cached_key(|row| {
        let (word, time) = match field.ends_with("At") {
            true => ("", time(row, field)),
            false => (
                row[field].as_str().unwrap_or_default(),
                time(row, "createdAt").filter(|_| !is_sealed),
            ),
        };
        let is_missing = !is_sealed && row[field].is_null();
        (
            is_missing == ascending,
            word.to_lowercase(),
            time,
            row["_id"].to_string(),
        )
    });
    if !ascending {
        rows.reverse();
    }
    rows
}

async fn compare(app: &Platform, caller: &Caller, list: ListName, expected: i64) {
    let mut all = Vec::new();
    for number in 1..=expected / 100 + 1 {
        all.extend(
            page(
                app,
                caller,
                list,
                &json!({ "page": number, "pageSize": 100 }),
            )
            .await
            .0,
        );
    }
    assert_eq!(HashSet::<&Value>::from_iter(&all).len() as i64, expected);
    let fields = match list {
        ListName::Results => {
            "createdAt submittedAt clearedAt name status documentType documentNumber uniqueIdNumber"
        }
        _ => "createdAt expiresAt name originator status",
    };

    let mut rng = StdRng::seed_from_u64(14);
    for (round, field) in fields
        .split(' ')
        .flat_map(|field| (0..8).map(move |round| (round, field)))
    {
        let (mut filters, mut rows) = (json!({}), Vec::from_iter(&all));
        // Two rounds have the whole list, and the third all since some date.
        let narrows = |rng: &mut StdRng| round > 2 && rng.random_bool(0.4);
        for name in ["status", "documentType"] {
            let values: Vec<_> = all
                .sample(&mut rng, 3)
                .map(|row| &row[name])
                .filter(|value| !value.is_null())
                .collect();
            if narrows(&mut rng) && !values.is_empty() {
                filters[name] = json!(values);
                rows.retain(|row| values.contains(&&row[name]));
            }
        }
        let start = time(all.choose(&mut rng).unwrap(), "createdAt");
        let end =
            start.map(|start| start + TimeDelta::hours(*[0, 30, 9000].choose(&mut rng).unwrap()));
        if round == 2 || narrows(&mut rng) {
            filters["createdAt_start"] = json!(start);
            rows.retain(|row| time(row, "createdAt") >= start);
        }
        if narrows(&mut rng) {
            filters["createdAt_end"] = json!(end);
            rows.retain(|row| time(row, "createdAt") <= end);
        }
        let (size, ascending) = (rng.random_range(1..=30), round % 2 == 0);
        // Sometimes past the end.
        let skipped = if round == 0 {
            0
        } else {
            rng.random_range(0..=rows.len() / size + 1)
        };
        let order = if ascending { "asc" } else { "desc" };
        let wish = json!({ "filters": filters, "sortField": field, "sortOrder": order, "pageSize": size, "page": skipped + 1 });
        let (found, total) = page(app, caller, list, &wish).await;
        let wanted = sorted(rows, field, ascending);
        let ids = |rows: Vec<&Value>| Vec::from_iter(rows.iter().map(|row| row["_id"].clone()));
        assert_eq!(
            (ids(found.iter().collect()), total),
            (
                ids(wanted
                    .iter()
                    .copied()
                    .skip(skipped * size)
                    .take(size)
                    .collect()),
                wanted.len()
            ),
            "{list} {wish}"
        );
    }
}

/// The words range from one that nearly every row has, to those that few have.
async fn compare_search_box(app: &Platform, caller: &Caller) {
    let (oldest, _) = page(
        app,
        caller,
        ListName::Requests,
        &json!({ "sortOrder": "asc" }),
    )
    .await;
    let names = oldest.iter().map(|row| row["name"].as_str().unwrap());
    for words in names
        .flat_map(|name| name.split(' ').chain([name]))
        .chain(["e", "m"])
    {
        let found = json!(search(app, caller, words.into()).await.unwrap());
        for (list, kind) in [(ListName::Results, "id"), (ListName::Requests, "request")] {
            let (rows, _) = page(app, caller, list, &json!({ "keywords": words })).await;
            let of_kind = found
                .as_array()
                .unwrap()
                .iter()
                .filter(|one| one["kind"] == kind);
            assert_eq!(
                Vec::from_iter(of_kind.map(|one| &one["id"])),
                Vec::from_iter(rows.iter().map(|row| &row["_id"])),
                "{list} {words}"
            );
        }
    }
}

#[tokio::test]
async fn every_filter_and_sort_gives_the_right_page_and_total() {
    let app =
        TestPlatform::with(|settings| settings.time_zone = "Asia/Kathmandu".parse().unwrap()).await;
    let (bank, admin) = (app.merchant("Bank").await, app.staff(Role::Admin));
    demo::add_crowd(&app, PEOPLE, |_| {}).await.unwrap();
    let by_a_wrong_clock = "update reports set submitted_at = submitted_at - interval '2 years' where get_byte(uuid_send(id), 11) < 32";
    app.db.execute(by_a_wrong_clock).await.unwrap();
    assert!(count(&app, "reports where submitted_at < created_at").await > 50);
    assert_kept(&app).await;
    let own = format!("tenant_id = '{}'", bank.member().unwrap().tenant.uuid());

    compare(&app, &admin, ListName::Results, PEOPLE.into()).await;
    compare(&app, &admin, ListName::Requests, PEOPLE.into()).await;
    compare(
        &app,
        &bank,
        ListName::Results,
        count(&app, &format!("access_grants where {own}")).await,
    )
    .await;
    compare(
        &app,
        &bank,
        ListName::Requests,
        count(&app, &format!("requests where {own}")).await,
    )
    .await;

    compare_search_box(&app, &admin).await;
    compare_search_box(&app, &bank).await;

    let summary = dashboard::dashboard_summary(&app, &admin).await.unwrap();
    let since = "((now() at time zone 'Asia/Kathmandu')::date - 13)::timestamp at time zone 'Asia/Kathmandu'";
    assert_eq!(
        summary.daily.iter().map(|day| day.submitted).sum::<i64>(),
        count(
            &app,
            &format!("report_history where status = 'submitted' and created_at >= {since}")
        )
        .await
    );
    for (list, filters, rows) in [
        (
            ListName::Dashboard,
            json!({ "category": "verified" }),
            "reports where status = 'cleared'",
        ),
        (
            ListName::Dashboard,
            json!({ "category": "recentlyVerified" }),
            "reports where status = 'cleared' and cleared_at > now() - interval '7 days'",
        ),
        (
            ListName::Dashboard,
            json!({ "documentType": "trn" }),
            "trn_reports",
        ),
        (ListName::Identities, json!({}), "identities"),
        (
            ListName::Identities,
            json!({ "createdAt_start": "2999-01-01" }),
            "identities where created_at >= '2999-01-01'",
        ),
    ] {
        let mut export =
            exports::start_export(&app, &admin, list, query(json!({ "filters": filters })))
                .await
                .unwrap();
        let mut lines = 0;
        while let Some(part) = export.next_part().await.unwrap() {
            lines += part.iter().filter(|&&byte| byte == b'\n').count() as i64;
        }
        assert_eq!(lines - 1, count(&app, rows).await, "{list} {filters}");
    }
}

#[tokio::test]
async fn totals_stay_exact_while_many_write_and_the_tallies_are_folded() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let admin = app.staff(Role::Admin);
    let mut journeys = Vec::new();
    for number in 0..4 {
        journeys.push(
            Journey::submitted(&app, &bank, "Ann Lee", &format!("ann{number}@example.com")).await,
        );
    }
    let write = async |writer: usize| {
        for number in 0..5 {
            let request = new_request("Bo Chen", &format!("bo{writer}.{number}@example.com"));
            requests::initiate_request(&app, &bank, request)
                .await
                .unwrap();
            listing::fold_tallies(&app).await.unwrap();
        }
        journeys[writer]
            .clear(&format!("U123456{writer}"))
            .await
            .unwrap();
    };
    tokio::join!(write(0), write(1), write(2), write(3));
    assert_kept(&app).await;
    listing::fold_tallies(&app).await.unwrap();
    assert_kept(&app).await;
    assert_eq!(
        count(&app, "tally_changes").await + count(&app, "tallies where n = 0").await,
        0
    );
    for caller in [&bank, &admin] {
        let summary = dashboard::dashboard_summary(&app, caller).await.unwrap();
        let charted: i64 = summary.daily.iter().map(|day| day.cleared).sum();
        assert_eq!(
            (
                summary.counts.pending_requests,
                summary.counts.verified_ids,
                charted
            ),
            (20, 4, 4)
        );
    }
}
