//! Checking a code.

use super::{
    FactorCode, FactorStatus, FactorVerified, TRIES,
    stored::{CODE, Factor},
};
use crate::kernel::ids::FactorId;
use crate::people::events::{AssuranceLevel, Event};
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::{Caller, ErrorCode, Platform, Privilege, Result};

/// Spends one try. The refusal of a wrong code is kept for the idempotency key too, so that a
/// repeat of the call spends no second one.
pub async fn verify_factor(
    platform: &Platform,
    caller: &Caller,
    id: FactorId,
    input: FactorCode,
) -> Result<FactorVerified> {
    let member = caller.require(Privilege::WriteIdentities)?;
    let mut write =
        match idempotency::begin(platform, caller, "factor.verify", &(id, &input)).await? {
            Begun::Replay(reply) => return reply,
            Begun::Fresh(write) => write,
        };
    let conn = &mut *write.tx;
    let mut factor = Factor::lock_for(conn, platform, member, id).await?;
    match factor.status {
        FactorStatus::Pending => {}
        FactorStatus::Verified => {
            let message = "This code has been used already.";
            return Err(ErrorCode::FactorAlreadyVerified.because(message));
        }
        FactorStatus::Revoked => {
            return Err(ErrorCode::FactorRevoked
                .because("This code was replaced, revoked or tried too often. Send a new one."));
        }
    }

    let principal = factor.identity.id;
    let mut events = vec![Event::FactorFailed(factor.evidence())];
    let (keyring, guess) = (&platform.keyring, format!("{id} {}", input.code));
    let reply = if factor.expires_at <= platform.now() {
        Err(ErrorCode::FactorExpired.because("This code has expired. Send a new one."))
    } else if keyring.digest_matches(CODE, &guess, &factor.code_digest) {
        factor.status = FactorStatus::Verified;
        events = vec![
            Event::FactorAdded(factor.evidence()),
            Event::AssuranceLevelReached {
                principal,
                level: AssuranceLevel::Identified,
            },
        ];
        Ok(FactorVerified {
            status: "verified".into(),
        })
    } else {
        factor.tries_left -= 1;
        if factor.tries_left == 0 {
            factor.status = FactorStatus::Revoked;
            events.push(Event::LockedPerCall {
                principal,
                cap: TRIES.unsigned_abs(),
            });
        }
        Err(ErrorCode::InvalidCode.because(match factor.tries_left {
            0 => "That code is wrong, and that was the last try. Send a new one.".into(),
            left => format!("That code is wrong. Tries left: {left}."),
        }))
    };

    factor.save(conn, platform).await?;
    let identity = &factor.identity;
    for event in events {
        identity.record_event(conn, platform, id, event).await?;
    }
    let action = if reply.is_ok() {
        Action::IdentityFactorVerified
    } else {
        Action::IdentityCodeRefused
    };
    identity.audit(conn, platform, member.actor, action).await?;
    write.commit(platform, &identity.key, reply).await?
}
