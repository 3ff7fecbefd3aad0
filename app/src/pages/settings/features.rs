//! The switches for what an operator does not use.

use countersign::platform::features::{Feature, Features};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{card, console, field, form_error, once, page_header, stamp, submit},
    functions::health,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageSystem)?;
    let form = match visit.form.clone() {
        None => {
            let features = health::view_features().await?;
            Form::prefilled(Fields::of(Feature::ALL.iter().map(|&feature| {
                (
                    feature.as_str(),
                    features.has(feature).then(|| "true".into()),
                )
            })))
        }
        Some(posted) => {
            let disabled = Feature::ALL
                .iter()
                .copied()
                .filter(|feature| !posted.has(feature.as_str()))
                .collect();
            match health::set_features(Features { disabled }).await {
                Ok(()) => {
                    return Ok(
                        Reply::redirect(paths::FEATURES).with_notice("The features are saved.")
                    );
                }
                Err(error) => Form::refused(posted, error)?,
            }
        }
    };
    let status = form.status();
    let reply = console(&visit, "Features", move || {
        let switches = Vec::from_iter(Feature::ALL.iter().map(|&feature| {
            field(&form, feature.as_str(), feature.label())
                .hint(about(feature))
                .checkbox()
        }));
        let body = view! { <form method="post" class="form">{once()} {stamp()} {form_error(&form)} {switches} <div class="actions">{submit("Save features")}</div></form> };
        let about = "What is switched off leaves the console for everyone, and takes no new work. Its records stay, and work that has begun can be finished.";
        view! { {page_header("Features").description(about).view()} <div class="max-w-2xl">{card("Switched on", body)}</div> }.into_any()
    });
    Ok(reply.with_status(status))
}

fn about(feature: Feature) -> &'static str {
    match feature {
        Feature::Tickets => "Staff look up a verified customer's traffic tickets, and send them.",
        Feature::Trns => {
            "Customers are asked for their Taxpayer Registration Number. This needs an installation in Jamaica."
        }
        Feature::Meetings => "A reviewer invites a customer to a video call.",
        Feature::Authentications => {
            "A merchant has a returning customer's face compared with the one that was verified."
        }
    }
}
