//! One standing for a customer, and no more on a merchant's page than it may see.

use chrono::TimeDelta;
use countersign::console::dossier::{self, Dossier, StandingKind::*};
use countersign::console::{attention, privacy, search};
use countersign::journeys::customer::Answer;
use countersign::journeys::portal;
use countersign::operate::worker;
use countersign::people::identities::{self, IdentityStatus, PhoneInput, PhoneType};
use countersign::people::screening::HitVerdict;
use countersign::verification::records::Corrections;
use countersign::verification::requests::NewRequest;
use countersign::{Caller, Result, Role};
use uuid::Uuid;

use crate::{
    TestPlatform,
    journey::{Journey, new_request},
    market::{Market, email_of, typed},
    people::person,
    recovery::{self, Claim},
};

pub async fn open(app: &TestPlatform, caller: &Caller, id: impl Into<Uuid>) -> Result<Dossier> {
    dossier::view_dossier(app, caller, id.into().into()).await
}

async fn seen(journey: &Journey<'_>, caller: &Caller) -> Dossier {
    open(journey.app, caller, journey.request).await.unwrap()
}

#[tokio::test]
async fn the_standing_follows_a_customer_from_the_request_to_a_confirmed_hit() {
    let market = Market::open().await;
    let (app, staff, bank) = (&market.app, &market.staff, &market.bank);
    app.list(&[]).await;
    let ann = market.asked(bank, "Ann Lee").await;
    let standings = async || {
        (
            seen(&ann, staff).await.standing.kind,
            seen(&ann, bank).await.standing.kind,
        )
    };
    assert_eq!(standings().await, (Waiting, Waiting));
    ann.answer(Answer::Consent).await.unwrap();
    ann.send_passport().await;
    assert_eq!(standings().await, (InReview, InReview));
    ann.clear_as(typed("Ann Lee")).await.unwrap();
    worker::drain(app).await.unwrap();
    assert_eq!(standings().await, (Verified, Verified));

    app.list(&["1,Ann Lee,,"]).await;
    assert_eq!(
        standings().await,
        (Held, Verified),
        "an open hit is the operator's business"
    );
    let hit = market.hits(ann.customer_id().await).await.remove(0);
    market.settle(&hit, HitVerdict::Confirmed).await;
    assert_eq!(standings().await, (Denied, Retracted));

    let (whole, banks) = (seen(&ann, staff).await, seen(&ann, bank).await);
    assert_eq!(
        whole.standing.reason,
        "A reviewer confirmed that they are listed on internal, as Ann Lee. Retracted for Bank."
    );
    for id in [hit.hit_id.uuid(), ann.report.uuid(), whole.id.uuid()] {
        assert_eq!(open(app, staff, id).await.unwrap().id, whole.id);
    }
    let titles = Vec::from_iter(whole.timeline.iter().map(|entry| entry.title.as_str()));
    for title in [
        "Request retracted (Bank)",
        "Hit on Ann Lee confirmed",
        "Passport: Cleared",
        "Request consented (Bank)",
    ] {
        assert_eq!(
            titles.iter().filter(|one| **one == title).count(),
            1,
            "{title}: {titles:?}"
        );
    }
    let told = serde_json::to_string(&banks).unwrap();
    assert!(
        banks.documents.is_empty() && !told.contains("internal") && !told.contains("Compared"),
        "{told}"
    );
}

#[tokio::test]
async fn a_merchant_sees_its_own_part_and_learns_nothing_before_consent() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let first = market.verified(bank, "Ann Lee").await;
    let customer = first.customer_id().await;
    let asked = market.asked(shop, "Ann Lee").await;
    let stranger = market.asked(shop, "Bo Roe").await;
    let shape = |dossier: Dossier| {
        (
            dossier.standing,
            dossier.documents.len(),
            dossier.requests.len(),
            dossier.timeline.len(),
            dossier.date_of_birth,
        )
    };
    assert_eq!(
        shape(seen(&asked, shop).await),
        shape(seen(&stranger, shop).await)
    );
    for id in [customer.uuid(), first.request.uuid(), first.report.uuid()] {
        assert_eq!(open(app, shop, id).await.unwrap_err().status(), 404);
    }

    let alias = Journey::start(app, bank, new_request("Zoe Other", &email_of("Ann Lee"))).await;
    assert_eq!(
        seen(&first, bank).await.requests.len(),
        1,
        "nothing shows that the other name reached her"
    );
    assert_eq!(seen(&alias, bank).await.standing.kind, Waiting);
    assert_eq!(seen(&first, &market.staff).await.requests.len(), 3);

    let own = open(app, bank, customer).await.unwrap();
    assert_eq!(
        (own.documents.len(), own.devices.len(), own.identity_id),
        (1, 0, None)
    );
    assert!(!serde_json::to_string(&own).unwrap().contains("Shop"));
    portal::revoke_access(
        app,
        &market.signed_in(customer).await,
        bank.member().unwrap().tenant,
    )
    .await
    .unwrap();
    let after = seen(&first, bank).await;
    assert_eq!((after.standing.kind, after.documents.len()), (Revoked, 0));
    assert_eq!(open(app, bank, customer).await.unwrap_err().status(), 404);
}

