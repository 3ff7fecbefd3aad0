use chrono::TimeDelta;
use countersign::journeys::customer::{self, Answer, Step};
use countersign::platform::media::Side;
use countersign::verification::records::{DocumentType, ReportStatus, RequestStatus};
use countersign::verification::reports;
use countersign::verification::requests::{self, Expiration, NewRequest};
use countersign::{Caller, Error};

use crate::{
    TestPlatform,
    journey::{Journey, new_request, picture},
    market::typed,
};

fn ann() -> NewRequest {
    new_request("Ann Lee", "ann@example.com")
}

#[tokio::test]
async fn five_wrong_codes_void_the_right_one_and_a_new_code_voids_the_old() {
    let app = TestPlatform::start().await;
    let journey = Journey::start(&app, &app.merchant("Bank").await, ann()).await;
    let code = journey.send_code().await.unwrap();
    let wrong = if code == "000000" { "000001" } else { "000000" };
    for _ in 0..5 {
        assert!(
            journey
                .check_code(wrong)
                .await
                .unwrap_err()
                .to_string()
                .contains("is wrong")
        );
    }
    assert!(
        journey
            .check_code(&code)
            .await
            .unwrap_err()
            .to_string()
            .contains("no longer works")
    );

    let (old, new) = (
        journey.send_code().await.unwrap(),
        journey.send_code().await.unwrap(),
    );
    assert!(old == new || journey.check_code(&old).await.is_err());
    journey.check_code(&new).await.unwrap();
    assert!(journey.check_code(&new).await.is_err(), "a code works once");
}

#[tokio::test]
async fn the_daily_cap_holds_across_requests_and_spellings_of_a_number() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let mut journeys = Vec::new();
    for number in ["(876) 555-0123", "18765550123", "+1 876 555 0123"] {
        let input = NewRequest {
            email_address: None,
            phone_number: Some(number.into()),
            ..ann()
        };
        journeys.push(Journey::start(&app, &bank, input).await);
    }
    let mut last = String::new();
    for journey in journeys.iter().cycle().take(10) {
        last = journey.send_code().await.unwrap();
    }
    for journey in &journeys {
        assert!(matches!(journey.send_code().await, Err(Error::TooMany(_))));
    }
    journeys[0].check_code(&last).await.unwrap();
    app.advance_clock(TimeDelta::hours(5));
    assert_eq!(
        crate::platform::hours_to_wait(journeys[0].send_code()).await,
        19
    );

    requests::extend_request(&app, &bank, journeys[1].request, Expiration::default())
        .await
        .unwrap();
    app.advance_clock(TimeDelta::hours(19));
    journeys[1].send_code().await.unwrap();
}

#[tokio::test]
async fn neither_the_link_nor_another_requests_session_proves_anything() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let other = Journey::proven(&app, &bank, new_request("Bo", "bo@example.com")).await;
    let mut journey = Journey::start(&app, &bank, ann()).await;
    for caller in [Caller::default(), bank, other.customer] {
        journey.customer = caller;
        assert!(matches!(journey.step().await, Step::Code { .. }));
        assert!(matches!(
            journey.answer(Answer::Consent).await,
            Err(Error::Forbidden(_))
        ));
    }
}

#[tokio::test]
async fn a_refusal_denies_the_request_and_shares_nothing() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::proven(&app, &bank, ann()).await;
    journey.answer(Answer::Refuse).await.unwrap();
    let request = requests::view_request(&app, &bank, journey.request)
        .await
        .unwrap();
    assert_eq!(
        (request.summary.status, request.links.len()),
        (RequestStatus::Denied, 0)
    );
    assert!(matches!(journey.view(&bank).await, Err(Error::NotFound(_))));
    assert!(matches!(
        journey.answer(Answer::Consent).await,
        Err(Error::Conflict(_))
    ));
}

