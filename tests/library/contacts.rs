//! One contact however it is spelt, and the same answers from the lists and the search box.

use countersign::console::search;
use countersign::journeys::customer::Answer;
use countersign::journeys::recovery::{self, RecoveryRequest};
use countersign::operate::worker;
use countersign::people::identities::{self, IdentitySearch, NewIdentity};
use countersign::people::onboarding;
use countersign::tenancy::accounts::{self, SignIn};
use countersign::verification::records::{Corrections, SubjectKind};
use countersign::verification::reports;
use countersign::verification::requests::{self, NewRequest};
use countersign::{Caller, Role};
use serde_json::{Value, json};
use sqlx::AssertSqlSafe;
use uuid::Uuid;

use crate::{
    TestPlatform,
    accounts::{administrator, invitation, join},
    journey::{Journey, new_request, query},
    market::{Market, typed},
    people::person,
};

const ZOE: &str = "zoë@bücher.example";
const DECOMPOSED: &str = "zoe\u{308}@bu\u{308}cher.example";
const PUNYCODE: &str = "zoë@xn--bcher-kva.example";
const PASTED: &str = "\u{200B}mailto:ZOË@Bücher.example\u{A0}";

/// How many requests, reports and identities the lists find. The search box must find as many.
pub async fn found(app: &TestPlatform, caller: &Caller, words: &str) -> [usize; 3] {
    let list = |sort| query(json!({ "keywords": words, "sortField": sort }));
    let people = IdentitySearch {
        query: Some(words.into()),
        ..IdentitySearch::default()
    };
    let results = async |sort| {
        reports::list_reports(app, caller, list(sort))
            .await
            .unwrap()
            .records
            .len()
    };
    let listed = [
        requests::list_requests(app, caller, list("createdAt"))
            .await
            .unwrap()
            .records
            .len(),
        results("createdAt").await,
        identities::search_identities(app, caller, people)
            .await
            .unwrap()
            .items
            .len(),
    ];
    assert_eq!(results("name").await, listed[1], "{words}");
    let in_box = search::search(app, caller, words.into()).await.unwrap();
    let kinds = [SubjectKind::Request, SubjectKind::Id, SubjectKind::Identity];
    assert_eq!(
        kinds.map(|kind| in_box.iter().filter(|one| one.kind == kind).count()),
        listed,
        "{words}"
    );
    listed
}

/// Starts a server on data that the passes of migration 20 have yet to go over.
pub async fn upgrade(app: &TestPlatform) {
    let migration = include_str!("../../migrations/0020_consent_limits_and_spellings.sql");
    let passes = &migration[migration.find("insert into pending_upgrades").unwrap()..];
    sqlx::raw_sql(passes).execute(&app.db).await.unwrap();
    app.beside().await.unwrap();
    let left = sqlx::query_scalar::<_, String>("select name from pending_upgrades");
    assert_eq!(left.fetch_all(&app.db).await.unwrap(), [""; 0]);
}

/// Stores an identity's or a user's address as an earlier release did: as it was typed.
async fn store_as_typed(app: &TestPlatform, table: &str, id: Uuid, address: &str) {
    let (column, digest, purpose) = match table {
        "users" => ("profile", "email_digest", "users.email"),
        _ => ("details", "contact_digest", "identities.contact"),
    };
    let select = format!("select key_id, {column} from {table} where id = $1");
    let row = sqlx::query_as::<_, (Uuid, Vec<u8>)>(AssertSqlSafe(select)).bind(id);
    let (key, encrypted) = row.fetch_one(&app.db).await.unwrap();
    let key = app.keyring.load_key(&app.db, key.into()).await.unwrap();
    let label = format!("{table}.{column}");
    let mut details: Value = key.open(&label, id, &encrypted).unwrap();
    details["email"] = address.into();
    sqlx::query(AssertSqlSafe(format!(
        "update {table} set {column} = $2, {digest} = $3 where id = $1"
    )))
    .bind(id)
    .bind(key.seal(&label, id, &details).unwrap())
    .bind(app.keyring.digest(purpose, address))
    .execute(&app.db)
    .await
    .unwrap();
}

fn zoe(email: &str) -> NewIdentity {
    NewIdentity {
        email: email.into(),
        ..person("Zoë", "Quill")
    }
}

#[tokio::test]
async fn every_spelling_of_an_address_is_one_customer_and_one_identity() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let first = Journey::start(&app, &bank, new_request("Zoë", ZOE)).await;
    app.add(&bank, zoe(ZOE)).await;
    for spelling in [DECOMPOSED, PUNYCODE, PASTED] {
        let again = Journey::start(&app, &bank, new_request("Zoë", spelling)).await;
        assert_eq!(again.customer_id().await, first.customer_id().await);
        let twin = onboarding::create_identity(&app, &bank, zoe(spelling)).await;
        assert_eq!(twin.unwrap_err().status(), 409);
    }
    for spelling in [ZOE, DECOMPOSED, PUNYCODE, PASTED] {
        assert_eq!(found(&app, &bank, spelling).await, [4, 0, 1]);
    }
}

#[tokio::test]
async fn mail_leaves_with_its_domain_in_ascii() {
    let (app, server) = crate::messaging::with_smtp().await;
    let bank = app.merchant("Bank").await;
    Journey::start(&app, &bank, new_request("Mirela", "mirela@bücher.example")).await;
    worker::drain(&app).await.unwrap();
    assert!(server.accepted()[0].contains("mirela@xn--bcher-kva.example"));
}

