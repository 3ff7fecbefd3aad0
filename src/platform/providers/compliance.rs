//! A compliance service that takes the place of the built-in matcher.
//!
//! It gets `POST {"tenantId", "name", "dateOfBirth"}`, and answers 2xx with
//! `{"outcome": "ALLOW" | "REVIEW" | "DENIED", "reason"?, "score"?, "matchedRuleIds"?}`.

use std::time::Duration;

use chrono::NaiveDate;
use reqwest::Client;
use serde::{Deserialize, Serialize};
use url::Url;

use super::egress;
use crate::kernel::ids::{TenantId, prefixed};
use crate::kernel::validate;
use crate::people::screening::{Decision, Outcome, Subject};
use crate::{Error, ErrorCode, Result};

const TIMEOUT: Duration = Duration::from_secs(8);
const LARGEST_REPLY: usize = 256 * 1024;

#[derive(Clone)]
pub struct ComplianceService {
    pub(crate) url: Url,
    token: Option<String>,
    client: Client,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Question<'a> {
    #[serde(serialize_with = "prefixed")]
    tenant_id: TenantId,
    name: &'a str,
    date_of_birth: Option<NaiveDate>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Reply {
    outcome: Outcome,
    reason: Option<String>,
    score: Option<f64>,
    matched_rule_ids: Option<Vec<String>>,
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

    /// Anything but a readable decision is an outage, and never a pass.
    pub(crate) async fn ask(&self, tenant_id: TenantId, subject: &Subject) -> Result<Decision> {
        let question = Question {
            tenant_id,
            name: &subject.name,
            date_of_birth: subject.date_of_birth,
        };
        let reply = self.post(&question).await.map_err(|cause| {
            tracing::warn!(%cause, "the compliance service gave no decision");
            ErrorCode::ComplianceUnavailable
                .because(format!("The compliance service gave no decision. {cause}."))
        })?;
        Ok(Decision {
            outcome: reply.outcome,
            reason: reply.reason,
            score: reply.score,
            matched_rule_ids: reply.matched_rule_ids.unwrap_or_default(),
            matches: Vec::new(),
        })
    }

    async fn post(&self, question: &Question<'_>) -> Result<Reply, String> {
        let mut call = self.client.post(self.url.clone()).json(question);
        if let Some(token) = &self.token {
            call = call.bearer_auth(token);
        }
        // serde's own message may quote the reply, and so the person.
        serde_json::from_slice(&egress::fetch(call, LARGEST_REPLY).await?)
            .map_err(|_| "Its reply was not a decision".into())
    }
}
