//! A customer's standing, with its reason.

use countersign::console::dossier::CustomerStanding;
use leptos::prelude::*;

use crate::components::Status;

pub fn panel(standing: &CustomerStanding) -> AnyView {
    let (label, reason) = (standing.label.clone(), standing.reason.clone());
    view! {
        <section class=format!("standing {}", standing.kind.tone().class()) aria-label="Standing">
            <strong>{label}</strong>
            <p>{reason}</p>
        </section>
    }
    .into_any()
}
