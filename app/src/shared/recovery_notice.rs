//! What a request's page says of an account recovery.

use countersign::verification::requests::RequestView;
use countersign::{Member, Privilege};
use leptos::prelude::*;

use crate::{
    components::{Tone, callout},
    paths,
};

pub fn recovery_notice(request: &RequestView, viewer: &Member) -> Option<AnyView> {
    if let Some(case) = request.recovery_session_id {
        let link = viewer
            .can(Privilege::DecideReports)
            .then(|| view! { <a class="link" href=paths::recovery(case)>"Open the case"</a> });
        let words = "This request only collects the ID for an account recovery, and its case has the result. ";
        return Some(callout(Tone::Info, (words, link)));
    }
    let contact = request.customer_info.primary();
    let words = match (viewer.is_operator, contact) {
        (true, Some(_)) => {
            "An account recovery has taken the contact that this request was made with. The details show what the customer has now."
        }
        (true, None) => {
            "An account recovery has taken the contact that this request was made with, and the customer has no other."
        }
        (false, _) => {
            "The contact that you gave no longer belongs to this customer. Ask them for their new one before you make another request."
        }
    };
    request.contact_replaced.then(|| callout(Tone::Info, words))
}
