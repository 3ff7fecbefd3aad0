//! Records which scripts a page needs, so that other pages need not load them.

#[cfg(feature = "ssr")]
use std::sync::{Arc, OnceLock};

/// What the page that is being drawn has used so far.
#[cfg(feature = "ssr")]
#[derive(Clone, Default)]
pub(crate) struct Presence {
    island: Arc<OnceLock<()>>,
    upload: Arc<OnceLock<()>>,
}

#[cfg(feature = "ssr")]
impl Presence {
    pub fn has_island(&self) -> bool {
        self.island.get().is_some()
    }

    pub fn has_upload(&self) -> bool {
        self.upload.get().is_some()
    }
}

/// Every island must call this first, or its page will not load the WebAssembly.
pub(super) fn mark_page_has_island() {
    #[cfg(feature = "ssr")]
    if let Some(Presence { island, .. }) = leptos::prelude::use_context() {
        island.get_or_init(|| ());
    }
}

/// Makes the page load the modules of `public/scripts/capture`.
#[cfg(feature = "ssr")]
pub(super) fn mark_page_has_upload() {
    if let Some(Presence { upload, .. }) = leptos::prelude::use_context() {
        upload.get_or_init(|| ());
    }
}
