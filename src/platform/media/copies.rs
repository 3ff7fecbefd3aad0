//! Copies of stored pictures, for a change that learns only under its locks which ones it needs.
//!
//! The change runs twice. The first run notes the copies, and is rolled back. The files are then copied with no
//! connection held, and the second run finds them ready.

use sqlx::{PgConnection, Postgres, Transaction};

use super::store::{self, Row, Slot, StoredPicture};
use super::{PictureAnalysis, Size, staging};
use crate::kernel::ids::{IdentityId, MediaId};
use crate::platform::crypto::PersonKey;
use crate::{Platform, Result};

#[derive(Default)]
pub struct Copies(Vec<Copy>);

struct Copy {
    from: (MediaId, PersonKey),
    to: (MediaId, PersonKey),
    is_written: bool,
    /// By the present run.
    is_used: bool,
}

impl Copies {
    /// Stores a copy of `picture`, which is under the key `from`, in `slot`. Gives its id and what was seen in it.
    pub async fn add(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        (picture, from): (StoredPicture, &PersonKey),
        (owner, key): (IdentityId, &PersonKey),
        slot: Slot,
    ) -> Result<(MediaId, Option<PictureAnalysis>)> {
        let is_ready =
            |copy: &&mut Copy| !copy.is_used && (copy.from.0, copy.to.1.id) == (picture.id, key.id);
        let id = match self.0.iter_mut().find(is_ready) {
            Some(copy) => {
                copy.is_used = true;
                copy.to.0
            }
            None => {
                let id = MediaId::new(platform.now());
                self.0.push(Copy {
                    from: (picture.id, from.clone()),
                    to: (id, key.clone()),
                    is_written: false,
                    is_used: true,
                });
                id
            }
        };
        let digest =
            sqlx::query_scalar!("select digest from media where id = $1", picture.id.uuid());
        let digest = digest.fetch_one(&mut *conn).await?;
        let seen = store::seen(&mut *conn, from, picture.id).await?;
        let row = Row {
            id,
            side: picture.side,
            digest,
            seen: seen.as_ref(),
            retake: None,
        };
        row.insert(conn, platform, owner, key, Some(slot)).await?;
        Ok((id, seen))
    }

    /// Gives the transaction back if all its copies have their files. Otherwise it is rolled back, the files are
    /// written, and the caller runs its change again.
    pub async fn cover(
        &mut self,
        mut tx: Transaction<'static, Postgres>,
        platform: &Platform,
    ) -> Result<Option<Transaction<'static, Postgres>>> {
        self.0.retain(|copy| copy.is_used);
        if self.0.iter().all(|copy| copy.is_written) {
            staging::keep(&mut tx, &store::paths(self.0.iter().map(|copy| copy.to.0))).await?;
            return Ok(Some(tx));
        }
        tx.rollback().await?;
        for copy in &mut self.0 {
            if !copy.is_written {
                let read = |size| store::read(platform, &copy.from.1, copy.from.0, size);
                let (jpeg, thumbnail) = (read(Size::Full).await?, read(Size::Thumbnail).await?);
                store::write(platform, &copy.to.1, copy.to.0, [&jpeg, &thumbnail]).await?;
            }
            (copy.is_written, copy.is_used) = (true, false);
        }
        Ok(None)
    }
}
