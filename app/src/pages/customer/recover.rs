//! Where a customer begins a recovery, and hears how it ended.

use countersign::journeys::recovery::{RecoveryRequest, SignInOutcome};
use countersign::kernel::language::Language;
use countersign::say;
use countersign::{Error, Result};

use super::screen::{Screen, main_button, post, quiet_link};
use crate::{
    components::{Icon, Tone, field},
    functions::recovery,
    page::{Cookie, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let (posted, mut refusal) = (visit.form.clone().unwrap_or_default(), None);
    if visit.form.is_some() {
        let request = RecoveryRequest {
            name: posted.get("name").into(),
            contact: posted.get("contact").into(),
            old_contact: posted.opt("oldContact"),
        };
        match recovery::begin_recovery(request).await {
            Ok(entrance) => return Ok(session_redirect(entrance)),
            Err(error) => refusal = Some(Error::from(error)),
        }
    }
    let is_lost = visit.query.get("view") != "not-me";
    let screen = match is_lost {
        true => Screen::new(say!("recover-heading"), say!("recover-lead")),
        false => Screen::new(say!("recover-own-heading"), say!("recover-own-lead")),
    };
    let screen = screen.body(move || {
        let form = Form::prefilled(posted);
        let name = field(&form, "name", say!("recover-name"))
            .autocomplete("name")
            .required();
        let old = is_lost.then(|| {
            field(&form, "oldContact", say!("recover-old-contact"))
                .autocomplete("off")
                .required()
                .input("text")
        });
        let contact = field(&form, "contact", say!("recover-contact"))
            .hint(say!("recover-contact-hint"))
            .required();
        post(
            "begin",
            (
                name.input("text"),
                old,
                contact.input("text"),
                main_button(say!("continue")),
            ),
        )
    });
    screen.reply_as_operator(&visit, refusal).await
}

/// A path other than the customer's home page means that the device is new and must be verified.
pub fn session_redirect(SignInOutcome { path, session }: SignInOutcome) -> Reply {
    let reply = Reply::redirect(&path);
    let Some(token) = session else { return reply };
    let reply = if path == paths::CUSTOMER_HOME {
        reply
    } else {
        reply.with_notice(say!("recover-new-device"))
    };
    reply.with_cookie(Cookie::Customer { path, token })
}

pub fn outcome(may_sign_in: bool) -> Screen {
    let screen = match may_sign_in {
        true => Screen::new(say!("recovered-heading"), say!("recovered-lead"))
            .mark(Icon::Check, Tone::Success),
        false => Screen::new(say!("unrecovered-heading"), say!("unrecovered-lead"))
            .mark(Icon::Alert, Tone::Warning),
    };
    screen.body(|| {
        quiet_link(
            Language::current().in_address(paths::CUSTOMER_HOME),
            say!("go-to-own-page"),
        )
    })
}
