//! The liveness challenge: a random order of head turns to make for a selfie. Nothing is stored, since the
//! order can be derived again from a signed token when the frames come back.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::say;
use crate::vision::liveness::{self, TURNS, Turn};
use crate::{Error, Platform, Result};

const LIFE: TimeDelta = TimeDelta::minutes(30);
const SIGNATURE: &str = "liveness.token";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Challenge {
    pub token: String,
    pub turns: Vec<Turn>,
}

/// The answer to a challenge.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ChallengeResponse {
    pub token: String,
    /// One unmirrored picture for each turn, in order.
    pub frames: Vec<Vec<u8>>,
}

/// `None` where no model would judge it.
pub(crate) fn challenge_for(platform: &Platform, subject: Uuid) -> Option<Challenge> {
    let expires = (platform.now() + LIFE).timestamp();
    let payload = format!("{expires}.{}", rand::random::<u64>());
    let signed = format!("{subject} {payload}");
    let signature = hex::encode(platform.keyring.digest(SIGNATURE, &signed));
    let challenge = Challenge {
        turns: turn_order(platform, &payload).into(),
        token: format!("{payload}.{signature}"),
    };
    platform.engine.has_models().then_some(challenge)
}

fn turn_order(platform: &Platform, payload: &str) -> [Turn; TURNS] {
    let seed = platform.keyring.digest("liveness.order", payload);
    liveness::challenge(seed.try_into().unwrap_or_default())
}

pub(super) fn turns_of(
    platform: &Platform,
    subject: Uuid,
    response: &ChallengeResponse,
) -> Result<[Turn; TURNS]> {
    let (payload, signature) = response.token.rsplit_once('.').unwrap_or_default();
    let is_genuine = platform.keyring.digest_matches(
        SIGNATURE,
        &format!("{subject} {payload}"),
        &hex::decode(signature).unwrap_or_default(),
    );
    let seconds = payload.split('.').next();
    let expires = seconds.and_then(|seconds| seconds.parse::<i64>().ok());
    if !is_genuine || expires < Some(platform.now().timestamp()) {
        return Err(Error::invalid("challenge", say!("picture-too-late")));
    }
    if response.frames.len() != TURNS {
        return Err(Error::invalid(
            "frames",
            say!("picture-frames", turns = TURNS),
        ));
    }
    Ok(turn_order(platform, payload))
}
