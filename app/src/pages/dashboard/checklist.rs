//! Leads a new administrator to a first cleared case, and then goes away.

use countersign::console::checklist::Checklist;
use leptos::prelude::*;

use crate::{
    components::{Icon, card, icon},
    paths,
};

pub fn checklist(state: &Checklist) -> Option<AnyView> {
    let code = match state.sends_messages {
        true => "Open the request's link, enter the code that it sends you, and photograph an ID.",
        false => {
            "Open the request's link and photograph an ID. No email is set up, so the code is in the Outbox."
        }
    };
    let request = state
        .request_id
        .map_or(paths::REQUESTS.into(), paths::request);
    let steps = [
        (
            state.has_watchlist,
            "Load a watchlist",
            "Without one, everyone who is cleared also waits for a screening review. Switch on a publisher's list, or import the template for a trial.",
            paths::WATCHLISTS.into(),
        ),
        (
            state.has_merchant,
            "Add a merchant",
            "Optional: you can also ask in your own name.",
            "/settings/tenants".into(),
        ),
        (
            state.request_id.is_some(),
            "Ask someone to verify",
            "Try it on yourself, with your own name and email address.",
            paths::NEW_REQUEST.into(),
        ),
        (
            state.has_submission,
            "Send an ID as the customer",
            code,
            request,
        ),
        (
            state.has_clearance,
            "Clear the case",
            "Choose Next case in the queue, compare the pictures with the fields, and clear it.",
            paths::QUEUE.into(),
        ),
    ];
    let step = |(is_done, title, advice, href): (bool, &'static str, &'static str, String)| {
        let mark = is_done.then(|| {
            view! { {icon(Icon::Check)} <span class="sr-only">"Done: "</span> }.into_any()
        });
        view! { <li data-done=is_done><span>{mark}</span> <div><a class="link" href=href>{title}</a> <p>{advice}</p></div></li> }.into_any()
    };
    (!state.has_clearance).then(|| {
        card(
            "Get to your first cleared case",
            view! { <ol class="checklist">{Vec::from(steps.map(step))}</ol> },
        )
    })
}
