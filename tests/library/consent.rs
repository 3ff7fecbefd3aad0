//! Before a customer consents, and after they revoke, a merchant learns nothing of them.

mod alike;
mod transcript;

use std::collections::HashMap;

use countersign::console::event_log;
use countersign::journeys::customer::Answer;
use countersign::journeys::portal;
use countersign::kernel::ids::{IdentityId, RequestId};
use countersign::operate::worker;
use countersign::people::events::{self, FeedQuery};
use countersign::people::identities::IdentityStatus;
use countersign::platform::media::{self, Side, Signature};
use countersign::verification::authentications::{
    self, AuthenticationStatus, NewAuthentication, Started,
};
use countersign::verification::records::DocumentType::Passport;
use countersign::verification::{reports, requests};
use countersign::{Caller, Result, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    contacts::{found, upgrade},
    journey::{Journey, new_request, picture, query},
    market::Market,
    specimens::Person,
};

pub fn authentication_of(request_id: RequestId) -> NewAuthentication {
    NewAuthentication {
        request_id,
        require_liveness: Some(false),
        expiration: None,
    }
}

async fn start(journey: &Journey<'_>, merchant: &Caller) -> Result<Started> {
    authentications::start_authentication(journey.app, merchant, authentication_of(journey.request))
        .await
}

fn token(started: &Started) -> String {
    started
        .authentication_url
        .rsplit('/')
        .next()
        .unwrap()
        .into()
}

async fn send_selfie(app: &TestPlatform, started: &Started, selfie: Vec<u8>) -> Result<()> {
    authentications::send_authentication_selfie(
        app,
        &Caller::default(),
        token(started),
        selfie,
        None,
    )
    .await
}

async fn revoke(market: &Market, journey: &Journey<'_>, merchant: &Caller) {
    let customer = market.signed_in(journey.customer_id().await).await;
    let merchant = merchant.member().unwrap().tenant;
    portal::revoke_access(&market.app, &customer, merchant)
        .await
        .unwrap();
}

async fn block(app: &TestPlatform, customer: IdentityId) {
    if app.status(customer).await == IdentityStatus::Pending {
        app.set_status(customer, IdentityStatus::Active)
            .await
            .unwrap();
    }
    app.set_status(customer, IdentityStatus::Blocked)
        .await
        .unwrap();
}

/// The status with which a picture's URL is answered.
async fn open(app: &TestPlatform, url: &str) -> u16 {
    let url = url::Url::parse(url).unwrap();
    let id = url.path().strip_prefix("/media/").unwrap().parse().unwrap();
    let parts: HashMap<String, String> = url.query_pairs().into_owned().collect();
    let signature = Signature {
        size: parts["size"].parse().unwrap(),
        expires: parts["expires"].parse().unwrap(),
        signature: parts["signature"].clone(),
    };
    media::fetch(app, id, signature)
        .await
        .map_or_else(|error| error.status(), |_| 200)
}

/// Whom each event of the caller's feed is about, oldest first.
async fn principals(
    app: &TestPlatform,
    caller: &Caller,
    contact: Option<IdentityId>,
) -> Vec<IdentityId> {
    let query = FeedQuery {
        contact: contact.map(|id| id.to_string()),
        limit: Some("500".into()),
        ..FeedQuery::default()
    };
    let feed = events::list_events(app, caller, caller.member().unwrap().tenant, query);
    let events = feed.await.unwrap().events.into_iter().rev();
    events
        .filter_map(|event| event.factor_bound_to_principal)
        .collect()
}

async fn report_about(
    app: &TestPlatform,
    merchant: &Caller,
    principal: IdentityId,
) -> Result<events::IdentityEvent> {
    let event = json!({ "eventType": "verification_agent_context_used", "evidenceRef": "tool:orders", "factorBoundToPrincipal": principal });
    let event = serde_json::from_value(event).unwrap();
    events::report_event(app, merchant, merchant.member().unwrap().tenant, event).await
}

