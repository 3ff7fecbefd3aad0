//! The S3 bucket that can take the place of the media directory.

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
