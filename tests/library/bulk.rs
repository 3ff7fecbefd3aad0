//! A bulk file that is uploaded again, its skipped rows, and its columns.

use chrono::TimeDelta;
use countersign::console::exports;
use countersign::operate::worker;
use countersign::verification::requests::{self, Batch, BatchOptions};
use countersign::{Caller, Result};
use serde_json::json;

use crate::{
    TestPlatform,
    journey::{faulty_fields, query},
};

const FILE: &str = "name,email\nAnn,ann@example.com\nBo,bo@example.com\n";

async fn preview(app: &TestPlatform, merchant: &Caller, file: &str) -> Batch {
    requests::preview_batch(app, merchant, file.into())
        .await
        .unwrap()
}

async fn send(app: &TestPlatform, merchant: &Caller, batch: &Batch, ask_again: bool) -> Result<()> {
    let options = BatchOptions {
        skip_faulty: true,
        ask_again,
        ..BatchOptions::default()
    };
    requests::send_batch(app, merchant, batch.id, options).await
}

async fn asked(app: &TestPlatform, merchant: &Caller) -> Vec<String> {
    worker::drain(app).await.unwrap();
    let all = requests::list_requests(app, merchant, query(json!({})))
        .await
        .unwrap();
    let mut names = Vec::from_iter(all.records.into_iter().map(|row| row.name));
    names.sort();
    names
}

#[tokio::test]
async fn a_mended_file_asks_only_those_without_an_open_request_unless_the_merchant_insists() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let first = preview(&app, &bank, &format!("{FILE}Cy,nowhere\n")).await;
    send(&app, &bank, &first, false).await.unwrap();
    assert_eq!(asked(&app, &bank).await, ["Ann", "Bo"]);

    let mended = format!("{FILE}Cy,cy@example.com\n").replace("ann@", "ANN@");
    let second = preview(&app, &bank, &mended).await;
    let marked = Vec::from_iter(second.rows.iter().map(|row| row.open_request_id.is_some()));
    assert_eq!(
        (marked, second.total, second.skipped),
        (vec![true, true, false], 1, 2)
    );
    assert_eq!(preview(&app, &shop, &mended).await.total, 3);
    send(&app, &bank, &second, false).await.unwrap();
    assert_eq!(asked(&app, &bank).await, ["Ann", "Bo", "Cy"]);

    let third = preview(&app, &bank, FILE).await;
    assert_eq!(
        faulty_fields(send(&app, &bank, &third, false).await.unwrap_err()),
        ["askAgain"]
    );
    send(&app, &bank, &third, true).await.unwrap();
    assert_eq!(asked(&app, &bank).await, ["Ann", "Ann", "Bo", "Bo", "Cy"]);

    let fourth = preview(&app, &bank, &mended).await;
    let cy = fourth.rows[2].open_request_id.unwrap();
    requests::withdraw_request(&app, &bank, cy).await.unwrap();
    let ready = async || {
        requests::view_batch(&app, &bank, fourth.id)
            .await
            .unwrap()
            .total
    };
    assert_eq!(ready().await, 1);
    app.advance_clock(TimeDelta::hours(25));
    assert_eq!(ready().await, 3);
}

#[tokio::test]
async fn two_uploads_that_are_sent_together_ask_each_customer_once() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let batches = [
        preview(&app, &bank, FILE).await,
        preview(&app, &bank, FILE).await,
    ];
    for batch in &batches {
        send(&app, &bank, batch, false).await.unwrap();
    }
    assert_eq!(asked(&app, &bank).await, ["Ann", "Bo"]);
    let (mut sent, mut skipped) = (0, 0);
    for batch in &batches {
        let done = requests::view_batch(&app, &bank, batch.id).await.unwrap();
        (sent, skipped) = (sent + done.sent, skipped + done.skipped);
    }
    assert_eq!((sent, skipped), (2, 2));
}

#[tokio::test]
async fn skipped_rows_download_as_safe_text_that_can_be_uploaded_again() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let file = "name,email,phone,reference\nAnn,ann@example.com,,\n=Bo,nowhere,+18765550123,@A1\n";
    let batch = preview(&app, &bank, file).await;
    let download = async || {
        let bytes = exports::export_skipped_rows(&app, &bank, batch.id).await;
        String::from_utf8(bytes.unwrap()).unwrap()
    };
    let before = download().await;
    let lines: Vec<_> = before.lines().collect();
    assert_eq!(
        (lines.len(), lines[0]),
        (
            2,
            "\u{FEFF}name,email,phone,reference,originator,line,reason"
        )
    );
    assert!(
        lines[1].starts_with("'=Bo,nowhere,'+18765550123,'@A1,,3,"),
        "{before}"
    );
    assert!(lines[1].contains("email address"), "{before}");

    send(&app, &bank, &batch, false).await.unwrap();
    assert_eq!(asked(&app, &bank).await, ["Ann"]);
    assert_eq!(download().await, before);

    let again = preview(&app, &bank, &before.replace("nowhere", "bo@example.com")).await;
    let row = &again.rows[0];
    assert_eq!(
        (
            &*row.name,
            row.phone_number.as_deref(),
            row.reference_number.as_deref(),
            again.total
        ),
        ("=Bo", Some("+18765550123"), Some("@A1"), 1)
    );
}

#[tokio::test]
async fn everyday_headings_are_recognised_and_the_other_columns_are_named() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for header in [
        "Customer Name,Cell Phone,Customer ID,Customer DOB,,Town,",
        "Client's name,Client Mobile No.,Client Ref,Customer DOB,,Town,",
    ] {
        let file = format!("{header}\nAnn Roe,876 555 0123,C-7,1980-02-01,x,Mona,\n");
        let id = preview(&app, &bank, &file).await.id;
        let batch = requests::view_batch(&app, &bank, id).await.unwrap();
        let row = &batch.rows[0];
        assert_eq!(
            (
                &*row.name,
                row.phone_number.as_deref(),
                row.reference_number.as_deref()
            ),
            ("Ann Roe", Some("+18765550123"), Some("C-7"))
        );
        assert_eq!(
            batch.unused_columns,
            ["“Customer DOB”", "number 5 (no heading)", "“Town”"]
        );
    }
}
