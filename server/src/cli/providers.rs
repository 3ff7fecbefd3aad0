//! The flags that choose who carries email and SMS.

use anyhow::Result;
use clap::Args;
use countersign::platform::providers::Providers;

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

    /// The Twilio auth token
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
        };
        providers.validate()?;
        Ok(providers)
    }
}
