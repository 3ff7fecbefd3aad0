//! A language model's draft of a rejection. It is only ever shown to staff, who send it or not.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::reasons;
use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::platform::provider_health::{self, Provider};
use crate::verification::records::{self, LONGEST_REASON, RejectionCode, Report};
use crate::{Caller, Error, ErrorCode, Platform, Privilege, Result};

const BRIEF: &str = "You word messages for people whose identity check did not pass. Turn the reason and the \
    reviewer's note into at most three short, kind sentences of plain English, addressed to the person. Keep every \
    fact and add none. Do not accuse them, promise anything, or say whether they can try again. No greeting, \
    signature, link or formatting. Reply with the message alone.";

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Draft)]
pub struct RejectionDraft {
    pub rejection_code: Option<RejectionCode>,
    /// The reviewer's note.
    pub rejection_reason: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Rewritten {
    pub message: String,
}

/// Sends the model the code's wording and the note, and nothing of the report. Changes nothing.
pub async fn rewrite_reason(
    platform: &Platform,
    caller: &Caller,
    id: ReportId,
    draft: RejectionDraft,
) -> Result<Rewritten> {
    let member = records::require_reviewer(caller, Privilege::DecideReports)?;
    let note = draft.rejection_reason.as_deref();
    let note = validate::optional_text("rejectionReason", note, LONGEST_REASON)?;
    let rewriter = platform.settings.rewriter.as_ref();
    let rewriter = rewriter.ok_or_else(|| Error::conflict("No language model is configured."))?;

    let mut tx = platform.db.begin().await?;
    let report = Report::lock_for(&mut tx, platform, member, id).await?;
    let code = draft.rejection_code.unwrap_or(RejectionCode::Other);
    let reason = reasons::of(&mut tx, platform, (&report).into(), code).await?;
    Entry::by(member, Action::ReportRewriteRequested, report.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;

    let note = note.as_deref().unwrap_or("none");
    let text = format!("Reason: {}\nReviewer's note: {note}", reason.wording);
    let asking = async {
        let words = rewriter.ask(BRIEF, &text).await?;
        let words = validate::optional_text("message", words.as_deref(), LONGEST_REASON);
        words
            .ok()
            .flatten()
            .ok_or_else(|| "Its reply was empty, too long or cut short".to_owned())
    };
    provider_health::call(platform, Provider::LanguageModel, String::from, asking)
        .await
        .map(|message| Rewritten { message })
        .map_err(|cause| {
            ErrorCode::RewriteUnavailable.because(format!(
                "The language model gave no draft. {cause}. You can reject in the usual words."
            ))
        })
}
