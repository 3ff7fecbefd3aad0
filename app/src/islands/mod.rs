//! The parts of a page that run in the browser. Every page works without them.

mod camera;
mod camera_stream;
mod copy;
mod print;
mod reload;
mod zoom;

pub use camera::Camera;
pub use copy::CopyLink;
pub use print::PrintButton;
pub use reload::Reload;
pub use zoom::{Mark, Marks, ZoomPicture};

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

/// Each island starts with this, or its page would not load the WebAssembly.
fn announce() {
    #[cfg(feature = "ssr")]
    if let Some(HasIsland(flag)) = leptos::prelude::use_context() {
        flag.get_or_init(|| ());
    }
}
