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
pub enum Attendance {
    Never,
    Themselves,
    Stranger,
    /// With head turns, which nothing judges while the demo is filled, so the authentication fails.
    Turning,
}

/// Hours ago, the customer (by their `hours_ago` in the cast), and who turns up.
pub const RETURNS: &[(i64, i64, Attendance)] = &[
    (100, 290, Attendance::Never),
    (40, 335, Attendance::Themselves),
    (22, 190, Attendance::Turning),
    (8, 26, Attendance::Stranger),
    (5, 26, Attendance::Themselves),
    (2, 335, Attendance::Never),
];

pub async fn play(
    platform: &Platform,
    teams: &Teams,
    person: &Person,
    request_id: RequestId,
    attendance: Attendance,
) -> Result<()> {
    let with_head_turns = matches!(attendance, Attendance::Never | Attendance::Turning);
    let input = NewAuthentication {
        request_id,
        require_liveness: Some(with_head_turns),
        expiration: None,
    };
    let merchant = teams.merchant(person.merchant);
    let started = authentications::start_authentication(platform, merchant, input).await?;
    if attendance == Attendance::Never {
        return Ok(());
    }
    let (visitor, token) = (Caller::default(), token_of(&started.authentication_url));
    let face = if attendance == Attendance::Stranger {
        STRANGER
    } else {
        person.face
    };
    let selfie = pictures::selfie(person, face, -0.3, platform.today())?;
    let step = authentications::view_authentication_step(platform, &visitor, token.into()).await?;
    let challenge = step.challenge.filter(|_| attendance == Attendance::Turning);
    let response = challenge.map(|challenge| ChallengeResponse {
        frames: vec![selfie.clone(); challenge.turns.len()],
        token: challenge.token,
    });
    authentications::send_authentication_selfie(platform, &visitor, token.into(), selfie, response)
        .await
}
