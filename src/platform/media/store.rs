//! Encrypted pictures in the object store, and the rows that say whose they are.

use std::{sync::Arc, time::Duration};

use object_store::{
    ObjectStore, ObjectStoreExt, RetryConfig, aws::AmazonS3Builder, local::LocalFileSystem,
    path::Path,
};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::PgConnection;

use super::{Retake, Side, Size, analysis::PictureAnalysis, picture::Picture};
use crate::kernel::ids::{IdentityId, MediaId, ReportId};
use crate::platform::crypto::PersonKey;
use crate::platform::jobs::{self, Job};
use crate::platform::locks;
use crate::platform::providers::egress;
use crate::{Error, Platform, Result, Settings};

pub const SEEN: &str = "media.seen";

pub fn path(id: MediaId, size: Size) -> Path {
    let id = id.to_string();
    Path::from(format!("{}/{id}.{size}", &id[22..]))
}

/// The files of these pictures, in every size.
pub fn paths(ids: impl IntoIterator<Item = MediaId>) -> Vec<Path> {
    let sizes = |id| Size::ALL.iter().map(move |&size| path(id, size));
    ids.into_iter().flat_map(sizes).collect()
}

/// A picture on its way into the store.
pub struct NewPicture {
    pub side: Side,
    pub picture: Picture,
    /// `None` until the models have analysed it.
    pub seen: Option<PictureAnalysis>,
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
pub struct StoredPicture {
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

/// A transaction that fails afterwards leaves only encrypted files that nothing points to.
pub async fn put(
    conn: &mut PgConnection,
    platform: &Platform,
    owner: IdentityId,
    key: &PersonKey,
    slot: Option<Slot>,
    new: &NewPicture,
) -> Result<MediaId> {
    let id = MediaId::new(platform.now());
    for (size, jpeg) in [
        (Size::Full, &new.picture.jpeg),
        (Size::Thumbnail, &new.picture.thumbnail),
    ] {
        let encrypted = key.seal_bytes(size.as_str(), id, jpeg)?;
        platform
            .store
            .put(&path(id, size), encrypted.into())
            .await?;
    }
    sqlx::query!(
        "insert into media (id, customer_id, report_id, attempt, merged_from, side, digest, seen, retake, created_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
        id.uuid(),
        owner.uuid(),
        slot.map(|slot| slot.report.uuid()),
        slot.map_or(1, |slot| slot.attempt),
        slot.and_then(|slot| slot.merged_from).map(ReportId::uuid),
        new.side.as_str(),
        digest(platform, &new.picture.jpeg),
        new.seen.as_ref().map(|seen| key.seal(SEEN, id, seen)).transpose()?,
        new.retake.map(Retake::as_str),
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
    stored: StoredPicture,
) -> Result<NewPicture> {
    let picture = Picture {
        jpeg: read(platform, key, stored.id, Size::Full).await?,
        thumbnail: read(platform, key, stored.id, Size::Thumbnail).await?,
    };
    Ok(NewPicture {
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
) -> Result<Option<PictureAnalysis>> {
    let encrypted = sqlx::query_scalar!("select seen from media where id = $1", id.uuid())
        .fetch_one(db)
        .await?;
    encrypted
        .map(|encrypted| key.open(SEEN, id, &encrypted))
        .transpose()
}

/// Removes the row; the files are then for [`discard`].
pub async fn forget(conn: &mut PgConnection, id: MediaId) -> Result<()> {
    sqlx::query!("delete from media where id = $1", id.uuid())
        .execute(conn)
        .await?;
    Ok(())
}

/// What cannot be deleted now is left to a job. Should even that fail, there remains only an encrypted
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
        if locks::is_backup_running(&platform.db).await? {
            return Ok(false);
        }
        for path in paths(self.ids.iter().copied()) {
            match platform.store.delete(&path).await {
                Ok(()) | Err(object_store::Error::NotFound { .. }) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(true)
    }

    async fn postpone(self, platform: &Platform) -> Result<()> {
        let mut conn = platform.db.acquire().await?;
        jobs::enqueue_after(&mut conn, self, Duration::from_secs(60)).await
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

pub fn open_store(settings: &Settings) -> Result<Arc<dyn ObjectStore>> {
    let Some(bucket) = &settings.bucket else {
        let media = settings.data_dir.join("media");
        std::fs::create_dir_all(&media).map_err(|error| {
            Error::Internal(format!("cannot create {}: {error}", media.display()))
        })?;
        let store = LocalFileSystem::new_with_prefix(media).map_err(Error::internal)?;
        return Ok(Arc::new(store));
    };
    egress::install_cryptography();
    // Someone is often waiting for the picture, so an outage should show in seconds, not minutes.
    let retry = RetryConfig {
        max_retries: 3,
        retry_timeout: Duration::from_secs(10),
        ..RetryConfig::default()
    };
    let mut builder = AmazonS3Builder::from_env()
        .with_bucket_name(&bucket.name)
        .with_region(&bucket.region)
        // Files go one at a time, and some services lack the call that deletes many.
        .with_disable_bulk_delete(true)
        .with_retry(retry);
    if let Some(endpoint) = &bucket.endpoint {
        builder = builder
            .with_endpoint(endpoint)
            .with_allow_http(endpoint.starts_with("http://"));
    }
    if let Some((key, secret)) = &bucket.credentials {
        builder = builder
            .with_access_key_id(key)
            .with_secret_access_key(secret);
    }
    Ok(Arc::new(builder.build().map_err(|error| {
        Error::Internal(format!("cannot use the S3 bucket: {error}"))
    })?))
}
