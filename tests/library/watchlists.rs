//! Importing, sharing, caching and downloading watchlists.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use chrono::TimeDelta;
use countersign::operate::worker;
use countersign::people::screening::ListCategory;
use countersign::people::screening::lists::{self, Imported, ListFile, Publisher::*, Upload};
use countersign::{Caller, Result, Role};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::TcpListener,
};

use crate::TestPlatform;

fn people(numbers: impl Iterator<Item = u32>) -> String {
    let rows: String = numbers
        .map(|n| format!("{n},Marigold Number{n}\n"))
        .collect();
    format!("id,name\n{rows}")
}

fn upload(files: &[(&str, &str)]) -> Upload {
    let file = |(name, text): &(&str, &str)| ListFile {
        name: (*name).into(),
        bytes: text.as_bytes().into(),
    };
    Upload {
        files: files.iter().map(file).collect(),
        ..Upload::default()
    }
}

async fn import(test: &TestPlatform, caller: &Caller, text: &str) -> Result<Imported> {
    let imported = lists::import_watchlists(test, caller, upload(&[("Blocked.csv", text)])).await;
    Ok(imported?.remove(0))
}

async fn ids_in_force(test: &TestPlatform, caller: &Caller) -> Vec<String> {
    let lists = lists::in_force(test, caller.member().unwrap().tenant)
        .await
        .unwrap();
    let entries = lists.iter().flat_map(|list| list.index.entries());
    entries.map(|entry| entry.id.clone()).collect()
}

async fn count(test: &TestPlatform, query: &'static str) -> i64 {
    sqlx::query_scalar(query).fetch_one(&test.db).await.unwrap()
}

#[tokio::test]
async fn an_import_replaces_its_list_whole_or_not_at_all() {
    let test = TestPlatform::start().await;
    let admin = test.staff(Role::Admin);
    let twenty = people(0..20);
    let (one, other) = tokio::join!(
        import(&test, &admin, &twenty),
        import(&test, &admin, &twenty)
    );
    let (one, other) = (one.unwrap(), other.unwrap());
    assert_eq!(
        (one.added + other.added, one.version, other.version),
        (20, 1, 1)
    );

    // An import also queues a second sweep, for a minute later.
    let queued = "select count(*) from graphile_worker.jobs where run_at <= now()";
    worker::drain(&test).await.unwrap();
    let reordered = import(&test, &admin, &people((0..20).rev())).await.unwrap();
    assert!(reordered.changes().is_empty());
    assert_eq!(count(&test, queued).await, 0);

    let edited = people(1..22).replace("Number5", "Numeral5");
    let update = import(&test, &admin, &edited).await.unwrap();
    assert_eq!(
        update.changes().to_string(),
        "2 added, 1 changed, 1 removed"
    );
    assert_eq!(
        (update.id, update.version, count(&test, queued).await),
        (one.id, 2, 2),
        "one sweep of the identities, and one of the reports that wait"
    );

    let mut short = upload(&[("Another.csv", &twenty), ("blocked.csv", &people(1..4))]);
    let refusal = lists::import_watchlists(&test, &admin, short.clone())
        .await
        .unwrap_err();
    assert_eq!(refusal.fields()[0].field, "allowShrink");
    assert_eq!(ids_in_force(&test, &admin).await.len(), 21);
    short.allow_shrink = true;
    lists::import_watchlists(&test, &admin, short)
        .await
        .unwrap();
    assert_eq!(ids_in_force(&test, &admin).await.len(), 23);

    let audited = "select count(*) from audit_entries where action = 'watchlist.imported'";
    assert_eq!(count(&test, audited).await, 4);
    let in_clear = "select count(*) from watchlist_parts, watchlists w where position('Marigold' in watchlist_parts.entries || w.contents) > 0";
    assert_eq!(count(&test, in_clear).await, 0);
}

#[tokio::test]
async fn the_operators_lists_apply_to_all_and_a_merchants_to_itself() {
    let test = TestPlatform::start().await;
    let admin = test.staff(Role::Admin);
    let (owner, other) = (test.merchant("Owner").await, test.merchant("Other").await);
    let shared = import(&test, &admin, &people(1..2)).await.unwrap();
    let own = import(&test, &owner, &people(1..2)).await.unwrap();
    assert_eq!(
        ids_in_force(&test, &owner).await,
        ["list-blocked:1", "own-blocked:1"]
    );
    assert_eq!(ids_in_force(&test, &other).await, ["list-blocked:1"]);
    assert_eq!(
        lists::list_watchlists(&test, &other)
            .await
            .unwrap()
            .lists
            .len(),
        1
    );

    for (caller, id) in [(&other, own.id), (&admin, own.id), (&owner, shared.id)] {
        let refusal = lists::delete_watchlist(&test, caller, id)
            .await
            .unwrap_err();
        assert_eq!(refusal.status(), 404);
    }
    lists::delete_watchlist(&test, &owner, own.id)
        .await
        .unwrap();
    assert_eq!(ids_in_force(&test, &owner).await, ["list-blocked:1"]);
}

