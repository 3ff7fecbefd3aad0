//! Identities: search, lifecycle, idempotency, factors, and customers as identities.

use chrono::TimeDelta;
use countersign::console::identity_page;
use countersign::journeys::customer::Answer;
use countersign::kernel::ids::IdentityId;
use countersign::operate::worker;
use countersign::people::identities::{
    self, ChangedBy, Correction, FactorCode, FactorKind, FactorView, IdentitySearch,
    IdentityStatus::{self, *},
    NewFactor, NewIdentity,
};
use countersign::people::onboarding;
use countersign::platform::listing::ListQuery;
use countersign::platform::{idempotency, messaging};
use countersign::{Caller, Error, ErrorCode, Platform, Privilege, Role};

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, new_request},
    people::{person, with_key},
};

async fn found(app: &TestPlatform, caller: &Caller, words: &str) -> Vec<String> {
    let search = IdentitySearch {
        query: Some(words.into()),
        ..IdentitySearch::default()
    };
    let page = identities::search_identities(app, caller, search)
        .await
        .unwrap();
    assert_eq!(page.total as usize, page.items.len());
    page.items.into_iter().map(|row| row.display_name).collect()
}

#[tokio::test]
async fn search_finds_prefixes_in_any_script_case_or_accent() {
    let app = TestPlatform::start().await;
    let shop = app.merchant("Shop").await;
    let people = [
        (
            "José",
            "Muñoz-Ñáñez",
            &["jose", "JOSÉ MUN", "jose\u{301}", "ñañ"][..],
        ),
        ("Фёдор", "Щукин", &["ФЁД", "щук", "федор"]),
        ("Οδυσσέας", "Γεωργίου", &["ΟΔΥΣ", "οδυσσεασ", "γεωργιου"]),
        ("小明", "王", &["王", "小"]),
        ("فاطمة", "الزهراء", &["فاط", "فَاطِمة", "الز"]),
        ("İlkay", "Straße", &["ILK", "ılkay", "STRASS"]),
        ("서연", "김", &["김", "서"]),
        ("ნინო", "ბერიძე", &["ნინ", "ᲑᲔᲠ"]),
    ];
    for (first, last, _) in people {
        app.add(&shop, person(first, last)).await;
    }
    for (first, last, queries) in people {
        for query in queries {
            assert_eq!(
                found(&app, &shop, query).await,
                [format!("{first} {last}")],
                "{query}"
            );
        }
    }
    let ann = NewIdentity {
        email: " Ann.Lee@Example.org ".into(),
        ..person("A", "B")
    };
    app.add(&shop, ann).await;
    assert_eq!(found(&app, &shop, "ann.lee@exa").await, ["A B"]);
    for query in ["ose", "' | !", "jose щук"] {
        assert!(found(&app, &shop, query).await.is_empty(), "{query}");
    }
}

#[tokio::test]
async fn only_the_staff_scope_reaches_across_tenants() {
    let app = TestPlatform::start().await;
    let (shop, bank) = (app.merchant("Shop").await, app.merchant("Bank").await);
    let id = app.add(&shop, person("Ann", "Lee")).await.identity_id;
    let mut unscoped = app.staff(Role::Admin);
    unscoped
        .member
        .as_mut()
        .unwrap()
        .privileges
        .remove(&Privilege::AllIdentities);
    let mut presumptuous = bank.clone();
    presumptuous
        .member
        .as_mut()
        .unwrap()
        .privileges
        .insert(Privilege::AllIdentities);

    assert_eq!(
        found(&app, &app.staff(Role::Auditor), "ann").await,
        ["Ann Lee"]
    );
    for caller in [bank, unscoped, presumptuous] {
        assert!(found(&app, &caller, "ann").await.is_empty());
        let refusal = identity_page::view_identity(&app, &caller, id)
            .await
            .unwrap_err();
        assert_eq!(refusal, Error::not_found("Identity"));
    }
}

