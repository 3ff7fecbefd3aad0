//! Switching off what an operator does not use.

use countersign::Role;
use countersign::journeys::meetings::{self, NewMeeting};
use countersign::journeys::tickets::{self, TicketQuestion};
use countersign::platform::features::{self, Feature, Features};
use countersign::verification::authentications;
use countersign::verification::requests::{self, NewRequest, TrnRequirement};
use serde_json::json;

use crate::{
    journey::{faulty_fields, new_request},
    market::Market,
};

#[tokio::test]
async fn a_feature_that_is_off_takes_no_new_work_on_any_server() {
    let market = Market::open().await;
    let (app, bank, admin) = (&market.app, &market.bank, &market.app.staff(Role::Admin));
    let ann = market.verified(bank, "Ann Lee").await;
    let all = Features {
        disabled: Feature::ALL.iter().copied().collect(),
    };
    assert_eq!(
        features::set_features(app, bank, all.clone())
            .await
            .unwrap_err()
            .status(),
        403
    );
    features::set_features(app, admin, all.clone())
        .await
        .unwrap();
    assert_eq!(app.beside().await.unwrap().features(), all);

    let question = TicketQuestion {
        driver_licence_number: Some("900111222".into()),
        ..TicketQuestion::default()
    };
    let authentication = serde_json::from_value(json!({ "requestId": ann.request })).unwrap();
    let refusals = [
        tickets::find_tickets(app, admin, question).await.err(),
        meetings::request_meeting(app, admin, ann.report, NewMeeting::default())
            .await
            .err(),
        authentications::start_authentication(app, bank, authentication)
            .await
            .err(),
    ];
    for refusal in refusals {
        assert!(refusal.unwrap().to_string().contains("are switched off"));
    }
    let with_trn = NewRequest {
        trn: Some(TrnRequirement::Asked(true)),
        ..new_request("Bo Roe", "bo@example.com")
    };
    assert_eq!(
        faulty_fields(
            requests::initiate_request(app, bank, with_trn.clone())
                .await
                .unwrap_err()
        ),
        ["trn"]
    );

    features::set_features(app, admin, Features::default())
        .await
        .unwrap();
    requests::initiate_request(app, bank, with_trn)
        .await
        .unwrap();
}
