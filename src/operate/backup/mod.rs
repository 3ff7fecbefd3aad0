//! One file that holds the database and the pictures as they were at one instant, all still encrypted.
//!
//! It is a tar archive: a [`Manifest`], a dump that `pg_restore` reads, the files of the media store, and last a
//! SHA-256 of all that came before. The master key is never in it. Start with [`take_backup`].

mod archive;
mod restore;
mod take;
mod tools;

pub use restore::{check_backup, restore_backup};
pub use take::take_backup;

use serde::{Deserialize, Serialize};

use crate::Error;

const FORMAT: &str = "countersign-backup.json";
const DUMP: &str = "database.dump";
const MEDIA: &str = "media/";
/// During a rotation: for each earlier master key, one key that it still wraps, named by its id.
const UNROTATED: &str = "unrotated/";
/// Files of the data directory that a demo needs to open again.
const DEMO_FILES: [&str; 2] = ["DEMO", "demo.json"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Manifest {
    pub schema: i64,
    pub taken_at: chrono::DateTime<chrono::Utc>,
    pub pictures: usize,
    /// In hex. Only the right master key opens it, so a wrong one is noticed before a restore.
    pub wrapped_digest_key: String,
}

/// An error for whoever runs the command. Unlike [`Error::internal`], it is not also logged.
fn failed<E: std::fmt::Display>(what: impl std::fmt::Display) -> impl FnOnce(E) -> Error {
    move |cause| Error::Internal(format!("{what}: {cause}"))
}
