//! A phone call, as a merchant's call centre would report it to the event feed.

use serde_json::json;

use super::clock::Clock;
use crate::kernel::ids::{ConversationId, IdentityId};
use crate::people::events;
use crate::{Caller, Error, Platform, Result};

/// Someone rings from a strange number, fails the questions, and is locked out.
pub async fn play(
    platform: &Platform,
    call_centre: &Caller,
    clock: &mut Clock<'_>,
    claimed: IdentityId,
) -> Result<()> {
    let question = |kind| json!({ "eventType": kind, "factorCategory": "knowledge", "evidenceRef": "tool:recent_payments" });
    let call = [
        json!({ "eventType": "risk_signal_raised", "riskSignalName": "ani_mismatch", "riskSignalWeight": 0.4 }),
        question("kbv_question_asked"),
        question("kbv_question_failed"),
        question("kbv_question_asked"),
        question("kbv_question_failed"),
        json!({ "eventType": "identity_locked_per_call", "evidenceRef": "lockout:per_call:cap=2" }),
        json!({ "eventType": "ani_blocked", "scopeDimension": "caller_ani", "scopeValues": ["+18765550199"] }),
    ];
    let workspace = call_centre.member()?.tenant;
    let conversation = ConversationId::new(platform.now());
    for mut event in call {
        event["conversationId"] = json!(conversation);
        event["factorBoundToPrincipal"] = json!(claimed);
        let event = serde_json::from_value(event).map_err(Error::internal)?;
        events::report_event(platform, call_centre, workspace, event).await?;
        clock.wait_minutes(1);
    }
    Ok(())
}
