//! The form that asks a customer to verify.

use chrono::{DateTime, TimeDelta, Utc};
use countersign::kernel::ids::{FlowId, IdentityId};
use countersign::verification::records::Mode;
use countersign::verification::requests::{
    Expiration, Initiated, NewRequest, RequestedType, TrnRequirement,
};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{choice, console, field, form_error, form_row, hidden, once, page_header, submit},
    functions::{identities, requests},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::flow_choice::FlowChoice,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let form = match visit.form.clone() {
        None => Form::prefilled(
            prefill_from_identity(&visit.query)
                .await?
                .with("mode", Mode::Full),
        ),
        Some(fields) => match initiate(&fields, visit.now).await {
            Ok(made) => {
                return Ok(
                    Reply::redirect(paths::request(made.request_id)).with_notice(made.message)
                );
            }
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let (status, flows) = (form.status(), FlowChoice::load().await?);
    let reply = console(&visit, "New request", move || {
        let about = "The customer gets a link, agrees to the check, and photographs their ID.";
        (
            page_header("New request")
                .back(paths::REQUESTS, "Requests")
                .description(about)
                .view(),
            form_view(&form, &flows),
        )
    });
    Ok(reply.with_status(status))
}

fn identity(fields: &Fields) -> Result<Option<IdentityId>> {
    fields.choice("identityId", IdentityId::parse)
}

/// Looks up the name and email of the identity in the URL, so that the URL holds no personal data.
async fn prefill_from_identity(query: &Fields) -> Result<Fields> {
    let Some(id) = identity(query)? else {
        return Ok(Fields::default());
    };
    let person = identities::view_identity(id).await?;
    let names = [person.first_name, person.middle_name, person.last_name];
    let names: Vec<_> = names.into_iter().flatten().collect();
    Ok(Fields::of([
        ("identityId", Some(id.to_string())),
        ("name", Some(names.join(" "))),
        ("emailAddress", person.summary.email),
    ]))
}

async fn initiate(fields: &Fields, now: DateTime<Utc>) -> Result<Initiated> {
    let hours = fields
        .opt("hours")
        .map(|hours| hours.parse::<u8>())
        .transpose();
    let hours = hours.map_err(|_| Error::invalid("hours", "Choose how long the link works."))?;
    let input = NewRequest {
        name: fields.get("name").into(),
        email_address: fields.opt("emailAddress"),
        phone_number: fields.opt("phoneNumber"),
        verification_requests: vec![RequestedType::IDENTITY],
        reference_number: fields.opt("referenceNumber"),
        identity_id: identity(fields)?,
        trn: Some(TrnRequirement::Asked(fields.has("trn"))),
        originator: fields.opt("originator"),
        expiration: Some(Expiration {
            expires_at: hours.map(|hours| now + TimeDelta::hours(hours.into())),
        }),
        mode: fields.choice("mode", Mode::parse)?,
        flow_id: fields.choice("flowId", FlowId::parse)?,
        locale: fields.opt("locale"),
        ..NewRequest::default()
    };
    Ok(requests::initiate_request(input).await?)
}

fn form_view(form: &Form, flows: &FlowChoice) -> AnyView {
    let entry = |name, label| field(form, name, label).autocomplete("off");
    let modes = [
        choice(Mode::Full, "By link: the customer takes the pictures"),
        choice(
            Mode::InPerson,
            "In person: I attest their consent and upload the pictures",
        ),
    ];
    let rows = vec![
        form_error(form),
        hidden("identityId", form.value("identityId")),
        entry("name", "Customer's name").required().input("text"),
        form_row(
            entry("emailAddress", "Email address")
                .hint("Give this, a phone number, or both.")
                .input("email"),
            entry("phoneNumber", "Phone number")
                .hint("With both, the link goes by email.")
                .input("tel"),
        ),
        form_row(
            entry("referenceNumber", "Reference number")
                .hint("Optional. It comes back in the webhook.")
                .input("text"),
            entry("originator", "Originator")
                .hint("Optional. A branch or department.")
                .input("text"),
        ),
        field(form, "mode", "How").radios(modes),
        flows.controls(form, "Link works for"),
        flows
            .offers_trn
            .then(|| field(form, "trn", "Also ask for the customer's TRN").checkbox())
            .into_any(),
    ];
    view! {
        <div class="card max-w-2xl">
            <form method="post" class="form card-body">{once()} {rows} <div class="actions">{submit("Create request")}</div></form>
        </div>
    }
    .into_any()
}