#[tokio::test]
async fn a_refused_upload_keeps_the_earlier_steps() {
    let app = TestPlatform::start().await;
    let journey = Journey::proven(&app, &app.merchant("Bank").await, ann()).await;
    let (caller, token) = (&journey.customer, || journey.token.clone());
    journey.answer(Answer::Consent).await.unwrap();
    customer::choose_document(&app, caller, token(), DocumentType::VoterId)
        .await
        .unwrap();
    customer::upload_picture(&app, caller, token(), Side::Front, picture())
        .await
        .unwrap();
    let refusal =
        customer::upload_picture(&app, caller, token(), Side::Back, b"hello".into()).await;
    assert_eq!(refusal.unwrap_err().status(), 400);

    // With a file in place of its folder, the storage takes no write, as on a full disk.
    let media = app.settings.data_dir.join("media");
    let aside = media.with_extension("aside");
    std::fs::rename(&media, &aside).unwrap();
    std::fs::write(&media, "").unwrap();
    for side in [Side::Front, Side::Back] {
        let refusal = customer::upload_picture(&app, caller, token(), side, picture()).await;
        let refusal = refusal.unwrap_err();
        assert_eq!(refusal.status(), 503);
        assert!(refusal.to_string().contains("try again shortly"));
    }
    std::fs::remove_file(&media).unwrap();
    std::fs::rename(&aside, &media).unwrap();

    assert!(matches!(
        journey.step().await,
        Step::Picture {
            side: Side::Back,
            ..
        }
    ));
    assert!(matches!(
        customer::submit_documents(&app, caller, token()).await,
        Err(Error::Conflict(_))
    ));
}

#[tokio::test]
async fn a_second_merchant_sees_a_clearance_only_once_it_is_shared() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let input = NewRequest {
        phone_number: Some("8765550123".into()),
        reference_number: Some("BANK-1".into()),
        ..ann()
    };
    let first = Journey::proven(&app, &bank, input).await;
    assert!(matches!(
        first.answer(Answer::Share).await,
        Err(Error::Conflict(_))
    ));
    first.answer(Answer::Consent).await.unwrap();
    first.send_passport().await;
    first.clear_as(typed("Ann Lee")).await.unwrap();

    let second = Journey::proven(&app, &shop, new_request("A. Lee", " ANN@example.com")).await;
    assert!(matches!(
        second.step().await,
        Step::Consent { clearance: Some(_) }
    ));
    assert!(matches!(first.view(&shop).await, Err(Error::NotFound(_))));
    second.answer(Answer::Share).await.unwrap();

    let shared = second.view(&shop).await.unwrap();
    assert_eq!(
        (shared.summary.id, shared.summary.status),
        (first.report, ReportStatus::Cleared)
    );
    let json = serde_json::to_string(&shared).unwrap();
    for secret in ["Bank", "BANK-1", "5550123", "analysis", "history"] {
        assert!(
            !json.contains(secret),
            "{secret} reached the second merchant"
        );
    }
    assert_eq!(
        reports::list_reports(&app, &shop, Default::default())
            .await
            .unwrap()
            .paging
            .record_count,
        1
    );
}

#[tokio::test]
async fn a_link_lapses_until_extended_and_dies_when_withdrawn() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let journey = Journey::start(&app, &bank, ann()).await;
    app.advance_clock(TimeDelta::hours(25));
    assert!(matches!(journey.step().await, Step::Expired));
    assert!(journey.send_code().await.is_err());

    assert!(
        !requests::extend_request(&app, &bank, journey.request, Expiration::default())
            .await
            .unwrap()
            .expired
    );
    assert!(matches!(journey.step().await, Step::Code { .. }));

    requests::withdraw_request(&app, &bank, journey.request)
        .await
        .unwrap();
    assert!(matches!(journey.step().await, Step::Withdrawn));
    assert_eq!(
        requests::withdraw_request(&app, &bank, journey.request)
            .await
            .unwrap_err()
            .status(),
        409
    );
}
