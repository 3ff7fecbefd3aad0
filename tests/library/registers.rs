//! Importing the registers.

use chrono::TimeDelta;
use countersign::Role;
use countersign::kernel::tabular::Source;
use countersign::operate::worker;
use countersign::people::registers::{
    self, Edition, ImportStatus, ImportView, Register, ValidationStatus,
};

use crate::{
    TestPlatform,
    trn::{driver, validate},
};

pub fn edition(register: Register) -> Edition {
    Edition {
        register,
        file_name: "register.csv".into(),
        as_of: None,
        date_order: None,
    }
}

pub async fn import(app: &TestPlatform, register: Register, file: impl AsRef<[u8]>) -> ImportView {
    registers::import_as_operator(
        app,
        edition(register),
        Source::InMemory(file.as_ref().into()),
        false,
        |_| (),
    )
    .await
    .unwrap()
}

async fn stored_rows(app: &TestPlatform) -> Vec<Vec<u8>> {
    worker::drain(app).await.unwrap();
    sqlx::query_scalar("select holder || identity || content from register_rows")
        .fetch_all(&app.db)
        .await
        .unwrap()
}

#[tokio::test]
async fn an_import_is_all_or_nothing_and_lists_bad_rows_by_line() {
    let app = TestPlatform::start().await;
    let ann = driver(&app, &app.merchant("Bank").await, "ann", "012345678").await;
    let good = "\u{FEFF}TRN;Surname;First name;DOB\r\n12345678;Sukarno;Ann;31/01/1990\r\n";
    assert_eq!(
        import(&app, Register::Trn, good).await.status,
        ImportStatus::InForce
    );

    let bad = "trn,last_name,date_of_birth\n111111111,Fine,\n12,Short,\n222222222,,\n333333333,Late,1990-02-30\n111-111-111,Twin,\n";
    let refused = import(&app, Register::Trn, bad).await;
    let lines: Vec<_> = refused
        .details
        .faults
        .iter()
        .map(|fault| fault.line.unwrap())
        .collect();
    assert_eq!(
        (refused.status, lines),
        (ImportStatus::Refused, vec![3, 4, 5, 6])
    );
    assert_eq!(refused.details.faults[3].cause, "Line 2 has the same TRN.");
    for empty in [
        "",
        "trn,last_name\n",
        "name,age\nAnn,3\n",
        "PK\x03\x04 cut off",
    ] {
        assert_eq!(
            import(&app, Register::Trn, empty).await.status,
            ImportStatus::Refused,
            "{empty}"
        );
    }

    let found = validate(&app, ann.report, "id-check")
        .await
        .trn_report
        .result
        .unwrap();
    assert_eq!(
        (found.trn_number.as_str(), found.date_of_birth),
        ("012-345-678", "1990-01-31".parse().ok())
    );
    assert_eq!(
        validate(&app, ann.report, "111111111")
            .await
            .trn_report
            .status,
        ValidationStatus::NotFound
    );
    let [row] = stored_rows(&app).await.try_into().unwrap();
    assert!(
        ["Sukarno", "345"]
            .iter()
            .all(|word| !String::from_utf8_lossy(&row).contains(word))
    );
}

#[tokio::test]
async fn an_upload_is_previewed_and_counts_only_once_it_is_in_force() {
    let app = TestPlatform::start().await;
    let (admin, bank) = (app.staff(Role::Admin), app.merchant("Bank").await);
    let ann = driver(&app, &bank, "ann", "900000001").await;
    let status = async || {
        validate(&app, ann.report, "id-check")
            .await
            .trn_report
            .status
    };
    let upload = async |caller| {
        registers::upload_register(
            &app,
            caller,
            edition(Register::Trn),
            registers::template(Register::Trn).into(),
        )
        .await
    };
    assert_eq!(upload(&bank).await.unwrap_err().status(), 403);

    let id = upload(&admin).await.unwrap().id;
    assert_eq!(
        registers::put_in_force(&app, &admin, id)
            .await
            .unwrap_err()
            .status(),
        409
    );
    worker::drain(&app).await.unwrap();
    let ready = registers::view_import(&app, &admin, id).await.unwrap();
    assert_eq!(
        (
            ready.status,
            ready.rows,
            ready.details.preview[1][1].as_str()
        ),
        (ImportStatus::Ready, 1, "Sam Lee Sample")
    );
    assert_eq!(status().await, ValidationStatus::NoRegister);
    registers::put_in_force(&app, &admin, id).await.unwrap();
    assert_eq!(status().await, ValidationStatus::Completed);

    let forgotten = upload(&admin).await.unwrap().id;
    assert_eq!(stored_rows(&app).await.len(), 2);
    app.advance_clock(TimeDelta::days(2));
    import(&app, Register::Trn, "trn,surname\n900000002,Other\n").await;
    assert_eq!(
        (stored_rows(&app).await.len(), status().await),
        (1, ValidationStatus::NotFound)
    );
    assert_eq!(
        registers::view_import(&app, &admin, forgotten)
            .await
            .unwrap()
            .status,
        ImportStatus::Discarded
    );
}

/// The workbook has a title row, licences as numbers, dates as dates, and a fine that is a sum.
#[tokio::test]
async fn a_workbook_is_read_as_its_sheet_shows_it() {
    let app = TestPlatform::start().await;
    let source = Source::InMemory(include_bytes!("tickets.xlsx").as_slice().into());
    let tried =
        registers::import_as_operator(&app, edition(Register::Tickets), source, true, |_| ())
            .await
            .unwrap();
    assert_eq!(
        tried.details.preview[1..],
        [
            [
                "012-345-678",
                "T-1",
                "2026-03-04",
                "Outstanding",
                "J$5,000.00"
            ],
            ["900-000-001", "77", "2026-01-15", "Paid", "J$0.30"]
        ],
        "{:?}",
        tried.details.faults
    );
    assert!(stored_rows(&app).await.is_empty(), "a trial keeps nothing");
    assert_eq!(
        import(
            &app,
            Register::Tickets,
            registers::template(Register::Tickets)
        )
        .await
        .status,
        ImportStatus::InForce
    );
}
