//! A button that prints the page. Without a script, the browser's own menu does.

use leptos::prelude::*;

#[island]
pub fn PrintButton(#[prop(optional)] label: Option<String>) -> impl IntoView {
    super::presence::mark_page_has_island();
    let ready = RwSignal::new(false);
    Effect::new(move || ready.set(true));
    view! {
        <button type="button" class="btn print:hidden" hidden=move || !ready.get() on:click=|_| drop(window().print())>
            {label.unwrap_or_else(|| "Print".into())}
        </button>
    }
}
