//! Records whether a page has an island, so that other pages need not load the WebAssembly.

/// Whether the page that is being drawn has an island.
#[cfg(feature = "ssr")]
#[derive(Clone, Default)]
pub(crate) struct HasIsland(std::sync::Arc<std::sync::OnceLock<()>>);

#[cfg(feature = "ssr")]
impl HasIsland {
    pub fn get(&self) -> bool {
        self.0.get().is_some()
    }
}

/// Every island must call this first, or its page will not load the WebAssembly.
pub(super) fn mark_page_has_island() {
    #[cfg(feature = "ssr")]
    if let Some(HasIsland(flag)) = leptos::prelude::use_context() {
        flag.get_or_init(|| ());
    }
}
