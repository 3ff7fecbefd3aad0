//! The parts of a page that run in the browser. Every page works without them.

mod camera;
mod copy;
mod lens;
mod print;
mod reload;
mod zoom;

pub use camera::Camera;
pub use copy::CopyLink;
pub use print::PrintButton;
pub use reload::Reload;
pub use zoom::{Mark, Marks, ZoomPicture};