#[tokio::test]
async fn addresses_that_were_stored_as_typed_are_found_by_every_spelling() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let asked = async |email| {
        Journey::start(&app, &bank, new_request("Zoë", email))
            .await
            .customer_id()
            .await
    };
    let customer = asked(ZOE).await;
    store_as_typed(&app, "identities", customer.uuid(), PUNYCODE).await;
    let record = app.add(&bank, zoe(ZOE)).await.identity_id;
    store_as_typed(&app, "identities", record.uuid(), DECOMPOSED).await;
    let user = join(
        &app,
        &administrator(&app).await,
        invitation(ZOE, Role::Auditor, None),
    )
    .await;
    let user = user.member().unwrap().actor.to_columns().1.unwrap();
    store_as_typed(&app, "users", user, PUNYCODE).await;

    // Two spellings made two customers of Noël, of whom one is verified.
    let verified = crate::recovery::verified(&app, &bank, "noël@example.com")
        .await
        .customer_id()
        .await;
    store_as_typed(
        &app,
        "identities",
        verified.uuid(),
        "noe\u{308}l@example.com",
    )
    .await;
    assert_ne!(asked("noël@example.com").await, verified);

    upgrade(&app).await;
    assert_eq!(asked("noël@example.com").await, verified);
    for spelling in [ZOE, DECOMPOSED, PUNYCODE] {
        assert_eq!(asked(spelling).await, customer);
        let twin = onboarding::create_identity(&app, &bank, zoe(spelling)).await;
        assert_eq!(twin.unwrap_err().status(), 409);
        let input = SignIn {
            email: spelling.into(),
            password: crate::accounts::PASSWORD.into(),
        };
        accounts::sign_in(&app, &Caller::default(), input)
            .await
            .unwrap();
    }
}

#[tokio::test]
async fn a_recovery_and_a_lost_contact_that_were_stored_as_typed_get_the_one_digest() {
    let app = TestPlatform::start().await;
    let request = RecoveryRequest {
        name: "Zoë".into(),
        contact: ZOE.into(),
        old_contact: None,
    };
    recovery::begin_recovery(&app, &Caller::default(), request)
        .await
        .unwrap();
    let row = sqlx::query_as::<_, (Uuid, Uuid, Vec<u8>)>(
        "select q.id, i.key_id, q.details from requests q join identities i on i.id = q.customer_id",
    );
    let (id, key, encrypted) = row.fetch_one(&app.db).await.unwrap();
    let key = app.keyring.load_key(&app.db, key.into()).await.unwrap();
    let mut details: Value = key.open("requests.details", id, &encrypted).unwrap();
    details["contact"]["emailAddress"] = PUNYCODE.into();
    let change = json!({ "lost": { "email": PUNYCODE }, "successor": null });
    sqlx::query(
        "with request as (update requests set details = $1), recovery as (update recovery_cases set contact_digest = $2)
         insert into contact_changes (id, customer_id, key_id, lost_digest, change, created_at)
         select id, customer_id, $3, $2, $4, created_at from requests",
    )
    .bind(key.seal("requests.details", id, &details).unwrap())
    .bind(app.keyring.digest("identities.contact", PUNYCODE))
    .bind(key.id.uuid())
    .bind(key.seal("contact_changes.change", id, &change).unwrap())
    .execute(&app.db)
    .await
    .unwrap();

    upgrade(&app).await;
    let digests = sqlx::query_scalar::<_, Vec<u8>>(
        "select contact_digest from recovery_cases union select lost_digest from contact_changes",
    );
    assert_eq!(
        digests.fetch_all(&app.db).await.unwrap(),
        [app.keyring.digest("identities.contact", ZOE)]
    );
}

#[tokio::test]
async fn the_lists_and_the_search_box_agree_on_numbers_and_names_old_and_new() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    for (number, last) in ["O'Brien", "Smith-O’Brien", "O Brien", "OBRIEN"]
        .into_iter()
        .enumerate()
    {
        let request = NewRequest {
            phone_number: Some(format!("+1 876 555 014{}", number + 2)),
            ..new_request(&format!("Sean {last}"), &format!("s{number}@example.com"))
        };
        Journey::proven(app, bank, request)
            .await
            .answer(Answer::Consent)
            .await
            .unwrap();
        app.add(bank, person("Sean", last)).await;
    }
    Journey::start(app, bank, new_request("Olga Brien", "olga@example.com")).await;
    let deleted = market.submitted(&market.shop, "Dee Quill").await;
    deleted
        .clear_as(Corrections {
            last_name: Some("Gone".into()),
            ..typed("Dee Quill")
        })
        .await
        .unwrap();
    reports::delete_report(app, &market.staff, deleted.report)
        .await
        .unwrap();

    for is_stored_earlier in [false, true] {
        if is_stored_earlier {
            for table in ["requests", "reports", "identities"] {
                let outdate = format!("update {table} set search = 'outdated' where search <> ''");
                sqlx::query(AssertSqlSafe(outdate))
                    .execute(&app.db)
                    .await
                    .unwrap();
            }
            assert_eq!(found(app, bank, "obrien").await, [0; 3]);
            upgrade(app).await;
        }
        for number in [
            "876 555 0142",
            "(876) 555-0142",
            "8765550142",
            "+1 876 555 0142",
        ] {
            assert_eq!(found(app, bank, number).await, [1, 1, 0], "{number}");
            assert_eq!(
                found(app, &market.staff, number).await,
                [1, 1, 0],
                "{number}"
            );
        }
        for name in ["obrien", "Sean O'Brien", "sean obri"] {
            assert_eq!(found(app, bank, name).await, [4; 3], "{name}");
        }
        for caller in [&market.shop, &market.staff] {
            assert_eq!(found(app, caller, "dee").await[1], 0, "a deleted report");
        }
    }
}
