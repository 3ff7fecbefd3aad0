//! Encrypted pictures in the object store, and the rows that say whose they are.

use std::{sync::Arc, time::Duration};

use object_store::{
    ObjectStore, ObjectStoreExt, RetryConfig, aws::AmazonS3Builder, local::LocalFileSystem,
    path::Path,
};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::PgConnection;

use super::{Retake, Side, Size, analysis::PictureAnalysis, picture::Picture, staging};
use crate::kernel::ids::{IdentityId, KeyId, MediaId, ReportId};
use crate::platform::crypto::PersonKey;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::locks;
use crate::platform::providers::{egress, network};
use crate::{Error, Platform, Result, Settings};

pub const SEEN: &str = "media.seen";

/// `kind` is a size, or what else the file holds.
pub fn path(id: MediaId, kind: impl std::fmt::Display) -> Path {
    let id = id.to_string();
    Path::from(format!("{}/{id}.{kind}", &id[22..]))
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

impl NewPicture {
    pub fn unseen(side: Side, picture: Picture) -> Self {
        Self {
            side,
            picture,
            seen: None,
            retake: None,
        }
    }

    /// Writes its files under the key of its owner. The caller must hold no connection.
    pub async fn stage(self, platform: &Platform, key: &PersonKey) -> Result<StagedPicture> {
        let (id, Picture { jpeg, thumbnail }) = (MediaId::new(platform.now()), self.picture);
        write(platform, key, id, [&jpeg, &thumbnail]).await?;
        Ok(StagedPicture {
            id,
            side: self.side,
            seen: self.seen,
            retake: self.retake,
            key: key.id,
            digest: digest(platform, &jpeg),
        })
    }
}

/// A picture whose files are in the store, and that [`put`] is yet to give a row.
pub struct StagedPicture {
    pub id: MediaId,
    pub side: Side,
    pub seen: Option<PictureAnalysis>,
    retake: Option<Retake>,
    key: KeyId,
    digest: Vec<u8>,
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
    pub awaits_advice: bool,
}

pub fn digest(platform: &Platform, jpeg: &[u8]) -> Vec<u8> {
    platform
        .keyring
        .digest("media.digest", &hex::encode(Sha256::digest(jpeg)))
}

/// Stages the picture and its thumbnail.
pub(super) async fn write(
    platform: &Platform,
    key: &PersonKey,
    id: MediaId,
    jpegs: [&[u8]; 2],
) -> Result<()> {
    let sizes = [Size::Full, Size::Thumbnail].into_iter().zip(jpegs);
    let files =
        sizes.map(|(size, jpeg)| Ok((path(id, size), key.seal_bytes(size.as_str(), id, jpeg)?)));
    let files = files.collect::<Result<_>>()?;
    staging::write(platform, files).await
}

/// Stores the picture's row, and so keeps its files.
pub async fn put(
    conn: &mut PgConnection,
    platform: &Platform,
    owner: IdentityId,
    key: &PersonKey,
    slot: Option<Slot>,
    staged: &StagedPicture,
) -> Result<MediaId> {
    if staged.key != key.id {
        return Err(Error::conflict(
            "The record changed while the picture was on its way. Send it again.",
        ));
    }
    staging::keep(conn, &paths([staged.id])).await?;
    let row = Row {
        id: staged.id,
        side: staged.side,
        digest: Some(staged.digest.clone()),
        seen: staged.seen.as_ref(),
        retake: staged.retake,
    };
    row.insert(conn, platform, owner, key, slot).await?;
    Ok(staged.id)
}

pub(super) struct Row<'a> {
    pub id: MediaId,
    pub side: Side,
    pub digest: Option<Vec<u8>>,
    pub seen: Option<&'a PictureAnalysis>,
    pub retake: Option<Retake>,
}

impl Row<'_> {
    pub async fn insert(
        self,
        conn: &mut PgConnection,
        platform: &Platform,
        owner: IdentityId,
        key: &PersonKey,
        slot: Option<Slot>,
    ) -> Result<()> {
        sqlx::query!(
            "insert into media (id, customer_id, report_id, attempt, merged_from, side, digest, seen, retake, created_at)
             values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
            self.id.uuid(),
            owner.uuid(),
            slot.map(|slot| slot.report.uuid()),
            slot.map_or(1, |slot| slot.attempt),
            slot.and_then(|slot| slot.merged_from).map(ReportId::uuid),
            self.side.as_str(),
            self.digest,
            self.seen.map(|seen| key.seal(SEEN, self.id, seen)).transpose()?,
            self.retake.map(Retake::as_str),
            platform.now()
        )
        .execute(conn)
        .await?;
        Ok(())
    }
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

    fn place(&self) -> Place {
        Place::of(JobClass::Storage)
    }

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

/// The full picture, or `None` if its file is gone from the store. One lost file must not hold back all that is known of a person.
pub async fn read_unless_lost(
    platform: &Platform,
    key: &PersonKey,
    id: MediaId,
) -> Result<Option<Vec<u8>>> {
    let Some(encrypted) = file_if_present(platform, &path(id, Size::Full)).await? else {
        tracing::error!(%id, "a picture's file is missing from the store");
        return Ok(None);
    };
    key.open_bytes(Size::Full.as_str(), id, &encrypted)
        .map(Some)
}

/// As it is stored, which is encrypted.
pub(crate) async fn file_if_present(platform: &Platform, path: &Path) -> Result<Option<Vec<u8>>> {
    match platform.store.get(path).await {
        Err(object_store::Error::NotFound { .. }) => Ok(None),
        found => Ok(Some(found?.bytes().await?.into())),
    }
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
    let mut builder = network::current()
        .apply_to_bucket(AmazonS3Builder::from_env())?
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
