//! The customer's own page, their badge, and reference numbers.

use chrono::TimeDelta;
use countersign::console::privacy;
use countersign::journeys::badges::{
    self, AddressVisibility, BadgeSettings, ContactVisibility, NameVisibility,
};
use countersign::journeys::customer::Answer;
use countersign::journeys::portal;
use countersign::people::identities::IdentityStatus;
use countersign::verification::records::{
    DocumentType, Mode, RejectionCode, ReportStatus, RequestStatus, Verdict,
};
use countersign::verification::reports::Decision;
use countersign::verification::requests::{self, Documents, NewRequest, ReferenceQuestion};
use countersign::verification::trn::TrnStanding;
use countersign::{Caller, ErrorCode, Role};
use serde_json::json;

use crate::{
    TestPlatform,
    journey::{Journey, new_request, picture},
    trn::{card, driver},
};

async fn signed_in(journey: &Journey<'_>, contact: &str) -> Caller {
    let visitor = Caller::default();
    portal::send_sign_in_code(journey.app, &visitor, contact.into())
        .await
        .unwrap();
    let code = journey.last_message().await[..6].to_owned();
    let token = portal::check_sign_in_code(journey.app, &visitor, contact.into(), code)
        .await
        .unwrap();
    Caller {
        customer_token: token.session,
        ..visitor
    }
}

#[tokio::test]
async fn signing_in_tells_nothing_of_who_is_a_customer_and_sessions_keep_to_their_purpose() {
    let (app, visitor) = (TestPlatform::start().await, Caller::default());
    let mut ann =
        Journey::submitted(&app, &app.merchant("Bank").await, "Ann", "ann@example.com").await;
    let check = async |contact: &str, code: &str| {
        portal::check_sign_in_code(&app, &visitor, contact.into(), code.into()).await
    };
    assert_eq!(
        portal::view_overview(&app, &ann.customer)
            .await
            .unwrap_err()
            .status(),
        403
    );
    let for_request = ann.send_code().await.unwrap();
    let refusal = check("ann@example.com", &for_request).await.unwrap_err();
    portal::send_sign_in_code(&app, &visitor, "nobody@example.com".into())
        .await
        .unwrap();
    assert_eq!(
        check("nobody@example.com", "123456").await.unwrap_err(),
        refusal
    );

    portal::send_sign_in_code(&app, &visitor, "ann@example.com".into())
        .await
        .unwrap();
    let code = ann.last_message().await[..6].to_owned();
    for _ in 0..5 {
        assert_eq!(
            check(
                "ann@example.com",
                if code == "000000" { "000001" } else { "000000" }
            )
            .await
            .unwrap_err(),
            refusal
        );
    }
    assert_eq!(
        check("ann@example.com", &code).await.unwrap_err(),
        refusal,
        "five tries are all"
    );

    ann.customer = signed_in(&ann, " ANN@example.com").await;
    assert_eq!(ann.answer(Answer::Consent).await.unwrap_err().status(), 403);
    portal::submit_own_trn(&app, &ann.customer, card("900000001"))
        .await
        .unwrap();
    let overview = portal::view_overview(&app, &ann.customer).await.unwrap();
    assert_eq!(
        (
            overview.reports[0].status,
            overview.trn,
            overview.badge_is_published
        ),
        (ReportStatus::Submitted, TrnStanding::InReview, None)
    );
    portal::sign_out_customer(&app, &ann.customer)
        .await
        .unwrap();
    assert!(portal::view_overview(&app, &ann.customer).await.is_err());
    let again = signed_in(&ann, "ann@example.com").await;
    app.advance_clock(TimeDelta::hours(2));
    assert!(portal::view_overview(&app, &again).await.is_err());
}

