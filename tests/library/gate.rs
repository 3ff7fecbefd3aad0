//! What the gate blocks and warns of, on a reviewer's clearance and on a rule's.

use axum::http::StatusCode;
use countersign::{
    ErrorCode, Role,
    approvals::{self, Ground},
    cases,
    concern::ConcernKind::*,
    customer::{self, Answer},
    identities::IdentityStatus,
    jobs,
    registers::Register,
    reports::{
        self, Corrections, DocumentType::*, RejectionCode, ReportCheck, ReportStatus, Verdict,
    },
    requests::{NewRequest, RequestOutcome},
    rules,
    screening::{ComplianceService, HitStatus, HitVerdict, lists::ListFile},
    trn::{self, TrnCorrections, TrnQuestion},
    vision::{CheckName, Verdict::*},
};
use serde_json::json;

use crate::{
    TestPlatform,
    desk::Desk,
    journey::{Journey, new_request},
    market::{Market, blocks, decision, typed},
    people::person,
    platform::allow_loopback,
    receiver::Receiver,
    registers::import,
    specimens::{Person, shared},
};

async fn switch_on_a_clearing_rule(app: &TestPlatform) {
    let admin = app.staff(Role::Admin);
    let definition = serde_json::from_value(json!({ "name": "Clean", "effect": "clear" })).unwrap();
    let rule = rules::create_rule(app, &admin, definition).await.unwrap();
    rules::switch_rule(app, &admin, rule, true).await.unwrap();
}

#[tokio::test]
async fn a_listed_name_on_a_document_is_shown_before_the_decision_and_stops_it() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let (app, name) = (&market.app, "Osiel Cardenas Guillen");
    match shared("watchlists/ofac-2021") {
        Some(folder) => {
            let file = |name: &str| ListFile {
                name: name.into(),
                bytes: std::fs::read(folder.join(name)).unwrap(),
            };
            app.import(
                &app.staff(Role::Admin),
                vec![file("sdn.csv"), file("alt.csv")],
            )
            .await;
        }
        None => app.list(&["6857,Osiel Cardenas Guillen,,"]).await,
    }
    switch_on_a_clearing_rule(app).await;
    let osiel = Person::new(Passport, 1, name)
        .submits(app, &market.bank, name)
        .await;
    jobs::drain(app).await.unwrap();

    let (verdict, evidence) = osiel.check(CheckName::Screening).await;
    assert!(
        verdict == Failed && evidence.contains("OSIEL CARDENAS GUILLEN resembles"),
        "{evidence}"
    );
    assert_eq!(osiel.audited().await.summary.status, ReportStatus::Flagged);
    assert!(blocks(osiel.clear_as(Corrections::default()).await).contains(&OpenHit));
    let authenticity = osiel.internal().await.analysis.document_authenticity;
    assert!(
        !authenticity.status.is_failure(),
        "a hit says nothing of the document"
    );
    let customer = osiel.customer_id().await;
    assert_eq!(
        app.status(customer).await,
        IdentityStatus::Pending,
        "a name that may be misread denies nobody"
    );
    assert_eq!(market.news(&market.bank).await, [""; 0]);

    for hit in market.hits(customer).await {
        market.settle(&hit, HitVerdict::Dismissed).await;
    }
    assert_eq!(osiel.check(CheckName::Screening).await.0, Passed);
    osiel.clear_as(Corrections::default()).await.unwrap();
    assert_eq!(market.news(&market.bank).await, ["cleared verified"]);
    assert_eq!(app.status(customer).await, IdentityStatus::Active);
}

#[tokio::test]
async fn a_typed_name_is_screened_and_a_blocked_clearance_changes_nothing() {
    let market = Market::open().await;
    let app = &market.app;
    app.list(&["1,Zoltar Vexmoor,1961-03-14,"]).await;
    let asked_as_him = market.submitted(&market.bank, "Zoltar Vexmoor").await;
    let customer = asked_as_him.customer_id().await;
    jobs::drain(app).await.unwrap();
    assert!(
        market.hits(customer).await.is_empty(),
        "the merchant's word is never screened"
    );

    let listed = Corrections {
        date_of_birth: Some("1961-03-14".into()),
        ..typed("Zoltar Vexmoor")
    };
    assert_eq!(
        blocks(asked_as_him.clear_as(listed.clone()).await),
        [OpenHit]
    );
    let report = asked_as_him.audited().await;
    assert_eq!(
        (report.summary.status, report.document_info.id_number),
        (ReportStatus::Submitted, None)
    );
    assert_eq!(app.status(customer).await, IdentityStatus::Pending);

    let [hit] = market.hits(customer).await.try_into().unwrap();
    assert_eq!(hit.report_id, Some(asked_as_him.report));
    market.settle(&hit, HitVerdict::Confirmed).await;
    assert_eq!(app.status(customer).await, IdentityStatus::Denied);
    assert_eq!(
        blocks(asked_as_him.clear_as(typed("Ann Lee")).await),
        [ConfirmedHit, CustomerBarred]
    );
    asked_as_him
        .reject_for(RejectionCode::Ineligible)
        .await
        .unwrap();
    assert!(
        !asked_as_him
            .last_message()
            .await
            .to_lowercase()
            .contains("list")
    );
}

