//! Accepting an invitation to a team.

use countersign::Result;
use countersign::tenancy::accounts::InvitationPreview;
use leptos::prelude::*;

use super::parts::{dead_link, heading, new_password};
use crate::{
    components::{definitions, form_error, once, plain, role_names, submit, text},
    functions::accounts,
    page::{Cookie, Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    let invitation = match accounts::view_invitation(token.clone()).await {
        Ok(invitation) => invitation,
        Err(failure) => {
            let remedy = "Sign in if you have already joined. If not, ask for a new invitation.";
            return dead_link(&visit, failure.into(), remedy);
        }
    };
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            match accounts::accept_invitation(token, fields.get("password").into()).await {
                Ok(session) => {
                    return Ok(Reply::redirect("/")
                        .with_cookie(Cookie::Session(session.token))
                        .with_notice("Welcome. Your account is ready."));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let status = form.status();
    Ok(plain(&visit, "Invitation", move || content(invitation, &form)).with_status(status))
}

fn content(invitation: InvitationPreview, form: &Form) -> AnyView {
    let title = format!("Join {}", invitation.tenant_name);
    let account = definitions(vec![
        ("Name", text(invitation.name)),
        ("Email", text(invitation.email)),
        ("Role", text(role_names(&invitation.roles))),
    ]);
    view! {
        {heading(title, "Choose a password to finish creating your account.")}
        {account}
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {new_password(form, "password", "Password")}
            {submit("Accept invitation")}
        </form>
    }
    .into_any()
}
