//! The parts of a page that run in the browser, as WebAssembly. Every page works without them.
//! Start with `print`, the smallest.

mod camera;
mod camera_stream;
mod copy;
mod presence;
mod print;
mod reload;
mod zoom;

pub use camera::Camera;
pub use copy::CopyLink;
#[cfg(feature = "ssr")]
pub(crate) use presence::HasIsland;
pub use print::PrintButton;
pub use reload::Reload;
pub use zoom::{Mark, Marks, ZoomPicture};
