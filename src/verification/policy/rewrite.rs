//! A language model's draft of a rejection. It is only ever shown to staff, who send it or not.

use std::time::Duration;

use reqwest::Client;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use url::Url;
use utoipa::ToSchema;

use super::reasons;
use crate::kernel::ids::ReportId;
use crate::kernel::validate;
use crate::platform::audit::{self, Entry};
use crate::platform::provider_health::{self, Provider};
use crate::platform::providers::egress::{self, Failure};
use crate::verification::cases;
use crate::verification::records::report::Report;
use crate::verification::reports::{LONGEST_REASON, RejectionCode};
use crate::{Caller, Error, ErrorCode, Platform, Privilege, Result};

const TIMEOUT: Duration = Duration::from_secs(20);
const LARGEST_REPLY: usize = 256 * 1024;
const BRIEF: &str = "You word messages for people whose identity check did not pass. Turn the reason and the \
    reviewer's note into at most three short, kind sentences of plain English, addressed to the person. Keep every \
    fact and add none. Do not accuse them, promise anything, or say whether they can try again. No greeting, \
    signature, link or formatting. Reply with the message alone.";

/// An endpoint that speaks OpenAI's chat completions.
#[derive(Clone)]
pub struct Rewriter {
    pub(crate) url: Url,
    key: Option<String>,
    model: String,
    client: Client,
}

impl Rewriter {
    /// `base_url` ends before `/chat/completions`, as in `https://api.openai.com/v1`.
    pub fn new(base_url: &str, key: Option<String>, model: String) -> Result<Self> {
        let url = validate::web_url(&format!(
            "{}/chat/completions",
            base_url.trim_end_matches('/')
        ))
        .ok_or_else(|| {
            Error::invalid("llm_url", "The language model needs an http or https URL.")
        })?;
        Ok(Self {
            url,
            key,
            model,
            client: egress::client(TIMEOUT).build().map_err(Error::internal)?,
        })
    }

    /// The error is the cause, and never quotes the reply.
    async fn ask(&self, text: &str) -> Result<String, String> {
        let messages =
            json!([{ "role": "system", "content": BRIEF }, { "role": "user", "content": text }]);
        let mut call = self
            .client
            .post(self.url.clone())
            .json(&json!({ "model": self.model, "messages": messages }));
        if let Some(key) = &self.key {
            call = call.bearer_auth(key);
        }
        let reply = egress::fetch_retrying(call, LARGEST_REPLY, Failure::is_rate_limit).await?;
        let reply: Value = serde_json::from_slice(&reply).unwrap_or_default();
        let choice = &reply["choices"][0];
        let is_cut_short = matches!(
            choice["finish_reason"].as_str(),
            Some("length" | "content_filter")
        );
        let words = choice["message"]["content"]
            .as_str()
            .filter(|_| !is_cut_short);
        let words = validate::optional_text("message", words, LONGEST_REASON)
            .ok()
            .flatten();
        words.ok_or_else(|| "Its reply was empty, too long or cut short".into())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Draft {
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
    draft: Draft,
) -> Result<Rewritten> {
    let member = cases::staff(caller, Privilege::DecideReports)?;
    let note = validate::optional_text(
        "rejectionReason",
        draft.rejection_reason.as_deref(),
        LONGEST_REASON,
    )?;
    let rewriter = platform.settings.rewriter.as_ref();
    let rewriter = rewriter.ok_or_else(|| Error::conflict("No language model is configured."))?;

    let mut tx = platform.db.begin().await?;
    let report = Report::lock_for(&mut tx, platform, member, id).await?;
    let reason = reasons::of(
        &mut tx,
        &report,
        draft.rejection_code.unwrap_or(RejectionCode::Other),
    )
    .await?;
    audit::record(
        &mut tx,
        platform,
        Entry::by(member, "report.rewrite_requested", report.id),
    )
    .await?;
    tx.commit().await?;

    let text = format!(
        "Reason: {}\nReviewer's note: {}",
        reason.wording,
        note.as_deref().unwrap_or("none")
    );
    let answer = rewriter.ask(&text).await;
    provider_health::note(
        platform,
        Provider::LanguageModel,
        answer.as_ref().err().cloned(),
    )
    .await;
    answer
        .map(|message| Rewritten { message })
        .map_err(|cause| {
            ErrorCode::RewriteUnavailable.because(format!(
                "The language model gave no draft. {cause}. You can reject in the usual words."
            ))
        })
}