#[tokio::test]
async fn people_follow_the_lifecycle_and_history_cannot_be_rewritten() {
    let app = TestPlatform::start().await;
    app.list(&[]).await;
    let id = app
        .add(&app.merchant("Shop").await, person("Ann", "Lee"))
        .await
        .identity_id;
    let walk = [Active, Blocked, InReview, Frozen, InReview, Denied];
    for (index, status) in walk.into_iter().enumerate() {
        for refused in IdentityStatus::ALL
            .iter()
            .filter(|next| !status.next(ChangedBy::Person).contains(next))
        {
            let refusal = app.set_status(id, *refused).await.unwrap_err();
            assert_eq!(refusal.code(), Some(ErrorCode::InvalidStatusTransition));
        }
        if let Some(next) = walk.get(index + 1) {
            app.set_status(id, *next).await.unwrap();
        }
    }
    for statement in [
        "update status_history set to_status = 'ACTIVE'",
        "delete from status_history",
        "truncate status_history",
    ] {
        let refusal = sqlx::query(statement).execute(&app.db).await.unwrap_err();
        assert!(refusal.to_string().contains("can only be added to"));
    }
    assert_eq!(app.statuses(id).await, walk);
}

#[tokio::test]
async fn an_idempotency_key_belongs_to_one_tenant_for_a_day() {
    let app = TestPlatform::start().await;
    let shop = with_key(&app.merchant("Shop").await, "k");
    let bank = with_key(&app.merchant("Bank").await, "k");
    let ann = person("Ann", "Lee");
    // More at once than the pool has connections.
    let mut repeats = tokio::task::JoinSet::new();
    for _ in 0..40 {
        let (platform, shop, ann) = (app.platform.clone(), shop.clone(), ann.clone());
        repeats.spawn(async move {
            onboarding::create_identity(&platform, &shop, ann)
                .await
                .unwrap()
        });
    }
    let replies = repeats.join_all().await;
    assert!(replies.iter().all(|reply| *reply == replies[0]));
    assert_ne!(
        app.add(&bank, ann.clone()).await.identity_id,
        replies[0].identity_id
    );

    let refusal = onboarding::create_identity(&app, &shop, person("Bo", "Ek"))
        .await
        .unwrap_err();
    assert_eq!(refusal.code(), Some(ErrorCode::IdempotencyKeyReused));
    app.advance_clock(TimeDelta::hours(24));
    let refusal = onboarding::create_identity(&app, &shop, ann)
        .await
        .unwrap_err();
    assert_eq!(refusal.code(), Some(ErrorCode::IdentityExists));
    app.add(&shop, person("Bo", "Ek")).await;
    assert_eq!(idempotency::sweep(&app).await, Ok(1));
}

async fn send_code(
    app: &TestPlatform,
    caller: &Caller,
    id: IdentityId,
) -> Result<(FactorView, String), Error> {
    let input = NewFactor {
        kind: FactorKind::EmailOtp,
        handle: "ann@example.com".into(),
    };
    let factor = identities::create_factor(app, caller, id, input).await?;
    let outbox = messaging::list_outbox(app, &app.staff(Role::Admin), ListQuery::default()).await;
    Ok((factor, outbox?.records.remove(0).body.unwrap()[..6].into()))
}

async fn enter(
    app: &TestPlatform,
    caller: &Caller,
    factor: &FactorView,
    code: &str,
) -> Option<ErrorCode> {
    let entered =
        identities::verify_factor(app, caller, factor.id, FactorCode { code: code.into() });
    entered.await.err().map(|refusal| refusal.code().unwrap())
}

#[tokio::test]
async fn a_code_works_once_for_five_tries_and_fifteen_minutes() {
    use ErrorCode::*;
    let app = TestPlatform::start().await;
    let shop = app.merchant("Shop").await;
    let id = app.add(&shop, person("Ann", "Lee")).await.identity_id;

    let (replaced, its_code) = send_code(&app, &shop, id).await.unwrap();
    let (guessed, code) = send_code(&app, &shop, id).await.unwrap();
    assert_eq!(
        enter(&app, &shop, &replaced, &its_code).await,
        Some(FactorRevoked)
    );
    for _ in 0..5 {
        assert_eq!(
            enter(&app, &shop, &guessed, "000000").await,
            Some(InvalidCode)
        );
    }
    assert_eq!(
        enter(&app, &shop, &guessed, &code).await,
        Some(FactorRevoked)
    );

    let (late, code) = send_code(&app, &shop, id).await.unwrap();
    app.advance_clock(TimeDelta::minutes(15));
    assert_eq!(enter(&app, &shop, &late, &code).await, Some(FactorExpired));

    let (good, code) = send_code(&app, &shop, id).await.unwrap();
    for _ in 0..6 {
        assert_eq!(
            enter(&app, &with_key(&shop, "one try"), &good, "000000").await,
            Some(InvalidCode)
        );
    }
    assert_eq!(
        enter(&app, &app.merchant("Bank").await, &good, &code).await,
        Some(FactorNotFound)
    );
    assert_eq!(enter(&app, &shop, &good, &code).await, None);
    assert_eq!(
        enter(&app, &shop, &good, &code).await,
        Some(FactorAlreadyVerified)
    );
}