#[tokio::test]
async fn a_correction_ends_a_hit_on_a_misread_name_and_a_new_try_does_not() {
    let market = Market::open().await;
    market.app.list(&["1,Zoltar Vexmoor,,"]).await;
    let misread = market.submitted(&market.bank, "Walter Moore").await;
    blocks(misread.clear_as(typed("Zoltar Vexmoor")).await);
    misread.clear_as(typed("Walter Moore")).await.unwrap();
    let [hit] = market
        .hits(misread.customer_id().await)
        .await
        .try_into()
        .unwrap();
    assert_eq!(hit.status, HitStatus::Lapsed);
    assert!(
        misread
            .audit_trail()
            .await
            .last()
            .unwrap()
            .contains("Watchlist hit before the correction")
    );

    let evader = market.submitted(&market.bank, "Ann Lee").await;
    blocks(evader.clear_as(typed("Zoltar Vexmoor")).await);
    evader.reject_for(RejectionCode::Other).await.unwrap();
    customer::try_again(&market.app, &evader.customer, evader.token.clone())
        .await
        .unwrap();
    evader.send_passport().await;
    assert_eq!(blocks(evader.clear_as(typed("Ann Lee")).await), [OpenHit]);
}

#[tokio::test]
async fn a_dismissal_does_not_hold_for_a_name_that_comes_closer() {
    let market = Market::open().await;
    market.app.list(&["1,Zoltar Vexmoor,1961-03-14,"]).await;
    let journey = market.submitted(&market.bank, "Zoltar Vexmore").await;
    blocks(journey.clear_as(typed("Zoltar Vexmore")).await);
    let customer = journey.customer_id().await;
    market
        .settle(&market.hits(customer).await[0], HitVerdict::Dismissed)
        .await;

    let exact = Corrections {
        date_of_birth: Some("1961-03-14".into()),
        ..typed("Zoltar Vexmoor")
    };
    assert_eq!(blocks(journey.clear_as(exact).await), [OpenHit]);
    assert_eq!(market.hits(customer).await[0].earlier_decisions.len(), 1);
}

#[tokio::test]
async fn a_merchants_own_list_counts_for_its_own_requests_alone() {
    let market = Market::open().await;
    let (app, bank, shop) = (&market.app, &market.bank, &market.shop);
    app.list(&[]).await;
    app.list_for(shop, &["1,Ann Lee,,"]).await;
    let for_bank = market.verified(bank, "Ann Lee").await;
    let for_shop = market.shared(shop, "Ann Lee").await;
    assert_eq!(for_shop.outcome().await, RequestOutcome::Review);
    assert_eq!(
        blocks(for_shop.clear_as(Corrections::default()).await),
        [OpenHit]
    );

    let customer = for_bank.customer_id().await;
    market
        .settle(&market.hits(customer).await[0], HitVerdict::Confirmed)
        .await;
    jobs::drain(app).await.unwrap();
    assert_eq!(
        blocks(for_shop.clear_as(Corrections::default()).await),
        [ConfirmedHit]
    );
    assert_eq!(app.status(customer).await, IdentityStatus::Active);
    assert_eq!(
        market.shared(bank, "Ann Lee").await.outcome().await,
        RequestOutcome::Verified
    );

    // The bank lists her later, under the same list name and id.
    app.list_for(bank, &["1,Ann Lee,,"]).await;
    jobs::drain(app).await.unwrap();
    let later = market.hits(customer).await.remove(0);
    assert_eq!(
        (later.status, for_bank.outcome().await),
        (HitStatus::Open, RequestOutcome::Verified)
    );
    market.settle(&later, HitVerdict::Confirmed).await;
    assert_eq!(
        market.news(bank).await[2..],
        ["rejected retracted listed"; 2]
    );
}

