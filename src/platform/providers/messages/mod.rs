//! Which outside services carry email and SMS.

mod courier;
mod resend;
mod smtp;
mod twilio;

pub(crate) use courier::{Extras, OutgoingMessage, Undelivered};

use lettre::{AsyncSmtpTransport, Tokio1Executor, message::Mailbox};

use crate::kernel::contact::Contact;
use crate::kernel::validate;
use crate::{Error, Result};
use courier::MessageProvider;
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
}

impl Providers {
    /// Refuses a provider that is half set, whose messages would otherwise be held unnoticed.
    pub fn validate(&self) -> Result<()> {
        let refuse = |field, message| Err(Error::invalid(field, message));
        if self.smtp_url.is_some() && self.resend_key.is_some() {
            return refuse("resend_key", "Set an SMTP URL or a Resend key, not both.");
        }
        let has_sender = self
            .from_address
            .as_ref()
            .is_some_and(|from| from.parse::<Mailbox>().is_ok());
        if (self.smtp_url.is_some() || self.resend_key.is_some()) && !has_sender {
            return refuse(
                "from_address",
                "Sending email needs a from address, such as verify@example.com.",
            );
        }
        if self
            .smtp_url
            .as_ref()
            .is_some_and(|url| AsyncSmtpTransport::<Tokio1Executor>::from_url(url).is_err())
        {
            return refuse(
                "smtp_url",
                "The SMTP URL must look like smtps://user:password@host or smtp://host:587?tls=required.",
            );
        }
        let twilio = [&self.twilio_sid, &self.twilio_token, &self.twilio_from];
        if twilio.iter().any(|part| part.is_some()) && self.twilio().is_none() {
            return refuse(
                "twilio_sid",
                "Twilio needs all of its account SID, token and sender.",
            );
        }
        if !self.resend_url.as_deref().is_none_or(is_http) {
            return refuse(
                "resend_url",
                "The Resend URL must start with https:// or http://.",
            );
        }
        if !self.twilio_url.as_deref().is_none_or(is_http) {
            return refuse(
                "twilio_url",
                "The Twilio URL must start with https:// or http://.",
            );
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
    pub(crate) async fn test_smtp(&self) -> Result<(), lettre::transport::smtp::Error> {
        let smtp = Smtp {
            url: self.smtp_url.as_deref().unwrap_or_default(),
            from: self.from_address.as_deref().unwrap_or_default(),
        };
        let transport = smtp.transport()?;
        transport.test_connection().await.map(drop)
    }

    pub(crate) async fn deliver(
        &self,
        to: &Contact,
        letter: &OutgoingMessage,
    ) -> Result<(), Undelivered> {
        match (to, self.smtp(), self.resend(), self.twilio()) {
            (Contact::Email(_), Some(smtp), _, _) => smtp.deliver(letter).await,
            (Contact::Email(_), _, Some(resend), _) => resend.deliver(letter).await,
            (Contact::Phone(_), _, _, Some(twilio)) => twilio.deliver(letter).await,
            _ => Err(Undelivered::for_now(
                "The provider for this message is no longer set",
            )),
        }
    }

    fn smtp(&self) -> Option<Smtp<'_>> {
        Some(Smtp {
            url: self.smtp_url.as_deref()?,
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
            token: self.twilio_token.as_deref()?,
            from: self.twilio_from.as_deref()?,
        })
    }
}

fn is_http(url: &str) -> bool {
    validate::web_url(url).is_some()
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
