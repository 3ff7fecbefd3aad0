//! The flags that choose who carries email and SMS.

use anyhow::{Result, bail};
use clap::Args;
use countersign::platform::providers::{Providers, SmtpOAuth};

use super::non_blank;

#[derive(Args)]
#[command(next_help_heading = "Email and SMS (without them, messages wait in the outbox page)")]
pub struct ProviderOptions {
    /// The sender of email: name@example.com or "Name <name@example.com>"
    #[arg(long, env = "COUNTERSIGN_FROM_ADDRESS", value_name = "ADDRESS")]
    from_address: Option<String>,

    /// An SMTP server: smtps://user:password@host or smtp://host:587?tls=required
    #[arg(
        long,
        env = "COUNTERSIGN_SMTP_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    smtp_url: Option<String>,

    /// Where tokens for SMTP are issued, to sign in by OAuth (XOAUTH2) and not by password
    #[arg(long, env = "COUNTERSIGN_SMTP_OAUTH_TOKEN_URL", value_name = "URL")]
    smtp_oauth_token_url: Option<String>,

    /// This installation's client id there
    #[arg(long, env = "COUNTERSIGN_SMTP_OAUTH_CLIENT_ID", value_name = "ID")]
    smtp_oauth_client_id: Option<String>,

    /// That client's secret
    #[arg(
        long,
        env = "COUNTERSIGN_SMTP_OAUTH_CLIENT_SECRET",
        value_name = "SECRET",
        hide_env_values = true
    )]
    smtp_oauth_client_secret: Option<String>,

    /// The scope to ask for [default: that of Microsoft 365]
    #[arg(long, env = "COUNTERSIGN_SMTP_OAUTH_SCOPE", value_name = "SCOPE")]
    smtp_oauth_scope: Option<String>,

    /// A Resend API key, instead of SMTP
    #[arg(
        long,
        env = "COUNTERSIGN_RESEND_KEY",
        value_name = "KEY",
        hide_env_values = true
    )]
    resend_key: Option<String>,

    /// Another address for Resend's API
    #[arg(long, env = "COUNTERSIGN_RESEND_URL", value_name = "URL")]
    resend_url: Option<String>,

    /// The Twilio account SID
    #[arg(long, env = "COUNTERSIGN_TWILIO_SID", value_name = "SID")]
    twilio_sid: Option<String>,

    /// The SID of a Twilio API key, to use in place of the account's auth token
    #[arg(long, env = "COUNTERSIGN_TWILIO_KEY_SID", value_name = "SID")]
    twilio_key_sid: Option<String>,

    /// The Twilio auth token, or that API key's secret
    #[arg(
        long,
        env = "COUNTERSIGN_TWILIO_TOKEN",
        value_name = "TOKEN",
        hide_env_values = true
    )]
    twilio_token: Option<String>,

    /// The sender of SMS: a phone number, a sender name or a messaging service id
    #[arg(long, env = "COUNTERSIGN_TWILIO_FROM", value_name = "SENDER")]
    twilio_from: Option<String>,

    /// Another address for Twilio's API
    #[arg(long, env = "COUNTERSIGN_TWILIO_URL", value_name = "URL")]
    twilio_url: Option<String>,
}

impl ProviderOptions {
    pub fn to_providers(&self) -> Result<Providers> {
        let providers = Providers {
            from_address: non_blank(&self.from_address),
            smtp_url: non_blank(&self.smtp_url),
            resend_key: non_blank(&self.resend_key),
            resend_url: non_blank(&self.resend_url),
            twilio_sid: non_blank(&self.twilio_sid),
            twilio_token: non_blank(&self.twilio_token),
            twilio_from: non_blank(&self.twilio_from),
            twilio_url: non_blank(&self.twilio_url),
            twilio_key_sid: non_blank(&self.twilio_key_sid),
            smtp_oauth: self.smtp_oauth()?,
        };
        providers.validate()?;
        Ok(providers)
    }

    fn smtp_oauth(&self) -> Result<Option<SmtpOAuth>> {
        let scope =
            non_blank(&self.smtp_oauth_scope).unwrap_or_else(|| SmtpOAuth::MICROSOFT_SCOPE.into());
        match [
            &self.smtp_oauth_token_url,
            &self.smtp_oauth_client_id,
            &self.smtp_oauth_client_secret,
        ]
        .map(non_blank)
        {
            [None, None, None] => Ok(None),
            [Some(url), Some(id), Some(secret)] => {
                Ok(Some(SmtpOAuth::new(&url, id, secret, scope)?))
            }
            _ => bail!(
                "OAuth for SMTP needs all of --smtp-oauth-token-url, --smtp-oauth-client-id and --smtp-oauth-client-secret"
            ),
        }
    }
}
