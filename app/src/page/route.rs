//! A page and its address.

use std::{pin::Pin, sync::Arc};

use countersign::Result;

use super::{Reply, Visit};

type Answer = Pin<Box<dyn Future<Output = Result<Reply>> + Send>>;

/// A page that answers both GET and POST at one path.
#[derive(Clone)]
pub struct PageRoute {
    /// The path, with parameters in braces: `/identity/requests/{id}`.
    pub path: &'static str,
    handler: Arc<dyn Fn(Visit) -> Answer + Send + Sync>,
}

impl PageRoute {
    pub fn new<F>(path: &'static str, handler: impl Fn(Visit) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<Reply>> + Send + 'static,
    {
        let handler = Arc::new(move |visit| Box::pin(handler(visit)) as Answer);
        Self { path, handler }
    }

    pub async fn answer(&self, visit: Visit) -> Result<Reply> {
        (self.handler)(visit).await
    }
}

/// Whether the page at `path` is read by customers, and so in their language.
pub fn is_for_customers(path: &str) -> bool {
    let mut parts = path.split('/').skip(1);
    matches!(
        (parts.next(), parts.next()),
        (Some("verify"), Some(_))
            | (Some("tickets"), Some("view"))
            | (
                Some("authenticate" | "meet" | "badge" | "recover" | "me"),
                _
            )
    )
}
