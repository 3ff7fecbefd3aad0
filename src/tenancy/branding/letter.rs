//! A message in an organisation's name. The templates in `templates/` make its text, which is all of an SMS, and the
//! HTML of its email, in that organisation's colour.

use minijinja::{Environment, context, value::Serde};
use serde::Serialize;
use sqlx::PgConnection;

use super::Palette;
use crate::kernel::contact::Contact;
use crate::kernel::ids::{RequestId, TenantId};
use crate::kernel::language::Language;
use crate::platform::crypto::PersonKey;
use crate::platform::messaging::{self, Message, MessagePurpose};
use crate::platform::providers::Extras;
use crate::{Error, Platform, Result, say};

/// The accent of the console, for an organisation that has chosen no colour.
const USUAL_COLOUR: &str = "#4f46e5";

/// Write it within its language: see [`Language::during`].
#[derive(Default, Serialize)]
pub(crate) struct Letter {
    subject: String,
    paragraphs: Vec<String>,
    /// Shown large in an email. The text must say it too.
    highlight: Option<String>,
    link: Option<String>,
    button: String,
    sections: Vec<Section>,
    closing: Option<String>,
    language: String,
    direction: &'static str,
    is_code: bool,
    calendar: Option<String>,
    #[serde(skip)]
    about: Option<(RequestId, MessagePurpose)>,
}

#[derive(Serialize)]
struct Section {
    title: String,
    rows: Vec<(String, String)>,
}

impl Letter {
    pub fn new(subject: impl Into<String>, text: impl Into<String>) -> Self {
        let language = Language::current();
        Self {
            subject: subject.into(),
            paragraphs: vec![text.into()],
            button: say!("mail-open"),
            language: language.tag().into(),
            direction: language.direction(),
            ..Self::default()
        }
    }

    pub fn paragraph(mut self, text: String) -> Self {
        self.paragraphs.push(text);
        self
    }

    pub fn highlight(mut self, text: String) -> Self {
        self.highlight = Some(text);
        self
    }

    /// It carries a one-time code, so it is dropped rather than delivered late.
    pub fn code(mut self, code: &str) -> Self {
        self.is_code = true;
        self.highlight(code.into())
    }

    /// One of our own addresses. It follows the paragraphs.
    pub fn link(mut self, url: String) -> Self {
        self.link = Some(url);
        self
    }

    /// A title, and labels with their values.
    pub fn section(mut self, title: String, rows: Vec<(String, String)>) -> Self {
        self.sections.push(Section { title, rows });
        self
    }

    /// The small print.
    pub fn closing(mut self, text: String) -> Self {
        self.closing = Some(text);
        self
    }

    /// An iCalendar file, for an email.
    pub fn calendar(mut self, file: String) -> Self {
        self.calendar = Some(file);
        self
    }

    /// That request's page then lists it.
    pub fn about(mut self, request: RequestId, purpose: MessagePurpose) -> Self {
        self.about = Some((request, purpose));
        self
    }

    /// Queues it in the caller's transaction. `key` is the recipient's.
    pub async fn send(
        self,
        conn: &mut PgConnection,
        platform: &Platform,
        from: TenantId,
        key: &PersonKey,
        to: Contact,
    ) -> Result<()> {
        let sender = sqlx::query!(
            "select name, colour from tenants where id = $1",
            from.uuid()
        );
        let sender = sender.fetch_one(&mut *conn).await?;
        let palette = sender.colour.as_deref().and_then(Palette::of);
        let colour = palette.map_or(USUAL_COLOUR.into(), |palette| palette.solid);
        // The HTML is made for a phone too, since a recovery may have put an email address in its place.
        let (body, html) = self.render(sender.name, colour).map_err(Error::internal)?;
        let message = Message {
            is_code: self.is_code,
            ..Message::new(to, self.subject, body)
        };
        let extras = Extras {
            html: Some(html),
            calendar: self.calendar,
        };
        messaging::send_with(conn, platform, key, message, extras, self.about).await
    }

    fn render(&self, sender: String, colour: String) -> Result<(String, String), minijinja::Error> {
        let (templates, values) = (
            Environment::new(),
            context! { sender, colour, ..Serde(self) },
        );
        // The ending of a template's name decides whether its values are escaped.
        let render = |name, source| templates.render_named_str(name, source, values.clone());
        Ok((
            render("email.txt", include_str!("../../../templates/email.txt"))?,
            render("email.html", include_str!("../../../templates/email.html"))?,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::Letter;

    #[test]
    fn the_text_is_as_written_and_the_html_escapes_it() {
        let letter = Letter::new("<b>Hi</b>", "One & two")
            .paragraph("Open {{ this }}:".into())
            .link("https://id.example/verify/abc".into())
            .section("T-1".into(), vec![("Fine".into(), "<5>".into())])
            .closing("Bye".into());
        let (text, html) = letter.render("<Bank>".into(), "#0b6b53".into()).unwrap();
        assert_eq!(
            text,
            "One & two\n\nOpen {{ this }}:\nhttps://id.example/verify/abc\n\nT-1\nFine: <5>\n\nBye"
        );
        for part in [
            "&lt;Bank&gt;",
            "One &amp; two",
            "&lt;5&gt;",
            "background:#0b6b53",
            r#"href="https://id.example/verify/abc""#,
        ] {
            assert!(html.contains(part), "{part}");
        }
        assert!(!html.contains("<b>"));
    }
}
