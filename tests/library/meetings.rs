//! Meetings: the invitation, signalling, questions, and Daily.

use axum::{Json, http::StatusCode};
use chrono::TimeDelta;
use countersign::journeys::meetings::{
    self, Exchange, MeetingRow, MeetingStatus, NewMeeting, Presence, Seat, Signal,
};
use countersign::operate::{health, worker};
use countersign::people::events::{self, EventType, FactorCategory, FeedQuery};
use countersign::platform::listing::ListQuery;
use countersign::platform::provider_health::Provider;
use countersign::platform::providers::Daily;
use countersign::{Caller, ErrorCode, Platform, Result, Role};
use serde_json::{Value, json};

use crate::{
    TestPlatform,
    journey::Journey,
    receiver::Receiver,
    recovery::{Claim, verified},
    smtp_server::SmtpServer,
    trn::driver,
};

async fn invite(journey: &Journey<'_>) -> Result<MeetingRow> {
    meetings::request_meeting(
        journey.app,
        &journey.app.staff(Role::Operations),
        journey.report,
        NewMeeting::default(),
    )
    .await
}

async fn link_token(journey: &Journey<'_>) -> String {
    journey
        .last_message()
        .await
        .rsplit('/')
        .next()
        .unwrap()
        .into()
}

async fn submitted(app: &TestPlatform) -> Journey<'_> {
    Journey::submitted(app, &app.merchant("Bank").await, "Ann", "ann@example.com").await
}

#[tokio::test]
async fn a_customer_has_one_meeting_whose_link_lasts_a_day() {
    let mut app = TestPlatform::start().await;
    let (agent, visitor, ann) = (
        app.staff(Role::Operations),
        Caller::default(),
        submitted(&app).await,
    );
    let waiting = async || {
        meetings::list_meetings(&app, &agent, ListQuery::default())
            .await
            .unwrap()
            .records
    };
    let (first, token) = (invite(&ann).await.unwrap(), link_token(&ann).await);
    assert_eq!(
        invite(&ann).await.unwrap_err().code(),
        Some(ErrorCode::MeetingExists)
    );
    meetings::view_room(&app, &visitor, token.clone())
        .await
        .unwrap();
    assert!(waiting().await.is_empty());
    meetings::enter_room(&app, &visitor, token.clone())
        .await
        .unwrap();
    assert!(waiting().await[0].arrived_at.is_some());

    app.advance_clock(TimeDelta::hours(24));
    assert!(
        waiting().await.is_empty()
            && meetings::view_room(&app, &visitor, token.clone())
                .await
                .unwrap()
                .has_expired
    );
    assert_eq!(
        meetings::enter_room(&app, &visitor, token)
            .await
            .unwrap_err()
            .status(),
        409
    );
    let second = invite(&ann).await.unwrap();
    meetings::close_meeting(&app, &agent, second.meeting_id.clone())
        .await
        .unwrap();
    assert_eq!(
        meetings::join_meeting(&app, &agent, second.meeting_id)
            .await
            .unwrap_err()
            .status(),
        409
    );
    let all = meetings::meetings_of_report(&app, &agent, first.report_id)
        .await
        .unwrap();
    assert_eq!(
        all.iter().map(|meeting| meeting.status).collect::<Vec<_>>(),
        [MeetingStatus::Closed, MeetingStatus::Cancelled]
    );

    let smtp = SmtpServer::start().await;
    let providers = &mut std::sync::Arc::make_mut(&mut app.platform.settings).providers;
    (providers.from_address, providers.smtp_url) =
        (Some("verify@example.com".into()), Some(smtp.url.clone()));
    meetings::request_meeting(&app, &agent, first.report_id, NewMeeting::default())
        .await
        .unwrap();
    worker::drain(&app).await.unwrap();
    let [mail] = smtp.accepted().try_into().unwrap();
    assert!(
        ["text/calendar", "meeting.ics", "BEGIN:VEVENT"]
            .iter()
            .all(|part| mail.contains(part)),
        "{mail}"
    );
}

