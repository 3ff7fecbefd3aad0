//! The customer's answers, and the record of their consent.

use countersign::console::privacy;
use countersign::journeys::customer::{self, Agreement, Answer, CustomerScreen, Step};
use countersign::journeys::portal;
use countersign::{Result, Role};
use serde_json::{Value, json};

use super::{input, request_for, under};
use crate::{
    journey::{Journey, faulty_fields},
    market::{Market, typed},
    remains::Remains,
};

impl Journey<'_> {
    async fn screen(&self) -> CustomerScreen {
        customer::view_step(self.app, &self.customer, self.token.clone())
            .await
            .unwrap()
    }

    async fn reply(&self, answers: Value) -> Result<()> {
        customer::answer_questions(self.app, &self.customer, self.token.clone(), input(answers))
            .await
    }

    async fn agree(&self, version: Option<&str>, biometrics: bool) -> Result<()> {
        let agreement = Agreement {
            version: version.map(Into::into),
            biometrics,
        };
        customer::answer_with(
            self.app,
            &self.customer,
            self.token.clone(),
            Answer::Consent,
            agreement,
        )
        .await
    }
}

fn questions() -> Value {
    json!({ "questions": [
        { "id": "employer", "type": "text", "label": "Who employs you?" },
        { "id": "funds", "type": "choice", "label": "Source of funds", "choices": ["Salary", "Gift"] },
        { "id": "since", "type": "date", "label": "Since when?", "required": false },
        { "id": "politician", "type": "yesNo", "label": "Do you hold public office?" },
    ] })
}

#[tokio::test]
async fn answers_reach_the_merchant_the_reviewer_and_the_export_and_go_with_an_erasure() {
    let market = Market::open().await;
    let (app, bank, admin) = (&market.app, &market.bank, market.app.staff(Role::Admin));
    let journey = Journey::proven(app, bank, under(questions(), "Ana Ruiz")).await;
    assert!(matches!(journey.step().await, Step::Questions));
    assert_eq!(
        journey.answer(Answer::Consent).await.unwrap_err().status(),
        409
    );
    let faulty = journey
        .reply(json!({ "funds": "Theft", "since": "soon", "politician": false }))
        .await;
    assert_eq!(
        faulty_fields(faulty.unwrap_err()),
        ["answers.employer", "answers.funds", "answers.since"]
    );

    let answers = json!({ "employer": "Quillfeather Ltd", "funds": "Gift", "politician": false });
    journey.reply(answers.clone()).await.unwrap();
    assert!(
        journey.terms(bank).await.answers.is_empty(),
        "she has not agreed yet"
    );
    journey.answer(Answer::Consent).await.unwrap();
    assert_eq!(journey.reply(answers).await.unwrap_err().status(), 409);
    journey.send_passport().await;

    let given = journey
        .terms(bank)
        .await
        .answers
        .into_iter()
        .map(|one| one.answer);
    assert_eq!(
        Value::from_iter(given),
        json!(["Quillfeather Ltd", "Gift", null, false])
    );
    assert!(
        json!(journey.audited().await)
            .to_string()
            .contains("Quillfeather")
    );
    journey.clear_as(typed("Ana Ruiz")).await.unwrap();
    let customer = journey.customer_id().await;
    let export = privacy::export_person(app, &admin, customer).await.unwrap();
    assert!(export.to_string().contains("Quillfeather"));

    let browser = market.signed_in(customer).await;
    portal::revoke_access(app, &browser, bank.member().unwrap().tenant)
        .await
        .unwrap();
    let revoked = journey.terms(bank).await;
    assert!(revoked.answers.is_empty() && revoked.consent.is_none());

    assert!(!Remains::of(app).await.holding("quillfeather").is_empty());
    privacy::erase_identity(app, &admin, customer)
        .await
        .unwrap();
    assert!(Remains::of(app).await.holding("quillfeather").is_empty());
}

#[tokio::test]
async fn consent_is_recorded_as_it_was_shown() {
    let market = Market::open().await;
    let (app, bank) = (&market.app, &market.bank);
    let consent = json!({ "text": { "en": "We lend.", "es": "Prestamos." }, "biometrics": true });
    let request = request_for(
        "Ana Ruiz",
        json!({ "flow": { "consent": consent }, "locale": "es" }),
    );
    let mut journey = Journey::start(app, bank, request).await;
    customer::send_code(app, &journey.customer, journey.token.clone())
        .await
        .unwrap();
    let code = journey
        .last_message()
        .await
        .replace(|sign: char| !sign.is_ascii_digit(), "");
    journey.customer.customer_token = Some(journey.check_code(&code[..6]).await.unwrap());
    journey.customer.address = Some("203.0.113.77".parse().unwrap());

    let spanish = app.settings.languages.or_english(Some("es"));
    let shown = spanish.scope(journey.screen()).await.consent.unwrap();
    assert_eq!(shown.own_text.as_deref(), Some("Prestamos."));
    let agree = |version, biometrics| spanish.scope(journey.agree(version, biometrics));
    assert_eq!(
        faulty_fields(agree(None, false).await.unwrap_err()),
        ["biometrics"]
    );
    assert_eq!(
        agree(Some("an older text"), true)
            .await
            .unwrap_err()
            .status(),
        409
    );
    agree(None, true).await.unwrap();

    let record = journey.terms(bank).await.consent.unwrap();
    for words in [&shown.lead, "Prestamos.", &shown.biometrics.unwrap()] {
        assert!(record.text.contains(words), "{}", record.text);
    }
    assert_eq!(
        (&*record.language, record.biometrics, record.attested),
        ("es", true, false)
    );
    assert_eq!(record.network_address.as_deref(), Some("203.0.113.77"));
    let readable = "select count(*) from requests q where q::text like '%203.0.113.77%'";
    let readable: i64 = sqlx::query_scalar(readable)
        .fetch_one(&app.db)
        .await
        .unwrap();
    assert_eq!(readable, 0);
}

#[tokio::test]
async fn an_operator_that_asks_for_itself_speaks_as_one_organisation() {
    let market = Market::open().await;
    for (asker, is_alone) in [
        (&market.app.staff(Role::Admin), true),
        (&market.bank, false),
    ] {
        let screen = market.asked(asker, "Ana Ruiz").await.screen().await;
        let words = json!(screen.consent.unwrap()).to_string();
        assert_eq!(words.contains("Our staff decide"), is_alone, "{words}");
    }
}

#[tokio::test]
async fn an_ending_leads_back_to_the_merchant() {
    let market = Market::open().await;
    let request = request_for(
        "Ana Ruiz",
        json!({ "returnUrl": "https://bank.example/back?cart=7" }),
    );
    let journey = Journey::proven(&market.app, &market.bank, request).await;
    journey.answer(Answer::Refuse).await.unwrap();
    let expected = format!(
        "https://bank.example/back?cart=7&requestId={}&outcome=refused",
        journey.request
    );
    assert_eq!(journey.screen().await.return_url, Some(expected));
}