#[tokio::test]
async fn the_daily_cap_follows_the_contact_and_leaves_the_last_code_usable() {
    let app = TestPlatform::start().await;
    let shop = app.merchant("Shop").await;
    let ann = app.add(&shop, person("Ann", "Lee")).await.identity_id;
    let other = app.add(&shop, person("Bo", "Ek")).await.identity_id;
    for _ in 0..9 {
        send_code(&app, &shop, other).await.unwrap();
    }
    let (last, code) = send_code(&app, &shop, ann).await.unwrap();
    assert_eq!(send_code(&app, &shop, ann).await.unwrap_err().status(), 429);
    assert_eq!(enter(&app, &shop, &last, &code).await, None);
    app.advance_clock(TimeDelta::days(1));
    send_code(&app, &shop, ann).await.unwrap();
}

#[tokio::test]
async fn a_customer_is_an_identity_whose_cleared_name_is_screened() {
    let app = TestPlatform::start().await;
    app.list(&["1,Ottoline Vexworth,,"]).await;
    let (shop, staff) = (app.merchant("Shop").await, app.staff(Role::Operations));
    let own = app.add(&shop, person("Kusno", "Sukarno")).await.identity_id;
    let mut request = new_request("Ottoline Vexworth", "k@example.com");
    request.identity_id = Some(own);
    let journey = Journey::proven(&app, &shop, request).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    let id = journey.audited().await.user_id;
    worker::drain(&app).await.unwrap();
    assert_eq!(
        app.status(id).await,
        Pending,
        "a merchant's word is not screened"
    );

    journey.clear("A1").await.unwrap();
    worker::drain(&app).await.unwrap();
    assert_eq!(app.statuses(id).await, [Active]);
    assert!(found(&app, &staff, "ottoline").await.is_empty());
    assert_eq!(found(&app, &staff, "k@example").await, ["Sukarno"]);
    assert!(
        identity_page::view_identity(&app, &shop, own)
            .await
            .unwrap()
            .id_verified
    );

    let moved = Correction {
        email: Some("thief@example.com".into()),
        ..Correction::default()
    };
    let refusal = onboarding::correct_identity(&app, &staff, id, moved)
        .await
        .unwrap_err();
    assert_eq!(faulty_fields(refusal), ["email"]);

    app.set_status(id, Blocked).await.unwrap();
    let bank = app.merchant("Bank").await;
    let second = Journey::proven(&app, &bank, new_request("K", "k@example.com")).await;
    assert_eq!(
        second.answer(Answer::Share).await.unwrap_err().status(),
        409
    );
}

#[tokio::test]
async fn customers_stored_without_details_get_them_at_the_next_start() {
    let app = TestPlatform::start().await;
    app.list(&[]).await;
    let shop = app.merchant("Shop").await;
    let cleared = Journey::submitted(&app, &shop, "K S", "k@example.com").await;
    cleared.clear("A1").await.unwrap();
    Journey::start(&app, &shop, new_request("Ann Marie Lee", "ann@example.com")).await;
    let damaged = Journey::start(&app, &shop, new_request("D R", "d@example.com")).await;
    sqlx::query("update reports set details = 'damaged' where id = $1")
        .bind(damaged.report.uuid())
        .execute(&app.db)
        .await
        .unwrap();
    // As the migration leaves them.
    for statement in [
        "update identities set details = null, search = ''",
        "delete from graphile_worker._private_jobs",
    ] {
        sqlx::query(statement).execute(&app.db).await.unwrap();
    }

    let reopened = Platform::open((*app.settings).clone(), app.database.clone())
        .await
        .unwrap();
    worker::drain(&reopened).await.unwrap();
    let staff = app.staff(Role::Auditor);
    assert_eq!(
        found(&app, &staff, "ann@example.com").await,
        ["Ann Marie Lee"]
    );
    assert_eq!(found(&app, &staff, "k@example.com").await, ["Sukarno"]);
    assert!(found(&app, &staff, "d@example.com").await.is_empty());
    assert_eq!(app.status(cleared.audited().await.user_id).await, Active);
}
