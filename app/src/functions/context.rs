//! How a server function learns the platform and who is calling.

use std::pin::Pin;

use countersign::{Caller, Error, Platform};
use leptos::prelude::{Owner, provide_context, use_context};
use leptos::reactive::computed::ScopedFuture;

use super::{Failure, journal::Journal};

/// A call in progress. It is boxed so that a page's type does not contain every query it runs.
pub type Call<T> = Pin<Box<dyn Future<Output = Result<T, Failure>> + Send>>;

#[derive(Clone)]
struct CallContext(Platform, Caller);

/// Runs `future` so that every server function it awaits acts for `caller`.
pub async fn as_caller<F: Future>(platform: Platform, caller: Caller, future: F) -> F::Output {
    let owner = Owner::new();
    let scoped = owner.with(|| {
        provide(platform, caller);
        ScopedFuture::new(future)
    });
    scoped.await
}

/// Like [`as_caller`], for a page, whose writes go through `journal`.
pub async fn with_journal<F: Future>(
    platform: Platform,
    caller: Caller,
    journal: Journal,
    future: F,
) -> F::Output {
    as_caller(platform, caller, async {
        provide_context(journal);
        future.await
    })
    .await
}

/// Runs a decision, telling it which `version` of the findings the reviewer saw, if any.
pub async fn on_findings<T>(version: Option<String>, decision: Call<T>) -> Result<T, Failure> {
    let (platform, caller) = current()?;
    as_caller(platform.with_findings_version(version), caller, decision).await
}

/// Like [`as_caller`], for a reactive owner that already exists, as it does under `/rpc`.
pub fn provide(platform: Platform, caller: Caller) {
    provide_context(CallContext(platform, caller));
}

/// The platform and the caller of the server function that is running.
pub fn current() -> Result<(Platform, Caller), Failure> {
    let CallContext(platform, caller) = use_context()
        .ok_or_else(|| Error::internal("a server function was awaited outside `as_caller`"))?;
    Ok((platform, caller))
}
