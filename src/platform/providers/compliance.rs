//! A compliance service that takes the place of the built-in matcher.
//!
//! It gets `POST {"tenantId", "name", "dateOfBirth"}`, and answers 2xx with
//! `{"outcome": "ALLOW" | "REVIEW" | "DENIED", "reason"?, "score"?, "matchedRuleIds"?}`.

use std::time::Duration;

use reqwest::Client;
use serde::{Serialize, de::DeserializeOwned};
use url::Url;

use super::egress;
use crate::kernel::validate;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(8);
const LARGEST_REPLY: usize = 256 * 1024;

#[derive(Clone)]
pub struct ComplianceService {
    pub(crate) url: Url,
    token: Option<String>,
    client: Client,
}

impl ComplianceService {
    /// `token` is sent as a bearer token.
    pub fn new(url: &str, token: Option<String>) -> Result<Self> {
        Ok(Self {
            url: validate::web_url(url).ok_or_else(|| {
                Error::invalid(
                    "complianceUrl",
                    "The compliance service needs an http or https URL.",
                )
            })?,
            token,
            client: egress::client(TIMEOUT).build().map_err(Error::internal)?,
        })
    }

    /// The error is the cause, and never quotes the reply.
    pub(crate) async fn ask<T: DeserializeOwned>(
        &self,
        question: &impl Serialize,
    ) -> Result<T, String> {
        let mut call = self.client.post(self.url.clone()).json(question);
        if let Some(token) = &self.token {
            call = call.bearer_auth(token);
        }
        // serde's own message may quote the reply, and so the person.
        serde_json::from_slice(&egress::fetch(call, LARGEST_REPLY).await?)
            .map_err(|_| "Its reply was not a decision".into())
    }
}
