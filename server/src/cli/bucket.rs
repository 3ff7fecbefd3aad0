//! The flags that keep pictures in an S3 bucket.

use anyhow::{Result, bail};
use clap::Args;
use countersign::platform::providers::Bucket;

use super::non_blank;

#[derive(Args)]
pub struct BucketOptions {
    /// An S3 bucket for the sealed pictures, in place of the data directory
    #[arg(long, env = "COUNTERSIGN_S3_BUCKET", value_name = "NAME")]
    s3_bucket: Option<String>,

    /// The bucket's region
    #[arg(
        long,
        env = "COUNTERSIGN_S3_REGION",
        value_name = "REGION",
        default_value = "us-east-1"
    )]
    s3_region: String,

    /// The address of an S3 service other than Amazon's
    #[arg(long, env = "COUNTERSIGN_S3_ENDPOINT", value_name = "URL")]
    s3_endpoint: Option<String>,

    /// The access key [default: the AWS_… variables, or on Amazon the machine's role]
    #[arg(
        long,
        env = "COUNTERSIGN_S3_ACCESS_KEY",
        value_name = "KEY",
        hide_env_values = true
    )]
    s3_access_key: Option<String>,

    /// Its secret
    #[arg(
        long,
        env = "COUNTERSIGN_S3_SECRET_KEY",
        value_name = "SECRET",
        hide_env_values = true
    )]
    s3_secret_key: Option<String>,
}

impl BucketOptions {
    pub fn to_bucket(&self) -> Result<Option<Bucket>> {
        let (key, secret, endpoint) = (
            non_blank(&self.s3_access_key),
            non_blank(&self.s3_secret_key),
            non_blank(&self.s3_endpoint),
        );
        if key.is_some() != secret.is_some() {
            bail!("S3 needs both --s3-access-key and --s3-secret-key");
        }
        match non_blank(&self.s3_bucket) {
            None if key.is_some() || endpoint.is_some() => {
                bail!("S3 needs --s3-bucket too, or the pictures would go to the data directory")
            }
            name => Ok(name.map(|name| Bucket {
                name,
                region: self.s3_region.clone(),
                endpoint,
                credentials: key.zip(secret),
            })),
        }
    }
}
