//! Signing in and out.

use countersign::Result;
use countersign::operate::demo::Login;
use countersign::tenancy::accounts::SignIn;
use leptos::prelude::*;

use super::{parts::heading, sign_on, two_factor};
use crate::{
    components::{Icon, field, form_error, icon, once, plain, submit, two_lines},
    functions::{accounts, security},
    page::{Cookie, Fields, Form, Reply, Visit},
};

pub async fn sign_in(visit: Visit) -> Result<Reply> {
    // A redirect never leaves this site, whatever `next` says.
    let onward = Reply::redirect(visit.query.get("next"));
    let next = Fields::default()
        .with("next", visit.query.get("next"))
        .to_query();
    let form = match visit.form.clone() {
        // The password was accepted, but the two-factor code has not been entered yet.
        None if visit.caller.member.is_none() && security::view_totp().await.is_ok() => {
            return Ok(Reply::redirect(format!("{}?{next}", two_factor::PATH)));
        }
        None => Form::blank(),
        Some(fields) => match accounts::sign_in(credentials(&fields, &visit.demo_logins)).await {
            Ok(session) => return Ok(onward.with_cookie(Cookie::Session(session.token))),
            Err(failure) => Form::refused(fields, failure)?,
        },
    };
    let (status, logins) = (form.status(), visit.demo_logins.clone());
    let sign_on = visit
        .has_sign_on
        .then(|| format!("{}?{next}", sign_on::PATH));
    let reply = plain(&visit, "Sign in", move || {
        let heading = heading("Sign in", "Use the email address that your team invited.");
        (
            heading,
            sign_on.map(
                |href| view! { <a class="btn h-10" href=href>"Continue with single sign-on"</a> },
            ),
            sign_in_form(&form),
            demo_roles(&logins),
        )
    });
    Ok(reply.with_status(status))
}

/// A demo button posts only the email address, so that the password stays on the server.
fn credentials(fields: &Fields, demo_logins: &[Login]) -> SignIn {
    let demo = demo_logins
        .iter()
        .find(|login| login.email == fields.get("demo"));
    let (email, password) = match demo {
        Some(login) => (login.email.as_str(), login.password.as_str()),
        None => (fields.get("email"), fields.get("password")),
    };
    SignIn {
        email: email.to_owned(),
        password: password.into(),
    }
}

fn sign_in_form(form: &Form) -> AnyView {
    let email = field(form, "email", "Email")
        .autocomplete("username")
        .required();
    let email = if form.value("email").is_empty() {
        email.autofocus()
    } else {
        email
    };
    let password = field(form, "password", "Password")
        .autocomplete("current-password")
        .required();
    view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {email.input("email")}
            {password.input("password")}
            {submit("Sign in")}
            <a class="link self-center text-[0.8125rem]" href="/forgot-password">"Forgot your password?"</a>
        </form>
    }
    .into_any()
}

fn demo_roles(logins: &[Login]) -> AnyView {
    if logins.is_empty() {
        return ().into_any();
    }
    let buttons = logins.iter().map(demo_role).collect_view();
    view! {
        <form method="post" class="demo-roles">
            {once()}
            <h2>"Or explore the demo as"</h2>
            {buttons}
        </form>
    }
    .into_any()
}

fn demo_role(login: &Login) -> AnyView {
    let words = two_lines(login.role.label(), login.email.clone());
    let email = login.email.clone();
    view! { <button type="submit" name="demo" value=email>{words} {icon(Icon::ChevronRight)}</button> }
        .into_any()
}

/// Only a post signs out, so that a link on another site cannot.
pub async fn sign_out(visit: Visit) -> Result<Reply> {
    if visit.form.is_some() {
        accounts::sign_out().await?;
        let reply = Reply::redirect("/sign-in").with_cookie(Cookie::SignOut);
        return Ok(reply.with_notice("You are signed out."));
    }
    if visit.caller.member.is_none() {
        return Ok(Reply::redirect("/sign-in"));
    }
    Ok(plain(&visit, "Sign out", || {
        let form = view! { <form method="post" class="form">{once()} {submit("Sign out")}</form> };
        (
            heading("Sign out", "This ends your session in this browser."),
            form.into_any(),
        )
    }))
}
