//! The parts of a page that run in the browser: as WebAssembly, but for the camera. Every page works
//! without them. Start with `print`, the smallest.

#[cfg(feature = "ssr")]
mod camera;
mod copy;
mod presence;
mod print;
mod reload;
#[cfg(feature = "ssr")]
mod words;
mod zoom;

#[cfg(feature = "ssr")]
pub use camera::Camera;
#[cfg(feature = "ssr")]
pub(crate) use camera::upload_status;
pub use copy::CopyLink;
#[cfg(feature = "ssr")]
pub(crate) use presence::Presence;
pub use print::PrintButton;
pub use reload::Reload;
#[cfg(feature = "ssr")]
pub(crate) use words::script_words;
pub use zoom::{Mark, Marks, ZoomPicture};
