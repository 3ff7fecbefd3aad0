//! Running the models on a picture. That happens once, and what they see is stored with it.

use super::head_turns::HeadTurns;
use crate::kernel::ids::MediaId;
use crate::platform::crypto::PersonKey;
use crate::platform::installation::Urgency;
use crate::platform::media::{
    PictureAnalysis, Side, Size,
    store::{self, SEEN},
};
use crate::vision::{Fingerprint, Models, document, face, liveness, picture};
use crate::{Error, Platform, Result, vision};

fn pixels(jpeg: &[u8]) -> vision::Result<vision::RgbImage> {
    picture::decode(jpeg).map_err(|fault| vision::Error::Runtime(fault.to_string()))
}

pub(super) fn look(
    models: &Models,
    side: Side,
    jpeg: &[u8],
    head_turns: Option<&HeadTurns>,
) -> vision::Result<PictureAnalysis> {
    let picture = pixels(jpeg)?;
    let page = (side != Side::Selfie)
        .then(|| document::examine(models, &picture))
        .transpose()?;
    let face = match &page {
        None => face::find(models, &picture)?,
        Some(page) if side == Side::Front => page.portrait(models, &picture)?,
        Some(_) => None,
    };
    let mut liveness = None;
    if let (Some(selfie), Some(HeadTurns { turns, frames })) = (&face, head_turns) {
        let faces = frames
            .iter()
            .map(|frame| face::find(models, &pixels(frame)?));
        let faces = faces.collect::<vision::Result<Vec<_>>>()?;
        liveness = Some(liveness::judge(selfie, &faces, *turns));
    }
    Ok(PictureAnalysis {
        size: picture.dimensions(),
        fingerprint: Fingerprint::of(&picture),
        page,
        face,
        liveness,
    })
}

/// Looks only if nobody has yet. The inner error is why the models could not.
pub(crate) async fn look_at_stored(
    platform: &Platform,
    urgency: Urgency,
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
    let head_turns = HeadTurns::staged_with(platform, key, id).await?;
    let (digest, has_frames) = (store::digest(platform, &jpeg), head_turns.is_some());
    let work = move |models: &Models| look(models, side, &jpeg, head_turns.as_ref());
    let seen = match platform.engine.run(urgency, work).await {
        Ok(seen) => seen,
        Err(cause) => return Ok(Err(cause)),
    };
    // Another job may have looked meanwhile, and removed the head turns before this one could read them.
    let stored = sqlx::query_scalar!(
        r#"update media set seen = coalesce(seen, $2), digest = $3, has_frames = false where id = $1 returning seen as "seen!""#,
        id.uuid(),
        key.seal(SEEN, id, &seen)?,
        digest
    );
    let stored = stored.fetch_optional(&platform.db).await?;
    if has_frames {
        HeadTurns::remove(platform, id).await;
    }
    stored
        .map_or(Ok(seen), |stored| key.open(SEEN, id, &stored))
        .map(Ok)
}
