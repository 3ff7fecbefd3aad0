//! The first start: naming the organisation, and creating its administrator.

use countersign::tenancy::accounts::Setup;
use countersign::{Result, Settings};
use leptos::prelude::*;

use super::parts::{dead_link, heading, new_password};
use crate::{
    components::{field, form_error, once, plain, submit},
    functions::{accounts, portal},
    page::{Cookie, Fields, Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    if let Err(failure) = accounts::check_setup_link(token.clone()).await {
        let remedy =
            "Sign in if the administrator exists. If not, restart the server for a new link.";
        return dead_link(&visit, failure.into(), remedy);
    }
    let form = match visit.form.clone() {
        None => {
            let configured = Some(portal::operator_name().await?);
            let configured = configured.filter(|name| name != Settings::DEFAULT_OPERATOR_NAME);
            Form::prefilled(Fields::of([("organisation", configured)]))
        }
        Some(fields) => {
            let input = Setup {
                name: fields.get("name").to_owned(),
                email: fields.get("email").to_owned(),
                password: fields.get("password").into(),
            };
            match accounts::complete_setup(token, fields.sent("organisation"), input).await {
                Ok(session) => {
                    return Ok(Reply::redirect("/")
                        .with_cookie(Cookie::Session(session.token))
                        .with_notice(
                            "Countersign is ready. The steps below lead to a first cleared case.",
                        ));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let status = form.status();
    Ok(plain(&visit, "Set up", move || content(&form)).with_status(status))
}

fn content(form: &Form) -> AnyView {
    view! {
        {heading("Welcome to Countersign", "Name your organisation, and create its first administrator.")}
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {field(form, "organisation", "Organisation").hint("Customers are told that its staff check their ID.").autocomplete("organization").required().input("text")}
            {field(form, "name", "Name").autocomplete("name").required().input("text")}
            {field(form, "email", "Email").autocomplete("username").required().input("email")}
            {new_password(form, "password", "Password")}
            {submit("Create administrator")}
        </form>
    }
    .into_any()
}
