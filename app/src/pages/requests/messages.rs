//! What became of a request's messages, and the two ways to reach the customer again.

use countersign::platform::messaging::{DeliveryState, MessagePurpose, RequestMessage};
use countersign::verification::requests::RequestView;
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Editors, card_with, column, hidden, once, status_badge, table, text, two_lines,
    },
    page::Fields,
};

/// The state of the link that was made last, unless its message is no longer kept.
pub fn link_state(request: &RequestView) -> Option<DeliveryState> {
    let mut messages = request.messages.iter();
    let link = messages.find(|message| message.purpose == MessagePurpose::Link)?;
    Some(link.state)
}

pub fn card(request: &RequestView, editors: Option<&Editors>, clock: Clock) -> Option<AnyView> {
    let editors = editors.filter(|_| request.can_resend);
    if request.messages.is_empty() && editors.is_none() {
        return None;
    }
    let buttons = editors.map(|editors| {
        let correct = request.can_correct_contact.then(|| correction(request, editors));
        view! {
            <div class="actions">
                {correct}
                <form method="post">{once()} {hidden("action", "resend")} <button type="submit" class="btn btn-sm">"Send the link again"</button></form>
            </div>
        }
    });
    let rows: Vec<_> = request.messages.iter().map(|one| row(one, clock)).collect();
    let body = match rows.is_empty() {
        true => {
            view! { <p class="muted">"No message of this request is on record."</p> }.into_any()
        }
        false => table(&["Message", "State"].map(column), rows),
    };
    Some(card_with("Messages", buttons, body))
}

fn row(message: &RequestMessage, clock: Clock) -> Vec<AnyView> {
    let how = match message.voided {
        true => format!("{}, old contact", message.channel.label()),
        false => message.channel.label().into(),
    };
    let cause = message.cause.as_ref().map(|cause| match message.state {
        DeliveryState::Waiting => format!("{cause}. It will be tried again."),
        _ => format!("{cause}."),
    });
    let cause = cause.map(|cause| view! { <p class="field-hint">{text(cause)}</p> });
    let made = view! { <p class="field-hint">"Made " {clock.relative(message.created_at)}</p> };
    vec![
        two_lines(message.purpose.label(), how),
        (status_badge(message.state), cause, made).into_any(),
    ]
}

fn correction(request: &RequestView, editors: &Editors) -> AnyView {
    let contact = request.customer_info.clone();
    let stored = Fields::of([
        ("emailAddress", contact.email_address),
        ("phoneNumber", contact.phone_number),
    ]);
    let editor = editors.editor("contact", "contact", stored);
    let controls = vec![
        view! { <p class="muted">"A new link goes to this contact. The old link and its codes stop working."</p> }.into_any(),
        editor.field("emailAddress", "Email address").input("email"),
        editor.field("phoneNumber", "Phone number").hint("With both, the link goes by email.").input("tel"),
    ];
    editor.opened_by("btn btn-sm", "Correct the contact").view(
        "Correct the contact",
        controls,
        "Save and send a new link",
    )
}
