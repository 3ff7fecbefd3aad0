//! A customer signs in to their own page with a code.

use countersign::{Error, Result};

use super::{
    code, recover,
    screen::{Screen, main_button, post, quiet_link},
};
use crate::{
    components::{Icon, Tone, field},
    functions::portal,
    page::{Form, Reply, Visit},
    paths,
};

pub async fn page(visit: &Visit) -> Result<Reply> {
    let posted = visit.form.clone().unwrap_or_default();
    let contact = posted.get("contact").trim().to_owned();
    let (is_sent, refusal) = match posted.get("action") {
        "send-code" | "resend-code" => {
            let refusal = portal::send_sign_in_code(contact.clone()).await.err();
            (refusal.is_none(), refusal)
        }
        "check-code" => {
            match portal::check_sign_in_code(contact.clone(), posted.get("code").into()).await {
                Ok(entrance) => return Ok(recover::session_redirect(entrance)),
                Err(refusal) => (true, Some(refusal)),
            }
        }
        _ => (false, None),
    };
    let screen = match is_sent {
        true => {
            let delivery = code::Delivery::of(contact.contains('@'))?;
            code::enter_if_known(contact, delivery)
        }
        false => Screen::new(
            "Your verifications",
            "See your results and who has access to them. We will send you a code to sign in.",
        )
        .mark(Icon::Shield, Tone::Info)
        .body(|| {
            let input = field(
                &Form::prefilled(posted),
                "contact",
                "Email address or phone number",
            )
            .hint("The one that your verification code went to.")
            .autocomplete("email")
            .required();
            (
                post(
                    "send-code",
                    (input.input("text"), main_button("Send me a code")),
                ),
                quiet_link(paths::RECOVER.into(), "I have lost that email or phone"),
            )
        }),
    };
    screen
        .reply_as_operator(visit, refusal.map(Error::from))
        .await
}
