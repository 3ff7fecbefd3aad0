//! What ties a screen to the merchant's own site: the way back to it, and what it is told if it embeds the page.

use countersign::journeys::customer::{CustomerScreen, Step};
use countersign::platform::media::Side;
use countersign::say;
use countersign::verification::records::RequestOutcome;
use leptos::prelude::*;
use serde_json::json;

use super::screen::Screen;

/// The steps as `/embed.js` names them. They are coarse, so that a site learns nothing that is not its to know.
fn step_name(step: &Step) -> &'static str {
    match step {
        Step::Code { .. } => "code",
        Step::Questions => "questions",
        Step::Consent { .. } => "consent",
        Step::Picture { side, .. } | Step::Retake { side, .. } | Step::Checking { side }
            if *side == Side::Selfie =>
        {
            "selfie"
        }
        Step::ChooseDocument
        | Step::Picture { .. }
        | Step::Retake { .. }
        | Step::Checking { .. } => "document",
        Step::Confirm { .. } => "confirm",
        Step::Trn { .. } => "trn",
        Step::Proof(_) => "proof",
        _ => "result",
    }
}

/// `is_stuck` is for a screen from which the customer may be unable to go on.
pub fn connect(page: Screen, screen: &CustomerScreen, is_stuck: bool) -> Screen {
    let (step, origins) = (step_name(&screen.step), &screen.flow.allowed_origins);
    // An optional proof may follow the approval, and the site must not take the customer for finished before that.
    let outcome = screen.outcome.map(|outcome| {
        if step == "proof" && outcome != RequestOutcome::Retry {
            RequestOutcome::Waiting
        } else {
            outcome
        }
    });
    let embedding = json!({
        "origins": origins,
        "needsCookies": screen.flow.contact_code,
        "requestId": screen.request_id,
        "step": step,
        "outcome": outcome,
    });
    let may_be_framed = !origins.is_empty();
    let page = page.embedding(may_be_framed.then(|| embedding.to_string()));
    if step != "result" && !is_stuck {
        return page;
    }
    let (url, label) = (
        screen.return_url.clone(),
        say!("return-to-merchant", merchant = &screen.merchant),
    );
    let is_main = step == "result" && screen.outcome != Some(RequestOutcome::Retry);
    let class = if is_main {
        "btn btn-lg btn-primary"
    } else {
        "btn btn-lg"
    };
    page.exit(move || match url {
        Some(url) => {
            view! { <a class=class href=url target="_top" data-return>{label}</a> }.into_any()
        }
        None => may_be_framed
            .then(|| view! { <button type="button" class=class data-return>{label}</button> })
            .into_any(),
    })
}
