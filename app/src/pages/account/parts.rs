//! Headings, fields and links that the account pages share.

use countersign::tenancy::accounts::SHORTEST_PASSWORD;
use countersign::{Error, Result};
use leptos::prelude::*;

use crate::{
    components::{field, plain},
    page::{Form, Reply, Visit},
};

pub fn heading(title: impl Into<String>, explanation: impl Into<String>) -> AnyView {
    let (title, explanation): (String, String) = (title.into(), explanation.into());
    view! { <header><h1>{title}</h1><p class="muted mt-1">{explanation}</p></header> }.into_any()
}

pub fn new_password(form: &Form, name: &'static str, label: &'static str) -> AnyView {
    field(form, name, label)
        .hint(format!(
            "At least {SHORTEST_PASSWORD} characters. A few unrelated words work well."
        ))
        .autocomplete("new-password")
        .required()
        .input("password")
}

pub fn back_to_sign_in() -> AnyView {
    view! { <a class="link self-center" href="/sign-in">"Back to sign in"</a> }.into_any()
}

/// The page for a one-time link that is used, expired or mistyped.
pub fn dead_link(visit: &Visit, error: Error, remedy: &'static str) -> Result<Reply> {
    if !matches!(error, Error::NotFound(_)) {
        return Err(error);
    }
    const TITLE: &str = "This link no longer works";
    let reply = plain(visit, TITLE, move || {
        (heading(TITLE, remedy), back_to_sign_in())
    });
    Ok(reply.with_status(error.status()))
}