#[tokio::test]
async fn each_version_is_indexed_once() {
    let test = TestPlatform::start().await;
    let admin = test.staff(Role::Admin);
    let load = async || {
        lists::in_force(&test, test.operator)
            .await
            .unwrap()
            .remove(0)
    };
    import(&test, &admin, &people(0..3)).await.unwrap();
    let (one, other) = tokio::join!(load(), load());
    assert!(Arc::ptr_eq(&one, &other));
    import(&test, &admin, &people(0..4)).await.unwrap();
    assert_eq!(load().await.index.entries().len(), 4);
}

/// Answers each path with the raw HTTP that it was given.
#[derive(Clone, Default)]
struct Publisher(Arc<Mutex<HashMap<&'static str, String>>>);

impl Publisher {
    async fn listen(&self) -> String {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (origin, replies) = (
            format!("http://{}", listener.local_addr().unwrap()),
            self.clone(),
        );
        tokio::spawn(async move {
            while let Ok((stream, _)) = listener.accept().await {
                let (mut stream, mut head) = (BufReader::new(stream), String::new());
                while stream.read_line(&mut head).await.unwrap() > 2 {}
                let path = head.split([' ', '?']).nth(1).unwrap();
                let reply = replies.0.lock().unwrap()[path].clone();
                stream.write_all(reply.as_bytes()).await.unwrap();
            }
        });
        origin
    }

    fn set(&self, path: &'static str, reply: String) {
        self.0.lock().unwrap().insert(path, reply);
    }
}

fn reply(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}")
}

fn whole(body: &str) -> String {
    reply("200 OK", body.len(), body)
}

fn sdn(count: u32) -> String {
    let nulls = ",-0- ".repeat(8);
    (1..=count)
        .map(|n| format!("{n},\"QUILL, No{n}\",\"individual\",\"X\"{nulls}\n"))
        .collect()
}

#[tokio::test]
async fn a_failed_download_leaves_the_last_good_list_in_force() {
    let publisher = Publisher::default();
    let origin = publisher.listen().await;
    publisher.set("/sdn.csv", reply("302 Found\r\nLocation: /stored", 0, ""));
    publisher.set("/stored", whole(&sdn(20)));
    publisher.set("/alt.csv", whole("2,1,\"aka\",\"PEN\",-0- \n"));
    let test = TestPlatform::with(|settings| {
        let source = format!("OFAC={origin}/sdn.csv?token=hush {origin}/alt.csv");
        settings.watchlists.sources = vec![source.parse().unwrap()];
        settings.watchlists.largest_file = 10_000;
    })
    .await;
    let (admin, merchant) = (test.staff(Role::Admin), test.merchant("Shop").await);
    let state = async || lists::list_watchlists(&test, &admin).await.unwrap();

    lists::refresh_soon(&test).await.unwrap();
    worker::drain(&test).await.unwrap();
    let good = state().await.lists.remove(0);
    assert_eq!(
        (good.entries, good.names, good.checked_at.is_some()),
        (20, 21, true)
    );

    // Nothing is due yet.
    publisher.set("/stored", reply("503 Busy", 0, ""));
    lists::refresh_due(&test).await.unwrap();
    assert_eq!(state().await.sources[0].failure, None);

    test.advance_clock(TimeDelta::hours(23));
    for (answer, cause) in [
        (reply("503 Busy", 0, ""), "answered 503"),
        (reply("200 OK", 9_000, &sdn(20)), "download was cut short"),
        (
            reply("302 Found\r\nLocation: /stored", 0, ""),
            "redirects too often",
        ),
        (whole(&sdn(10)), "would shrink"),
        (whole(&sdn(1)), "alt.csv, line 1"),
        (whole(&sdn(500)), "larger than"),
        (whole("<html>Sign in</html>"), "web page"),
        (String::new(), "connection broke"),
    ] {
        publisher.set("/stored", answer);
        test.advance_clock(TimeDelta::hours(1));
        lists::refresh_due(&test).await.unwrap();
        let mut now = state().await;
        let (failure, list) = (now.sources.remove(0).failure.unwrap(), &now.lists[0]);
        assert!(
            failure.contains(cause) && !failure.contains("hush"),
            "{failure}"
        );
        assert_eq!(
            (list.updated_at, list.checked_at),
            (good.updated_at, good.checked_at)
        );
        assert_eq!(ids_in_force(&test, &merchant).await.len(), 20);
    }
    let seen = lists::list_watchlists(&test, &merchant).await.unwrap();
    assert!(seen.sources.is_empty() && seen.lists[0].refresh_failed_at.is_some());

    publisher.set("/stored", whole(&sdn(21)));
    lists::refresh_watchlists(&test, &admin).await.unwrap();
    worker::drain(&test).await.unwrap();
    let mended = state().await.lists.remove(0);
    assert_eq!((mended.entries, mended.refresh_failed_at), (21, None));
}