#[tokio::test]
async fn with_no_list_the_check_says_so_and_a_service_that_is_down_is_a_503() {
    let market = Market::open().await;
    let unlisted = market.verified(&market.bank, "Ann Lee").await;
    let (verdict, evidence) = unlisted.check(CheckName::Screening).await;
    assert!(
        verdict == NotChecked && evidence.starts_with("No watchlist is loaded"),
        "{evidence}"
    );

    let service = Receiver::start(|_| StatusCode::BAD_GATEWAY).await;
    let client = ComplianceService::new(&service.url, None).unwrap();
    let market = Market::on(
        TestPlatform::with(|settings| {
            allow_loopback(settings);
            settings.compliance_service = Some(client);
        })
        .await,
    )
    .await;
    let journey = market.submitted(&market.bank, "Ann Lee").await;
    let outage = journey.clear_as(typed("Ann Lee")).await.unwrap_err();
    assert_eq!(
        (outage.status(), outage.code()),
        (503, Some(ErrorCode::ComplianceUnavailable))
    );
    service.reply_once(r#"{"outcome": "DENIED"}"#);
    assert_eq!(
        blocks(journey.clear_as(typed("Ann Lee")).await),
        [ComplianceDenial]
    );
    service.reply_once(r#"{"outcome": "REVIEW"}"#);
    journey.clear_as(typed("Ann Lee")).await.unwrap();
    assert!(
        journey
            .audit_trail()
            .await
            .last()
            .unwrap()
            .contains("Review by the compliance service")
    );
}

#[tokio::test]
async fn a_list_that_arrives_during_a_decision_blocks_it_or_opens_a_hit_afterwards() {
    let market = Market::open().await;
    let app = &market.app;
    for (round, name) in ["Ann Lee", "Bo Ferris", "Cy Quarrie", "Di Holloway"]
        .into_iter()
        .enumerate()
    {
        let journey = market.submitted(&market.bank, name).await;
        let list = async {
            tokio::time::sleep(std::time::Duration::from_millis(8 * round as u64)).await;
            let file = ListFile {
                name: format!("{round}.csv"),
                bytes: format!("name\n{name}\n").into(),
            };
            app.import(&app.staff(Role::Admin), vec![file]).await;
        };
        let (decided, ()) = tokio::join!(journey.clear_as(typed(name)), list);
        jobs::drain(app).await.unwrap();
        let [hit] = market
            .hits(journey.customer_id().await)
            .await
            .try_into()
            .unwrap();
        assert_eq!(hit.status, HitStatus::Open);
        let expected = if decided.is_ok() {
            RequestOutcome::Verified
        } else {
            RequestOutcome::Review
        };
        assert_eq!(journey.outcome().await, expected);
    }
}

#[tokio::test]
async fn nobody_clears_for_a_denied_identity_even_with_a_second_approval() {
    let desk = Desk::open().await;
    let app = &desk.app;
    desk.require_approval().await;
    let record = app.add(&desk.bank, person("Ann", "Lee")).await.identity_id;
    let request = NewRequest {
        identity_id: Some(record),
        ..new_request("Bo Ferris", "ann@example.com")
    };
    let journey = Journey::proven(app, &desk.bank, request).await;
    journey.answer(Answer::Consent).await.unwrap();
    journey.send_passport().await;
    let clearance = decision(journey.report, Verdict::Cleared, typed("Ann Lee"));
    let proposed = reports::decide_report(app, &desk.reviewer, clearance.clone()).await;
    assert_eq!(
        proposed.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk.file(journey.case()).await.approval.unwrap();
    assert_eq!(
        proposal.grounds,
        [Ground::FailedCheck],
        "the name differs from the request's"
    );

    app.set_status(record, IdentityStatus::Denied)
        .await
        .unwrap();
    assert_eq!(
        blocks(approvals::approve_proposal(app, &desk.admin, proposal.id).await),
        [IdentityBarred]
    );
    approvals::decline_proposal(app, &desk.admin, proposal.id, None)
        .await
        .unwrap();
    assert_eq!(
        blocks(reports::decide_report(app, &desk.reviewer, clearance).await),
        [IdentityBarred]
    );
    assert_eq!(journey.outcome().await, RequestOutcome::Review);
}

#[tokio::test]
async fn checks_follow_the_corrected_fields_and_each_correction_is_kept() {
    let desk = Desk::on(TestPlatform::seeing().await).await;
    let app = &desk.app;
    desk.require_approval().await;
    let marcia = Person::new(Passport, 1, "Marcia Ellington");
    let journey = marcia.submits(app, &desk.bank, "Marcia Ellington").await;
    assert_eq!(
        (
            journey.check(CheckName::Age).await.0,
            journey.concerns().await
        ),
        (Passed, vec![])
    );

    let born = (app.today() - chrono::Months::new(14 * 12)).to_string();
    let child = Corrections {
        date_of_birth: Some(born.clone()),
        ..Corrections::default()
    };
    let proposed = reports::decide_report(
        app,
        &desk.reviewer,
        decision(journey.report, Verdict::Cleared, child),
    )
    .await;
    assert_eq!(
        proposed.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk.file(journey.case()).await.approval.unwrap().id;
    approvals::approve_proposal(app, &desk.admin, proposal)
        .await
        .unwrap();

    assert_eq!(
        journey.check(CheckName::Age).await,
        (Failed, "The holder is 14, which is under 18.".into())
    );
    let [correction] = journey.internal().await.corrections.try_into().unwrap();
    assert_eq!(
        (
            correction.field.as_str(),
            correction.read,
            correction.value,
            correction.by.as_str()
        ),
        (
            "dateOfBirth",
            Some(marcia.holder.born.to_string()),
            Some(born),
            "Lennox Pryce"
        )
    );
}

#[tokio::test]
async fn nobody_clears_against_findings_that_they_were_not_shown() {
    let market = Market::on(TestPlatform::seeing().await).await;
    let (app, staff) = (&market.app, &market.staff);
    let marcia = Person::new(Passport, 1, "Marcia Ellington");
    let journey = marcia.arrives(app, &market.bank, "Marcia Ellington").await;
    for &side in Passport.sides() {
        journey.upload(side, marcia.picture(side)).await.unwrap();
    }
    customer::submit_documents(app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    let during_analysis = journey.internal().await.assessment.findings_version;
    jobs::drain(app).await.unwrap();

    let decide = async |version: &str, last_name: &str| {
        let corrections = Corrections {
            last_name: Some(last_name.into()),
            ..Corrections::default()
        };
        let app = app.with_findings_version(Some(version.into()));
        reports::decide_report(
            &app,
            staff,
            decision(journey.report, Verdict::Cleared, corrections),
        )
        .await
    };
    let stale = decide(&during_analysis, "Ellington").await.unwrap_err();
    assert_eq!(stale.code(), Some(ErrorCode::FindingsChanged));

    let unseen = decide(&stale.stop().unwrap().findings_version, "Rooke")
        .await
        .unwrap_err();
    let stop = unseen.stop().unwrap();
    assert_eq!(
        Vec::from_iter(stop.concerns.iter().map(|one| (one.kind, one.is_new))),
        [(NameMismatch, true)]
    );
    let retyped = ReportCheck {
        corrections: Corrections {
            last_name: Some("Rooke".into()),
            ..Corrections::default()
        },
        with_trn: None,
    };
    let checked = reports::check_report(app, staff, journey.report, retyped)
        .await
        .unwrap();
    assert_eq!(checked.assessment.findings_version, stop.findings_version);
    assert_eq!(journey.audited().await.summary.name, "MARCIA ELLINGTON");

    decide(&stop.findings_version, "Rooke").await.unwrap();
    assert_eq!(
        journey.audited().await.document_info.id_number,
        Some(marcia.holder.number)
    );
}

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
    jobs::drain(app).await.unwrap();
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
        [cases::SubjectKind::Trn]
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
            reports::is_from_trn_country(Some(country)),
            has_trns,
            "{country}"
        );
    }
}

#[tokio::test]
async fn a_recovery_passes_the_same_gate() {
    let desk = Desk::open().await;
    let app = &desk.app;
    app.list(&["1,Zoltar Vexmoor,,"]).await;
    desk.set_policy(|policy| policy.second_approval = vec![Ground::FailedCheck])
        .await;
    let case = crate::recovery::Claim::begin(app, "new@example.com", None)
        .await
        .case;
    let resolve = async |corrections| {
        let order = countersign::recovery::RecoveryOrder {
            identity_verification_id: case.identity_verification_id,
            resolution_type: "different_user".into(),
            recovery_session_id: case.recovery_session_id,
            decision: Some(corrections),
        };
        countersign::recovery::resolve_recovery(app, &desk.reviewer, order).await
    };
    assert_eq!(blocks(resolve(typed("Zoltar Vexmoor")).await), [OpenHit]);

    let expired = Corrections {
        expiration_date: Some("2020-01-01".into()),
        ..typed("Ann Sukarno")
    };
    assert_eq!(
        resolve(expired).await.unwrap_err().code(),
        Some(ErrorCode::AwaitingApproval)
    );
    let proposal = desk
        .file(case.recovery_session_id.uuid().into())
        .await
        .approval
        .unwrap();
    approvals::approve_proposal(app, &desk.admin, proposal.id)
        .await
        .unwrap();
    let story = desk.story(case.recovery_session_id.uuid().into()).await;
    assert!(
        story
            .iter()
            .any(|line| line.starts_with("Cleared") && line.contains("the document has expired")),
        "{story:?}"
    );
}