#[tokio::test]
async fn a_merchants_own_record_is_the_page_of_its_requests() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&[]).await;
    let entered = identities::NewIdentity {
        date_of_birth: Some("1980-03-04".into()),
        ..person("Ann", "Lee")
    };
    let record = app.add(bank, entered).await.identity_id;
    assert_eq!(
        open(app, bank, record).await.unwrap().standing.kind,
        NotVerified
    );
    let request = NewRequest {
        identity_id: Some(record),
        ..new_request("Ann Lee", "ann@example.com")
    };
    let ann = Journey::proven(app, bank, request).await;
    ann.answer(Answer::Consent).await.unwrap();
    ann.send_passport().await;
    ann.clear_as(Corrections {
        date_of_birth: Some("1950-01-02".into()),
        ..typed("Ann Lee")
    })
    .await
    .unwrap();
    let own = seen(&ann, bank).await;
    assert_eq!(
        (own.identity_id, own.standing.kind),
        (Some(record), Verified)
    );
    assert!(
        own.standing
            .reason
            .contains("The ID gives the birth date 2 Jan 1950, and this record"),
        "{}",
        own.standing.reason
    );
    let others = seen(&ann, &market.staff).await.other_records;
    assert_eq!(
        (others[0].identity_id, others[0].relation.as_str()),
        (record, "Bank's own record")
    );
    assert_eq!(
        open(app, &market.shop, record).await.unwrap_err().status(),
        404
    );
}

#[tokio::test]
async fn a_merge_joins_two_pages_and_an_erasure_ends_them() {
    let market = Market::open().await;
    let (app, staff, admin) = (&market.app, &market.staff, &market.app.staff(Role::Admin));
    let first = market.verified(&market.bank, "Ann Lee").await;
    let second = market.submitted(&market.shop, "Annie Lee").await;
    let (one, other) = (first.customer_id().await, second.customer_id().await);
    market.merge(first.report, second.report).await.unwrap();
    for id in [one, other] {
        let dossier = open(app, staff, id).await.unwrap();
        assert_eq!(
            (
                dossier.identity_id,
                dossier.requests.len(),
                dossier.other_records.len()
            ),
            (Some(id), 2, 1)
        );
    }
    let found = search::search_customers(app, staff, "lee".into())
        .await
        .unwrap();
    assert_eq!(found.len(), 1, "{found:?}");

    privacy::place_hold(app, admin, one, "Order 17".into())
        .await
        .unwrap();
    let reasons = (
        seen(&second, admin).await.legal_hold.unwrap().reason,
        seen(&second, staff).await.legal_hold.unwrap().reason,
    );
    assert_eq!(reasons, (Some("Order 17".into()), None));
    assert!(seen(&first, &market.bank).await.legal_hold.is_none());
    privacy::release_hold(app, admin, one).await.unwrap();
    privacy::erase_identity(app, admin, one).await.unwrap();
    for id in [one.uuid(), other.uuid(), first.request.uuid()] {
        assert_eq!(open(app, staff, id).await.unwrap_err().status(), 404);
    }
}

#[tokio::test]
async fn a_recovery_shows_on_the_account_that_it_claims() {
    let market = Market::open().await;
    let (app, staff) = (&market.app, &market.staff);
    let ann = recovery::verified(app, &market.bank, "ann@example.com").await;
    let claim = Claim::begin(app, "new@example.com", Some("ann@example.com")).await;
    assert_eq!(
        seen(&ann, staff).await.recoveries[0].id.uuid(),
        claim.case.recovery_session_id.uuid()
    );
    claim.resolve("same_user").await.unwrap();
    assert!(
        seen(&ann, staff)
            .await
            .contacts
            .contains(&"new@example.com".into())
    );
    let banks = seen(&ann, &market.bank).await;
    assert_eq!(
        (banks.contacts, banks.recoveries.len()),
        (vec!["ann@example.com".into()], 0)
    );
}

