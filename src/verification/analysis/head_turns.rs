//! The frames of a liveness challenge. They are kept only until the models have judged them.

use base64::{Engine, engine::general_purpose::STANDARD};
use object_store::path::Path;
use uuid::Uuid;

use super::{ChallengeResponse, challenge};
use crate::kernel::ids::MediaId;
use crate::platform::crypto::PersonKey;
use crate::platform::media::{intake::take_in, staging, store};
use crate::vision::liveness::{TURNS, Turn};
use crate::{Error, Platform, Result};

const FRAMES: &str = "frames";

pub(super) struct HeadTurns {
    /// As they were asked for.
    pub turns: [Turn; TURNS],
    /// A JPEG file for each.
    pub frames: Vec<Vec<u8>>,
}

fn path(selfie: MediaId) -> Path {
    store::path(selfie, FRAMES)
}

impl HeadTurns {
    /// `subject` is what the challenge was issued for.
    pub async fn take_in(
        platform: &Platform,
        response: Option<(Uuid, ChallengeResponse)>,
    ) -> Result<Option<Self>> {
        let Some((subject, response)) = response else {
            return Ok(None);
        };
        let turns = challenge::turns_of(platform, subject, &response)?;
        let mut frames = Vec::new();
        for frame in response.frames {
            frames.push(take_in(platform, FRAMES, frame).await?.jpeg);
        }
        Ok(Some(Self { turns, frames }))
    }

    /// The file is never kept, so the sweep of staged files deletes it if no job does.
    pub async fn stage(&self, platform: &Platform, key: &PersonKey, selfie: MediaId) -> Result<()> {
        let frames = Vec::from_iter(self.frames.iter().map(|frame| STANDARD.encode(frame)));
        let encrypted = key.seal(FRAMES, selfie, &(self.turns, frames))?;
        staging::write(platform, vec![(path(selfie), encrypted)]).await
    }

    pub async fn staged_with(
        platform: &Platform,
        key: &PersonKey,
        selfie: MediaId,
    ) -> Result<Option<Self>> {
        let has_frames =
            sqlx::query_scalar!("select has_frames from media where id = $1", selfie.uuid());
        if has_frames.fetch_optional(&platform.db).await? != Some(true) {
            return Ok(None);
        }
        let Some(encrypted) = store::file_if_present(platform, &path(selfie)).await? else {
            return Ok(None);
        };
        let (turns, frames): (_, Vec<String>) = key.open(FRAMES, selfie, &encrypted)?;
        let frames = frames.iter().map(|frame| STANDARD.decode(frame));
        let frames = frames.collect::<Result<_, _>>().map_err(Error::internal)?;
        Ok(Some(Self { turns, frames }))
    }

    /// A failure is logged, and left to the sweep.
    pub async fn remove(platform: &Platform, selfie: MediaId) {
        let _ = staging::remove(platform, &path(selfie)).await;
    }
}
