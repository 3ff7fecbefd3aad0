//! The TRN register, before a clearance.

use countersign::kernel::error::ConcernKind::*;
use countersign::operate::worker;
use countersign::people::registers::Register;
use countersign::verification::records::{
    self, Corrections, DocumentType::*, Mode, RequestOutcome,
};
use countersign::verification::requests::{self, Documents, NewRequest, TrnRequirement};
use countersign::verification::trn::{self, TrnCorrections, TrnQuestion};
use countersign::verification::{cases, reports};
use countersign::vision::{CheckName, Verdict::*};
use serde_json::json;

use super::switch_on_a_clearing_rule;
use crate::{
    TestPlatform,
    journey::{new_request, picture},
    market::{Market, decision, typed},
    registers::import,
    specimens::Person,
};

#[tokio::test]
async fn the_register_is_asked_before_a_licence_verifies_a_trn() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let app = &market.app;
    let mut marcia = Person::new(DriverLicence, 1, "Marcia Ellington");
    marcia.holder = marcia.holder.numbered(DriverLicence.into(), "900000002");
    import(
        app,
        Register::Trn,
        "trn,first_name,surname,status\n900000002,Egbert,Stranger,Deceased\n",
    )
    .await;
    switch_on_a_clearing_rule(app).await;
    let journey = marcia.submits(app, &market.bank, "Marcia Ellington").await;
    worker::drain(app).await.unwrap();
    assert_eq!(
        (journey.outcome().await, journey.concerns().await),
        (RequestOutcome::Review, vec![RegisterMismatch])
    );

    journey.clear_as(Corrections::default()).await.unwrap();
    assert_eq!(
        journey.check(CheckName::Register).await.0,
        Failed,
        "it stays on the ID's page"
    );
    let told = market.told(&market.bank).await;
    assert_eq!(
        (&told[0]["event"], &told[0]["trn"]),
        (&json!("cleared"), &json!(null))
    );
    let queue = cases::list_queue(app, &market.staff, Default::default())
        .await
        .unwrap();
    assert_eq!(
        Vec::from_iter(queue.records.iter().map(|case| case.kind)),
        [records::SubjectKind::Trn]
    );
}

#[tokio::test]
async fn check_trn_compares_what_is_typed_and_a_foreign_licence_has_no_trn() {
    let market = Market::open().await;
    let app = &market.app;
    import(
        app,
        Register::Trn,
        "trn,first_name,surname\n123456789,Ann,Lee\n",
    )
    .await;
    let journey = market.submitted(&market.bank, "Ann Lee").await;
    for (last_name, says) in [
        ("Lee", "nothing differs"),
        ("Rooke", "differs in: last name"),
    ] {
        let question = TrnQuestion {
            trn: "123456789".into(),
            report_id: journey.report,
        };
        let typed = TrnCorrections {
            first_name: Some("Ann".into()),
            last_name: Some(last_name.into()),
            ..TrnCorrections::default()
        };
        let answer = trn::validate_typed_trn(app, &market.staff, question, typed)
            .await
            .unwrap();
        assert!(answer.message.contains(says), "{}", answer.message);
    }

    let licence = Corrections {
        document_type: Some("driverLicence".into()),
        id_number: Some("123456789".into()),
        country_of_issue: Some("United States".into()),
        ..typed("Ann Lee")
    };
    journey.clear_as(licence).await.unwrap();
    assert_eq!(journey.audited().await.summary.unique_id_number, None);
    assert!(crate::trn::rows(app).await.is_empty());
    for (country, has_trns) in [
        ("JAM", true),
        ("Government of Jamaica", true),
        ("Utopia", true),
        (" ", true),
        ("USA", false),
    ] {
        assert_eq!(
            records::is_from_trn_country(Some(country)),
            has_trns,
            "{country}"
        );
    }
}

#[tokio::test]
async fn a_request_at_the_counter_waits_for_a_trn_that_the_register_holds_up() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    import(
        app,
        Register::Trn,
        "trn,first_name,surname\n123456789,Egbert,Stranger\n",
    )
    .await;
    let request = NewRequest {
        mode: Some(Mode::InPerson),
        trn: Some(TrnRequirement::Asked(true)),
        ..new_request("Ann Lee", "ann@example.com")
    };
    let made = requests::initiate_request(app, bank, request)
        .await
        .unwrap();
    let documents = Documents {
        document_type: DriverLicence,
        front: picture(),
        back: Some(picture()),
        selfie: None,
    };
    requests::submit_in_person(app, bank, made.request_id, documents)
        .await
        .unwrap();
    let licence = Corrections {
        id_number: Some("123456789".into()),
        ..typed("Ann Lee")
    };
    let clearance = decision(made.result_id, records::Verdict::Cleared, licence);
    reports::decide_report(app, &market.staff, clearance)
        .await
        .unwrap();
    assert_eq!(market.news(bank).await, ["cleared review"]);
}
