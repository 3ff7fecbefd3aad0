//! A user name and password in a webhook's URL.

use countersign::platform::listing::ListQuery;
use countersign::platform::webhooks::{self, Subscription};

use crate::{market::Market, receiver::Receiver};

#[tokio::test]
async fn they_are_sent_to_the_endpoint_and_shown_to_nobody() {
    let market = Market::open().await;
    let (app, club) = (&market.app, market.app.merchant("Club").await);
    let receiver = Receiver::start(|_| axum::http::StatusCode::OK).await;
    let with = |credentials: &str| {
        format!(
            "{}/in?a=1",
            receiver.url.replace("://", &format!("://{credentials}@"))
        )
    };
    let subscribe =
        async |url| webhooks::subscribe(app, &club, Subscription { url, topics: None }).await;
    let mut shown = Vec::new();
    for credentials in ["ann:opensesame", "token"] {
        let made = subscribe(with(credentials)).await.unwrap();
        let rotated = webhooks::rotate_webhook_secret(app, &club, made.id).await;
        shown.extend([made.url, rotated.unwrap().url]);
    }
    market.verified(&club, "Ann Lee").await;
    market.told(&club).await;

    let endpoints = webhooks::list_webhooks(app, &club).await.unwrap();
    shown.extend(endpoints.into_iter().map(|endpoint| endpoint.url));
    let log = webhooks::list_log(app, &club, ListQuery::default())
        .await
        .unwrap();
    shown.extend(log.records.into_iter().map(|delivery| delivery.url));
    assert_eq!(shown, vec![with("***"); 8]);
    let calls = receiver.received();
    assert!(
        calls
            .iter()
            .any(|call| call.header("authorization") == "Basic YW5uOm9wZW5zZXNhbWU=")
    );
    assert_eq!(subscribe(with("***")).await.unwrap_err().status(), 400);
}
