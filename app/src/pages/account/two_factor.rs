//! Two-factor authentication: entering the code, and setting up the authenticator app.

use countersign::Result;
use countersign::tenancy::accounts::Enrolment;
use leptos::prelude::*;

use super::parts::heading;
use crate::{
    components::{field, form_error, once, plain, qr_code, secret_once, submit},
    functions::security,
    page::{Fields, Form, Reply, Secret, Visit, is_local},
};

pub const PATH: &str = "/sign-in/code";

pub async fn page(visit: Visit) -> Result<Reply> {
    let next = Some(visit.query.get("next"))
        .filter(|next| is_local(next))
        .unwrap_or("/")
        .to_owned();
    if let Some(codes) = visit.secret.clone() {
        return Ok(recovery_codes(&visit, codes, next));
    }
    let mut form = Form::blank();
    if let Some(fields) = visit.form.clone() {
        match security::enter_totp(fields.get("code").into()).await {
            Ok(codes) if codes.is_empty() => return Ok(Reply::redirect(next)),
            Ok(codes) => return Ok(show_recovery_codes(codes, &next)),
            Err(error) => form = Form::refused(Default::default(), error)?,
        }
    }
    let enrolment = match security::view_totp().await?.is_on {
        true if visit.caller.member.is_some() => return Ok(Reply::redirect(next)),
        true => None,
        false => Some(security::begin_totp().await?),
    };
    let (status, is_optional) = (form.status(), visit.caller.member.is_some());
    let reply = plain(&visit, "Your code", move || {
        let top = enrolment.map_or_else(
            || {
                heading(
                    "Enter your code",
                    "From your authenticator app, or one of your recovery codes.",
                )
            },
            set_up,
        );
        let code = field(&form, "code", "Code")
            .autocomplete("one-time-code")
            .required()
            .autofocus()
            .input("text");
        let way_out = match is_optional {
            true => view! { <a class="link self-center" href=next>"Not now"</a> }.into_any(),
            false => view! { <form method="post" action="/sign-out" class="self-center">{once()} <button type="submit" class="link">"Sign out"</button></form> }.into_any(),
        };
        view! {
            {top}
            <form method="post" class="form">{once()} {form_error(&form)} {code} {submit("Continue")}</form>
            {way_out}
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn set_up(Enrolment { secret, uri }: Enrolment) -> AnyView {
    view! {
        {heading("Set up an authenticator app", "Scan this with the app, then enter the code that it shows.")}
        <div class="flex justify-center">{qr_code(&uri)}</div>
        <p class="muted text-center">"Or type " <code class="break-all" data-testid="totp-secret">{secret}</code></p>
    }
    .into_any()
}

/// A redirect to this page, which shows the codes and then leads to `next`.
pub(super) fn show_recovery_codes(codes: Vec<String>, next: &str) -> Reply {
    let next = Fields::default().with("next", next).to_query();
    Reply::redirect(format!("{PATH}?{next}")).with_secret("Recovery codes", codes.join("\n"))
}

fn recovery_codes(visit: &Visit, codes: Secret, next: String) -> Reply {
    plain(visit, "Recovery codes", move || {
        view! {
            {heading("Keep your recovery codes", "Each signs you in once if you lose your phone.")}
            <div class="whitespace-pre-line">{secret_once(codes)}</div>
            <a class="btn btn-primary" href=next>"I have kept them"</a>
        }
        .into_any()
    })
}
