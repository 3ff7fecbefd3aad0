//! A sandbox takes a request to any outcome.

use countersign::journeys::simulation::{Simulation, simulate_request};
use countersign::verification::records::RequestOutcome::{self, *};
use serde_json::{Value, json};

use super::{news::Listener, request_for};
use crate::{TestPlatform, journey::Journey, platform::allow_loopback};

async fn reaches(app: &TestPlatform, fields: Value, outcomes: &[RequestOutcome]) {
    let bank = app
        .merchant(&format!("Bank {}", rand::random::<u32>()))
        .await;
    let listener = Listener::of(app, &bank).await;
    for &outcome in outcomes {
        let name = format!("Ana {}", outcome.as_str());
        let id = Journey::start(app, &bank, request_for(&name, fields.clone()))
            .await
            .request;
        let simulate = || simulate_request(app, &bank, id, Simulation { outcome });
        let reached = simulate().await.map(|row| row.outcome);
        assert_eq!(reached, Ok(outcome), "{fields}");
        let told = listener.events(id).await;
        assert_eq!(told.last().unwrap(), outcome.as_str(), "{fields}");
        simulate().await.unwrap();
        assert_eq!(
            listener.events(id).await,
            told,
            "a second call changes nothing"
        );
    }
}

#[tokio::test]
async fn every_outcome_is_reached_and_told() {
    let app = TestPlatform::with(|settings| {
        settings.sandbox = true;
        allow_loopback(settings);
    })
    .await;
    let all = [
        Review, Verified, Retry, Rejected, Refused, Expired, Withdrawn, Revoked, Lapsed, Retracted,
    ];
    reaches(&app, json!({}), &all).await;
    let flow = json!({ "minimumAge": 70, "countries": ["ES"], "questions": [{ "type": "yesNo", "label": "Yes?" }] });
    for fields in [
        json!({ "flow": flow, "trn": true }),
        json!({ "flow": flow, "mode": "in-person" }),
    ] {
        reaches(&app, fields, &[Verified, Rejected]).await;
    }
}

#[tokio::test]
async fn the_stand_in_turns_its_head() {
    let flow = json!({ "documentTypes": ["passport"], "liveSelfie": true, "contactCode": false, "consent": { "biometrics": true } });
    reaches(
        &TestPlatform::seeing().await,
        json!({ "flow": flow }),
        &[Verified, Retracted],
    )
    .await;
}

#[tokio::test]
async fn only_a_sandbox_simulates_and_an_ended_request_stays_ended() {
    let live = TestPlatform::start().await;
    let sandbox = live.beside_with(|settings| settings.sandbox = true).await;
    let bank = live.merchant("Bank").await;
    let id = Journey::start(&live, &bank, request_for("Ana Ruiz", json!({})))
        .await
        .request;
    let simulate = async |app, outcome| {
        let reached = simulate_request(app, &bank, id, Simulation { outcome }).await;
        reached
            .map(|row| row.outcome)
            .map_err(|error| error.status())
    };
    assert_eq!(simulate(&live, Verified).await, Err(403));
    assert_eq!(simulate(&sandbox, Withdrawn).await, Ok(Withdrawn));
    assert_eq!(simulate(&sandbox, Verified).await, Err(409));
}
