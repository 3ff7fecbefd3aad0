//! The organisation's flows.

use countersign::verification::flows::Flow;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, columns_with_end, console, empty_state, mono, new_button,
        page_header, row_link, table, text,
    },
    functions::flows,
    page::{Reply, Visit},
    paths,
    shared::flow_choice::demands,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let (flows, clock) = (flows::list_flows().await?.flows, Clock::of(&visit));
    Ok(console(&visit, "Flows", move || {
        let about = "A flow says which IDs you accept, what you ask, and which of your sites may embed the customer's pages.";
        let header = page_header("Flows")
            .description(about)
            .action(new_button(paths::NEW_FLOW, "New flow"));
        let body = match flows.is_empty() {
            true => empty_state(
                Icon::Sliders,
                "No flow yet",
                "Without one, a request takes any valid ID. Make a flow to demand more.",
                (),
            ),
            false => table(
                &columns_with_end(["Name", "Demands", "ID", "Version", "Changed"]),
                flows.iter().map(|flow| row(flow, clock)).collect(),
            ),
        };
        view! { {header.view()} <div class="card">{body}</div> }.into_any()
    }))
}

fn row(flow: &Flow, clock: Clock) -> Vec<AnyView> {
    let default = flow.is_default.then(|| badge(Tone::Info, "Default"));
    vec![
        view! { <div class="actions">{row_link(paths::flow(flow.id), &flow.definition.name)} {default}</div> }.into_any(),
        view! { <p class="prose-cell">{demands(&flow.definition)}</p> }.into_any(),
        mono(flow.id.to_string()),
        text(flow.version.to_string()),
        clock.relative(flow.updated_at),
    ]
}
