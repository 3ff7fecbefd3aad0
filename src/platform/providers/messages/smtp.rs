//! Email through any SMTP server.

use lettre::{
    AsyncSmtpTransport, AsyncTransport, Tokio1Executor,
    message::{Attachment, Mailbox, MultiPart, SinglePart, header::ContentType},
    transport::smtp::{
        self,
        authentication::{Credentials, Mechanism},
        client::{Certificate, Tls, TlsParameters},
        extension::ClientId,
    },
};
use url::{Host, Url};

use super::SmtpOAuth;
use super::outgoing::{CALENDAR_FILE, CALENDAR_TYPE, OutgoingMessage, TIMEOUT, Undelivered};
use crate::platform::providers::{egress, network};

pub(super) struct Smtp<'a> {
    pub url: &'a str,
    pub from: &'a str,
    pub oauth: Option<&'a SmtpOAuth>,
}

impl Smtp<'_> {
    /// Greets the server with the sender's domain, unless the URL's path gives a name. lettre would
    /// say `[127.0.0.1]`, which Google's relay refuses.
    async fn transport(&self) -> Result<AsyncSmtpTransport<Tokio1Executor>, Undelivered> {
        let invalid = || Undelivered::temporary("The SMTP URL or the from address is not valid");
        let (url, from) = (Url::parse(self.url), self.from.parse::<Mailbox>());
        let (url, from) = (url.map_err(|_| invalid())?, from.map_err(|_| invalid())?);
        let builder = AsyncSmtpTransport::<Tokio1Executor>::from_url(self.url);
        let mut builder = builder
            .and_then(|builder| Ok(builder.tls(tls(&url)?)))
            .map_err(|_| invalid())?;
        if url.path().len() <= 1
            && let Ok(Host::Domain(domain)) = Host::parse(from.email.domain())
        {
            builder = builder.hello_name(ClientId::Domain(domain));
        }
        if let Some(oauth) = self.oauth {
            let mailbox = match url.username() {
                "" => from.email.to_string(),
                user => percent_encoding::percent_decode_str(user)
                    .decode_utf8_lossy()
                    .into(),
            };
            builder = builder
                .credentials(Credentials::new(mailbox, oauth.token().await?))
                .authentication(vec![Mechanism::Xoauth2]);
        }
        Ok(builder.build::<Tokio1Executor>())
    }

    /// Connects and signs in, and sends nothing.
    pub async fn test(&self) -> Result<(), Undelivered> {
        let tested = self.transport().await?.test_connection().await;
        tested.map(drop).map_err(|error| undelivered(&error))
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
            (Some(html), None) => email.multipart(MultiPart::alternative_plain_html(body, html)),
            (html, Some(calendar)) => {
                let file = Attachment::new(CALENDAR_FILE.into())
                    .body(calendar, ContentType::parse(CALENDAR_TYPE).ok()?);
                let text = match html {
                    Some(html) => {
                        MultiPart::mixed().multipart(MultiPart::alternative_plain_html(body, html))
                    }
                    None => MultiPart::mixed().singlepart(SinglePart::plain(body)),
                };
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
        let transport = self.transport().await?;
        // lettre's own timeout covers connecting, not a server that then falls silent.
        match tokio::time::timeout(TIMEOUT, transport.send(email)).await {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => {
                if let (Some(oauth), Some(535)) = (self.oauth, error.status().map(u16::from)) {
                    oauth.forget().await;
                }
                Err(undelivered(&error))
            }
            Err(_) => Err(Undelivered::temporary(
                "The SMTP server did not reply in time",
            )),
        }
    }
}

/// As lettre reads it from the URL, and trusting the operator's own authorities too.
fn tls(url: &Url) -> Result<Tls, smtp::Error> {
    let asked = url.query_pairs().find(|(name, _)| name == "tls");
    let kind = match (url.scheme(), asked.as_ref().map(|(_, mode)| &**mode)) {
        ("smtps", _) => Tls::Wrapper,
        (_, Some("required")) => Tls::Required,
        (_, Some("opportunistic")) => Tls::Opportunistic,
        _ => return Ok(Tls::None),
    };
    let mut parameters = TlsParameters::builder(url.host_str().unwrap_or_default().into());
    for root in &network::current().roots {
        parameters = parameters.add_root_certificate(Certificate::from_der(root.to_vec())?);
    }
    parameters.build_rustls().map(kind)
}

fn undelivered(error: &smtp::Error) -> Undelivered {
    match error.status().map(u16::from) {
        Some(code @ (530 | 534 | 535 | 538)) => {
            Undelivered::temporary(format!("The SMTP server refused the credentials ({code})"))
        }
        Some(code @ 500..) => {
            Undelivered::permanent(format!("The SMTP server refused the message ({code})"))
        }
        Some(code @ 450..=452) => {
            Undelivered::put_off(format!("The SMTP server put the message off ({code})"))
        }
        Some(code) => {
            Undelivered::temporary(format!("The SMTP server put the message off ({code})"))
        }
        // lettre tells this from its other refusals by the text alone.
        None if error.is_client() && error.to_string().contains("SMTPUTF8") => {
            Undelivered::permanent("The SMTP server takes only addresses in ASCII")
        }
        None if egress::is_about_certificate(error) => {
            Undelivered::temporary(format!("The SMTP server: {}", egress::UNTRUSTED))
        }
        None => Undelivered::temporary(
            "The SMTP server could not be reached, or did not agree on TLS or a way to sign in",
        ),
    }
}
