//! Email through any SMTP server.

use lettre::{
    AsyncSmtpTransport, AsyncTransport, Tokio1Executor,
    message::{Attachment, Mailbox, MultiPart, SinglePart, header::ContentType},
    transport::smtp::{self, extension::ClientId},
};
use url::{Host, Url};

use super::outgoing::{CALENDAR_FILE, CALENDAR_TYPE, OutgoingMessage, TIMEOUT, Undelivered};

pub(super) struct Smtp<'a> {
    pub url: &'a str,
    pub from: &'a str,
}

impl Smtp<'_> {
    /// Greets the server with the sender's domain, unless the URL's path gives a name. lettre would
    /// say `[127.0.0.1]`, which Google's relay refuses.
    pub fn transport(&self) -> Result<AsyncSmtpTransport<Tokio1Executor>, smtp::Error> {
        let mut builder = AsyncSmtpTransport::<Tokio1Executor>::from_url(self.url)?;
        if Url::parse(self.url).is_ok_and(|url| url.path().len() <= 1)
            && let Ok(from) = self.from.parse::<Mailbox>()
            && let Ok(Host::Domain(domain)) = Host::parse(from.email.domain())
        {
            builder = builder.hello_name(ClientId::Domain(domain));
        }
        Ok(builder.build::<Tokio1Executor>())
    }

    fn compose(&self, message: &OutgoingMessage) -> Option<lettre::Message> {
        let from: Mailbox = self.from.parse().ok()?;
        let email = lettre::Message::builder()
            .message_id(Some(format!("<{}@{}>", message.id, from.email.domain())))
            .from(from)
            .to(Mailbox::new(None, message.to.parse().ok()?))
            .subject(&message.subject);
        let body = message.body.clone();
        match (message.extras.html.clone(), message.extras.calendar.clone()) {
            (Some(html), _) => email.multipart(MultiPart::alternative_plain_html(body, html)),
            (None, Some(calendar)) => {
                let file = Attachment::new(CALENDAR_FILE.into())
                    .body(calendar, ContentType::parse(CALENDAR_TYPE).ok()?);
                let text = MultiPart::mixed().singlepart(SinglePart::plain(body));
                email.multipart(text.singlepart(file))
            }
            (None, None) => email.header(ContentType::TEXT_PLAIN).body(body),
        }
        .ok()
    }

    pub async fn deliver(&self, message: &OutgoingMessage) -> Result<(), Undelivered> {
        let email = self
            .compose(message)
            .ok_or_else(|| Undelivered::permanent("The address cannot be used in an email"))?;
        let transport = self
            .transport()
            .map_err(|_| Undelivered::temporary("The SMTP URL is not valid"))?;
        // lettre's own timeout covers connecting, not a server that then falls silent.
        match tokio::time::timeout(TIMEOUT, transport.send(email)).await {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(undelivered(&error)),
            Err(_) => Err(Undelivered::temporary(
                "The SMTP server did not reply in time",
            )),
        }
    }
}

fn undelivered(error: &smtp::Error) -> Undelivered {
    match error.status().map(u16::from) {
        Some(code @ (530 | 534 | 535 | 538)) => {
            Undelivered::temporary(format!("The SMTP server refused the credentials ({code})"))
        }
        Some(code @ 500..) => {
            Undelivered::permanent(format!("The SMTP server refused the message ({code})"))
        }
        Some(code) => {
            Undelivered::temporary(format!("The SMTP server put the message off ({code})"))
        }
        // lettre tells this from its other refusals by the text alone.
        None if error.is_client() && error.to_string().contains("SMTPUTF8") => {
            Undelivered::permanent("The SMTP server takes only addresses in ASCII")
        }
        None => Undelivered::temporary(
            "The SMTP server could not be reached, or did not agree on TLS or a way to sign in",
        ),
    }
}
