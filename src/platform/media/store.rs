//! Sealed pictures in the object store, and the rows that say whose they are.

use object_store::{ObjectStoreExt, path::Path};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::PgConnection;

use super::{MediaLink, Side, Size, picture::Picture};
use crate::kernel::ids::{MediaId, ReportId};
use crate::operate::backup;
use crate::people::identities::Customer;
use crate::platform::crypto::PersonKey;
use crate::platform::jobs::{self, Job};
use crate::verification::analysis::{Retake, Seen};
use crate::verification::records::report::Report;
use crate::{Platform, Result};

pub const SEEN: &str = "media.seen";

pub fn path(id: MediaId, size: Size) -> Path {
    let id = id.to_string();
    Path::from(format!("{}/{id}.{size}", &id[22..]))
}

/// A picture on its way into the store.
pub struct Taken {
    pub side: Side,
    pub picture: Picture,
    /// `None` when the models have not looked yet.
    pub seen: Option<Seen>,
    pub retake: Option<Retake>,
}

/// Where in a report a picture stands.
#[derive(Clone, Copy)]
pub struct Slot {
    pub report: ReportId,
    pub attempt: i32,
    pub merged_from: Option<ReportId>,
}

/// A picture in a report.
#[derive(Clone, Copy)]
pub struct Stored {
    pub id: MediaId,
    pub side: Side,
    pub slot: Slot,
    pub retake: Option<Retake>,
}

pub fn digest(platform: &Platform, jpeg: &[u8]) -> Vec<u8> {
    platform
        .keyring
        .digest("media.digest", &hex::encode(Sha256::digest(jpeg)))
}

/// A transaction that fails afterwards leaves only sealed files that nothing points to.
pub async fn put(
    conn: &mut PgConnection,
    platform: &Platform,
    owner: &Customer,
    slot: Option<Slot>,
    taken: &Taken,
) -> Result<MediaId> {
    let id = MediaId::new(platform.now());
    for (size, jpeg) in [
        (Size::Full, &taken.picture.jpeg),
        (Size::Thumbnail, &taken.picture.thumbnail),
    ] {
        let sealed = owner.key.seal_bytes(size.as_str(), id, jpeg)?;
        platform.store.put(&path(id, size), sealed.into()).await?;
    }
    sqlx::query!(
        "insert into media (id, customer_id, report_id, attempt, merged_from, side, digest, seen, retake, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
        id.uuid(),
        owner.id.uuid(),
        slot.map(|slot| slot.report.uuid()),
        slot.map_or(1, |slot| slot.attempt),
        slot.and_then(|slot| slot.merged_from).map(ReportId::uuid),
        taken.side.as_str(),
        digest(platform, &taken.picture.jpeg),
        taken.seen.as_ref().map(|seen| owner.key.seal(SEEN, id, seen)).transpose()?,
        taken.retake.map(Retake::as_str),
        platform.now()
    )
    .execute(conn)
    .await?;
    Ok(id)
}

/// A stored picture, ready to be put elsewhere or under another key.
pub async fn take_out(
    conn: &mut PgConnection,
    platform: &Platform,
    key: &PersonKey,
    stored: Stored,
) -> Result<Taken> {
    let picture = Picture {
        jpeg: read(platform, key, stored.id, Size::Full).await?,
        thumbnail: read(platform, key, stored.id, Size::Thumbnail).await?,
    };
    Ok(Taken {
        side: stored.side,
        picture,
        seen: seen(conn, key, stored.id).await?,
        retake: None,
    })
}

pub async fn seen(
    db: impl sqlx::PgExecutor<'_>,
    key: &PersonKey,
    id: MediaId,
) -> Result<Option<Seen>> {
    let sealed = sqlx::query_scalar!("select seen from media where id = $1", id.uuid())
        .fetch_one(db)
        .await?;
    sealed.map(|sealed| key.open(SEEN, id, &sealed)).transpose()
}

/// Attaches the picture to the report's current try, and returns the one that it replaces.
pub async fn attach(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    taken: &Taken,
) -> Result<Vec<MediaId>> {
    let replaced = detach(conn, report, &[taken.side]).await?;
    let slot = Slot {
        report: report.id,
        attempt: report.attempt,
        merged_from: None,
    };
    put(conn, platform, &report.customer, Some(slot), taken).await?;
    Ok(replaced)
}

