//! Bulk requests, reminders, branding and the hand-off to a phone.

use chrono::TimeDelta;
use countersign::Caller;
use countersign::journeys::customer::{self, Step};
use countersign::operate::worker;
use countersign::tenancy::branding::{self, BrandChange};
use countersign::verification::requests::{self, BatchOptions, BatchStatus, Expiration};
use serde_json::json;

use crate::{
    TestPlatform,
    journey::{Journey, faulty_fields, new_request, picture, query},
};

#[tokio::test]
async fn a_file_is_shown_with_its_faults_and_then_sent_once() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let file = "\u{FEFF}October\n\nSurname;First Name;E-mail;Mobile;Ref\nÓ Dubh;Renée;Renee@Example.com;;A-1\nLyle;Ed;;(876) 555-0123;A-2\n\
                Twice;Renée;renee@example.com;;A-3\nNo;Contact;;;A-4\n;;x@example.com;;A-5\n";
    let batch = requests::preview_batch(&app, &bank, file.into())
        .await
        .unwrap();
    let faults: Vec<_> = batch
        .rows
        .iter()
        .filter_map(|row| Some((row.line, row.fault.as_deref()?)))
        .collect();
    assert_eq!(
        faults,
        [
            (6, "Line 4 has the same contact."),
            (7, "Give an email address or a phone number."),
            (8, "The name is missing.")
        ]
    );
    let made = async || {
        requests::list_requests(&app, &bank, query(json!({ "sortOrder": "asc" })))
            .await
            .unwrap()
            .records
    };
    assert!(made().await.is_empty());

    let send = |skip_faulty| {
        requests::send_batch(
            &app,
            &bank,
            batch.id,
            BatchOptions {
                skip_faulty,
                ..BatchOptions::default()
            },
        )
    };
    assert_eq!(
        faulty_fields(send(false).await.unwrap_err()),
        ["skipFaulty"]
    );
    send(true).await.unwrap();
    assert_eq!(send(true).await.unwrap_err().status(), 409);
    // As after a crash, the job runs twice.
    sqlx::query("select 1 from graphile_worker._private_jobs j, graphile_worker.add_job('send_batch', j.payload)").execute(&app.db).await.unwrap();
    worker::drain(&app).await.unwrap();
    assert_eq!(
        made()
            .await
            .iter()
            .map(|row| row.name.as_str())
            .collect::<Vec<_>>(),
        ["Renée Ó Dubh", "Ed Lyle"]
    );
    let sent = requests::view_batch(&app, &bank, batch.id).await.unwrap();
    assert_eq!(
        (sent.status, sent.sent, sent.rows.len()),
        (BatchStatus::Sent, 2, 0)
    );

    let too_long = format!("name,email\n{}", "Ann,ann@example.com\n".repeat(1001));
    for (file, cause) in [
        ("", "empty"),
        ("name,town\nAnn,Mona\n", "No header"),
        ("name,email\n", "no rows"),
        (&too_long, "more than 1000"),
    ] {
        let refusal = requests::preview_batch(&app, &bank, file.into())
            .await
            .unwrap_err()
            .to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[tokio::test]
async fn only_a_customer_whose_turn_it_is_gets_one_reminder() {
    let app = TestPlatform::start().await;
    let (bank, quiet) = (app.merchant("Bank").await, app.merchant("Quiet").await);
    branding::change_brand(
        &app,
        &quiet,
        BrandChange {
            colour: None,
            sends_reminders: false,
        },
    )
    .await
    .unwrap();
    Journey::start(&app, &quiet, new_request("Bo", "bo@example.com")).await;
    Journey::submitted(&app, &bank, "Cy", "cy@example.com").await;
    let silent = Journey::start(&app, &bank, new_request("Ann", "ann@example.com")).await;
    let after = async |hours| {
        app.advance_clock(TimeDelta::hours(hours));
        requests::send_reminders(&app).await.unwrap()
    };
    assert_eq!([after(17).await, after(2).await, after(1).await], [0, 1, 0]);
    let message = silent.last_message().await;
    assert!(message.starts_with("Reminder: Bank asks you") && message.contains(&silent.token));
    requests::extend_request(&app, &bank, silent.request, Expiration::default())
        .await
        .unwrap();
    assert_eq!([after(0).await, after(23).await, after(6).await], [0, 1, 0]);
}

#[tokio::test]
async fn the_customer_sees_the_merchants_brand() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let colour = |colour: &str| {
        branding::change_brand(
            &app,
            &bank,
            BrandChange {
                colour: Some(colour.into()),
                sends_reminders: true,
            },
        )
    };
    assert_eq!(
        faulty_fields(colour("red}</style>").await.unwrap_err()),
        ["colour"]
    );
    assert_eq!(
        faulty_fields(
            branding::set_logo(&app, &bank, Some(b"<svg onload=alert(1)>".into()))
                .await
                .unwrap_err()
        ),
        ["logo"]
    );
    colour("#0B6").await.unwrap();
    branding::set_logo(&app, &bank, Some(picture()))
        .await
        .unwrap();

    let journey = Journey::start(&app, &bank, new_request("Ann", "ann@example.com")).await;
    let brand = customer::view_step(&app, &Caller::default(), journey.token)
        .await
        .unwrap()
        .brand;
    assert_eq!(brand.colour.as_deref(), Some("#00bb66"));
    assert!(
        brand
            .logo
            .is_some_and(|logo| logo.starts_with("data:image/jpeg;base64,") && logo.len() < 8000)
    );
}

#[tokio::test]
async fn a_pass_moves_one_request_to_one_phone_for_ten_minutes() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let (mut journey, other) = (
        Journey::proven(&app, &bank, new_request("Ann", "ann@example.com")).await,
        Journey::start(&app, &bank, new_request("Bo", "bo@example.com")).await,
    );
    let (computer, token, phone) = (
        journey.customer.clone(),
        journey.token.clone(),
        Caller::default(),
    );
    assert_eq!(
        customer::start_handoff(&app, &phone, token.clone())
            .await
            .unwrap_err()
            .status(),
        403,
        "the link alone proves nothing"
    );
    let pass = async || {
        customer::start_handoff(&app, &computer, token.clone())
            .await
            .unwrap()
            .rsplit('=')
            .next()
            .unwrap()
            .to_owned()
    };
    let accept =
        |token: &str, pass: &str| customer::accept_handoff(&app, &phone, token.into(), pass.into());

    let (first, late) = (pass().await, pass().await);
    journey.customer.customer_token = Some(first.clone());
    assert!(
        matches!(journey.step().await, Step::Code { .. }),
        "a pass is no session"
    );
    assert!(accept(&other.token, &first).await.is_err());
    journey.customer.customer_token = Some(accept(&token, &first).await.unwrap());
    assert!(matches!(journey.step().await, Step::Consent { .. }));
    assert!(accept(&token, &first).await.is_err());
    app.advance_clock(TimeDelta::minutes(11));
    assert!(accept(&token, &late).await.is_err());
}
