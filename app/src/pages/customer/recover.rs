//! Where a customer begins a recovery, and hears how it ended.

use countersign::journeys::recovery::{RecoveryRequest, SignInOutcome};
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
        true => Screen::new(
            "Recover your account",
            "Give us a new way to reach you, then send your ID and a selfie. Our staff will compare them with your account.",
        ),
        false => Screen::new(
            "Get an account of your own",
            "Phone numbers and addresses change hands. Send your ID and a selfie, and our staff will make this one yours.",
        ),
    };
    let screen = screen.body(move || {
        let form = Form::prefilled(posted);
        let name = field(&form, "name", "Your full name")
            .autocomplete("name")
            .required();
        let old = is_lost.then(|| {
            field(&form, "oldContact", "The email or phone that you have lost")
                .autocomplete("off")
                .required()
                .input("text")
        });
        let contact = field(&form, "contact", "Your email or phone now")
            .hint("We will send a code to it.")
            .required();
        post(
            "begin",
            (
                name.input("text"),
                old,
                contact.input("text"),
                main_button("Continue"),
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
        reply.with_notice("Your code is right. This device is new to us, so we need your ID and a selfie before you can sign in on it.")
    };
    reply.with_cookie(Cookie::Customer { path, token })
}

pub fn outcome(may_sign_in: bool) -> Screen {
    let screen = match may_sign_in {
        true => Screen::new("You can sign in now", "We have checked your ID. Use this device, and the email or phone that your code went to.").mark(Icon::Check, Tone::Success),
        false => Screen::new("This device was not allowed", "We could not confirm that it is you. Sign in on a device that you have used before, or try again with clear photos.").mark(Icon::Alert, Tone::Warning),
    };
    screen.body(|| quiet_link(paths::CUSTOMER_HOME.into(), "Go to your page"))
}