#[tokio::test]
async fn the_customers_id_is_shown_only_through_a_request_with_a_grant() {
    let market = Market::open().await;
    let (app, shop) = (&market.app, &market.shop);
    let customer = market
        .verified(&market.bank, "Ann Lee")
        .await
        .customer_id()
        .await;
    let ann = market.asked(shop, "Ann Lee").await;
    let stand_in = IdentityId::from(ann.request.uuid());
    let shown = async || {
        let mut ids = principals(app, shop, None).await;
        ids.push(
            requests::view_request(app, shop, ann.request)
                .await
                .unwrap()
                .summary
                .user_id,
        );
        let page = event_log::browse_events(app, shop, FeedQuery::default())
            .await
            .unwrap();
        ids.extend(
            page.rows
                .into_iter()
                .filter_map(|row| Some(row.request?.customer)),
        );
        ids.dedup();
        ids
    };
    let results = async |id: IdentityId| {
        let list = reports::list_reports(app, shop, query(json!({ "userId": id })));
        list.await.unwrap().records.len()
    };
    assert_eq!(shown().await, [stand_in]);
    assert_eq!(principals(app, shop, Some(stand_in)).await.len(), 2);
    assert_eq!(principals(app, shop, Some(customer)).await, []);
    assert_eq!(
        report_about(app, shop, customer)
            .await
            .unwrap_err()
            .status(),
        404
    );

    ann.answer(Answer::Share).await.unwrap();
    report_about(app, shop, customer).await.unwrap();
    assert_eq!(shown().await, [customer]);
    assert_eq!(
        principals(app, shop, Some(stand_in)).await,
        principals(app, shop, Some(customer)).await
    );
    assert_eq!((results(customer).await, results(stand_in).await), (1, 1));

    revoke(&market, &ann, shop).await;
    report_about(app, shop, stand_in).await.unwrap();
    assert_eq!(shown().await, [stand_in]);
    assert_eq!(principals(app, shop, Some(customer)).await, []);
    assert_eq!(
        report_about(app, &market.bank, stand_in)
            .await
            .unwrap_err()
            .status(),
        404
    );
    crate::erasure::erasing_everyone_leaves_nothing_about_anyone(app).await;
}

#[tokio::test]
async fn events_that_an_earlier_release_stored_name_no_customer_without_a_grant() {
    let data = tempfile::tempdir().unwrap();
    let app = crate::old_backup::restored(data.path(), 16, crate::old_backup_16::MASTER_KEY).await;
    let unconsented = sqlx::query_as::<_, (uuid::Uuid, uuid::Uuid, uuid::Uuid)>(
        "select distinct q.tenant_id, q.id, q.customer_id from requests q
         join identity_events e on e.conversation_id = q.id and e.tenant_id = q.tenant_id and e.contact_id = q.customer_id
         where q.tenant_id <> $1 and not exists (
             select from requests other join access_grants g on g.request_id = other.id
             where other.customer_id = q.customer_id and other.tenant_id = q.tenant_id)",
    );
    let unconsented = unconsented
        .bind(app.operator.uuid())
        .fetch_all(&app.db)
        .await
        .unwrap();
    assert!(!unconsented.is_empty());
    for (tenant, request, customer) in unconsented {
        let merchant = app.member(tenant.into(), "Merchant", Role::MerchantAdmin);
        let named = principals(&app, &merchant, None).await;
        assert!(named.contains(&request.into()) && !named.contains(&customer.into()));
    }
}

#[tokio::test]
async fn an_authentication_without_a_grant_neither_consults_the_customer_nor_writes_to_her() {
    let app = TestPlatform::seeing().await;
    let (shop, staff) = (app.merchant("Shop").await, app.staff(Role::Auditor));
    let ann = Journey::start(&app, &shop, new_request("Colin Ashby", "ann@example.com")).await;
    let customer = ann.customer_id().await;
    block(&app, customer).await;

    let (colin, started) = (
        Person::new(Passport, 5, "Colin Ashby"),
        start(&ann, &shop).await.unwrap(),
    );
    authentications::send_authentication_document(
        &app,
        &Caller::default(),
        token(&started),
        colin.picture(Side::Front),
    )
    .await
    .unwrap();
    send_selfie(&app, &started, colin.selfie(0.0))
        .await
        .unwrap();
    worker::drain(&app).await.unwrap();
    let view = authentications::view_authentication(&app, &shop, started.result_id)
        .await
        .unwrap();
    assert_eq!(view.summary.status, AuthenticationStatus::Cleared);
    assert_eq!(principals(&app, &staff, None).await, []);
    let factors = principals(&app, &shop, None).await;
    assert_eq!(factors, [ann.request.uuid().into()]);

    let code = ann.send_code().await.unwrap();
    let customer_token = ann.check_code(&code).await.ok();
    let ann = Journey {
        customer: Caller {
            customer_token,
            ..Caller::default()
        },
        ..ann
    };
    ann.answer(Answer::Consent).await.unwrap();
    assert_eq!(
        principals(&app, &shop, None).await[..2],
        [factors[0], customer],
        "consent does not make them hers"
    );
}

