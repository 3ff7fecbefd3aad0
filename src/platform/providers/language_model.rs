//! The language model that drafts the words of a rejection.

use std::time::Duration;

use serde_json::{Value, json};

use super::egress::{self, Failure, JsonEndpoint};
use crate::kernel::validate;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(20);
const LARGEST_REPLY: usize = 256 * 1024;

/// An endpoint that speaks OpenAI's chat completions.
#[derive(Clone)]
pub struct LanguageModel {
    pub(crate) endpoint: JsonEndpoint,
    model: String,
}

impl LanguageModel {
    /// `base_url` ends before `/chat/completions`, as in `https://api.openai.com/v1`.
    pub fn new(base_url: &str, key: Option<String>, model: String) -> Result<Self> {
        let url = format!("{}/chat/completions", base_url.trim_end_matches('/'));
        let message = "The language model needs an http or https URL.";
        let url = validate::web_url(&url).ok_or_else(|| Error::invalid("llm_url", message))?;
        let endpoint = JsonEndpoint::new(url, key, TIMEOUT)?;
        Ok(Self { endpoint, model })
    }

    /// `None` for a reply that is missing or cut short. The error is the cause, and never quotes the reply.
    pub(crate) async fn ask(
        &self,
        instructions: &str,
        text: &str,
    ) -> Result<Option<String>, String> {
        let messages = json!([{ "role": "system", "content": instructions }, { "role": "user", "content": text }]);
        let question = json!({ "model": self.model, "messages": messages });
        let call = self.endpoint.post(&question);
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
        Ok(words.map(str::to_owned))
    }
}
