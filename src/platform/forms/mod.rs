//! Remembers what a posted form did, so that a second tap or a reload does not do it again.
//!
//! Start with [`Submission`]. `secrets.rs` carries a new secret to the one page that shows it.
//!
//! A stored result may hold a session token or personal data. It is encrypted under a key that is derived from
//! everything that was posted, the form's random key included, so only the browser that sent the form can open it.

mod secrets;
mod submission;

pub use secrets::{keep_secret, take_secret};
pub use submission::{Submission, Turn};

use crate::{Platform, Result};

/// Deletes the results that have expired.
pub(crate) async fn sweep(platform: &Platform) -> Result<()> {
    sqlx::query!(
        "delete from form_results where expires_at <= $1",
        platform.now()
    )
    .execute(&platform.db)
    .await?;
    Ok(())
}
