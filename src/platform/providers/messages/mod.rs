//! Email by SMTP or Resend, and SMS by Twilio. Start with [`Providers`], which chooses the service for a message.

mod outgoing;
mod resend;
mod smtp;
mod smtp_oauth;
mod twilio;

pub(crate) use outgoing::{Extras, OutgoingMessage, Retry, Undelivered};
pub use smtp_oauth::SmtpOAuth;

use lettre::{AsyncSmtpTransport, Tokio1Executor, message::Mailbox};

use crate::kernel::contact::Contact;
use crate::kernel::validate::web_url;
use crate::{Error, Result};
use resend::Resend;
use smtp::Smtp;
use twilio::Twilio;

/// It holds credentials, so it has no `Debug`.
#[derive(Clone, Default)]
pub struct Providers {
    /// The sender of email: `name@example.com` or `Name <name@example.com>`.
    pub from_address: Option<String>,
    pub smtp_url: Option<String>,
    pub resend_key: Option<String>,
    pub resend_url: Option<String>,
    pub twilio_sid: Option<String>,
    pub twilio_token: Option<String>,
    /// A phone number, a sender name, or the id of a messaging service.
    pub twilio_from: Option<String>,
    pub twilio_url: Option<String>,
    /// With the SID of an API key, `twilio_token` is that key's secret.
    pub twilio_key_sid: Option<String>,
    /// Takes the place of a password in `smtp_url`.
    pub smtp_oauth: Option<SmtpOAuth>,
}

impl Providers {
    /// Refuses a provider that is half set, whose messages would otherwise be held unnoticed.
    pub fn validate(&self) -> Result<()> {
        let refuse = |field, message| Err(Error::invalid(field, message));
        if self.smtp_url.is_some() && self.resend_key.is_some() {
            return refuse("resend_key", "Set an SMTP URL or a Resend key, not both.");
        }
        let is_mailbox = |from: &str| from.parse::<Mailbox>().is_ok();
        let has_sender = self.from_address.as_deref().is_some_and(is_mailbox);
        if (self.smtp_url.is_some() || self.resend_key.is_some()) && !has_sender {
            return refuse(
                "from_address",
                "Sending email needs a from address, such as verify@example.com.",
            );
        }
        let is_smtp = |url: &str| AsyncSmtpTransport::<Tokio1Executor>::from_url(url).is_ok();
        if !self.smtp_url.as_deref().is_none_or(is_smtp) {
            return refuse(
                "smtp_url",
                "The SMTP URL must look like smtps://user:password@host or smtp://host:587?tls=required.",
            );
        }
        if self.smtp_oauth.is_some() && self.smtp_url.is_none() {
            return refuse("smtp_url", "Signing in to SMTP by OAuth needs an SMTP URL.");
        }
        if self
            .twilio_sid
            .as_ref()
            .is_some_and(|sid| sid.starts_with("SK"))
        {
            return refuse(
                "twilio_sid",
                "That is the SID of an API key. Give it as the Twilio key SID, beside the account's, which starts with AC.",
            );
        }
        let twilio = [
            &self.twilio_key_sid,
            &self.twilio_sid,
            &self.twilio_token,
            &self.twilio_from,
        ];
        if twilio.iter().any(|part| part.is_some()) && self.twilio().is_none() {
            return refuse(
                "twilio_sid",
                "Twilio needs all of its account SID, token and sender.",
            );
        }
        for (field, name, url) in [
            ("resend_url", "Resend", &self.resend_url),
            ("twilio_url", "Twilio", &self.twilio_url),
        ] {
            if url.as_deref().is_some_and(|url| web_url(url).is_none()) {
                let message = format!("The {name} URL must start with https:// or http://.");
                return Err(Error::invalid(field, message));
            }
        }
        Ok(())
    }

    /// Whether a message to this contact leaves the installation.
    pub fn reaches(&self, contact: &Contact) -> bool {
        match contact {
            Contact::Email(_) => self.sends_email(),
            Contact::Phone(_) => self.sends_sms(),
        }
    }

    /// Whether any message leaves the installation.
    pub fn sends_messages(&self) -> bool {
        self.sends_email() || self.sends_sms()
    }

    pub fn sends_email(&self) -> bool {
        self.smtp().is_some() || self.resend().is_some()
    }

    pub fn sends_sms(&self) -> bool {
        self.twilio().is_some()
    }

    pub(crate) fn resend_address(&self) -> Option<&str> {
        Some(self.resend()?.url)
    }

    pub(crate) fn twilio_address(&self) -> Option<&str> {
        Some(self.twilio()?.url)
    }

    /// Connects and signs in, and sends nothing.
    pub(crate) async fn test_smtp(&self) -> Result<(), String> {
        match self.smtp() {
            Some(smtp) => smtp.test().await.map_err(|failure| failure.cause),
            None => Ok(()),
        }
    }

    pub(crate) async fn deliver(
        &self,
        to: &Contact,
        message: &OutgoingMessage,
    ) -> Result<(), Undelivered> {
        match (to, self.smtp(), self.resend(), self.twilio()) {
            (Contact::Email(_), Some(smtp), _, _) => smtp.deliver(message).await,
            (Contact::Email(_), _, Some(resend), _) => resend.deliver(message).await,
            (Contact::Phone(_), _, _, Some(twilio)) => twilio.deliver(message).await,
            _ => Err(Undelivered::temporary(
                "The provider for this message is no longer set",
            )),
        }
    }

    fn smtp(&self) -> Option<Smtp<'_>> {
        Some(Smtp {
            url: self.smtp_url.as_deref()?,
            oauth: self.smtp_oauth.as_ref(),
            from: self.from_address.as_deref()?,
        })
    }

    fn resend(&self) -> Option<Resend<'_>> {
        Some(Resend {
            url: self.resend_url.as_deref().unwrap_or(resend::DEFAULT_URL),
            key: self.resend_key.as_deref()?,
            from: self.from_address.as_deref()?,
        })
    }

    fn twilio(&self) -> Option<Twilio<'_>> {
        Some(Twilio {
            url: self.twilio_url.as_deref().unwrap_or(twilio::DEFAULT_URL),
            sid: self.twilio_sid.as_deref()?,
            key_sid: self.twilio_key_sid.as_deref(),
            token: self.twilio_token.as_deref()?,
            from: self.twilio_from.as_deref()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_provider_that_is_half_set_names_what_it_lacks() {
        let some = |text: &str| Some(text.to_owned());
        let none = Providers::default;
        let smtp = Providers {
            smtp_url: some("smtp://localhost"),
            from_address: some("Us <a@example.com>"),
            ..none()
        };
        assert_eq!(none().validate(), Ok(()));
        assert_eq!(smtp.validate(), Ok(()));
        for (providers, field) in [
            (
                Providers {
                    from_address: None,
                    ..smtp.clone()
                },
                "from_address",
            ),
            (
                Providers {
                    smtp_url: some("localhost"),
                    ..smtp.clone()
                },
                "smtp_url",
            ),
            (
                Providers {
                    resend_key: some("key"),
                    ..smtp.clone()
                },
                "resend_key",
            ),
            (
                Providers {
                    twilio_token: some("token"),
                    ..none()
                },
                "twilio_sid",
            ),
            (
                Providers {
                    twilio_url: some("localhost"),
                    ..none()
                },
                "twilio_url",
            ),
        ] {
            assert_eq!(providers.validate().unwrap_err().fields()[0].field, field);
        }
    }
}
