//! Replacing a forgotten password through a link sent by email.

use countersign::Result;
use leptos::prelude::*;

use super::parts::{back_to_sign_in, dead_link, heading, new_password};
use crate::{
    components::{field, form_error, once, plain, submit},
    functions::accounts,
    page::{Form, Reply, Visit},
};

pub async fn ask(visit: Visit) -> Result<Reply> {
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            match accounts::request_password_reset(fields.get("email").to_owned()).await {
                Ok(()) => {
                    // The same words for every address, so that the page does not reveal who has an account.
                    let notice =
                        "If that address has an account, a reset link is on its way to it.";
                    return Ok(Reply::redirect("/sign-in").with_notice(notice));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let status = form.status();
    Ok(plain(&visit, "Reset your password", move || ask_form(&form)).with_status(status))
}

fn ask_form(form: &Form) -> AnyView {
    let email = field(form, "email", "Email")
        .autocomplete("username")
        .required()
        .autofocus();
    view! {
        {heading("Reset your password", "We will email you a link for choosing a new one.")}
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {email.input("email")}
            {submit("Send reset link")}
        </form>
        {back_to_sign_in()}
    }
    .into_any()
}

pub async fn choose(visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    if let Err(failure) = accounts::check_reset_link(token.clone()).await {
        let remedy = "It was used or has expired. Ask for another from the sign-in page.";
        return dead_link(&visit, failure.into(), remedy);
    }
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            match accounts::reset_password(token, fields.get("password").into()).await {
                Ok(()) => {
                    let notice = "Your password is changed. Sign in with the new one.";
                    return Ok(Reply::redirect("/sign-in").with_notice(notice));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let status = form.status();
    Ok(plain(&visit, "Choose a new password", move || choose_form(&form)).with_status(status))
}

fn choose_form(form: &Form) -> AnyView {
    view! {
        {heading("Choose a new password", "You will be signed out everywhere.")}
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {new_password(form, "password", "New password")}
            {submit("Change password")}
        </form>
    }
    .into_any()
}
