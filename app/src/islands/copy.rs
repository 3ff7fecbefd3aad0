//! A link with a button that copies it.

use leptos::{html, prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;

/// Shows `link` in a read-only field. The button appears once the script runs,
/// so a browser without one never offers a control that does nothing.
#[island]
pub fn CopyLink(link: String, label: String) -> impl IntoView {
    super::presence::mark_page_has_island();
    let field = NodeRef::<html::Input>::new();
    let ready = RwSignal::new(false);
    let caption = RwSignal::new("Copy link");
    Effect::new(move || ready.set(true));

    let copy = move |_| {
        let Some(field) = field.get_untracked() else {
            return;
        };
        field.select();
        spawn_local(async move {
            let copied = write_to_clipboard(&field.value()).await;
            caption.set(if copied { "Copied" } else { "Press Ctrl+C" });
        });
    };

    view! {
        <div class="copy-link">
            <input type="text" readonly aria-label=label value=link node_ref=field />
            <button type="button" aria-live="polite" hidden=move || !ready.get() on:click=copy>
                {move || caption.get()}
            </button>
        </div>
    }
}

async fn write_to_clipboard(text: &str) -> bool {
    // Browsers leave `navigator.clipboard` undefined on plain HTTP away from loopback.
    if !window().is_secure_context() {
        return false;
    }
    let written = window().navigator().clipboard().write_text(text);
    JsFuture::from(written).await.is_ok()
}