#[tokio::test]
async fn a_deleted_customer_keeps_their_hits_and_a_lifted_block_leaves_the_retraction() {
    let market = Market::open().await;
    let (app, staff) = (&market.app, &market.staff);
    app.list(&[]).await;
    let (ann, bo) = (
        market.verified(&market.bank, "Ann Lee").await,
        market.verified(&market.bank, "Bo Roe").await,
    );
    app.list(&["1,Ann Lee,,"]).await;
    identities::delete_identity(app, staff, ann.customer_id().await)
        .await
        .unwrap();
    let deleted = seen(&ann, staff).await;
    assert_eq!(
        (
            deleted.standing.kind,
            deleted.identity_id,
            deleted.hits.len()
        ),
        (Deleted, None, 1)
    );

    for (status, standing) in [
        (IdentityStatus::Blocked, Blocked),
        (IdentityStatus::InReview, Held),
        (IdentityStatus::Active, Retracted),
    ] {
        let customer = seen(&bo, staff).await.identity_id.unwrap();
        app.set_status(customer, status).await.unwrap();
        assert_eq!(seen(&bo, staff).await.standing.kind, standing);
    }
}

#[tokio::test]
async fn a_phone_number_finds_its_identity_however_it_is_typed() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let record = app.add(bank, person("Ann", "Lee")).await.identity_id;
    let phone = PhoneInput {
        kind: Some(PhoneType::Home),
        number: Some("+18765550123".into()),
        extension: None,
    };
    let phone = identities::add_phone(app, bank, record, phone)
        .await
        .unwrap()
        .phone_id;
    let found = async |caller, typed: &str| {
        search::search_customers(app, caller, typed.into())
            .await
            .unwrap()
            .len()
    };
    assert_eq!(
        [
            found(bank, "(876) 555-0123").await,
            found(bank, "+1 876 555 0123").await,
            found(&market.shop, "8765550123").await
        ],
        [1, 1, 0]
    );

    sqlx::raw_sql("update identities set search = ''; insert into pending_upgrades (name) values ('identity_contacts.search')").execute(&app.db).await.unwrap();
    app.beside().await.unwrap();
    assert_eq!(
        found(bank, "876 555 0123").await,
        1,
        "the upgrade indexes what was stored before"
    );
    identities::remove_phone(app, bank, record, phone)
        .await
        .unwrap();
    assert_eq!(found(bank, "876 555 0123").await, 0);
}

#[tokio::test]
async fn attention_counts_what_its_lists_show() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    app.list(&[]).await;
    for (name, days) in [("Ann Lee", 20), ("Bo Roe", 50)] {
        let corrections = Corrections {
            expiration_date: Some((app.today() + TimeDelta::days(days)).to_string()),
            ..typed(name)
        };
        market
            .submitted(bank, name)
            .await
            .clear_as(corrections)
            .await
            .unwrap();
    }
    market.submitted(&market.shop, "Cy Poe").await;
    worker::drain(app).await.unwrap();
    app.list(&["1,Bo Roe,,"]).await;
    app.advance_clock(TimeDelta::days(3));
    sqlx::query("update webhooks set disabled_at = now() where tenant_id = $1")
        .bind(bank.member().unwrap().tenant.uuid())
        .execute(&app.db)
        .await
        .unwrap();
    let figures = async |caller| {
        let all = attention::view_attention(app, caller).await.unwrap();
        [
            all.overdue_cases,
            all.open_hits,
            all.lapsing_requests,
            all.failing_webhooks,
        ]
    };
    assert_eq!(
        figures(&market.staff).await,
        [Some(2), Some(1), Some(1), None]
    );
    assert_eq!(figures(bank).await, [None, Some(0), Some(1), Some(1)]);
    assert_eq!(
        figures(&market.shop).await,
        [None, Some(0), Some(0), Some(0)]
    );
    let query = crate::journey::query(serde_json::json!({ "filters": { "lapsing": "soon" } }));
    let listed = countersign::verification::requests::list_requests(app, bank, query)
        .await
        .unwrap()
        .records;
    assert_eq!(
        Vec::from_iter(listed.iter().map(|row| row.name.as_str())),
        ["Ann Lee"]
    );
}