/// Pass the result to [`discard`] once the transaction has committed.
pub async fn detach(
    conn: &mut PgConnection,
    report: &Report,
    sides: &[Side],
) -> Result<Vec<MediaId>> {
    let sides: Vec<String> = sides.iter().map(Side::to_string).collect();
    let ids = sqlx::query_scalar!(
        "delete from media where report_id = $1 and attempt = $2 and side = any($3) returning id",
        report.id.uuid(),
        report.attempt,
        &sides
    );
    Ok(ids
        .fetch_all(conn)
        .await?
        .into_iter()
        .map(Into::into)
        .collect())
}

/// Removes the row; the files are then for [`discard`].
pub async fn forget(conn: &mut PgConnection, id: MediaId) -> Result<()> {
    sqlx::query!("delete from media where id = $1", id.uuid())
        .execute(conn)
        .await?;
    Ok(())
}

/// What cannot be deleted now is left to a job. Should even that fail, there remains only a sealed
/// file that nothing points to, so it does not fail the caller.
pub async fn discard(platform: &Platform, ids: Vec<MediaId>) {
    let job = DiscardFiles { ids };
    if !job.ids.is_empty() && job.delete(platform).await != Ok(true) {
        let _ = job.postpone(platform).await;
    }
}

#[derive(Serialize, Deserialize)]
pub struct DiscardFiles {
    pub ids: Vec<MediaId>,
}

impl DiscardFiles {
    /// False while a backup runs, which may still need the files.
    async fn delete(&self, platform: &Platform) -> Result<bool> {
        if backup::is_running(&platform.db).await? {
            return Ok(false);
        }
        for path in self
            .ids
            .iter()
            .flat_map(|&id| Size::ALL.iter().map(move |&size| path(id, size)))
            .collect::<Vec<_>>()
        {
            match platform.store.delete(&path).await {
                Ok(()) | Err(object_store::Error::NotFound { .. }) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(true)
    }

    async fn postpone(self, platform: &Platform) -> Result<()> {
        jobs::enqueue_after(
            &mut *platform.db.acquire().await?,
            self,
            std::time::Duration::from_secs(60),
        )
        .await
    }
}

impl Job for DiscardFiles {
    const NAME: &'static str = "discard_files";

    async fn run(self, platform: &Platform) -> Result<()> {
        if self.delete(platform).await? {
            Ok(())
        } else {
            self.postpone(platform).await
        }
    }
}

pub async fn read(
    platform: &Platform,
    key: &PersonKey,
    id: MediaId,
    size: Size,
) -> Result<Vec<u8>> {
    let object = platform.store.get(&path(id, size)).await?;
    key.open_bytes(size.as_str(), id, &object.bytes().await?)
}

/// The pictures of every try: the report's own first, each as front, back, selfie.
pub async fn of_all_tries(conn: &mut PgConnection, report: ReportId) -> Result<Vec<Stored>> {
    let rows = sqlx::query!(
        "select id, side, attempt, merged_from, retake from media where report_id = $1",
        report.uuid()
    )
    .fetch_all(conn)
    .await?;
    let mut pictures = Vec::new();
    for row in rows {
        pictures.push(Stored {
            id: row.id.into(),
            side: row.side.parse()?,
            slot: Slot {
                report,
                attempt: row.attempt,
                merged_from: row.merged_from.map(Into::into),
            },
            retake: row.retake.map(|retake| retake.parse()).transpose()?,
        });
    }
    pictures.sort_by_key(|picture| (picture.slot.merged_from, picture.side));
    Ok(pictures)
}

/// Those of the current try.
pub async fn of(conn: &mut PgConnection, report: &Report) -> Result<Vec<Stored>> {
    let mut pictures = of_all_tries(conn, report.id).await?;
    pictures.retain(|picture| picture.slot.attempt == report.attempt);
    Ok(pictures)
}

pub async fn links(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    size: Size,
) -> Result<Vec<MediaLink>> {
    let link = |picture: Stored| MediaLink {
        merged: picture.slot.merged_from.is_some(),
        ..MediaLink::new(platform, picture.id, picture.side, size)
    };
    Ok(of(conn, report).await?.into_iter().map(link).collect())
}