#[tokio::test]
async fn two_browsers_signal_through_different_servers() {
    let app = TestPlatform::start().await;
    let other = Platform::open((*app.settings).clone(), app.database.clone())
        .await
        .unwrap();
    let (agent, visitor, ann) = (
        app.staff(Role::Operations),
        Caller::default(),
        submitted(&app).await,
    );
    let (name, token) = (
        invite(&ann).await.unwrap().meeting_id,
        link_token(&ann).await,
    );
    let say = async |server: &Platform, caller: &Caller, seat: &Seat, tab: &str, enters| {
        let signal = Signal {
            attempt: tab.into(),
            to: None,
            description: Some("v=0".into()),
        };
        let exchange = meetings::exchange_signal(
            server,
            caller,
            seat.clone(),
            Presence {
                tab: tab.into(),
                enters,
                signal,
            },
        )
        .await;
        match exchange.map_err(|error| error.status())? {
            Exchange::Open { peer, .. } => {
                Ok::<_, u16>(peer.map_or("alone".into(), |peer| peer.attempt))
            }
            ended => Ok(format!("{ended:?}")),
        }
    };
    let (desk, phone) = (Seat::Agent(name.clone()), Seat::Customer(token.clone()));
    assert_eq!(say(&app, &visitor, &phone, "c1", true).await, Err(409));
    meetings::enter_room(&app, &visitor, token).await.unwrap();
    meetings::join_meeting(&other, &agent, name.clone())
        .await
        .unwrap();
    assert_eq!(say(&app, &visitor, &desk, "x", true).await, Err(401));
    assert_eq!(
        say(&app, &visitor, &Seat::Customer(name.clone()), "x", true).await,
        Err(404)
    );

    assert_eq!(
        say(&app, &visitor, &phone, "c1", true).await.unwrap(),
        "alone"
    );
    assert_eq!(say(&other, &agent, &desk, "a1", true).await.unwrap(), "c1");
    assert_eq!(say(&app, &visitor, &phone, "c2", true).await.unwrap(), "a1");
    assert_eq!(
        say(&app, &visitor, &phone, "c1", false).await.unwrap(),
        "Replaced"
    );
    other.advance_clock(TimeDelta::seconds(20));
    assert!(
        !meetings::view_meeting(&other, &agent, name.clone())
            .await
            .unwrap()
            .summary
            .has_agent,
        "the customer waits again"
    );
    assert_eq!(
        say(&other, &agent, &desk, "a1", false).await.unwrap(),
        "alone"
    );
    meetings::close_meeting(&other, &agent, name).await.unwrap();
    assert_eq!(
        say(&app, &visitor, &phone, "c2", false).await.unwrap(),
        "Over"
    );
}

/// Those about answers and locks, oldest first.
async fn events(app: &TestPlatform) -> Vec<String> {
    let query = FeedQuery {
        limit: Some("100".into()),
        ..FeedQuery::default()
    };
    let feed = events::list_events(app, &app.staff(Role::Auditor), app.operator, query)
        .await
        .unwrap();
    let words =
        feed.events
            .into_iter()
            .rev()
            .filter_map(|event| match event.event_type {
                EventType::LockedPerCall | EventType::LockedPer24h => {
                    Some(format!("{} {}", event.event_type, event.evidence_ref?))
                }
                EventType::QuestionAsked => None,
                kind => (event.factor_category == Some(FactorCategory::Knowledge))
                    .then(|| kind.to_string()),
            });
    words.collect()
}

#[tokio::test]
async fn the_server_judges_answers_and_the_caps_lock_further_tries() {
    let app = TestPlatform::start().await;
    let (agent, ann) = (
        app.staff(Role::Operations),
        driver(&app, &app.merchant("Bank").await, "ann", "900000001").await,
    );
    let ask = async |name: &str| {
        meetings::ask_question(&app, &agent, name.into())
            .await
            .map(|asked| asked.question)
    };
    let answer = async |name: &str, text: &str| {
        meetings::answer_question(&app, &agent, name.into(), text.into())
            .await
            .map(|asked| asked.passed.unwrap())
    };
    let name = invite(&ann).await.unwrap().meeting_id;
    assert_eq!(answer(&name, "x").await.unwrap_err().status(), 409);
    let truths = [
        ("birth", "15 May 1990"),
        ("number", "900 000 001"),
        ("TRN", "900000001"),
        ("address", "4 fern row"),
        ("town", "MONA"),
        ("region", "Saint Andrew"),
    ];
    for _ in 0..3 {
        let question = ask(&name).await.unwrap();
        assert_eq!(ask(&name).await.unwrap(), question);
        assert!(
            answer(
                &name,
                truths
                    .iter()
                    .find(|truth| question.contains(truth.0))
                    .unwrap()
                    .1
            )
            .await
            .unwrap(),
            "{question}"
        );
    }
    let fail = async |name: &str, times| {
        for _ in 0..times {
            ask(name).await.unwrap();
            assert!(!answer(name, "1 January 2001").await.unwrap());
        }
        assert_eq!(ask(name).await.unwrap_err().status(), 429);
        meetings::close_meeting(&app, &agent, name.into())
            .await
            .unwrap();
    };
    fail(&name, 3).await;
    fail(&invite(&ann).await.unwrap().meeting_id, 2).await;
    let third = invite(&ann).await.unwrap().meeting_id;
    assert_eq!(crate::platform::hours_to_wait(ask(&third)).await, 24);
    fail(&third, 0).await;
    let (passed, failed) = ("kbv_question_passed", "kbv_question_failed");
    assert_eq!(
        events(&app).await,
        [
            passed,
            passed,
            passed,
            "factor_added",
            failed,
            failed,
            failed,
            "identity_locked_per_call lockout:per_call:cap=3",
            "factor_failed",
            failed,
            failed,
            "identity_locked_per_24h lockout:per_24h:cap=5",
            "factor_failed"
        ]
    );
    app.advance_clock(TimeDelta::hours(25));
    assert!(ask(&invite(&ann).await.unwrap().meeting_id).await.is_ok());
}