#[tokio::test]
async fn a_reference_verifies_only_while_its_merchant_has_access_to_a_clearance() {
    let app = TestPlatform::start().await;
    let (bank, shop) = (app.merchant("Bank").await, app.merchant("Shop").await);
    let asking = || NewRequest {
        reference_number: Some("Ref-1".into()),
        ..new_request("Sukarno", "ann@example.com")
    };
    let verify = async |caller| {
        let answer = requests::verify_reference(
            &app,
            caller,
            ReferenceQuestion {
                reference_number: " REF-1 ".into(),
            },
        )
        .await;
        answer
            .map(|report| report.id)
            .map_err(|error| error.code().unwrap())
    };
    let ann = Journey::proven(&app, &bank, asking()).await;
    assert_eq!(verify(&bank).await, Err(ErrorCode::ReferenceNotFound));
    ann.answer(Answer::Consent).await.unwrap();
    ann.send_passport().await;
    assert_eq!(verify(&bank).await, Err(ErrorCode::ReferenceNotVerified));
    ann.clear("U1").await.unwrap();
    assert_eq!(
        (verify(&bank).await, verify(&shop).await),
        (Ok(ann.report), Err(ErrorCode::ReferenceNotFound))
    );

    sqlx::query("update requests set reference_digest = null")
        .execute(&app.db)
        .await
        .unwrap();
    countersign::Platform::open((*app.settings).clone(), app.database.clone())
        .await
        .unwrap();
    assert_eq!(
        verify(&bank).await,
        Ok(ann.report),
        "a start indexes earlier requests"
    );

    let shared = Journey::proven(&app, &shop, asking()).await;
    let own = signed_in(&ann, "ann@example.com").await;
    assert_eq!(
        portal::view_overview(&app, &own).await.unwrap().actions[0].path,
        format!("/verify/{}", shared.token)
    );
    shared.answer(Answer::Share).await.unwrap();
    let waiting = Journey::proven(&app, &bank, asking()).await;
    waiting.answer(Answer::Consent).await.unwrap();

    portal::revoke_access(&app, &own, bank.member().unwrap().tenant)
        .await
        .unwrap();
    assert_eq!(
        (verify(&bank).await, verify(&shop).await),
        (Err(ErrorCode::ReferenceNotFound), Ok(ann.report))
    );
    assert_eq!(ann.view(&bank).await.unwrap_err().status(), 404);
    let request = async |id| requests::view_request(&app, &bank, id).await.unwrap();
    assert_eq!(
        (
            request(ann.request).await.result_status,
            request(waiting.request).await.summary.status
        ),
        (None, RequestStatus::Withdrawn)
    );
    let grants = portal::view_overview(&app, &own).await.unwrap().grants;
    assert_eq!(
        grants
            .iter()
            .map(|grant| grant.merchant.as_str())
            .collect::<Vec<_>>(),
        ["Shop"]
    );

    // The bank is told of an erasure although its access has ended. One who never had any is not.
    Journey::start(&app, &app.merchant("Unanswered").await, asking()).await;
    let (admin, id) = (
        app.staff(Role::Admin),
        crate::erasure::customer_of(&ann).await,
    );
    let met = privacy::view_privacy(&app, &admin, id).await.unwrap();
    assert_eq!(met.merchants, 2);
    privacy::erase_identity(&app, &admin, id).await.unwrap();
    let told = "select subject_id from audit_entries where action = 'request.erased' order by 1";
    let told: Vec<uuid::Uuid> = sqlx::query_scalar(told).fetch_all(&app.db).await.unwrap();
    let mut consented = [ann.request, shared.request, waiting.request].map(|id| id.uuid());
    consented.sort();
    assert_eq!(told, consented);
}

