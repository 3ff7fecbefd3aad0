//! Messages and rejections in the customer's language, and installations outside Jamaica.

use countersign::journeys::customer::{Answer, Step};
use countersign::journeys::tickets;
use countersign::kernel::language::Languages;
use countersign::operate::worker;
use countersign::platform::media::Retake;
use countersign::tenancy::branding::{self, BrandChange};
use countersign::verification::analysis::NOT_ACCEPTED;
use countersign::verification::policy::{self, ReasonTranslation};
use countersign::verification::records::RejectionCode;
use countersign::verification::requests;
use countersign::{Role, say};
use serde_json::json;

use crate::{
    TestPlatform,
    flows::request_for,
    journey::{Journey, faulty_fields},
    market::Market,
    messaging::with_smtp,
};

#[test]
fn the_english_of_the_api_is_that_of_the_catalogue() {
    for reason in Retake::ALL {
        assert_eq!(reason.advice(), reason.label());
    }
    assert_eq!(Retake::NotAccepted.advice(), NOT_ACCEPTED);
    assert_eq!(say!("tickets-notice"), tickets::NOTICE);
}

#[tokio::test]
async fn the_link_is_sent_in_the_language_named_or_else_in_english() {
    let app = TestPlatform::start().await;
    let bank = app.merchant("Bank").await;
    for (name, locale, word) in [
        ("Ana Ruiz", "es-MX", "identidad"),
        ("Eve Roy", "fr", "identité"),
        ("Ivo Sa", "pt-BR", "identidade"),
        ("Kor Tlh", "tlh", "identity"),
        ("Odd One", "<b>", "identity"),
    ] {
        let journey =
            Journey::start(&app, &bank, request_for(name, json!({ "locale": locale }))).await;
        let message = journey.last_message().await;
        assert!(message.contains(word), "{locale}: {message}");
    }
}

#[tokio::test]
async fn an_email_has_a_text_part_and_the_merchants_colour_and_its_name_stays_text() {
    let (app, server) = with_smtp().await;
    let bank = app.merchant("<i>Bank</i>").await;
    let brand = BrandChange {
        colour: Some("#0b6b53".into()),
        sends_reminders: false,
    };
    branding::change_brand(&app, &bank, brand).await.unwrap();
    let journey = Journey::start(&app, &bank, request_for("Ann Lee", json!({}))).await;
    worker::drain(&app).await.unwrap();

    // Without the soft line breaks of quoted-printable.
    let email = server
        .accepted()
        .remove(0)
        .replace("=\r\n", "")
        .replace("=\n", "");
    let (text, html) = email.split_once("text/html").unwrap();
    assert!(
        text.contains("text/plain") && text.contains(&journey.token),
        "{text}"
    );
    assert!(
        html.contains("#0b6b53") && html.contains(&journey.token),
        "{html}"
    );
    assert!(
        html.contains("&lt;i&gt;Bank") && !html.contains("<i>"),
        "{html}"
    );
}

#[tokio::test]
async fn a_rejection_is_worded_in_the_customers_language() {
    let market = Market::open().await;
    let (app, code) = (&market.app, RejectionCode::Unreadable);
    let translation = ReasonTranslation {
        language: "es".into(),
        wording: Some("Salió borrosa.".into()),
    };
    policy::translate_reason(app, &app.staff(Role::Admin), code, translation)
        .await
        .unwrap();
    let journey = market.asked(&market.bank, "Ana Ruiz").await;
    let [spanish, french] = ["es", "fr"].map(|tag| app.settings.languages.or_english(Some(tag)));
    spanish
        .scope(journey.answer(Answer::Consent))
        .await
        .unwrap();
    spanish.scope(journey.send_passport()).await;
    journey.reject_for(code).await.unwrap();

    assert!(journey.last_message().await.contains("Salió borrosa."));
    for (language, expected) in [
        (&spanish, "Salió borrosa.".into()),
        (&french, french.during(|| code.wording())),
    ] {
        let Step::Rejected { reason } = language.scope(journey.step()).await else {
            panic!("not rejected")
        };
        assert_eq!(reason, expected);
    }
}

#[tokio::test]
async fn a_file_adds_a_language_and_what_it_lacks_is_in_english() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("nl.ftl");
    std::fs::write(
        &file,
        "language-name = Nederlands\nchecking-again = Kijk opnieuw\n",
    )
    .unwrap();
    let dutch = Languages::with_folder(folder.path())
        .unwrap()
        .find("nl-BE")
        .unwrap();
    assert_eq!(dutch.during(|| say!("checking-again")), "Kijk opnieuw");
    assert_eq!(
        dutch.during(|| say!("checking-heading")),
        "Checking your photo"
    );

    std::fs::write(
        &file,
        "language-name = Nederlands\nchecking-again = { Kijk\n",
    )
    .unwrap();
    let refusal = Languages::with_folder(folder.path())
        .err()
        .unwrap()
        .to_string();
    assert!(refusal.contains("nl.ftl"), "{refusal}");
}

#[tokio::test]
async fn outside_jamaica_no_trn_is_asked_for() {
    let app = TestPlatform::with(|settings| settings.country = "ES".into()).await;
    let bank = app.merchant("Bank").await;
    let with_trn = request_for("Ana Ruiz", json!({ "trn": true }));
    let refused = requests::initiate_request(&app, &bank, with_trn).await;
    assert_eq!(faulty_fields(refused.unwrap_err()), ["trn"]);
}
