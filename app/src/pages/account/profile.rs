//! One's own account.

use countersign::{Member, Result, accounts::PasswordChange};
use leptos::prelude::*;

use super::new_password;
use crate::{
    components::{
        card, console, definitions, field, form_error, page_header, role_names, submit, tags, text,
    },
    functions::accounts,
    page::{Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.member()?.clone();
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            let input = PasswordChange {
                current_password: fields.get("currentPassword").into(),
                new_password: fields.get("newPassword").into(),
            };
            match accounts::change_password(input).await {
                Ok(()) => {
                    return Ok(Reply::redirect("/account").with_notice("Your password is changed."));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let status = form.status();
    let reply = console(&visit, "Your account", move || {
        view! {
            {page_header("Your account").description("An administrator of your team sets your role.").view()}
            <div class="split">{profile(member)} {password(&form)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn profile(member: Member) -> AnyView {
    let rows = vec![
        ("Name", text(member.name)),
        ("Organisation", text(member.tenant_name)),
        ("Role", text(role_names(&member.roles))),
        (
            "Privileges",
            tags(member.privileges.iter().map(|privilege| privilege.label())),
        ),
    ];
    card("Profile", definitions(rows))
}

fn password(form: &Form) -> AnyView {
    let current =
        field(form, "currentPassword", "Current password").autocomplete("current-password");
    let body = view! {
        <form method="post" class="form">
            {form_error(form)}
            {current.required().input("password")}
            {new_password(form, "newPassword", "New password")}
            {submit("Change password")}
        </form>
    };
    card("Password", body)
}