#[tokio::test]
async fn a_badge_sends_only_what_its_settings_show_and_only_while_it_is_published() {
    use {AddressVisibility as Address, ContactVisibility as Contact, NameVisibility as Name};
    let app = TestPlatform::start().await;
    let (bank, shop, stranger) = (
        app.merchant("Bank").await,
        app.merchant("Shop").await,
        Caller::default(),
    );
    let ann = driver(&app, &bank, "annie", "900123457").await;
    let (own, customer) = (
        signed_in(&ann, "annie@example.com").await,
        ann.audited().await.user_id,
    );
    let view = async |caller, id: uuid::Uuid| {
        badges::view_public_report(&app, caller, id.into())
            .await
            .map(|report| json!(report))
    };
    assert!(view(&bank, ann.report.uuid()).await.is_ok());
    for outsider in [&stranger, &shop] {
        assert_eq!(
            view(outsider, ann.report.uuid())
                .await
                .unwrap_err()
                .status(),
            404
        );
    }

    for (name, address, email, shows_document, expected, hidden) in [
        (
            Name::Full,
            Address::Full,
            Contact::Full,
            true,
            json!([
                "Ann Sukarno",
                ["4 Fern Row, Mona, St. Andrew"],
                ["annie@example.com"],
                "900****7"
            ]),
            "900123457",
        ),
        (
            Name::FirstLastInitial,
            Address::Parish,
            Contact::Masked,
            true,
            json!(["Ann S.", ["St. Andrew"], ["a***@example.com"], "900****7"]),
            "Sukarno Fern Mona annie",
        ),
        (
            Name::Initials,
            Address::Hidden,
            Contact::Hidden,
            false,
            json!(["A. S.", [], [], null]),
            "Ann Andrew example driver 900*",
        ),
    ] {
        badges::set_badge(
            &app,
            &own,
            Some(BadgeSettings {
                name,
                address,
                email,
                phone: email,
                shows_document,
            }),
        )
        .await
        .unwrap();
        let shown = view(&stranger, customer.uuid()).await.unwrap();
        assert_eq!(
            json!([
                shown["name"],
                shown["addresses"],
                shown["emailAddresses"],
                shown["documentInfo"]["idNumber"]
            ]),
            expected
        );
        assert!(
            hidden
                .split(' ')
                .all(|word| !shown.to_string().contains(word)),
            "{shown}"
        );
        assert_eq!(view(&stranger, ann.report.uuid()).await.unwrap(), shown);
    }
    badges::set_badge(&app, &own, None).await.unwrap();
    assert!(view(&stranger, customer.uuid()).await.is_err());
    badges::set_badge(&app, &own, Some(BadgeSettings::default()))
        .await
        .unwrap();
    app.set_status(customer, IdentityStatus::InReview)
        .await
        .unwrap();
    app.set_status(customer, IdentityStatus::Denied)
        .await
        .unwrap();
    assert!(
        view(&app.staff(Role::Operations), customer.uuid())
            .await
            .is_err(),
        "a barred customer has no badge"
    );
}

#[tokio::test]
async fn a_new_try_is_offered_only_where_the_rejection_allows_one() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for (code, email, is_offered) in [
        (RejectionCode::Unreadable, "ann@example.com", true),
        (RejectionCode::Forged, "bo@example.com", false),
    ] {
        let by_link = Journey::submitted(&app, &bank, "Ann", email).await;
        let at_counter = NewRequest {
            mode: Some(Mode::InPerson),
            ..new_request("Cy", "cy@example.com")
        };
        let at_counter = Journey::start(&app, &bank, at_counter).await;
        let documents = Documents {
            document_type: DocumentType::Passport,
            front: picture(),
            back: None,
            selfie: None,
        };
        requests::submit_in_person(&app, &bank, at_counter.request, documents)
            .await
            .unwrap();
        for journey in [&by_link, &at_counter] {
            let rejection = Decision {
                rejection_code: Some(code),
                ..journey.decision(Verdict::Rejected, "A1")
            };
            journey.decide(rejection).await.unwrap();
        }

        let own = signed_in(&by_link, email).await;
        let overview = portal::view_overview(&app, &own).await.unwrap();
        assert_eq!(overview.actions.len(), usize::from(is_offered), "{code}");
        let request = requests::view_request(&app, &bank, at_counter.request)
            .await
            .unwrap();
        assert_eq!(request.accepts_documents, is_offered, "{code}");
    }
}
