//! One authentication: its link while it waits, then its outcome.

use countersign::platform::installation::NO_MODELS;
use countersign::verification::authentications::{
    AuthenticationDocument, AuthenticationStatus, AuthenticationView,
};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Tone, callout, card, check_badge, console, customer_button, date, definitions,
        field, form_error, gallery, link_card, mono, once, page_header, status_badge, submit, text,
        text_or_dash,
    },
    functions::authentications,
    islands::Reload,
    page::{Form, Reply, Visit},
    paths,
    shared::{checks, sending},
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let found = authentications::view_authentication(visit.id("id")?).await?;
    let (id, status) = (found.summary.id, found.summary.status);
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => match upload(&mut visit, &found).await {
            Ok(()) => {
                return Ok(
                    Reply::redirect(paths::authentication(id)).with_notice("The ID is read.")
                );
            }
            Err(Error::Coded(code, advice)) => Form::refused(
                fields,
                Error::invalid("file", format!("{} {advice}", code.label())),
            )?,
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let is_waiting = status == AuthenticationStatus::Waiting;
    let (clock, http_status, has_models) = (Clock::of(&visit), form.status(), visit.has_models);
    let may_upload = found.needs_document && visit.caller.can(Privilege::ManageRequests);
    let advice = match sending::is_link_held(found.summary.meta.email_address.as_deref())? {
        true => {
            "This link was not sent, because no provider is set up to reach the customer. Pass it on yourself."
        }
        false => {
            "The request's page shows what became of the message with this link. The customer can also scan the code."
        }
    };
    let reply = console(&visit, "Authentication", move || {
        let reason = found.reason.clone().or((is_waiting && !has_models)
            .then(|| format!("{NO_MODELS} This authentication will fail.")));
        let reload = (status == AuthenticationStatus::InProgress)
            .then(|| view! { <Reload to=paths::authentication(id) /> }.into_any());
        let link = is_waiting.then(|| {
            link_card(
                found.authentication_url.clone(),
                "Authentication link",
                advice,
            )
        });

        let pictures =
            (!found.media.is_empty()).then(|| card("Pictures", gallery(&found.media, true)));
        let checks = found
            .analysis
            .as_ref()
            .map(|analysis| checks::card(analysis, ()));
        let lapsed = (status == AuthenticationStatus::Expired).then(|| {
            callout(
                Tone::Neutral,
                "The link ended before a selfie came. While the request stands, you can start another from it.",
            )
        });
        view! {
            {page_header(&found.summary.name).back(paths::AUTHENTICATIONS, "Authentications").badge(status_badge(status)).action(customer_button(found.summary.id)).view()}
            {form_error(&form)} {reason.map(|reason| callout(Tone::Warning, reason))} {reload}
            <div class="split">
                <div class="stack">{lapsed} {link} {may_upload.then(|| upload_card(&form))} {pictures} {checks}</div>
                {facts(&found, clock)}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(http_status))
}

async fn upload(visit: &mut Visit, found: &AuthenticationView) -> Result<()> {
    let input = AuthenticationDocument {
        result_id: found.summary.id,
        request_id: found.request_id,
        file: visit.take_file("file")?,
    };
    Ok(authentications::submit_document(input).await.map(drop)?)
}

fn upload_card(form: &Form) -> AnyView {
    let file = field(form, "file", "The side with the portrait")
        .hint("JPEG, PNG, WebP, HEIC or PDF, up to 25 MB.")
        .required()
        .input("file");
    let body = view! {
        <form method="post" enctype="multipart/form-data" class="form">
            {once()}
            <p class="muted">"This customer has shared no cleared report. Upload their ID, or they will be asked for it."</p>
            {file} <div class="actions">{submit("Read the ID")}</div>
        </form>
    };
    card("ID to compare with", body)
}

fn facts(found: &AuthenticationView, clock: Clock) -> AnyView {
    let (summary, document) = (found.summary.clone(), &found.document_info);
    let request =
        view! { <a class="link" href=paths::request(found.request_id)>{summary.organisation}</a> };
    let mut rows = vec![
        ("Request of", request.into_any()),
        ("Reference", text_or_dash(summary.meta.account_number)),
        (
            "Contact",
            text_or_dash(summary.meta.email_address.or(summary.meta.phone_number)),
        ),
        (
            "Document",
            text_or_dash(summary.document_type.map(|kind| kind.label())),
        ),
        ("Number", text_or_dash(summary.document_number)),
    ];
    rows.extend(
        found
            .personal_info
            .biography
            .date_of_birth
            .map(|day| ("Date of birth", text(date(day)))),
    );
    rows.extend(
        document
            .expiration_date
            .map(|day| ("Valid until", text(date(day)))),
    );
    rows.push((
        "Head turns",
        text(if found.require_liveness {
            "Required"
        } else {
            "Optional"
        }),
    ));
    rows.push(("Started", clock.relative(summary.created_at)));
    match found.decided_at {
        Some(at) => rows.extend([
            ("Liveness", check_badge(found.liveness)),
            ("Decided", clock.relative(at)),
        ]),
        None => rows.push(("Link ends", clock.relative(found.expires_at))),
    }
    rows.push(("ID", mono(summary.id.to_string())));
    card("Details", definitions(rows))
}
