//! Decodes uploads off the async threads, under one memory budget.

use tokio::sync::{Semaphore, SemaphorePermit};

use super::{
    pdf,
    picture::{self, MAX_BYTES, Picture},
};
use crate::kernel::language::Language;
use crate::vision::picture::is_pdf;
use crate::{Error, FieldError, Platform, Result};

/// In megabytes, as are the others.
const BUDGET: u32 = 560;
/// What a large picture may take of it. One that needs more still leaves the rest to ordinary photos.
const LARGE_SHARE: u32 = pdf::MOST_MEGABYTES;

static MEGABYTES: Semaphore = Semaphore::const_new(BUDGET as usize);
/// Large pictures queue here first, so that an ordinary one never waits behind a line of them.
static LARGE: Semaphore = Semaphore::const_new(1);

/// Turns an upload into what is stored. A refusal names `field`.
pub(crate) async fn take_in(platform: &Platform, field: &str, upload: Vec<u8>) -> Result<Picture> {
    decode(platform, upload)
        .await
        .map_err(|error| in_field(field, error))
}

pub(super) fn in_field(field: &str, error: Error) -> Error {
    let named = |fault| FieldError {
        field: field.into(),
        ..fault
    };
    match error {
        Error::Invalid(faults) => Error::Invalid(faults.into_iter().map(named).collect()),
        other => other,
    }
}

async fn decode(platform: &Platform, upload: Vec<u8>) -> Result<Picture> {
    let measured = tokio::task::spawn_blocking(|| match is_pdf(&upload) {
        true => (pdf::MOST_MEGABYTES, upload),
        false => (picture::megabytes_to_prepare(&upload), upload),
    });
    let (megabytes, mut upload) = measured.await.map_err(Error::internal)?;
    let room = reserve(megabytes).await?;
    if let Some(program) = &platform.settings.pdf_program
        && upload.len() <= MAX_BYTES
        && is_pdf(&upload)
    {
        upload = pdf::draw_in_subprocess(program, upload).await?;
    }
    let language = Language::current();
    let prepared = tokio::task::spawn_blocking(move || {
        let _room = room;
        language.during(|| picture::prepare(&upload))
    });
    prepared.await.map_err(Error::internal)?
}

pub(super) async fn reserve(megabytes: u32) -> Result<Vec<SemaphorePermit<'static>>> {
    let mut permits = Vec::new();
    if megabytes > BUDGET - LARGE_SHARE {
        permits.push(LARGE.acquire().await.map_err(Error::internal)?);
    }
    let share = MEGABYTES.acquire_many(megabytes.min(LARGE_SHARE));
    permits.push(share.await.map_err(Error::internal)?);
    Ok(permits)
}

#[cfg(test)]
mod tests {
    use std::pin::pin;
    use std::task::{Context, Waker};

    use super::*;

    #[tokio::test]
    async fn large_pictures_take_turns_and_an_ordinary_one_passes_them() {
        let context = &mut Context::from_waker(Waker::noop());
        let first = reserve(900).await.unwrap();
        let mut second = pin!(reserve(BUDGET - LARGE_SHARE + 1));
        assert!(second.as_mut().poll(context).is_pending());
        assert!(pin!(reserve(100)).poll(context).is_ready());
        drop(first);
        assert!(second.poll(context).is_ready());
    }
}
