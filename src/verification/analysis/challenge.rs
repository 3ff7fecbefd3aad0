//! Issues the order of head turns, and recalls it when the frames come back. Nothing is stored: the
//! order follows from a signed token.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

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
    let terms = format!(
        "{}.{}",
        (platform.now() + LIFE).timestamp(),
        rand::random::<u64>()
    );
    let signature = hex::encode(
        platform
            .keyring
            .digest(SIGNATURE, &format!("{subject} {terms}")),
    );
    let challenge = Challenge {
        turns: order(platform, &terms).into(),
        token: format!("{terms}.{signature}"),
    };
    platform.engine.has_models().then_some(challenge)
}

fn order(platform: &Platform, terms: &str) -> [Turn; TURNS] {
    liveness::challenge(
        platform
            .keyring
            .digest("liveness.order", terms)
            .try_into()
            .unwrap_or_default(),
    )
}

pub(super) fn turns_of(
    platform: &Platform,
    subject: Uuid,
    performance: &ChallengeResponse,
) -> Result<[Turn; TURNS]> {
    let (terms, signature) = performance.token.rsplit_once('.').unwrap_or_default();
    let is_genuine = platform.keyring.digest_matches(
        SIGNATURE,
        &format!("{subject} {terms}"),
        &hex::decode(signature).unwrap_or_default(),
    );
    let expires = terms
        .split('.')
        .next()
        .and_then(|seconds| seconds.parse::<i64>().ok());
    if !is_genuine || expires < Some(platform.now().timestamp()) {
        return Err(Error::invalid(
            "challenge",
            "That took too long. Please take the selfie again.",
        ));
    }
    if performance.frames.len() != TURNS {
        return Err(Error::invalid(
            "frames",
            format!("Send one frame for each of the {TURNS} turns."),
        ));
    }
    Ok(order(platform, terms))
}
