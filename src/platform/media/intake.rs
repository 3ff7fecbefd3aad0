//! Decodes uploads off the async threads, a few at a time.

use tokio::sync::Semaphore;

use super::{
    pdf,
    picture::{self, MAX_BYTES, Picture},
};
use crate::vision::picture::is_pdf;
use crate::{Error, FieldError, Platform, Result};

/// A decoded picture can take hundreds of megabytes, so few are open at once.
static DECODERS: Semaphore = Semaphore::const_new(2);

/// Turns an upload into what is stored. A refusal names `field`.
pub(crate) async fn take_in(platform: &Platform, field: &str, upload: Vec<u8>) -> Result<Picture> {
    let named = |fault| FieldError {
        field: field.into(),
        ..fault
    };
    decode(platform, upload).await.map_err(|error| match error {
        Error::Invalid(faults) => Error::Invalid(faults.into_iter().map(named).collect()),
        other => other,
    })
}

async fn decode(platform: &Platform, mut upload: Vec<u8>) -> Result<Picture> {
    let permit = DECODERS.acquire().await.map_err(Error::internal)?;
    if let Some(program) = &platform.settings.pdf_program
        && upload.len() <= MAX_BYTES
        && is_pdf(&upload)
    {
        upload = pdf::draw_in_subprocess(program, upload).await?;
    }
    let prepared = tokio::task::spawn_blocking(move || {
        let _permit = permit;
        picture::prepare(&upload)
    });
    prepared.await.map_err(Error::internal)?
}
