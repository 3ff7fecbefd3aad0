//! The company register, imported or behind a gateway.

use axum::{Json, http::StatusCode};
use countersign::Caller;
use countersign::people::registers::{self, ImportStatus, Register};
use countersign::platform::providers::Gateway;
use countersign::verification::proofs::{self, ProofSubmission};
use countersign::verification::records::{Mode, RequestType::Company};
use countersign::verification::requests::NewRequest;
use countersign::vision::{
    CheckName,
    Verdict::{self, *},
};
use serde_json::{Value, json};

use super::{ANN, asking, company::acme, submission};
use crate::{TestPlatform, flows::input, journey::Journey, receiver::Receiver, registers::import};

/// As Companies House writes its basic data, with a space before most headings. Most columns are left out.
const COMPANIES_HOUSE: &str = r#"CompanyName, CompanyNumber,RegAddress.AddressLine1,RegAddress.Country,CompanyCategory,CompanyStatus,CountryOfOrigin,IncorporationDate, PreviousName_1.CompanyName
"ACME BOATS LIMITED","00000123","1 DOCK ROAD","ENGLAND","Private Limited Company","Active","United Kingdom","03/04/2011","OLD BOATS LIMITED"
"SUNKEN BOATS LIMITED","SC000456","2 DOCK ROAD","SCOTLAND","Private Limited Company","Liquidation","United Kingdom","05/06/2012",""
"#;

async fn register_check(app: &TestPlatform, bank: &Caller, company: Value) -> (Verdict, String) {
    let ann = Journey::start(
        app,
        bank,
        NewRequest {
            mode: Some(Mode::InPerson),
            ..asking(ANN, &["company"])
        },
    )
    .await;
    let entries = input(json!([{ "isRepresentative": true, "percent": 100 }]));
    let whole = ProofSubmission {
        stated: input(company),
        entries,
        ..submission(Company)
    };
    proofs::submit_proof_in_person(app, bank, ann.request, whole)
        .await
        .unwrap();
    ann.proof_check(Company, CheckName::Register).await
}

#[track_caller]
fn assert_answer((verdict, evidence): (Verdict, String), expected: Verdict, words: &str) {
    assert!(
        verdict == expected && evidence.contains(words),
        "{verdict:?}: {evidence}"
    );
}

#[tokio::test]
async fn an_imported_register_answers_for_its_own_countries() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    let check = |name, number, country| {
        register_check(
            &app,
            &bank,
            json!({ "name": name, "registrationNumber": number, "country": country }),
        )
    };
    assert_answer(
        check("Acme Boats Ltd", "123", "GB").await,
        NotChecked,
        "No register is loaded",
    );

    assert_eq!(
        import(&app, Register::Companies, COMPANIES_HOUSE)
            .await
            .status,
        ImportStatus::InForce
    );
    assert_answer(
        check("Acme Boats Ltd", "123", "GB").await,
        Passed,
        "ACME BOATS LIMITED",
    );
    assert_answer(
        check("Zenith Cranes Ltd", "123", "GB").await,
        Failed,
        "another name",
    );
    assert_answer(
        check("Sunken Boats Ltd", "sc 000456", "GB").await,
        Failed,
        "Liquidation",
    );
    assert_answer(
        check("Acme Boats Ltd", "124", "GB").await,
        Failed,
        "not in the register",
    );
    assert_answer(
        check("Acme Boats Ltd", "123", "JM").await,
        NotChecked,
        "No register is loaded",
    );

    import(
        &app,
        Register::Companies,
        registers::template(Register::Companies),
    )
    .await;
    assert_answer(
        check("Sample Trading Ltd", "900001", "JM").await,
        Passed,
        "Active",
    );
}

#[tokio::test]
async fn a_gateway_that_is_down_is_not_taken_for_a_missing_company() {
    let mock = Receiver::start(|_| StatusCode::UNAUTHORIZED).await;
    let app = TestPlatform::with(|settings| {
        settings.company_gateway = Gateway::new(&mock.url, None).ok()
    })
    .await;
    let bank = app.merchant("Bank").await;
    assert_answer(
        register_check(&app, &bank, acme()).await,
        NotChecked,
        "gateway is down",
    );
    let question: Value = serde_json::from_str(&mock.received()[0].body).unwrap();
    assert_eq!(
        question,
        json!({ "registrationNumber": "00123", "country": "GB" })
    );

    let found = |number| json!({ "found": true, "company": { "registrationNumber": number, "name": "Acme Boats Limited" } });
    for (reply, verdict, words) in [
        (json!({ "found": false }), Failed, "not in the register"),
        (found("123"), Passed, "Acme Boats Limited"),
        (found("999"), NotChecked, "gateway is down"),
    ] {
        mock.reply_once(Json(reply));
        assert_answer(register_check(&app, &bank, acme()).await, verdict, words);
    }
}
