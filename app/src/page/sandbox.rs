//! The mark by which every page of a sandbox says so. Each frame draws it.

use countersign::say;
use leptos::prelude::*;

/// In the context of every page that a sandbox renders.
#[derive(Clone, Copy)]
pub struct Sandbox;

impl Sandbox {
    pub fn mark(self) -> AnyView {
        view! { <p class="badge tone-warning">{say!("sandbox-mark")}</p> }.into_any()
    }
}

/// Nothing, unless this is a sandbox.
pub fn sandbox_mark() -> Option<AnyView> {
    use_context().map(Sandbox::mark)
}
