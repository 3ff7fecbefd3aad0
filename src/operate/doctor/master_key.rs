//! Whether the master key opens the database, and is kept from other users.

use std::os::unix::fs::PermissionsExt;

use sqlx::PgConnection;

use super::{Verdict, failure, good, warning};
use crate::platform::crypto::{self, unrotated};
use crate::{Result, Settings};

enum State {
    Missing,
    Rotating,
    Whole,
}

/// Keys that a server would not start with are an error.
async fn state(settings: &Settings, conn: &mut PgConnection) -> Result<State> {
    let wrapped = sqlx::query_scalar!("select digest_key from installation");
    if !crypto::check_key(settings, &wrapped.fetch_one(&mut *conn).await?)? {
        return Ok(State::Missing);
    }
    let keys = unrotated::find(conn).await?;
    if keys.is_empty() {
        return Ok(State::Whole);
    }
    unrotated::check(settings, &keys).map(|()| State::Rotating)
}

pub(super) async fn check(settings: &Settings, conn: Option<&mut PgConnection>) -> Verdict {
    let Some(conn) = conn else {
        let remedy = "It is checked against the database, so mend that first.";
        return warning("Not checked", remedy);
    };
    let outcome = state(settings, conn).await;
    let is_open_to_others = std::fs::metadata(settings.data_dir.join(crypto::KEY_FILE))
        .is_ok_and(|file| file.permissions().mode() & 0o077 != 0);
    let put_back = match settings.master_key {
        Some(_) => {
            "Give the right key in COUNTERSIGN_MASTER_KEY, its _FILE or its _COMMAND, whichever is set."
        }
        None => "Put the right master.key in the data directory, or set COUNTERSIGN_MASTER_KEY.",
    };
    match outcome {
        Err(error) => failure(error.cause(), put_back),
        Ok(State::Missing) => failure("It is missing", put_back),
        Ok(State::Rotating) => warning(
            "A rotation is unfinished",
            "Run `countersign keys rotate` again.",
        ),
        Ok(State::Whole) if is_open_to_others => warning(
            "Other users can read its file",
            "Run `chmod 600` on master.key.",
        ),
        Ok(State::Whole) => good("It opens the database"),
    }
}
