//! The language model that drafts the words of a rejection.

use std::time::Duration;

use reqwest::Client;
use serde_json::{Value, json};
use url::Url;

use super::egress::{self, Failure};
use crate::kernel::validate;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(20);

const LARGEST_REPLY: usize = 256 * 1024;

/// An endpoint that speaks OpenAI's chat completions.
#[derive(Clone)]
pub struct LanguageModel {
    pub(crate) url: Url,
    key: Option<String>,
    model: String,
    client: Client,
}

impl LanguageModel {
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

    /// `None` for a reply that is missing or cut short. The error is the cause, and never quotes the reply.
    pub(crate) async fn ask(&self, brief: &str, text: &str) -> Result<Option<String>, String> {
        let messages =
            json!([{ "role": "system", "content": brief }, { "role": "user", "content": text }]);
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
        Ok(words.map(str::to_owned))
    }
}
