//! The form that asks a customer to verify.

use chrono::{DateTime, TimeDelta, Utc};
use countersign::kernel::ids::{FlowId, IdentityId};
use countersign::verification::records::{Company, Mode};
use countersign::verification::requests::{Expiration, Initiated, NewRequest, TrnRequirement};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{choice, console, field, form_error, form_row, hidden, once, page_header, submit},
    functions::{identities, requests},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{flow_choice::FlowChoice, proof_form, request_types},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let form = match visit.form.clone() {
        None => Form::prefilled(
            prefill_from_identity(&visit.query)
                .await?
                .with("mode", Mode::Full)
                .with("company.country", &visit.country),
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
        let about = "The customer gets a link, agrees to the check, and sends their ID or what else you ask for.";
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
    let company = Company {
        name: fields.get("company.name").into(),
        registration_number: fields.get("company.registrationNumber").into(),
        country: fields.get("company.country").into(),
    };
    let is_named = fields
        .opt("company.name")
        .or(fields.opt("company.registrationNumber"))
        .is_some();
    let input = NewRequest {
        name: fields.get("name").into(),
        email_address: fields.opt("emailAddress"),
        phone_number: fields.opt("phoneNumber"),
        verification_requests: request_types::posted(fields)?,
        company: is_named.then_some(company),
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
        request_types::controls(form, "With none ticked: what the flow says, or else an ID."),
        company(form),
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

/// Folded away, unless something in it was typed.
fn company(form: &Form) -> AnyView {
    let entry = |name, label| field(form, name, label).autocomplete("off");
    let controls = (
        entry("company.name", "Company's registered name")
            .hint("Optional. The representative then cannot answer for another company.")
            .input("text"),
        form_row(
            entry("company.registrationNumber", "Registration number").input("text"),
            proof_form::country(entry("company.country", "Registered in")),
        ),
    );
    let is_open = ["company.name", "company.registrationNumber"]
        .iter()
        .any(|name| form.fields().opt(name).is_some());
    view! { <details class="flow-more" open=is_open><summary>"Name the company"</summary> <div class="form">{controls}</div></details> }.into_any()
}
