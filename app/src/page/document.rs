//! The HTML around every page.

use std::sync::LazyLock;

use leptos::prelude::*;

static OPTIONS: LazyLock<LeptosOptions> = LazyLock::new(|| {
    // `cargo leptos watch` names the port on which it announces rebuilds.
    let reload_port = std::env::var("LEPTOS_RELOAD_PORT").ok();
    LeptosOptions::builder()
        .output_name("countersign")
        .reload_port(
            reload_port
                .and_then(|port| port.parse().ok())
                .unwrap_or(3001),
        )
        .build()
});

/// Wraps a page's view in a whole document.
pub fn document(title: String, view: Box<dyn FnOnce() -> AnyView + Send>) -> AnyView {
    // A plain element escapes its text, which the `Title` component of leptos_meta does not.
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <meta name="color-scheme" content="light dark" />
                <meta name="robots" content="noindex, nofollow" />
                <title>{format!("{title} · Countersign")}</title>
                <link rel="icon" href="/favicon.svg" type="image/svg+xml" />
                <link rel="stylesheet" href="/pkg/countersign.css" />
                <AutoReload options=OPTIONS.clone() />
                <HydrationScripts options=OPTIONS.clone() islands=true />
            </head>
            <body>{view()}</body>
        </html>
    }
    .into_any()
}
