//! Face authentication, into each of its six states.

use chrono::TimeDelta;
use countersign::kernel::ids::{AuthenticationId, RequestId};
use countersign::operate::worker;
use countersign::platform::installation;
use countersign::platform::listing::ListQuery;
use countersign::platform::media::Side;
use countersign::platform::webhooks::{self, Subscription, WebhookEvent, WebhookTopic};
use countersign::verification::authentications::{
    self, AuthenticationDocument,
    AuthenticationStatus::{self, *},
    AuthenticationView, NewAuthentication,
};
use countersign::verification::records::DocumentType::Passport;
use countersign::{Caller, Result, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    journey::{Journey, new_request, query},
    receiver::Receiver,
    specimens::{Person, events_of},
};

struct Attempt<'a> {
    app: &'a TestPlatform,
    merchant: &'a Caller,
    id: AuthenticationId,
    token: String,
}

impl<'a> Attempt<'a> {
    async fn start(
        app: &'a TestPlatform,
        merchant: &'a Caller,
        request_id: RequestId,
        require_liveness: bool,
    ) -> Self {
        let input = NewAuthentication {
            request_id,
            require_liveness: Some(require_liveness),
            expiration: None,
        };
        let started = authentications::start_authentication(app, merchant, input)
            .await
            .unwrap();
        Self {
            app,
            merchant,
            id: started.result_id,
            token: started
                .authentication_url
                .rsplit('/')
                .next()
                .unwrap()
                .into(),
        }
    }

    /// `effort` is that of the head turns, if any are made.
    async fn send(&self, person: &Person, turn: f32, effort: Option<f32>) -> Result<()> {
        let visitor = Caller::default();
        let flow =
            authentications::view_authentication_step(self.app, &visitor, self.token.clone())
                .await?;
        let performance = effort.map(|effort| person.perform(flow.challenge.unwrap(), effort));
        authentications::send_authentication_selfie(
            self.app,
            &visitor,
            self.token.clone(),
            person.selfie(turn),
            performance,
        )
        .await
    }

    async fn view(&self) -> AuthenticationView {
        authentications::view_authentication(self.app, self.merchant, self.id)
            .await
            .unwrap()
    }

    async fn outcome(&self) -> (AuthenticationStatus, String) {
        assert_eq!(self.view().await.summary.status, InProgress);
        worker::drain(self.app).await.unwrap();
        let view = self.view().await;
        (view.summary.status, view.reason.unwrap_or_default())
    }
}

#[tokio::test]
async fn only_the_living_holder_of_the_clearance_is_authenticated() {
    let app = TestPlatform::seeing().await;
    let bank = app.merchant("Bank").await;
    let (marcia, stranger) = (
        Person::new(Passport, 3, "Marcia Ellington"),
        Person::new(Passport, 5, "Someone Else"),
    );
    let journey = marcia.submits(&app, &bank, "Marcia Ellington").await;
    journey.clear("U1").await.unwrap();
    let receiver = Receiver::start(|_| axum::http::StatusCode::NO_CONTENT).await;
    let subscription = Subscription {
        url: receiver.url.clone(),
        topics: Some(vec![WebhookTopic::Authentications]),
    };
    webhooks::subscribe(&app, &bank, subscription)
        .await
        .unwrap();

    for (person, turn, effort, expected) in [
        (&marcia, 0.15, Some(1.0), (Cleared, "")),
        (
            &stranger,
            0.15,
            Some(1.0),
            (Rejected, "The selfie does not match."),
        ),
        (
            &marcia,
            0.15,
            Some(0.0),
            (Rejected, "The head turns were not made as asked."),
        ),
        (
            &marcia,
            0.0,
            None,
            (Rejected, "The selfie is a copy of a picture on file."),
        ),
    ] {
        let attempt = Attempt::start(&app, &bank, journey.request, effort.is_some()).await;
        attempt.send(person, turn, effort).await.unwrap();
        assert_eq!(attempt.outcome().await, (expected.0, expected.1.into()));
        assert_eq!(
            attempt
                .send(&marcia, 0.15, Some(1.0))
                .await
                .unwrap_err()
                .status(),
            409,
            "one selfie is all"
        );
    }
    let waiting = Attempt::start(&app, &bank, journey.request, true).await;
    assert_eq!(
        waiting
            .send(&marcia, 0.15, None)
            .await
            .unwrap_err()
            .status(),
        400
    );
    assert_eq!(waiting.view().await.summary.status, Waiting);
    app.advance_clock(TimeDelta::hours(25));
    assert_eq!(
        waiting
            .send(&marcia, 0.15, Some(1.0))
            .await
            .unwrap_err()
            .status(),
        409
    );

    let list = async |caller: &Caller, asked| {
        authentications::list_authentications(&app, caller, query(asked))
            .await
            .unwrap()
            .records
    };
    assert_eq!(
        list(&bank, json!({ "filters": { "status": ["expired"] } })).await[0].id,
        waiting.id
    );
    let sorted = list(
        &bank,
        json!({ "keywords": "sukarno", "sortField": "status", "sortOrder": "asc" }),
    )
    .await;
    assert_eq!(
        Vec::from_iter(sorted.iter().map(|row| row.status)),
        [Cleared, Expired, Rejected, Rejected, Rejected]
    );
    assert!(
        list(&app.merchant("Shop").await, json!({}))
            .await
            .is_empty()
    );
    let for_staff =
        authentications::view_authentication(&app, &app.staff(Role::Auditor), sorted[0].id)
            .await
            .unwrap();
    let for_merchant = authentications::view_authentication(&app, &bank, sorted[0].id)
        .await
        .unwrap();
    assert!(for_staff.analysis.is_some() && for_merchant.analysis.is_none());

    let log = webhooks::list_log(&app, &bank, ListQuery::default())
        .await
        .unwrap()
        .records;
    assert_eq!((log.len(), log[3].event), (4, WebhookEvent::Authenticated));
    let events = events_of(&app, bank.member().unwrap().tenant).await;
    for event in [
        "factor_added liveness",
        "factor_failed face_match",
        "risk_signal_raised liveness_failed",
    ] {
        assert!(events.contains(&event.into()), "{event}");
    }
}

