//! One request: where it stands, and what can be done about it.

use chrono::{DateTime, TimeDelta, Utc};
use countersign::journeys::simulation::{Simulation, reachable_outcomes};
use countersign::kernel::ids::RequestId;
use countersign::kernel::language::all_of;
use countersign::platform::features::Feature;
use countersign::verification::authentications::NewAuthentication;
use countersign::verification::records::{DocumentType, Mode, RequestOutcome, RequestType};
use countersign::verification::requests::{
    ContactCorrection, Documents, Expiration, RequestRow, RequestView, RequirementView, ResultLink,
};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use super::{handover, messages, terms};
use crate::{
    components::{
        Clock, Editors, Icon, Tone, callout, card, choice, confirm, console, customer_button,
        definitions, empty_state, field, hidden, mono, once, page_header, status_badge, text,
        text_or_dash,
    },
    functions::{self, health, requests},
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::{proof_form, questions, recovery_notice::recovery_notice},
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
    let member = visit.caller.member()?;
    let summary = &request.summary;
    let has_link = is_customers_turn(summary) && summary.mode == Mode::Full;
    let first_steps = match has_link && member.is_operator && member.can(Privilege::ManageTenants) {
        true => Some(health::view_checklist().await?),
        false => None,
    };
    let (clock, status, may_manage) = (
        Clock::of(&visit),
        form.status(),
        visit.caller.can(Privilege::ManageRequests),
    );
    let (now, is_sandbox) = (visit.now, visit.is_sandbox);
    let has_authentications = visit.features.has(Feature::Authentications);
    let viewer = member.clone();
    let country = visit.country.clone();
    let reply = console(&visit, "Request", move || {
        let summary = &request.summary;
        let actions = (may_manage && summary.status.is_open()).then(|| actions(&request, now));
        let authenticate =
            (may_manage && has_authentications && may_authenticate(summary)).then(authenticate);
        let link = has_link.then(|| handover::link(&request));
        let editors = Editors::new(paths::request(id), form.clone());
        let messages = messages::card(&request, may_manage.then_some(&editors), clock);
        let first_try = first_steps
            .as_ref()
            .filter(|state| !state.has_clearance)
            .map(|state| handover::first_try(&request.verification_url, state));
        let upload =
            (may_manage && request.accepts_documents).then(|| handover::upload(&request, &form));
        let proofs = if may_manage {
            handover::upload_proofs(&request, &form, &country)
        } else {
            Vec::new()
        };
        let takes_answers = upload.is_some()
            || (!proofs.is_empty()
                && summary.status.is_open()
                && !summary.all_types.contains(&RequestType::Identity));
        let answers = terms::answers(&request, takes_answers, &form);
        let (answers, questions) = if takes_answers {
            (None, answers)
        } else {
            (answers, None)
        };
        let simulate = (may_manage && is_sandbox)
            .then(|| simulate(summary))
            .flatten();
        view! {
            {page_header(&summary.name).back(paths::REQUESTS, "Requests").badge(status_badge(summary.outcome)).action(customer_button(summary.id)).action(simulate).action(authenticate).action(actions).view()}
            {editors.other_refusal()} {no_longer_valid_notice(&request, clock)} {recovery_notice(&request, &viewer)}
            <div class="split">
                <div class="stack">{questions} {upload} {proofs} {first_try} {link} {messages} {result(&request)} {answers} {terms::consent(&request, clock)}</div>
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
        "resend" => {
            requests::resend_link(id).await?;
            Ok("A new message with the link is made. Its state is under Messages.")
        }
        "contact" => {
            let correction = ContactCorrection {
                email_address: fields.opt("emailAddress"),
                phone_number: fields.opt("phoneNumber"),
            };
            requests::correct_contact(id, correction).await?;
            Ok("The contact is corrected. The old link and its codes no longer work.")
        }
        "answers" => {
            requests::answer_in_person(id, questions::posted(fields)).await?;
            Ok("The answers are saved.")
        }
        "simulate" => {
            let outcome = RequestOutcome::parse("outcome", fields.get("outcome"))?;
            requests::simulate_request(id, Simulation { outcome }).await?;
            Ok("The outcome is simulated.")
        }
        "proof" => {
            functions::proofs::submit_proof_in_person(id, proof_form::submission(visit, fields)?)
                .await?;
            Ok("The document is submitted for review.")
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

/// It is, or would be if the link had not expired.
fn is_customers_turn(request: &RequestRow) -> bool {
    use RequestOutcome::{Expired, Retry, Waiting};
    matches!(request.outcome, Waiting | Retry | Expired)
}

fn may_authenticate(request: &RequestRow) -> bool {
    use RequestOutcome::{Refused, Retracted, Revoked, Withdrawn};
    !matches!(request.outcome, Refused | Withdrawn | Revoked | Retracted)
}

fn authenticate() -> AnyView {
    let consequence = "A link is made for the customer, who takes a selfie. It is compared with their cleared report or with an ID.";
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

fn simulate(request: &RequestRow) -> Option<AnyView> {
    let outcomes = Some(reachable_outcomes(request)).filter(|outcomes| !outcomes.is_empty())?;
    let choices = outcomes
        .into_iter()
        .map(|outcome| choice(outcome, outcome.label()));
    let consequence = "Stand-ins take the steps of the customer and the reviewer, with a specimen. Webhooks and messages go out as for anyone.";
    let question = confirm("simulate", "Simulate", "Simulate an outcome?", consequence);
    let outcome = field(&Form::blank(), "outcome", "Outcome").select(choices);
    Some(
        question
            .field(outcome)
            .action("simulate", "Simulate it")
            .harmless()
            .view(),
    )
}

fn actions(view: &RequestView, now: DateTime<Utc>) -> AnyView {
    let (request, flow) = (&view.summary, view.terms.flow());
    let has_room = request.expires_at + TimeDelta::days(1) <= now + flow.longest_link_life();
    let extend = (is_customers_turn(request) && has_room).then(|| view! { <form method="post">{once()} {hidden("action", "extend")} <button type="submit" class="btn">"Extend by a day"</button></form> }.into_any());
    let consequence = match request.mode {
        Mode::Full => {
            "The link stops working, and you lose access to anything that the customer has sent for it."
        }
        Mode::InPerson => {
            "It takes no more documents, and you lose access to any that were uploaded for it."
        }
    };
    view! {
        {extend}
        {confirm("withdraw", "Withdraw", "Withdraw this request?", consequence).action("withdraw", "Withdraw request").view()}
    }
    .into_any()
}

/// Why a verification no longer holds.
fn no_longer_valid_notice(request: &RequestView, clock: Clock) -> Option<AnyView> {
    let is_due = request
        .terms
        .reverify_at
        .is_some_and(|at| clock.is_past(at));
    match (request.summary.outcome, request.summary.retraction_cause) {
        (_, Some(cause)) => Some(callout(
            Tone::Danger,
            format!(
                "This verification no longer stands, so do not rely on it. Cause: {}.",
                cause.label().to_lowercase()
            ),
        )),
        (RequestOutcome::Lapsed, _) if is_due && request.summary.types == RequestType::Company => {
            Some(callout(
                Tone::Warning,
                "It is time to verify the company again, or the ID of one of its people has expired. Only a new request can follow.",
            ))
        }
        (RequestOutcome::Lapsed, _) if is_due => Some(callout(
            Tone::Warning,
            "The flow's time to verify again has come. Only a new request can follow.",
        )),
        (RequestOutcome::Lapsed, _) => Some(callout(
            Tone::Warning,
            "The customer's document has expired. Make a new request for a valid one.",
        )),
        (RequestOutcome::Rejected, _) => Some(callout(
            Tone::Danger,
            match request.summary.all_types[..] {
                [RequestType::Identity] => {
                    "The ID was rejected, with no new try allowed. Only a new request can follow."
                }
                _ => {
                    "A required report was rejected, with no new try allowed. Only a new request can follow."
                }
            },
        )),
        _ => None,
    }
}

fn result(request: &RequestView) -> AnyView {
    let row = |(one, link): (&RequirementView, &ResultLink)| {
        let (title, label) = match one.asked.kind {
            RequestType::Identity => ("Identity verification".into(), None),
            kind => (
                kind.title(),
                Some(format!("Open {}", kind.title().to_lowercase())),
            ),
        };
        let optional =
            (!one.asked.required).then(|| view! { <span class="faint">"Optional"</span> });
        view! {
            <div class="flex items-center justify-between gap-3">
                <div class="actions"><span>{title}</span> {one.result_status.map(status_badge)} {optional}</div>
                <a class="btn" href=link.url.clone()>{label.unwrap_or_else(|| "Open report".into())}</a>
            </div>
        }
        .into_any()
    };
    let rows = Vec::from_iter(request.requirements.iter().zip(&request.links).map(row));
    let body = match rows.is_empty() {
        false => view! { <div class="stack">{rows}</div> }.into_any(),
        true => {
            let why = match request.summary.outcome {
                RequestOutcome::Refused => "The customer refused this request.",
                RequestOutcome::Withdrawn => {
                    "The request was withdrawn. Make a new one to ask again."
                }
                RequestOutcome::Revoked => {
                    "The customer ended your access. Make a new request to ask again."
                }
                RequestOutcome::Retracted => {
                    "The verification was retracted. Make a new request to ask again."
                }
                _ => "The report opens to you once the customer agrees to share it.",
            };
            empty_state(Icon::Lock, "Nothing is shared", why, ())
        }
    };
    card("Result", body)
}

fn facts(request: &RequestView, clock: Clock) -> AnyView {
    let (summary, contact) = (request.summary.clone(), request.customer_info.clone());
    let asked = request.requirements.iter().map(|one| {
        format!(
            "{}{}",
            one.asked.kind.label(),
            if one.asked.required {
                ""
            } else {
                " (optional)"
            }
        )
    });
    let mut rows = vec![
        ("Email", text_or_dash(contact.email_address)),
        ("Phone", text_or_dash(contact.phone_number)),
        (
            "Asks for",
            text(all_of(
                asked.chain(request.trn_requested.then(|| "TRN".into())),
            )),
        ),
        ("How", text(summary.mode.label())),
        ("Merchant", text(summary.organisation)),
        ("Reference", text_or_dash(summary.reference_number)),
        ("Originator", text_or_dash(summary.originator)),
        ("Created", clock.relative(summary.created_at)),
    ];
    if is_customers_turn(&request.summary) {
        rows.push((
            if summary.expired {
                "Expired"
            } else {
                "Expires"
            },
            clock.relative(summary.expires_at),
        ));
    }
    rows.extend(terms::facts(request, clock));
    rows.push(("ID", mono(summary.id.to_string())));
    card("Details", definitions(rows))
}
