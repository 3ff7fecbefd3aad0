//! An HTTP service that answers for the Taxpayer Registration Number (TRN), ticket or company register.
//!
//! The contract is our own, and `docs/reference/registers.md` states it.

use std::time::Duration;

use serde::de::DeserializeOwned;

use super::egress::{self, Failure, JsonEndpoint};
use crate::kernel::validate;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(5);
const LARGEST_REPLY: usize = 1024 * 1024;

#[derive(Clone, Default)]
pub struct Gateways {
    pub trn: Option<Gateway>,
    pub tickets: Option<Gateway>,
}

#[derive(Clone)]
pub struct Gateway(pub(crate) JsonEndpoint);

impl Gateway {
    /// `token` is sent as a bearer token.
    pub fn new(url: &str, token: Option<String>) -> Result<Self> {
        Self::with_timeout(url, token, TIMEOUT)
    }

    pub fn with_timeout(url: &str, token: Option<String>, timeout: Duration) -> Result<Self> {
        let message = "A register's gateway needs an http or https URL.";
        let url = validate::web_url(url).ok_or_else(|| Error::invalid("gateway", message))?;
        JsonEndpoint::new(url, token, timeout).map(Self)
    }

    /// The error is the cause, and never quotes the reply.
    pub(crate) async fn ask<T: DeserializeOwned>(
        &self,
        question: &serde_json::Value,
    ) -> Result<T, String> {
        let call = self.0.post(question);
        let body = egress::fetch_retrying(call, LARGEST_REPLY, Failure::is_transient).await?;
        serde_json::from_slice(&body).map_err(|_| "Its reply does not follow the contract".into())
    }
}
