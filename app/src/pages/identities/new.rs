//! The form that adds an identity.

use countersign::people::identities::{IdentityReceipt, IdentityStatus, IdentityType, NewIdentity};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::actions::as_field_error;
use crate::{
    components::{choices_of, console, field, form_error, form_row, once, page_header, submit},
    functions::identities,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::CreateIdentities)?;
    let about = format!(
        "The person joins the records of {}, and is screened against the watchlists at once.",
        member.tenant_name
    );
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match create(&fields).await {
            Ok(made) => {
                let notice = match made.status {
                    IdentityStatus::Active => {
                        "The identity is created, and screening found nothing."
                    }
                    _ => "The identity is created.",
                };
                return Ok(Reply::redirect(paths::identity(made.identity_id)).with_notice(notice));
            }
            Err(error) => Form::refused(fields, as_field_error(error))?,
        },
    };
    let status = form.status();
    let reply = console(&visit, "New identity", move || {
        let header = page_header("New identity").back(paths::IDENTITIES, "Identities");
        (header.description(about).view(), form_view(&form))
    });
    Ok(reply.with_status(status))
}

async fn create(fields: &Fields) -> Result<IdentityReceipt> {
    let input = NewIdentity {
        kind: IdentityType::parse("type", fields.get("type"))?,
        email: fields.get("email").into(),
        first_name: fields.opt("firstName"),
        middle_name: fields.opt("middleName"),
        last_name: fields.opt("lastName"),
        date_of_birth: fields.opt("dateOfBirth"),
        metadata: None,
        profile: None,
    };
    Ok(identities::create_identity(input).await?)
}

fn form_view(form: &Form) -> AnyView {
    let entry = |name, label| field(form, name, label).autocomplete("off");
    let kinds = choices_of(IdentityType::OF_PEOPLE, IdentityType::label);
    let rows = vec![
        form_error(form),
        form_row(
            entry("firstName", "First name")
                .hint("One name is enough, in any script.")
                .input("text"),
            entry("middleName", "Middle name").input("text"),
        ),
        form_row(
            entry("lastName", "Last name").input("text"),
            entry("dateOfBirth", "Date of birth")
                .hint("Optional. It tells namesakes apart.")
                .input("date"),
        ),
        form_row(
            entry("email", "Email address").required().input("email"),
            entry("type", "Type").select(kinds),
        ),
    ];
    view! {
        <div class="card max-w-2xl">
            <form method="post" class="form card-body">{once()} {rows} <div class="actions">{submit("Create and screen")}</div></form>
        </div>
    }
    .into_any()
}
