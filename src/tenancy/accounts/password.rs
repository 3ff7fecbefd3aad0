//! What makes a password acceptable, and its Argon2id hash.

use argon2::{
    Argon2, Params,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use tokio::sync::Semaphore;

use super::Secret;
use crate::{Error, Result};

pub const SHORTEST_PASSWORD: usize = 12;
const LONGEST_PASSWORD: usize = 256;
const FEWEST_DISTINCT_CHARACTERS: usize = 5;

/// Above OWASP's 19 MiB in two passes. A stored hash names its own settings, which may be 46 MiB in
/// one pass: the same work, so timing does not tell the two apart.
const MEMORY_KIB: u32 = 23 * 1024;
const PASSES: u32 = 2;

/// Bounds the memory and cores that a flood of sign-ins can take.
static HASHING: Semaphore = Semaphore::const_new(2);

pub(super) fn check(field: &str, password: &Secret) -> Result<()> {
    let refuse = |message: &str| Err(Error::invalid(field, message));
    let mut characters: Vec<char> = password.0.chars().take(LONGEST_PASSWORD + 1).collect();
    if characters.len() < SHORTEST_PASSWORD {
        return refuse(&format!("Use at least {SHORTEST_PASSWORD} characters."));
    }
    if characters.len() > LONGEST_PASSWORD {
        return refuse(&format!("Use at most {LONGEST_PASSWORD} characters."));
    }
    characters.sort_unstable();
    characters.dedup();
    if characters.len() < FEWEST_DISTINCT_CHARACTERS {
        return refuse("This repeats too few characters. Try several unrelated words.");
    }
    Ok(())
}

pub(super) async fn hash(password: Secret) -> Result<String> {
    with_argon2(move |argon2| {
        let hash = argon2.hash_password(password.0.as_bytes());
        Ok(hash.map_err(Error::internal)?.to_string())
    })
    .await
}

/// Takes as long without a stored hash as with one, so that timing does not tell who has an account.
pub(super) async fn matches(password: Secret, stored: Option<String>) -> Result<bool> {
    let Some(stored) = stored.filter(|stored| !stored.is_empty()) else {
        return hash(password).await.map(|_| false);
    };
    with_argon2(move |argon2| {
        let stored = PasswordHash::new(&stored).map_err(Error::internal)?;
        Ok(argon2
            .verify_password(password.0.as_bytes(), &stored)
            .is_ok())
    })
    .await
}

async fn with_argon2<T: Send + 'static>(
    work: impl FnOnce(Argon2<'static>) -> Result<T> + Send + 'static,
) -> Result<T> {
    let params = Params::new(MEMORY_KIB, PASSES, 1, None).map_err(Error::internal)?;
    let permit = HASHING.acquire().await.map_err(Error::internal)?;
    tokio::task::spawn_blocking(move || {
        // Held by the thread, which runs on even when its caller hangs up.
        let _permit = permit;
        work(params.into())
    })
    .await
    .map_err(Error::internal)?
}
