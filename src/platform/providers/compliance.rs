//! A compliance service that takes the place of the built-in matcher.
//!
//! It gets `POST {"tenantId", "name", "dateOfBirth"}`, and answers 2xx with
//! `{"outcome": "ALLOW" | "REVIEW" | "DENIED", "reason"?, "score"?, "matchedRuleIds"?}`.

use std::time::Duration;

use serde::{Serialize, de::DeserializeOwned};

use super::egress::{self, JsonEndpoint};
use crate::kernel::validate;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(8);
const LARGEST_REPLY: usize = 256 * 1024;

#[derive(Clone)]
pub struct ComplianceService(pub(crate) JsonEndpoint);

impl ComplianceService {
    /// `token` is sent as a bearer token.
    pub fn new(url: &str, token: Option<String>) -> Result<Self> {
        let message = "The compliance service needs an http or https URL.";
        let url = validate::web_url(url).ok_or_else(|| Error::invalid("complianceUrl", message))?;
        JsonEndpoint::new(url, token, TIMEOUT).map(Self)
    }

    /// The error is the cause, and never quotes the reply.
    pub(crate) async fn ask<T: DeserializeOwned>(
        &self,
        question: &impl Serialize,
    ) -> Result<T, String> {
        let call = self.0.post(question);
        // serde's own message may quote the reply, and so the person.
        serde_json::from_slice(&egress::fetch(call, LARGEST_REPLY).await?)
            .map_err(|_| "Its reply was not a decision".into())
    }
}
