//! Where the sealed pictures are kept: a directory, or an S3 bucket.

use std::sync::Arc;

use object_store::{ObjectStore, RetryConfig, aws::AmazonS3Builder, local::LocalFileSystem};

use super::egress;
use crate::{Error, Result, Settings};

/// It holds credentials, so it has no `Debug`.
#[derive(Clone)]
pub struct Bucket {
    pub name: String,
    pub region: String,
    /// For a service other than Amazon's.
    pub endpoint: Option<String>,
    /// The access key and its secret. Without them, Amazon's own ways of finding credentials apply.
    pub credentials: Option<(String, String)>,
}

pub fn open_store(settings: &Settings) -> Result<Arc<dyn ObjectStore>> {
    let Some(bucket) = &settings.bucket else {
        let media = settings.data_dir.join("media");
        std::fs::create_dir_all(&media).map_err(|error| {
            Error::Internal(format!("cannot create {}: {error}", media.display()))
        })?;
        return Ok(Arc::new(
            LocalFileSystem::new_with_prefix(media).map_err(Error::internal)?,
        ));
    };
    egress::install_cryptography();
    // Someone is often waiting for the picture, so an outage should show in seconds, not minutes.
    let retry = RetryConfig {
        max_retries: 3,
        retry_timeout: std::time::Duration::from_secs(10),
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