#[tokio::test]
async fn without_a_clearance_the_selfie_is_compared_with_an_id_in_the_requested_name() {
    let app = TestPlatform::seeing().await;
    let (bank, priya) = (
        app.merchant("Bank").await,
        Person::new(Passport, 3, "Priya Devi Ramdeen"),
    );
    let journey = Journey::start(
        &app,
        &bank,
        new_request("Priya Ramdeen", "priya@example.com"),
    )
    .await;

    let attempt = Attempt::start(&app, &bank, journey.request, false).await;
    assert_eq!(
        attempt.send(&priya, 0.0, None).await.unwrap_err().status(),
        409
    );
    let input = AuthenticationDocument {
        result_id: attempt.id,
        request_id: journey.request,
        file: priya.picture(Side::Front),
    };
    authentications::submit_authentication_document(&app, &bank, input)
        .await
        .unwrap();
    let summary = attempt.view().await.summary;
    assert_eq!(
        (summary.name.as_str(), summary.document_number),
        ("PRIYA DEVI RAMDEEN", Some(priya.holder.number.clone()))
    );
    let impostor = Person::new(Passport, 5, "Colin Ashby");
    let send_own_id = async |attempt: &Attempt<'_>| {
        authentications::send_authentication_document(
            &app,
            &Caller::default(),
            attempt.token.clone(),
            impostor.picture(Side::Front),
        )
        .await
    };
    assert_eq!(
        send_own_id(&attempt).await.unwrap_err().status(),
        409,
        "the merchant's ID cannot be swapped"
    );
    attempt.send(&priya, 0.0, None).await.unwrap();
    assert_eq!(attempt.outcome().await.0, Cleared);

    let attempt = Attempt::start(&app, &bank, journey.request, false).await;
    send_own_id(&attempt).await.unwrap();
    attempt.send(&impostor, 0.0, None).await.unwrap();
    assert_eq!(
        attempt.outcome().await,
        (Rejected, "The ID did not pass its checks.".into())
    );
}

#[tokio::test]
async fn without_models_an_authentication_fails_and_says_why() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::submitted(&app, &bank, "Ann Lee", "ann@example.com").await;
    journey.clear("U1").await.unwrap();
    let attempt = Attempt::start(&app, &bank, journey.request, true).await;
    attempt
        .send(&Person::new(Passport, 1, "Ann Lee"), 0.0, None)
        .await
        .unwrap();
    assert_eq!(
        attempt.outcome().await,
        (Failed, installation::NO_MODELS.into())
    );
}
