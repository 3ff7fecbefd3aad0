//! Pictures: decoded from uploads, encrypted in the object store, and served by signed links that expire.
//!
//! A picture passes through `intake.rs`, `staging.rs`, `store.rs` and `link.rs`, in that order.

mod analysis;
mod copies;
mod crop;
mod health;
pub(crate) mod intake;
mod link;
pub(crate) mod pages;
pub mod pdf;
pub mod picture;
pub(crate) mod staging;
pub(crate) mod store;

pub(crate) use analysis::PictureAnalysis;
pub use analysis::Retake;
pub(crate) use copies::Copies;
pub use crop::Crop;
pub use health::StorageHealth;
pub(crate) use health::{storage_health, try_store};
pub use link::{MediaLink, Signature, Size, fetch, fetch_crop};
pub use store::open_store;

words! {
    /// What a picture shows.
    Side {
        Front = "front", "Front of ID";
        Back = "back", "Back of ID";
        Selfie = "selfie", "Selfie";
    }
}
