//! The keys that an unfinished rotation has left under an earlier master key.

use sqlx::PgExecutor;
use uuid::Uuid;

use super::{keyring::PERSON_KEY, master::Source, person::Cipher};
use crate::{Error, Result, Settings};

/// The id and the `wrapped` of a person's key.
pub(crate) type UnrotatedKey = (Uuid, Vec<u8>);

/// One for each earlier master key that is still needed.
pub(crate) async fn find(db: impl PgExecutor<'_>) -> Result<Vec<UnrotatedKey>> {
    // Not checked at compile time, because a backup also asks this of an older release's schema.
    let keys = sqlx::query_as(
        "select distinct on (generation) id, wrapped from person_keys
         where generation < (select generation from installation)",
    );
    Ok(keys.fetch_all(db).await?)
}

/// Refuses settings whose master keys do not open them all.
pub(crate) fn check(settings: &Settings, keys: &[UnrotatedKey]) -> Result<()> {
    if keys.is_empty() {
        return Ok(());
    }
    let source = Source::of(settings);
    let masters = source.read()?;
    let is_opened = |(id, wrapped): &UnrotatedKey| {
        let opens = |master: &Cipher| master.try_open(PERSON_KEY, *id, wrapped).is_some();
        masters.iter().any(opens)
    };
    if keys.iter().all(is_opened) {
        return Ok(());
    }
    Err(Error::Internal(format!(
        "the data are part way through a rotation of the master key, so {source} must hold the old key and the new"
    )))
}