fn targets(ids: std::ops::Range<u32>) -> String {
    let rows: String = ids
        .map(|n| format!("t{n},Person,Marigold Number{n},x\n"))
        .collect();
    format!("id,schema,name,phones\n{rows}")
}

#[tokio::test]
async fn a_list_that_is_switched_on_stays_fresh_and_is_replaced_by_no_other() {
    let publisher = Publisher::default();
    let origin = publisher.listen().await;
    let path = "/opensanctions-peps/targets.simple.csv";
    publisher.set(path, whole(&targets(0..3)));
    let test =
        TestPlatform::with(|settings| settings.watchlists.mirror = origin.parse().ok()).await;
    let (admin, merchant) = (test.staff(Role::Admin), test.merchant("Shop").await);
    let state = async || lists::list_watchlists(&test, &admin).await.unwrap();
    let refusal = lists::switch_on_watchlist(&test, &merchant, OpenSanctionsPeps).await;
    assert_eq!(refusal.unwrap_err().status(), 403);

    lists::switch_on_watchlist(&test, &admin, OpenSanctionsPeps)
        .await
        .unwrap();
    worker::drain(&test).await.unwrap();
    let list = state().await.lists.remove(0);
    let contents = list.contents.unwrap();
    assert_eq!(
        (list.category, contents.people, &*contents.unused_columns[0]),
        (ListCategory::Pep, 3, "phones")
    );
    let seen = lists::list_watchlists(&test, &merchant).await.unwrap();
    assert!(seen.lists[0].contents.is_none() && seen.publishers.is_empty());

    publisher.set(path, whole(&sdn(20)));
    for is_stale in [false, true] {
        test.advance_clock(TimeDelta::hours(25));
        lists::refresh_due(&test).await.unwrap();
        let now = state().await;
        assert!(
            now.sources[0]
                .failure
                .as_ref()
                .unwrap()
                .contains("another list")
        );
        assert_eq!(
            (now.lists.len(), now.stale().len()),
            (1, usize::from(is_stale))
        );
    }
    publisher.set(path, whole(&targets(0..3)));
    test.advance_clock(TimeDelta::hours(1));
    lists::refresh_due(&test).await.unwrap();
    assert_eq!(state().await.stale(), [""; 0]);

    lists::delete_watchlist(&test, &admin, list.id)
        .await
        .unwrap();
    test.advance_clock(TimeDelta::hours(25));
    lists::refresh_due(&test).await.unwrap();
    let now = state().await;
    assert!(now.lists.is_empty() && now.publishers.iter().all(|one| !one.is_on));
}

#[tokio::test]
async fn two_datasets_under_one_file_name_never_replace_each_other() {
    let publisher = Publisher::default();
    let origin = publisher.listen().await;
    publisher.set("/a/targets.simple.csv", whole(&targets(0..3)));
    publisher.set("/b/targets.simple.csv", whole(&targets(3..5)));
    publisher.set("/c.csv", whole(&people(0..1)));
    let test = TestPlatform::with(|settings| {
        let sources = [
            "{}/a/targets.simple.csv",
            "{}/b/targets.simple.csv",
            "Ministers:pep={}/c.csv",
        ];
        settings.watchlists.sources = sources
            .map(|one| one.replace("{}", &origin).parse().unwrap())
            .into();
    })
    .await;
    let admin = test.staff(Role::Admin);
    for _ in 0..2 {
        lists::refresh_due(&test).await.unwrap();
        let all = lists::list_watchlists(&test, &admin).await.unwrap().lists;
        let all = Vec::from_iter(all.iter().map(|list| {
            format!(
                "{} {} {} {}",
                list.name, list.category, list.entries, list.version
            )
        }));
        assert_eq!(
            all,
            [
                "Ministers pep 1 1",
                "targets.simple sanctions 3 1",
                "targets.simple (2) sanctions 2 1"
            ]
        );
        test.advance_clock(TimeDelta::hours(25));
    }
    let by_hand = Upload {
        allow_shrink: true,
        ..upload(&[("targets.simple.csv", &targets(7..9))])
    };
    let refusal = lists::import_watchlists(&test, &admin, by_hand)
        .await
        .unwrap_err();
    assert_eq!(refusal.fields()[0].field, "name");
}

