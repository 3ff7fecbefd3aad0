//! The requests that asked a person to prove who they are, and the reports that came of them.

use countersign::console::identity_page::{IdentityView, Verification};
use countersign::{Member, Privilege};
use leptos::prelude::*;

use super::rows::{item, items};
use crate::{
    components::{Clock, card_with, status_badge},
    paths,
};

pub fn card(person: &IdentityView, member: &Member, clock: Clock) -> AnyView {
    // A request can name only an identity of the organisation that makes it.
    let may_request =
        member.can(Privilege::ManageRequests) && member.tenant == person.summary.tenant_id;
    let request = may_request.then(|| {
        let href = paths::new_request_for(person.summary.identity_id);
        view! { <a class="btn btn-sm" href=href>"Request verification"</a> }
    });
    let rows = person
        .verifications
        .iter()
        .map(|one| row(one, member, clock));
    let otherwise = "Nobody has asked this person for an ID.";
    card_with("Verifications", request, items(rows.collect(), otherwise))
}

fn row(verification: &Verification, member: &Member, clock: Clock) -> AnyView {
    let title = format!("Asked by {}", verification.organisation);
    let title = match member.can(Privilege::ViewRequest) {
        true => view! { <a class="link" href=paths::request(verification.request_id)>{title}</a> }
            .into_any(),
        false => title.into_any(),
    };
    let mut end = Vec::new();
    if verification.report_status.is_some() {
        end.extend(member.can(Privilege::ViewReport).then(|| {
            view! { <a class="btn btn-sm btn-ghost" href=paths::report(verification.result_id)>"Open report"</a> }.into_any()
        }));
    }
    end.push(status_badge(verification.outcome));
    end.push(clock.relative(verification.created_at));
    item(title, end)
}