#[tokio::test]
async fn a_claimant_is_asked_about_the_original_account() {
    let app = TestPlatform::start().await;
    let agent = app.staff(Role::Operations);
    verified(&app, &app.merchant("Bank").await, "old@example.com").await;
    let name = invite(
        &Claim::begin(&app, "new@example.com", Some("old@example.com"))
            .await
            .journey,
    )
    .await
    .unwrap()
    .meeting_id;
    assert!(
        meetings::ask_question(&app, &agent, name.clone())
            .await
            .unwrap()
            .question
            .contains("number of the ID")
    );
    assert_eq!(
        meetings::answer_question(&app, &agent, name.clone(), "OLD@example.com".into())
            .await
            .unwrap()
            .passed,
        Some(true)
    );
    assert_eq!(
        meetings::ask_question(&app, &agent, name)
            .await
            .unwrap_err()
            .status(),
        409
    );
}

#[tokio::test]
async fn daily_rooms_are_private_and_an_outage_leaves_no_meeting() {
    let mock = Receiver::start(|_| StatusCode::SERVICE_UNAVAILABLE).await;
    let app = TestPlatform::with(|settings| {
        settings.video.daily = Daily::new("key".into(), Some(&mock.url)).ok()
    })
    .await;
    let (agent, visitor, ann) = (
        app.staff(Role::Operations),
        Caller::default(),
        submitted(&app).await,
    );
    let last = || serde_json::from_str::<Value>(&mock.received().pop().unwrap().body).unwrap();
    assert_eq!(
        invite(&ann).await.unwrap_err().code(),
        Some(ErrorCode::VideoDown)
    );
    assert!(
        meetings::meetings_of_report(&app, &agent, ann.report)
            .await
            .unwrap()
            .is_empty()
            && !ann.last_message().await.contains("/meet/")
    );

    mock.reply_once(Json(
        json!({ "id": "1", "name": "room", "url": "https://team.daily.example/room" }),
    ));
    let (meeting, token, room) = (invite(&ann).await.unwrap(), link_token(&ann).await, last());
    assert_eq!(
        (&room["privacy"], &room["properties"]["exp"]),
        (&json!("private"), &json!(meeting.expires_at.timestamp()))
    );
    assert_eq!(
        (
            mock.received()[1].path.as_str(),
            mock.received()[1].header("authorization")
        ),
        ("/v1/rooms", "Bearer key")
    );
    assert_eq!(invite(&ann).await.unwrap_err().status(), 400);
    assert_eq!(
        meetings::enter_room(&app, &visitor, token.clone())
            .await
            .unwrap_err()
            .status(),
        503
    );
    assert_eq!(
        meetings::view_room(&app, &visitor, token.clone())
            .await
            .unwrap()
            .status,
        MeetingStatus::Scheduled
    );

    let seen = health::view_health(&app, &app.staff(Role::Admin))
        .await
        .unwrap()
        .providers;
    let daily = seen.iter().find(|seen| seen.provider == Provider::Daily);
    assert!(daily.unwrap().failed_at.is_some());

    mock.reply_once(StatusCode::TOO_MANY_REQUESTS);
    mock.reply_once(Json(json!({ "token": "t1" })));
    assert_eq!(
        meetings::enter_room(&app, &visitor, token)
            .await
            .unwrap()
            .unwrap(),
        "https://team.daily.example/room?t=t1"
    );
    let asked = last()["properties"].take();
    assert_eq!(
        (&asked["room_name"], &asked["is_owner"]),
        (&room["name"], &json!(false))
    );
    assert!(asked["exp"].as_i64().unwrap() < meeting.expires_at.timestamp());

    meetings::close_meeting(&app, &agent, meeting.meeting_id)
        .await
        .unwrap();
    mock.reply_once(StatusCode::NOT_FOUND);
    worker::drain(&app).await.unwrap();
    assert_eq!(
        mock.received().pop().unwrap().path,
        format!("/v1/rooms/{}", room["name"].as_str().unwrap())
    );
    assert_eq!(
        crate::receiver::skip_to_retry(&app).await,
        None,
        "a room that is gone counts as deleted"
    );
}
