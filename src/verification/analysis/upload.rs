//! Takes in an upload, and has the models look at it before the caller answers.

use std::time::Duration;

use uuid::Uuid;

use super::{ChallengeResponse, advice::advice_on, head_turns::HeadTurns, look::look};
use crate::platform::installation::Urgency;
use crate::platform::media::{Retake, Side, intake::take_in, store::NewPicture};
use crate::vision::Models;
use crate::{Error, Platform, Result};

/// How long a caller waits for a busy server before their picture is left to the report's analysis.
const PATIENCE: Duration = Duration::from_secs(20);

/// One side of a document. A visa is refused; any other fault is only advice to take it again.
pub(crate) async fn take_document(
    platform: &Platform,
    field: &str,
    side: Side,
    upload: Vec<u8>,
) -> Result<NewPicture> {
    take_picture(platform, field, side, upload, None).await
}

/// A document or a selfie. `response` comes with what its challenge was issued for.
pub(crate) async fn take_picture(
    platform: &Platform,
    field: &str,
    side: Side,
    upload: Vec<u8>,
    response: Option<(Uuid, ChallengeResponse)>,
) -> Result<NewPicture> {
    let picture = take_in(platform, field, upload).await?;
    let head_turns = HeadTurns::take_in(platform, response).await?;
    let mut seen = None;
    if platform.engine.looks_at_once {
        let jpeg = picture.jpeg.clone();
        let work = move |models: &Models| look(models, side, &jpeg, head_turns.as_ref());
        let looked = tokio::time::timeout(PATIENCE, platform.engine.run(Urgency::Awaited, work));
        // If the models are busy or failing, the job tries, and says why if it cannot.
        seen = looked.await.ok().and_then(Result::ok);
    }
    match seen
        .as_ref()
        .and_then(|seen| advice_on(platform, side, seen))
    {
        Some(Retake::NotAccepted) => Err(Error::invalid(field, Retake::NotAccepted.advice())),
        retake => Ok(NewPicture {
            side,
            picture,
            seen,
            retake,
        }),
    }
}
