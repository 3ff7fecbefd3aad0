//! A merchant makes the same calls about different people, and cannot tell them apart by the answers.
//!
//! Each person is asked by a merchant of their own, so that whole lists can be compared.

use chrono::TimeDelta;
use countersign::console::{dashboard, identity_page, insights, search};
use countersign::journeys::{badges, customer};
use countersign::platform::webhooks;
use countersign::tenancy::accounts;
use countersign::verification::requests::{Expiration, NewRequest, ReferenceQuestion};

use super::{transcript::Transcript, *};
use crate::market::{email_of, typed};

const REFERENCE: &str = "ACC-1";

/// One merchant and the person whom it has asked.
struct Inquiry<'a> {
    app: &'a TestPlatform,
    merchant: Caller,
    journey: Journey<'a>,
    /// The name on the person's ID, from which their address and document number follow.
    name: &'a str,
    transcript: Transcript,
}

impl<'a> Inquiry<'a> {
    async fn begin(app: &'a TestPlatform, name: &'a str, asked_as: &str) -> Self {
        let transcript =
            Transcript::new(app.now(), &name.split_once(' ').unwrap().1.to_lowercase());
        let merchant = app
            .merchant(&format!("Inquirer x{:032x}", rand::random::<u128>()))
            .await;
        let request = NewRequest {
            reference_number: Some(REFERENCE.into()),
            ..new_request(asked_as, &email_of(name))
        };
        let journey = Journey::start(app, &merchant, request).await;
        Self {
            app,
            merchant,
            journey,
            name,
            transcript,
        }
    }

    async fn answer(&mut self, answer: Answer) {
        let code = self.journey.send_code().await.unwrap();
        self.journey.customer.customer_token = self.journey.check_code(&code).await.ok();
        self.journey.answer(answer).await.unwrap();
    }

    /// The merchant holds the customer's link too.
    async fn try_the_link(&mut self) {
        let (app, visitor, token) = (self.app, Caller::default(), &self.journey.token);
        let out = &mut self.transcript;
        out.note(
            "link",
            customer::view_step(app, &visitor, token.clone()).await,
        );
        for _ in 0..11 {
            out.note(
                "send a code",
                customer::send_code(app, &visitor, token.clone()).await,
            );
        }
        let is_zero = self.journey.last_message().await.starts_with("000000");
        let wrong = if is_zero { "000001" } else { "000000" };
        out.note("wrong code", self.journey.check_code(wrong).await);
        out.note(
            "share",
            customer::answer_request(app, &visitor, token.clone(), Answer::Share).await,
        );
    }

    /// With an ID and a face of the merchant's own choosing.
    async fn authenticate(&mut self, impostor: &Person) {
        let (app, visitor, out) = (self.app, Caller::default(), &mut self.transcript);
        let started = start(&self.journey, &self.merchant).await;
        out.note("start an authentication", started.clone());
        let Ok(started) = started else { return };
        let step = authentications::view_authentication_step(app, &visitor, token(&started)).await;
        out.note(
            "authentication's page",
            step.map(|step| (step.status, step.needs_document)),
        );
        let id = impostor.picture(Side::Front);
        out.note(
            "send an ID",
            authentications::send_authentication_document(app, &visitor, token(&started), id).await,
        );
        out.note(
            "send a selfie",
            send_selfie(app, &started, impostor.selfie(0.1)).await,
        );
        worker::drain(app).await.unwrap();
        out.note(
            "authentication",
            authentications::view_authentication(app, &self.merchant, started.result_id).await,
        );
    }

    async fn read_everything(&mut self) {
        let (app, merchant, journey, out) = (
            self.app,
            &self.merchant,
            &self.journey,
            &mut self.transcript,
        );
        let (all, workspace) = (
            || query(json!({ "pageSize": 100 })),
            merchant.member().unwrap().tenant,
        );
        out.note(
            "request",
            requests::view_request(app, merchant, journey.request).await,
        );
        out.note(
            "request by API",
            requests::get_request(app, merchant, journey.request).await,
        );
        out.note(
            "requests",
            requests::list_requests(app, merchant, all()).await,
        );
        out.note("report", journey.view(merchant).await);
        out.note("results", reports::list_reports(app, merchant, all()).await);
        out.note(
            "public report",
            badges::view_public_report(app, merchant, journey.report.uuid().into()).await,
        );
        let question = ReferenceQuestion {
            reference_number: REFERENCE.into(),
        };
        out.note(
            "reference",
            requests::verify_reference(app, merchant, question).await,
        );
        out.note(
            "authentications",
            authentications::list_authentications(app, merchant, all()).await,
        );
        out.note(
            "events",
            events::list_events(app, merchant, workspace, FeedQuery::default()).await,
        );
        out.note(
            "events page",
            event_log::browse_events(app, merchant, FeedQuery::default()).await,
        );
        out.note(
            "webhook log",
            webhooks::list_log(app, merchant, all()).await,
        );
        out.note(
            "dashboard",
            dashboard::dashboard_summary(app, merchant).await,
        );
        out.note(
            "insights",
            insights::view_insights(app, merchant, query(json!({}))).await,
        );
        out.note(
            "audit log",
            accounts::list_audit(app, merchant, all()).await,
        );
        for words in [
            email_of(self.name),
            self.name.to_uppercase(),
            "sukarno".into(),
            journey.report.to_string(),
        ] {
            out.note("search", search::search(app, merchant, words.clone()).await);
            out.note(
                "search results",
                reports::list_reports(app, merchant, query(json!({ "keywords": words }))).await,
            );
        }
    }

