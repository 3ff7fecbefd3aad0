//! Countersign's pages, islands and server functions. Start at `page`, which says what a page is.
//!
//! From the top down: `pages`; `shared`; `components` and `functions`; `page` and `paths`;
//! `islands`. The browser's WebAssembly holds the islands alone. Everything else needs the `ssr`
//! feature.
#![recursion_limit = "512"]

#[cfg(feature = "ssr")]
pub mod components;
#[cfg(feature = "ssr")]
pub mod functions;
pub mod islands;
#[cfg(feature = "ssr")]
pub mod page;
#[cfg(feature = "ssr")]
pub mod pages;
#[cfg(feature = "ssr")]
mod paths;
#[cfg(feature = "ssr")]
mod shared;

/// Called by the document's script before it wakes each island.
#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
