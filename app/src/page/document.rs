//! The HTML around every page.

use std::sync::LazyLock;

use countersign::kernel::language::Language;
use leptos::prelude::*;

use super::asset;
use crate::islands::Presence;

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
    // A page without an island does not load the WebAssembly.
    let presence = Presence::default();
    provide_context(presence.clone());
    let (body, language) = (view(), Language::current());
    let islands = (presence.has_island() && super::assets::has_islands()).then(
        || view! { <HydrationScripts options=OPTIONS.clone() islands=true root=asset("") /> },
    );
    // A plain element escapes its text, which the `Title` component of leptos_meta does not.
    view! {
        <!DOCTYPE html>
        <html lang=language.tag().to_owned() dir=language.direction()>
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <meta name="color-scheme" content="light dark" />
                <meta name="robots" content="noindex, nofollow" />
                <title>{format!("{title} · Countersign")}</title>
                <link rel="icon" href=asset("/favicon.svg") type="image/svg+xml" />
                <link rel="stylesheet" href=asset("/pkg/countersign.css") />
                <script type="module" src=asset("/scripts/forms.js")></script>
                <AutoReload options=OPTIONS.clone() />
                {islands}
                {presence.has_upload().then(capture_scripts)}
            </head>
            <body>{body}</body>
        </html>
    }
    .into_any()
}

/// The camera and the upload. Naming every module lets a slow line fetch them all in one round trip.
fn capture_scripts() -> AnyView {
    let imports = [
        "capture/camera",
        "capture/face",
        "capture/judge",
        "capture/outline",
        "capture/parts",
        "capture/pixels",
        "capture/send",
        "capture/shrink",
        "capture/upload",
        "screen",
        "words",
    ]
    .map(|name| view! { <link rel="modulepreload" href=asset(&format!("/scripts/{name}.js")) /> });
    view! { <script type="module" src=asset("/scripts/capture/field.js")></script> {imports} }
        .into_any()
}
