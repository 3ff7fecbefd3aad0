//! The way into the settings that a member may open.

use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{Navigation, console, page_header},
    page::{Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let about = format!(
        "Of {}.",
        visit.caller.require(Privilege::ReadIdentities)?.tenant_name
    );
    let pages = Navigation::of(&visit)
        .map(|navigation| navigation.settings())
        .unwrap_or_default();
    Ok(console(&visit, "Settings", move || {
        let tiles = pages.into_iter().map(|page| view! { <li class="card"><a href=page.href()>{page.label}</a> <p>{page.about}</p></li> }.into_any());
        view! { {page_header("Settings").description(about).view()} <ul class="tiles">{Vec::from_iter(tiles)}</ul> }.into_any()
    }))
}
