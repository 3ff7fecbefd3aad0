//! Cleared customers come back, and are asked to show their face.

use super::{
    cast::{Person, STRANGER},
    pictures,
    teams::Teams,
    token_of,
};
use crate::kernel::ids::RequestId;
use crate::verification::analysis::ChallengeResponse;
use crate::verification::authentications::{self, NewAuthentication};
use crate::{Caller, Platform, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Comes {
    Never,
    Themselves,
    AStranger,
    /// With head turns, which nothing judges while the demo is filled, so the authentication fails.
    Turning,
}

/// So many hours ago, the customer of the request made so many hours ago.
pub const RETURNS: &[(i64, i64, Comes)] = &[
    (100, 290, Comes::Never),
    (40, 335, Comes::Themselves),
    (22, 190, Comes::Turning),
    (8, 26, Comes::AStranger),
    (5, 26, Comes::Themselves),
    (2, 335, Comes::Never),
];

pub async fn play(
    platform: &Platform,
    teams: &Teams,
    person: &Person,
    request_id: RequestId,
    comes: Comes,
) -> Result<()> {
    let input = NewAuthentication {
        request_id,
        require_liveness: Some(matches!(comes, Comes::Never | Comes::Turning)),
        expiration: None,
    };
    let started =
        authentications::start_authentication(platform, teams.merchant(person.merchant), input)
            .await?;
    if comes == Comes::Never {
        return Ok(());
    }
    let (visitor, token) = (Caller::default(), token_of(&started.authentication_url));
    let face = if comes == Comes::AStranger {
        STRANGER
    } else {
        person.face
    };
    let selfie = pictures::selfie(person, face, -0.3, platform.today())?;
    let flow = authentications::view_authentication_step(platform, &visitor, token.into()).await?;
    let challenge = flow.challenge.filter(|_| comes == Comes::Turning);
    let performance = challenge.map(|challenge| ChallengeResponse {
        frames: vec![selfie.clone(); challenge.turns.len()],
        token: challenge.token,
    });
    authentications::send_authentication_selfie(
        platform,
        &visitor,
        token.into(),
        selfie,
        performance,
    )
    .await
}