#[tokio::test]
async fn a_publishers_list_is_neither_set_back_nor_disarmed_by_mistake() {
    let test = TestPlatform::start().await;
    let uk = |year| {
        format!(
            "Report Date: 13-Feb-{year}\nUnique ID,Name 6,Name 1,Name type,Designation Type\nU1,ROE,Ann,Primary Name,Individual\n"
        )
    };
    let import = async |files: &[(&str, &str)], category| {
        let imported = lists::import_as_operator(
            &test,
            Upload {
                category,
                ..upload(files)
            },
        )
        .await;
        imported
            .err()
            .map(|refusal| refusal.fields()[0].field.clone())
    };
    assert_eq!(import(&[("uk.csv", &uk(2026))], None).await, None);
    assert_eq!(
        import(&[("uk.csv", &uk(2020))], None).await.unwrap(),
        "allowShrink"
    );
    assert_eq!(
        import(&[("uk.csv", &uk(2026))], Some(ListCategory::Pep))
            .await
            .unwrap(),
        "category"
    );
    let both = [("uk.csv", &*uk(2026)), ("own.csv", &*people(0..1))];
    assert_eq!(
        import(&both, Some(ListCategory::Other)).await.unwrap(),
        "category"
    );
}

#[tokio::test]
async fn a_list_of_several_parts_is_read_whole_or_not_at_all() {
    let test = TestPlatform::start().await;
    let admin = test.staff(Role::Admin);
    import(&test, &admin, &people(0..4500)).await.unwrap();
    assert_eq!(ids_in_force(&test, &admin).await.len(), 4500);
    assert_eq!(
        import(&test, &admin, &people(1..4502))
            .await
            .unwrap()
            .changes()
            .to_string(),
        "2 added, 0 changed, 1 removed"
    );
    sqlx::query("delete from watchlist_parts where position = 1")
        .execute(&test.db)
        .await
        .unwrap();
    assert!(lists::in_force(&test, test.operator).await.is_err());
}

#[tokio::test]
async fn a_server_that_never_answers_is_given_up() {
    let silent = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let test = TestPlatform::with(|settings| {
        let source = format!("http://{}/peps.csv", silent.local_addr().unwrap());
        settings.watchlists.sources = vec![source.parse().unwrap()];
        settings.watchlists.time_limit = std::time::Duration::from_millis(50);
    })
    .await;
    lists::refresh_due(&test).await.unwrap();
    let state = lists::list_watchlists(&test, &test.staff(Role::Admin))
        .await
        .unwrap();
    assert_eq!(
        state.sources[0].failure.as_deref(),
        Some("peps.csv: No reply came in time.")
    );
}

#[tokio::test]
async fn a_merchants_lists_have_a_limit_together_and_the_operators_have_none() {
    let test = TestPlatform::with(|settings| settings.merchant_list_names = 10).await;
    let (bank, admin) = (test.merchant("Bank").await, test.staff(Role::Admin));
    let refusal = import(&test, &bank, &people(0..11)).await.unwrap_err();
    assert!(
        refusal.to_string().contains("more than 10 names"),
        "{refusal}"
    );
    import(&test, &bank, &people(0..6)).await.unwrap();
    let second =
        lists::import_watchlists(&test, &bank, upload(&[("Other.csv", &people(6..11))])).await;
    assert!(
        second
            .unwrap_err()
            .to_string()
            .contains("would have 11 names")
    );
    import(&test, &bank, &people(0..10)).await.unwrap();
    let long_notes: String = (0..3)
        .map(|n| format!("Ann Number{n},{}\n", "x".repeat(500_000)))
        .collect();
    let refusal = import(&test, &bank, &format!("name,notes\n{long_notes}"))
        .await
        .unwrap_err();
    assert!(refusal.to_string().contains("MB of text"), "{refusal}");
    import(&test, &admin, &people(0..11)).await.unwrap();
}

#[tokio::test]
async fn a_deleted_list_leaves_memory_although_nobody_is_screened_again() {
    let test = TestPlatform::start().await;
    let bank = test.merchant("Bank").await;
    let imported = import(&test, &bank, &people(0..6)).await.unwrap();
    let loaded = lists::in_force(&test, bank.member().unwrap().tenant)
        .await
        .unwrap();
    let loaded = Arc::downgrade(&{ loaded }.remove(0));
    lists::delete_watchlist(&test, &bank, imported.id)
        .await
        .unwrap();
    assert_eq!(loaded.strong_count(), 1);
    let upkeep = tokio::spawn(countersign::operate::upkeep::keep_up(test.platform.clone()));
    let dropped = async {
        while loaded.strong_count() > 0 {
            tokio::time::sleep(std::time::Duration::from_millis(100)).await;
        }
    };
    tokio::time::timeout(std::time::Duration::from_mins(1), dropped)
        .await
        .unwrap();
    upkeep.abort();
}