#[tokio::test]
async fn a_revocation_refuses_new_authentications_and_ends_those_under_way() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let ann = market.verified(bank, "Ann Lee").await;
    let (waiting, sent) = (
        start(&ann, bank).await.unwrap(),
        start(&ann, bank).await.unwrap(),
    );
    send_selfie(app, &sent, picture()).await.unwrap();
    revoke(&market, &ann, bank).await;

    let refusal = start(&ann, bank).await.unwrap_err();
    assert!(
        refusal.status() == 409 && refusal.to_string().contains("revoked"),
        "{refusal}"
    );
    let late = send_selfie(app, &waiting, picture()).await.unwrap_err();
    assert_eq!(late.to_string(), "This authentication is already expired.");
    let expired = query(json!({ "filters": { "status": "expired" } }));
    let expired = authentications::list_authentications(app, bank, expired)
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(expired.records.iter().map(|row| row.id)),
        [waiting.result_id]
    );
    let own = market.signed_in(ann.customer_id().await).await;
    assert!(
        portal::view_overview(app, &own)
            .await
            .unwrap()
            .actions
            .is_empty()
    );

    worker::drain(app).await.unwrap();
    let view = authentications::view_authentication(app, bank, sent.result_id)
        .await
        .unwrap();
    assert_eq!(
        view.reason.unwrap(),
        "The request ended before the selfie was compared."
    );
}

#[tokio::test]
async fn a_merchants_picture_urls_end_with_its_grant() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let ann = market.verified(bank, "Ann Lee").await;
    let shared = market.shared(&market.shop, "Ann Lee").await;
    let started = start(&ann, bank).await.unwrap();
    send_selfie(app, &started, picture()).await.unwrap();
    let selfies = async |caller| {
        authentications::view_authentication(app, caller, started.result_id)
            .await
            .unwrap()
            .media
    };

    let mut held = ann.view(bank).await.unwrap().summary.media;
    let mut results = reports::list_reports(app, bank, query(json!({})))
        .await
        .unwrap();
    held.extend(results.records.remove(0).media);
    held.extend(selfies(bank).await);
    let mut others = shared.view(&market.shop).await.unwrap().summary.media;
    others.extend(ann.audited().await.summary.media);
    others.extend(selfies(&market.staff).await);
    assert_eq!((held.len(), others.len()), (4, 5));
    for link in &held {
        assert_eq!(open(app, &link.url).await, 200);
    }

    revoke(&market, &ann, bank).await;
    for link in &held {
        assert_eq!(open(app, &link.url).await, 404);
        let (without_merchant, _) = link.url.rsplit_once('.').unwrap();
        assert_eq!(open(app, without_merchant).await, 403);
    }
    assert!(selfies(bank).await.is_empty());
    for link in &others {
        assert_eq!(open(app, &link.url).await, 200);
    }

    block(app, ann.customer_id().await).await;
    assert_eq!(
        open(app, &others[0].url).await,
        404,
        "a retraction ends the grant too"
    );
}

#[tokio::test]
async fn after_a_merge_each_merchant_finds_the_report_by_its_own_contact_only() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    let banks = Journey::submitted(app, bank, "Gail Hart", "private@bank.example").await;
    banks.clear("G1").await.unwrap();
    let shops = Journey::submitted(app, shop, "Gayle Hart", "work@shop.example").await;
    market.merge(banks.report, shops.report).await.unwrap();

    for is_stored_earlier in [false, true] {
        if is_stored_earlier {
            let terms = app
                .keyring
                .search_terms("reports.search", ["Sukarno", "private@bank.example"]);
            let outdate =
                sqlx::query("update reports set search = array_to_tsvector($1) where id = $2");
            outdate
                .bind(terms)
                .bind(banks.report.uuid())
                .execute(&app.db)
                .await
                .unwrap();
            upgrade(app).await;
        }
        for (words, by_bank, by_shop) in [
            ("p", 1, 0),
            ("private@bank.example", 1, 0),
            ("sukarno priv", 0, 0),
            ("gail", 1, 0),
            ("work@shop.example", 0, 1),
            ("sukarno", 1, 1),
            ("g1", 1, 1),
        ] {
            let reports = (
                found(app, bank, words).await[1],
                found(app, shop, words).await[1],
            );
            assert_eq!(reports, (by_bank, by_shop), "{words}");
        }
        assert_eq!(found(app, &market.staff, "sukarno private").await[1], 1);
    }
    revoke(&market, &shops, shop).await;
    assert_eq!(found(app, shop, "work@shop.example").await, [1, 0, 0]);
}
