//! The centred panel and the logo. The error page needs them, so they sit below the components.

use leptos::prelude::*;

use super::sandbox_mark;

/// The product's mark and name.
pub fn logo() -> AnyView {
    view! {
        <span class="logo">
            <svg viewBox="0 0 32 32" aria-hidden="true">
                <path d="m9.5 14.5 4.5 4.5 8.5-9.5M9.5 24h13" />
            </svg>
            "Countersign"
        </span>
    }
    .into_any()
}

pub fn centred_panel(notice: Option<AnyView>, content: AnyView) -> AnyView {
    view! {
        <div class="plain">
            <header class="flex flex-col items-center gap-1.5">{logo()} {sandbox_mark()}</header>
            <main class="plain-panel">{notice} {content}</main>
        </div>
    }
    .into_any()
}
