//! The first start: creating the administrator.

use countersign::Result;
use countersign::tenancy::accounts::Setup;
use leptos::prelude::*;

use super::parts::{dead_link, heading, new_password};
use crate::{
    components::{field, form_error, once, plain, submit},
    functions::accounts,
    page::{Cookie, Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    if let Err(failure) = accounts::check_setup_link(token.clone()).await {
        let remedy =
            "Sign in if the administrator exists. If not, restart the server for a new link.";
        return dead_link(&visit, failure.into(), remedy);
    }
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            let input = Setup {
                name: fields.get("name").to_owned(),
                email: fields.get("email").to_owned(),
                password: fields.get("password").into(),
            };
            match accounts::complete_setup(token, input).await {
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
        {heading("Welcome to Countersign", "Create the administrator of this installation.")}
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {field(form, "name", "Name").autocomplete("name").required().input("text")}
            {field(form, "email", "Email").autocomplete("username").required().input("email")}
            {new_password(form, "password", "Password")}
            {submit("Create administrator")}
        </form>
    }
    .into_any()
}
