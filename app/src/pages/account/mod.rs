//! Getting into the console, and one's own account.

mod invitation;
mod password_reset;
mod profile;
mod setup;
mod sign_in;
mod sign_on;
mod two_factor;

use countersign::{Error, Result, accounts::SHORTEST_PASSWORD};
use leptos::prelude::*;

use crate::{
    components::{field, plain},
    page::{Form, PageRoute, Reply, Visit},
};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/sign-in", sign_in::sign_in),
        PageRoute::new(two_factor::PATH, two_factor::page),
        PageRoute::new(sign_on::PATH, sign_on::leave),
        PageRoute::new(countersign::accounts::CALLBACK_PATH, sign_on::come_back),
        PageRoute::new("/sign-out", sign_in::sign_out),
        PageRoute::new("/setup/{token}", setup::page),
        PageRoute::new("/invitation/{token}", invitation::page),
        PageRoute::new("/forgot-password", password_reset::ask),
        PageRoute::new("/reset-password/{token}", password_reset::choose),
        PageRoute::new("/account", profile::page),
    ]
}

fn heading(title: impl Into<String>, explanation: impl Into<String>) -> AnyView {
    let (title, explanation): (String, String) = (title.into(), explanation.into());
    view! { <header><h1>{title}</h1><p class="muted mt-1">{explanation}</p></header> }.into_any()
}

fn new_password(form: &Form, name: &'static str, label: &'static str) -> AnyView {
    field(form, name, label)
        .hint(format!(
            "At least {SHORTEST_PASSWORD} characters. A few unrelated words work well."
        ))
        .autocomplete("new-password")
        .required()
        .input("password")
}

fn back_to_sign_in() -> AnyView {
    view! { <a class="link self-center" href="/sign-in">"Back to sign in"</a> }.into_any()
}

/// The page behind a one-time link that is used, lapsed or mistyped.
fn dead_link(visit: &Visit, error: Error, remedy: &'static str) -> Result<Reply> {
    if !matches!(error, Error::NotFound(_)) {
        return Err(error);
    }
    const TITLE: &str = "This link no longer works";
    let reply = plain(visit, TITLE, move || {
        (heading(TITLE, remedy), back_to_sign_in())
    });
    Ok(reply.with_status(error.status()))
}
