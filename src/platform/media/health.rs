//! Whether the media store takes files, and how much room this server's disk has.

use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use object_store::{ObjectStore, ObjectStoreExt, path::Path};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use utoipa::ToSchema;

use crate::Platform;
use crate::platform::{crypto, disk};

const TIMEOUT: Duration = Duration::from_secs(3);
/// The health page refreshes itself, and a bucket charges for each call.
const KEPT_FOR: TimeDelta = TimeDelta::seconds(30);

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct StorageHealth {
    /// The pictures are in an S3 bucket, and not in the data directory.
    pub is_bucket: bool,
    /// Why a trial file could not be written, read and deleted. The trial is up to 30 seconds old.
    pub failure: Option<String>,
    /// On the disk of this server's data directory.
    pub free_bytes: Option<u64>,
    /// Less than 1 GiB is free.
    pub is_low_on_space: bool,
}

/// When it was made, and why it failed.
#[derive(Default)]
struct LastTrial(Mutex<Option<(DateTime<Utc>, Option<String>)>>);

pub(crate) async fn storage_health(platform: &Platform) -> StorageHealth {
    let cache = platform.cache::<LastTrial>();
    let mut last = cache.0.lock().await;
    let failure = match &*last {
        Some((at, failure)) if platform.now() - *at < KEPT_FOR => failure.clone(),
        _ => {
            let failure = match tokio::time::timeout(TIMEOUT, try_store(&*platform.store)).await {
                Ok(outcome) => outcome.err().map(|error| error.to_string()),
                Err(_) => Some("No answer came in three seconds".into()),
            };
            *last = Some((platform.now(), failure.clone()));
            failure
        }
    };
    let free_bytes = disk::free_bytes(&platform.settings.data_dir);
    StorageHealth {
        is_bucket: platform.settings.bucket.is_some(),
        failure,
        free_bytes,
        is_low_on_space: free_bytes.is_some_and(disk::is_low),
    }
}

/// Writes, reads and deletes a small file.
pub(crate) async fn try_store(store: &dyn ObjectStore) -> object_store::Result<()> {
    let trial = Path::from(format!("trial-{}", crypto::random_token()));
    store.put(&trial, "trial".into()).await?;
    store.get(&trial).await?.bytes().await?;
    store.delete(&trial).await
}
