//! The credit union's flow for loans, and an applicant who has come part of the way through it in Spanish.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{
    cast::{Merchant, email_of},
    teams::Teams,
    token_of, visitor,
};
use crate::journeys::customer::{self, Agreement, Answer};
use crate::verification::{flows, requests};
use crate::{Caller, Error, Platform, Result};

const APPLICANT: &str = "Ximena Valdoro";

fn input<T: DeserializeOwned>(fields: Value) -> Result<T> {
    serde_json::from_value(fields).map_err(Error::internal)
}

pub async fn play(platform: &Platform, teams: &Teams) -> Result<()> {
    let merchant = teams.merchant(Merchant::CreditUnion);
    let flow = input(json!({
        "name": "Personal loan",
        "documentTypes": ["passport"],
        "minimumAge": 18,
        "reverifyMonths": 24,
        "askAgain": true,
        "questions": [{
            "id": "income",
            "type": "choice",
            "label": { "en": "What is your main income?", "es": "¿Cuál es su ingreso principal?" },
            "choices": [
                { "value": "salary", "label": { "en": "A salary", "es": "Un salario" } },
                { "value": "business", "label": { "en": "My own business", "es": "Mi propio negocio" } },
            ],
        }],
        "consent": { "biometrics": true },
    }))?;
    let flow = flows::create_flow(platform, merchant, flow, None).await?;
    let request = json!({ "name": APPLICANT, "emailAddress": email_of(APPLICANT), "flowId": flow.id, "locale": "es" });
    let link = requests::initiate_request(platform, merchant, input(request)?)
        .await?
        .verification_url;

    let (mut browser, token) = (Caller::default(), || token_of(&link).to_owned());
    let spanish = platform.settings.languages.or_english(Some("es"));
    let visit = async {
        let session = visitor::prove_contact(platform, teams, &browser, &link, email_of(APPLICANT));
        browser.customer_token = Some(session.await?);
        let answers = input(json!({ "income": "business" }))?;
        customer::answer_questions(platform, &browser, token(), answers).await?;
        let agreement = Agreement {
            version: None,
            biometrics: true,
        };
        customer::answer_with(platform, &browser, token(), Answer::Consent, agreement).await
    };
    spanish.scope(visit).await
}