    /// As if the merchant had the customer's id from elsewhere.
    async fn use_the_customers_id(&mut self) {
        let (app, merchant, out) = (self.app, &self.merchant, &mut self.transcript);
        let id = self.journey.customer_id().await;
        out.note(
            "identity",
            identity_page::view_identity(app, merchant, id).await,
        );
        out.note(
            "identity's events",
            event_log::list_identity_events(app, merchant, id).await,
        );
        out.note(
            "events by id",
            Ok(principals(app, merchant, Some(id)).await),
        );
        out.note("record an event", report_about(app, merchant, id).await);
        out.note(
            "results by id",
            reports::list_reports(app, merchant, query(json!({ "userId": id }))).await,
        );
        out.note(
            "search by id",
            search::search(app, merchant, id.to_string()).await,
        );
        out.note(
            "badge",
            badges::view_public_report(app, merchant, id.uuid().into()).await,
        );
        let by_actor = query(json!({ "filters": { "actorId": id } }));
        let entries = accounts::list_audit(app, merchant, by_actor).await;
        assert!(entries.unwrap().records.is_empty());
    }

    async fn change_the_request(&mut self) {
        let (app, merchant, request) = (self.app, &self.merchant, self.journey.request);
        let out = &mut self.transcript;
        out.note(
            "extend",
            requests::extend_request(app, merchant, request, Expiration::default()).await,
        );
        out.note(
            "withdraw",
            requests::withdraw_request(app, merchant, request).await,
        );
    }

    async fn probe(mut self, impostor: &Person) -> Transcript {
        self.transcript.customer = Some(self.journey.customer_id().await.uuid().into());
        Box::pin(self.try_the_link()).await;
        Box::pin(self.authenticate(impostor)).await;
        Box::pin(self.read_everything()).await;
        Box::pin(self.use_the_customers_id()).await;
        Box::pin(self.change_the_request()).await;
        self.transcript
    }
}

#[track_caller]
fn assert_alike(transcripts: &[Transcript]) {
    let differences = transcripts
        .iter()
        .flat_map(|one| one.differences(&transcripts[0]));
    assert_eq!(Vec::from_iter(differences), [""; 0]);
    for transcript in transcripts {
        assert_eq!(transcript.mentions("earlier"), [""; 0]);
    }
}

#[tokio::test]
async fn before_consent_a_stranger_a_verified_customer_and_a_blocked_one_are_alike() {
    let app = TestPlatform::seeing().await;
    let bank = app.merchant("Bank").await;
    for (name, face, is_blocked) in [("Pat Vale", 3, false), ("Pat Brook", 7, true)] {
        let journey = Box::pin(Person::new(Passport, face, name).submits(&app, &bank, name)).await;
        journey.clear(&name.to_uppercase()).await.unwrap();
        while journey.send_code().await.is_ok() {}
        if is_blocked {
            block(&app, journey.customer_id().await).await;
        }
    }
    app.advance_clock(TimeDelta::seconds(2));

    let (impostor, mut transcripts) = (Person::new(Passport, 5, "Colin Ashby"), Vec::new());
    for name in ["Pat Stone", "Pat Vale", "Pat Brook"] {
        let inquiry = Inquiry::begin(&app, name, "Colin Ashby").await;
        transcripts.push(Box::pin(inquiry.probe(&impostor)).await);
    }
    assert_alike(&transcripts);
    assert_eq!(
        transcripts[0].mentions(r#""status":"cleared""#)[0],
        "authentication"
    );

    // The comparison can fail: once she has shared, the same calls show who she is.
    let mut inquiry = Inquiry::begin(&app, "Pat Vale", "Pat Vale").await;
    inquiry.answer(Answer::Share).await;
    Box::pin(inquiry.read_everything()).await;
    let shown = |text| inquiry.transcript.mentions(text);
    assert!(
        ["request", "events"]
            .iter()
            .all(|call| shown("earlier id").contains(call))
    );
    assert!(
        ["report", "results", "search"]
            .iter()
            .all(|call| shown("Sukarno").contains(call))
    );
}

#[tokio::test]
async fn after_revocation_nothing_shows_that_a_customer_is_verified_elsewhere_merged_or_blocked() {
    let market = Market::open().await;
    let app = &market.app;
    let (impostor, mut transcripts) = (Person::new(Passport, 5, "Colin Ashby"), Vec::new());
    for name in ["Pat Quiet", "Pat Shares", "Pat Merged", "Pat Blocked"] {
        let mut inquiry = Inquiry::begin(app, name, "Pat Doe").await;
        inquiry.answer(Answer::Consent).await;
        let (journey, merchant) = (&inquiry.journey, &inquiry.merchant);
        journey.send_passport().await;
        journey.clear_as(typed(name)).await.unwrap();
        let picture = journey
            .view(merchant)
            .await
            .unwrap()
            .summary
            .media
            .remove(0);
        revoke(&market, journey, merchant).await;

        match name {
            "Pat Shares" => drop(Box::pin(market.shared(&market.bank, name)).await),
            "Pat Merged" => {
                let primary = Box::pin(market.verified(&market.bank, "Pat Other")).await;
                market.merge(primary.report, journey.report).await.unwrap();
            }
            "Pat Blocked" => block(app, journey.customer_id().await).await,
            _ => {}
        }
        assert_eq!(open(app, &picture.url).await, 404);
        transcripts.push(Box::pin(inquiry.probe(&impostor)).await);
    }
    assert_alike(&transcripts);
    assert_eq!(
        transcripts[0].mentions("PAT"),
        [""; 0],
        "the document's number"
    );
    assert_eq!(
        transcripts[0].mentions("has revoked access"),
        ["start an authentication"]
    );
}
