//! A link with a button that copies it.

use leptos::{html, prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;

/// Shows `link` in a read-only field. The button appears once the script runs,
/// so a browser without one never offers a control that does nothing.
#[island]
pub fn CopyLink(
    link: String,
    label: String,
    /// What the button says at first, after a copy, and where it cannot copy. English unless given.
    #[prop(optional)]
    captions: Option<[String; 3]>,
) -> impl IntoView {
    super::presence::mark_page_has_island();
    let field = NodeRef::<html::Input>::new();
    let ready = RwSignal::new(false);
    let captions =
        captions.unwrap_or_else(|| ["Copy link", "Copied", "Press Ctrl+C"].map(String::from));
    let shown = RwSignal::new(0);
    Effect::new(move || ready.set(true));

    let copy = move |_| {
        let Some(field) = field.get_untracked() else {
            return;
        };
        field.select();
        spawn_local(async move {
            let copied = write_to_clipboard(&field.value()).await;
            shown.set(if copied { 1 } else { 2 });
        });
    };

    view! {
        <div class="copy-link">
            <input type="text" readonly aria-label=label value=link node_ref=field />
            <button type="button" aria-live="polite" hidden=move || !ready.get() on:click=copy>
                {move || captions[shown.get()].clone()}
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
