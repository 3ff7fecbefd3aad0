//! Rejection reasons, new tries, and the language model's draft.

use axum::{Json, http::StatusCode};
use countersign::ErrorCode;
use countersign::journeys::customer::{self, Step};
use countersign::operate::{health, worker};
use countersign::platform::media::Side;
use countersign::platform::provider_health::Provider;
use countersign::platform::providers::LanguageModel;
use countersign::verification::policy::{self, ReasonChange, RejectionDraft};
use countersign::verification::records::{DocumentType, RejectionCode, RetryScope, Verdict};
use countersign::verification::reports::{self, Decision, Rejection};
use countersign::verification::requests;
use countersign::webhooks::{NewWebhook, create_webhook};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    desk::Desk,
    journey::{Journey, picture},
    receiver::Receiver,
};

async fn reject(journey: &Journey<'_>, code: RejectionCode) {
    journey
        .decide(Decision {
            rejection_code: Some(code),
            ..journey.decision(Verdict::Rejected, "A1")
        })
        .await
        .unwrap();
}

async fn try_again(journey: &Journey<'_>) -> countersign::Result<()> {
    customer::try_again(journey.app, &journey.customer, journey.token.clone()).await
}

#[tokio::test]
async fn a_new_try_asks_only_for_the_named_picture_until_the_tries_run_out() {
    let desk = Desk::on(TestPlatform::calling_loopback().await).await;
    let (app, receiver, journey) = (
        &desk.app,
        Receiver::start(|_| StatusCode::OK).await,
        desk.submitted("ann").await,
    );
    create_webhook(
        app,
        &desk.bank,
        NewWebhook {
            url: receiver.url.clone(),
        },
    )
    .await
    .unwrap();
    desk.set_policy(|policy| policy.most_tries = 3).await;
    let change = ReasonChange {
        wording: Some("Your face was in shadow.".into()),
        sequel: RetryScope::Selfie,
    };
    policy::change_reason(app, &desk.admin, RejectionCode::SelfieUnclear, change)
        .await
        .unwrap();

    reject(&journey, RejectionCode::SelfieUnclear).await;
    assert!(
        journey
            .last_message()
            .await
            .starts_with("Your face was in shadow.\n\nPlease take your selfie again.")
    );
    try_again(&journey).await.unwrap();
    assert!(matches!(
        journey.step().await,
        Step::Picture {
            document_type: DocumentType::Passport,
            side: Side::Selfie
        }
    ));
    journey.upload(Side::Selfie, picture()).await.unwrap();
    journey.send().await;

    reject(&journey, RejectionCode::DocumentExpired).await;
    try_again(&journey).await.unwrap();
    customer::choose_document(
        app,
        &journey.customer,
        journey.token.clone(),
        DocumentType::Passport,
    )
    .await
    .unwrap();
    journey.upload(Side::Front, picture()).await.unwrap();
    journey.send().await;

    let offered = policy::list_reasons(app, &desk.reviewer, Some(journey.report))
        .await
        .unwrap()
        .reasons;
    assert!(
        offered
            .iter()
            .all(|reason| reason.sequel == RetryScope::Final)
    );
    reject(&journey, RejectionCode::Unreadable).await;
    assert!(!journey.last_message().await.contains(&journey.token));
    assert_eq!(try_again(&journey).await.unwrap_err().status(), 409);
    worker::drain(app).await.unwrap();
    let finality = receiver
        .received()
        .into_iter()
        .map(|call| serde_json::from_str::<Value>(&call.body).unwrap()["final"].take());
    assert_eq!(
        finality.collect::<Vec<_>>(),
        [Value::Null, Value::Null, json!(true)]
    );
}

#[tokio::test]
async fn a_final_reason_allows_no_try_at_all() {
    let desk = Desk::open().await;
    let journey = desk.submitted("ann").await;
    reject(&journey, RejectionCode::Forged).await;
    assert_eq!(
        journey.view(&desk.bank).await.unwrap().sequel,
        Some(RetryScope::Final)
    );
    let request = requests::view_request(&desk.app, &desk.bank, journey.request).await;
    assert!(request.unwrap().summary.rejected_finally);
    assert_eq!(try_again(&journey).await.unwrap_err().status(), 409);
}

#[tokio::test]
async fn a_models_draft_reaches_the_customer_only_as_staff_send_it() {
    let model = Receiver::start(|_| StatusCode::INTERNAL_SERVER_ERROR).await;
    let rewriter = LanguageModel::new(
        &format!("{}/v1/", model.url),
        Some("secret".into()),
        "small".into(),
    )
    .unwrap();
    let desk =
        Desk::on(TestPlatform::with(|settings| settings.rewriter = Some(rewriter)).await).await;
    let (app, journey) = (&desk.app, desk.submitted("Marguerite").await);
    let code = Some(RejectionCode::Unreadable);
    let draft = || {
        policy::rewrite_reason(
            app,
            &desk.reviewer,
            journey.report,
            RejectionDraft {
                rejection_code: code,
                rejection_reason: Some("thumb on number".into()),
            },
        )
    };
    let says = |content: Value, finish: &str| {
        Json(json!({ "choices": [{ "message": { "content": content }, "finish_reason": finish }] }))
    };

    model.reply_once(StatusCode::TOO_MANY_REQUESTS);
    model.reply_once(says(json!(" A thumb hides the number. "), "stop"));
    assert_eq!(draft().await.unwrap().message, "A thumb hides the number.");
    let call = model.received().remove(0);
    assert_eq!(
        (call.path.as_str(), call.header("authorization")),
        ("/v1/chat/completions", "Bearer secret")
    );
    assert!(
        call.body.contains("thumb on number")
            && call.body.contains("\"small\"")
            && !call.body.contains("Marguerite")
    );
    assert!(journey.audited().await.summary.status.is_undecided());

    model.reply_once(says(json!("Cut sh"), "length"));
    model.reply_once(says(json!("Cut sh"), "content_filter"));
    model.reply_once(says(Value::Null, "stop"));
    model.reply_once("not JSON");
    for _ in 0..5 {
        assert_eq!(
            draft().await.unwrap_err().code(),
            Some(ErrorCode::RewriteUnavailable)
        );
    }
    let providers = health::view_health(app, &desk.admin)
        .await
        .unwrap()
        .providers;
    let seen = providers
        .iter()
        .find(|health| health.provider == Provider::LanguageModel)
        .unwrap();
    assert_eq!(
        (seen.succeeded_at.is_some(), seen.cause.as_deref()),
        (true, Some("It answered 500"))
    );

    let rejection = Rejection {
        message: "Your thumb hides the number.".into(),
        rejection_code: code,
        corrections: Default::default(),
    };
    reports::reject_in_words(app, &desk.reviewer, journey.report, rejection)
        .await
        .unwrap();
    assert!(
        journey
            .last_message()
            .await
            .starts_with("Your thumb hides the number.\n\nPlease photograph your ID again")
    );
}
