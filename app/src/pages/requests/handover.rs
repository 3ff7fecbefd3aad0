//! How a request's pictures arrive: through the customer's link, or uploaded at the counter.

use countersign::console::checklist::Checklist;
use countersign::platform::messaging::DeliveryState;
use countersign::verification::records::{RequestType, Statement};
use countersign::verification::requests::RequestView;
use leptos::prelude::*;

use super::messages;
use crate::{
    components::{Tone, callout, card, card_with, choice, field, hidden, link_card, once, submit},
    page::Form,
    paths,
    shared::proof_form,
};

pub fn link(request: &RequestView) -> AnyView {
    let advice = match messages::link_state(request) {
        _ if request.summary.expired => {
            "This link has expired. Extend the request, and it works again."
        }
        _ if !request.terms.flow().contact_code => {
            "This link asks for no code, so whoever has it can answer in the customer's name. Give it to them alone."
        }
        Some(DeliveryState::Held) => {
            "This link was not sent, because no provider is set up to reach the customer. Pass it on yourself. It asks for a one-time code, which the operator's administrator finds in the outbox."
        }
        Some(DeliveryState::Refused) => {
            "This link could not be sent. Check the contact, since the code that the link asks for goes there too."
        }
        Some(DeliveryState::Waiting) => {
            "This link is waiting to be sent. The customer can also scan the code. Only they can use it: it asks for a code that goes to their contact."
        }
        Some(DeliveryState::Sent) => {
            "The customer was sent this link, and can also scan the code. Only they can use it: it asks for a code that goes to their contact."
        }
        None => {
            "The customer can open this link or scan the code. Only they can use it: it asks for a code that goes to their contact."
        }
    };
    link_card(
        request.verification_url.clone(),
        "Verification link",
        advice,
    )
}

/// Helps the administrator of a new installation to follow the link as the customer.
pub fn first_try(url: &str, state: &Checklist) -> AnyView {
    let code = (!state.sends_messages).then(|| {
        view! { " No email or SMS is set up, so nothing is sent: the code that it asks for waits in the " <a class="link" href="/settings/outbox">"Outbox"</a> "." }.into_any()
    });
    let is_loopback = ["://127.", "://localhost", "://[::1]"]
        .iter()
        .any(|host| url.contains(host));
    let reach = is_loopback.then_some(" A phone cannot reach this address: for that, start the server with --listen and --public-url.");
    let href = url.to_owned();
    let words = view! { "To try it yourself, " <a class="link" href=href target="_blank" rel="noopener">"open the link in a new tab"</a> "." {code} {reach} }.into_any();
    callout(Tone::Info, words)
}

pub fn upload(request: &RequestView, form: &Form) -> AnyView {
    let documents = request.terms.flow().documents().iter();
    let formats = "JPEG, PNG, WebP, HEIC or PDF, up to 25 MB.";
    let fields = vec![
        hidden("action", "documents"),
        field(form, "documentType", "Document")
            .select(documents.map(|document| choice(document, document.label()))),
        field(form, "front", "Front of ID")
            .hint(formats)
            .required()
            .input("file"),
        field(form, "back", "Back of ID")
            .hint("Optional.")
            .input("file"),
        field(form, "selfie", "Photo of the customer")
            .hint("Optional.")
            .input("file"),
    ];
    let body = view! {
        <form method="post" enctype="multipart/form-data" class="form">
            {once()}
            {fields} <div class="actions">{submit("Submit for review")}</div>
        </form>
    };
    card("Upload the documents", body)
}

/// A form for each proof that can be handed over now.
pub fn upload_proofs(request: &RequestView, posted: &Form, home_country: &str) -> Vec<AnyView> {
    let upload = |kind: RequestType| {
        if kind == RequestType::Company {
            let link = view! { <a class="btn btn-primary" href=paths::request_company(request.summary.id)>"Enter the company"</a> };
            return card_with(
                kind.title(),
                link,
                "Its details, its directors and owners, and its documents.",
            );
        }
        let blank = Form::prefilled(proof_form::prefilled(&Statement::default(), home_country));
        let form = if posted.value("type") == kind.as_str() {
            posted
        } else {
            &blank
        };
        let fields = (
            hidden("action", "proof"),
            proof_form::stated(form, kind),
            proof_form::files(form, kind),
        );
        let body = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {fields} <div class="actions">{submit("Submit for review")}</div></form> };
        card(kind.title(), body)
    };
    let due = request
        .requirements
        .iter()
        .filter(|one| one.accepts_documents && one.asked.kind != RequestType::Identity);
    due.map(|one| upload(one.asked.kind)).collect()
}
