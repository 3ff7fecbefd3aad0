//! Running the models on a picture. That happens once: on upload if they are free, and otherwise in a job.

use std::time::Duration;

use super::{ChallengeResponse, NOT_ACCEPTED, challenge};
use crate::kernel::ids::MediaId;
use crate::platform::crypto::PersonKey;
use crate::platform::media::{
    PictureAnalysis, Retake, Side, Size,
    intake::take_in,
    store::{self, NewPicture, SEEN},
};
use crate::vision::{
    CheckName, Fingerprint, Models, Verdict,
    document::{self, Kind, Page, Reading},
    face, liveness, picture,
};
use crate::{Error, Platform, Result, vision};

/// How long a customer waits for a busy server before their picture is left to the job.
const PATIENCE: Duration = Duration::from_secs(20);

fn pixels(jpeg: &[u8]) -> vision::Result<vision::RgbImage> {
    picture::decode(jpeg).map_err(|fault| vision::Error::Runtime(fault.to_string()))
}

fn look(models: &Models, side: Side, jpeg: &[u8]) -> vision::Result<PictureAnalysis> {
    let picture = pixels(jpeg)?;
    let page = (side != Side::Selfie)
        .then(|| document::examine(models, &picture))
        .transpose()?;
    let face = match &page {
        None => face::find(models, &picture)?,
        Some(page) if side == Side::Front => page.portrait(models, &picture)?,
        Some(_) => None,
    };
    Ok(PictureAnalysis {
        size: picture.dimensions(),
        fingerprint: Fingerprint::of(&picture),
        page,
        face,
        liveness: None,
    })
}

/// `None` when the models are absent, busy or failing. The job then tries, and says why if it cannot.
async fn look_at_once(
    platform: &Platform,
    work: impl FnOnce(&Models) -> vision::Result<PictureAnalysis> + Send + 'static,
) -> Option<PictureAnalysis> {
    if !platform.engine.looks_at_once {
        return None;
    }
    tokio::time::timeout(PATIENCE, platform.engine.run(work))
        .await
        .ok()?
        .ok()
}

/// One side of a document. A visa is refused; any other fault is only advice to take it again.
pub(crate) async fn take_document(
    platform: &Platform,
    field: &str,
    side: Side,
    upload: Vec<u8>,
) -> Result<NewPicture> {
    let picture = take_in(platform, field, upload).await?;
    let jpeg = picture.jpeg.clone();
    let seen = look_at_once(platform, move |models| look(models, side, &jpeg)).await;
    let mut retake = None;
    if let Some(PictureAnalysis {
        page: Some(page),
        face,
        ..
    }) = &seen
    {
        let reading = document::interpret(&[page], platform.today());
        if reading.kind == Some(Kind::Visa) {
            return Err(Error::invalid(field, NOT_ACCEPTED));
        }
        let no_portrait = side == Side::Front && face.is_none();
        retake = fault_in(page, &reading, side).or(no_portrait.then_some(Retake::NoPortrait));
    }
    Ok(NewPicture {
        side,
        picture,
        seen,
        retake,
    })
}

fn fault_in(page: &Page, reading: &Reading, side: Side) -> Option<Retake> {
    let is = |name, verdict| {
        let mut checks = reading.checks.iter();
        checks.any(|check| check.name == name && check.status == verdict)
    };
    let is_unread =
        page.is_blank() || reading.is_unreadable || (side == Side::Front && reading.is_empty());
    let is_in_doubt = !is(CheckName::CheckDigits, Verdict::Passed)
        || reading.fields.values().any(|field| field.doubt.is_some());
    if is(CheckName::Glare, Verdict::Failed) && is_in_doubt {
        Some(Retake::Glare)
    } else if is(CheckName::Blur, Verdict::Failed) && is_in_doubt {
        Some(Retake::Blurred)
    } else {
        is_unread.then_some(Retake::Unreadable)
    }
}

/// `subject` is what the challenge was issued for.
pub(crate) async fn take_selfie(
    platform: &Platform,
    field: &str,
    upload: Vec<u8>,
    response: Option<(uuid::Uuid, ChallengeResponse)>,
) -> Result<NewPicture> {
    let picture = take_in(platform, field, upload).await?;
    let mut asked = None;
    if let Some((subject, response)) = response {
        let turns = challenge::turns_of(platform, subject, &response)?;
        let mut frames = Vec::new();
        for frame in response.frames {
            frames.push(take_in(platform, "frames", frame).await?.jpeg);
        }
        asked = Some((turns, frames));
    }
    let jpeg = picture.jpeg.clone();
    let work = move |models: &Models| {
        let mut seen = look(models, Side::Selfie, &jpeg)?;
        if let (Some(selfie), Some((turns, frames))) = (&seen.face, asked) {
            let faces = frames
                .iter()
                .map(|frame| face::find(models, &pixels(frame)?))
                .collect::<vision::Result<Vec<_>>>()?;
            seen.liveness = Some(liveness::judge(selfie, &faces, turns));
        }
        Ok(seen)
    };
    let seen = look_at_once(platform, work).await;
    let retake = seen.as_ref().and_then(|seen| match &seen.face {
        None => Some(Retake::NoFace),
        Some(face) => (face.people > 1).then_some(Retake::SeveralPeople),
    });
    Ok(NewPicture {
        side: Side::Selfie,
        picture,
        seen,
        retake,
    })
}

/// Looks only if nobody has yet. The inner error is why the models could not.
pub(crate) async fn look_at_stored(
    platform: &Platform,
    key: &PersonKey,
    id: MediaId,
    side: Side,
) -> Result<Result<PictureAnalysis, String>> {
    if let Some(seen) = store::seen(&platform.db, key, id).await? {
        return Ok(Ok(seen));
    }
    let jpeg = match store::read(platform, key, id, Size::Full).await {
        Ok(jpeg) => jpeg,
        // The job waits for the storage, or its outage would count against the customer.
        Err(error @ Error::Unavailable(_)) => return Err(error),
        Err(_) => return Ok(Err("A picture could not be read from storage.".into())),
    };
    let digest = store::digest(platform, &jpeg);
    let outcome = platform
        .engine
        .run(move |models| look(models, side, &jpeg))
        .await;
    if let Ok(seen) = &outcome {
        sqlx::query!(
            "update media set seen = $2, digest = $3 where id = $1",
            id.uuid(),
            key.seal(SEEN, id, seen)?,
            digest
        )
        .execute(&platform.db)
        .await?;
    }
    Ok(outcome)
}
