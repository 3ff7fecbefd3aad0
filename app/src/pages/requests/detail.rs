//! One request: where it stands, and what can be done about it.

use countersign::kernel::ids::RequestId;
use countersign::verification::authentications::NewAuthentication;
use countersign::verification::records::{DocumentType, Mode, RequestOutcome, RequestStatus};
use countersign::verification::requests::{Documents, Expiration, RequestRow, RequestView};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use super::handover;
use crate::{
    components::{
        Clock, Icon, Tone, callout, card, confirm, console, definitions, empty_state, field,
        form_error, hidden, mono, page_header, status_badge, text, text_or_dash,
    },
    functions::{self, health, requests},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::sending,
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let id = visit.id("id")?;
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) if fields.get("action") == "authenticate" => {
            let input = NewAuthentication {
                request_id: id,
                require_liveness: Some(!fields.has("allowUpload")),
                expiration: None,
            };
            match functions::authentications::start_authentication(input).await {
                Ok(started) => {
                    return Ok(Reply::redirect(paths::authentication(started.result_id))
                        .with_notice("The authentication is started."));
                }
                Err(error) => Form::refused(fields, error)?,
            }
        }
        Some(fields) => match act(&mut visit, id, &fields).await {
            Ok(notice) => return Ok(Reply::redirect(paths::request(id)).with_notice(notice)),
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let request = requests::view_request(id).await?;
    let is_held = sending::is_link_held(request.customer_info.email_address.as_deref())?;
    let member = visit.caller.member()?;
    let summary = &request.summary;
    let has_link = (summary.outcome.is_open() || summary.expired) && summary.mode == Mode::Full;
    let first_steps = match has_link && member.is_operator && member.can(Privilege::ManageTenants) {
        true => Some(health::view_checklist().await?),
        false => None,
    };
    let (clock, status, may_manage) = (
        Clock::of(&visit),
        form.status(),
        visit.caller.can(Privilege::ManageRequests),
    );
    let reply = console(&visit, "Request", move || {
        let summary = &request.summary;
        let actions = (may_manage && summary.status.is_open()).then(|| actions(summary));
        let authenticate = (may_manage
            && !matches!(
                summary.status,
                RequestStatus::Denied | RequestStatus::Withdrawn
            ))
        .then(authenticate);
        let link = has_link.then(|| handover::link(&request, is_held));
        let first_try = first_steps
            .as_ref()
            .filter(|state| !state.has_clearance)
            .map(|state| handover::first_try(&request.verification_url, state));
        let upload = (may_manage && request.accepts_documents).then(|| handover::upload(&form));
        view! {
            {page_header(&summary.name).back(paths::REQUESTS, "Requests").badge(status_badge(summary.outcome)).action(authenticate).action(actions).view()}
            {form_error(&form)} {no_longer_valid_notice(summary)}
            <div class="split">
                <div class="stack">{upload} {first_try} {link} {result(&request)}</div>
                {facts(&request, clock)}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn act(visit: &mut Visit, id: RequestId, fields: &Fields) -> Result<&'static str> {
    match fields.get("action") {
        "withdraw" => {
            requests::withdraw_request(id).await?;
            Ok("The request is withdrawn.")
        }
        "extend" => {
            requests::extend_request(id, Expiration::default()).await?;
            Ok("The request is extended.")
        }
        "documents" => {
            let front = visit.take_file("front")?;
            let documents = Documents {
                document_type: DocumentType::parse("documentType", fields.get("documentType"))?,
                front,
                back: visit.take_optional_file("back")?,
                selfie: visit.take_optional_file("selfie")?,
            };
            requests::submit_in_person(id, documents).await?;
            Ok("The documents are submitted for review.")
        }
        _ => Err(Error::invalid(
            "action",
            "Use one of the buttons on this page.",
        )),
    }
}

fn authenticate() -> AnyView {
    let consequence = "The customer is sent a link and takes a selfie, which is compared with their cleared report or with an ID.";
    let allow = field(
        &Form::blank(),
        "allowUpload",
        "Also accept an uploaded photo",
    )
    .hint("Anyone who has a photo of the customer could then pass.")
    .checkbox();
    let question = confirm(
        "authenticate",
        "Authenticate by face",
        "Ask for a selfie?",
        consequence,
    );
    question
        .field(allow)
        .action("authenticate", "Send the link")
        .harmless()
        .view()
}

fn actions(request: &RequestRow) -> AnyView {
    let extend = (request.outcome.is_open() || request.expired).then(|| view! { <form method="post">{hidden("action", "extend")} <button type="submit" class="btn">"Extend by a day"</button></form> }.into_any());
    let consequence = "The link stops working, and you lose access to anything that the customer has sent for it.";
    view! {
        {extend}
        {confirm("withdraw", "Withdraw", "Withdraw this request?", consequence).action("withdraw", "Withdraw request").view()}
    }
    .into_any()
}

/// Why a verification no longer holds.
fn no_longer_valid_notice(request: &RequestRow) -> Option<AnyView> {
    match (request.outcome, request.retraction_cause) {
        (_, Some(cause)) => Some(callout(
            Tone::Danger,
            format!(
                "This verification no longer stands, so do not rely on it. Cause: {}.",
                cause.label().to_lowercase()
            ),
        )),
        (RequestOutcome::Lapsed, _) => Some(callout(
            Tone::Warning,
            "The customer's document has expired. Make a new request for a valid one.",
        )),
        _ => None,
    }
}

fn result(request: &RequestView) -> AnyView {
    let body = match request.result_status.zip(request.links.first()) {
        Some((status, link)) => view! {
            <div class="flex items-center justify-between gap-3">
                <div class="actions"><span>"Identity verification"</span> {status_badge(status)}</div>
                <a class="btn" href=link.url.clone()>"Open report"</a>
            </div>
        }
        .into_any(),
        None => {
            let why = match request.summary.outcome {
                RequestOutcome::Refused => "The customer refused this request.",
                RequestOutcome::Withdrawn => "The request was withdrawn. Make a new one to ask again.",
                RequestOutcome::Revoked => "The customer ended your access. Make a new request to ask again.",
                RequestOutcome::Retracted => "The verification was retracted. Make a new request to ask again.",
                _ => "The report opens to you once the customer agrees to share it.",
            };
            empty_state(Icon::Lock, "Nothing is shared", why, ())
        }
    };
    card("Result", body)
}

fn facts(request: &RequestView, clock: Clock) -> AnyView {
    let (summary, contact) = (request.summary.clone(), request.customer_info.clone());
    let mut rows = vec![
        ("Email", text_or_dash(contact.email_address)),
        ("Phone", text_or_dash(contact.phone_number)),
        (
            "Asks for",
            text(if request.trn_requested {
                "Identity and TRN"
            } else {
                "Identity"
            }),
        ),
        ("How", text(summary.mode.label())),
        ("Merchant", text(summary.organisation)),
        ("Reference", text_or_dash(summary.reference_number)),
        ("Originator", text_or_dash(summary.originator)),
        ("Created", clock.relative(summary.created_at)),
    ];
    if summary.outcome.is_open() || summary.expired {
        rows.push((
            if summary.expired {
                "Expired"
            } else {
                "Expires"
            },
            clock.relative(summary.expires_at),
        ));
    }
    rows.push(("ID", mono(summary.id.to_string())));
    card("Details", definitions(rows))
}
