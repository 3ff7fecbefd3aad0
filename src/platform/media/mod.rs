//! Pictures: taken in, sealed in the object store, and served by signed links that expire.

pub(crate) mod intake;
mod link;
pub mod pdf;
pub mod picture;
mod seen;
pub(crate) mod store;

pub use link::{MediaLink, Signature, Size, fetch};
pub(crate) use seen::PictureAnalysis;
pub use seen::Retake;
pub use store::open_store;

words! {
    /// What a picture shows.
    Side {
        Front = "front", "Front of ID";
        Back = "back", "Back of ID";
        Selfie = "selfie", "Selfie";
    }
}
