//! A customer signs in to their own page with a code.

use countersign::say;
use countersign::{Error, Result};

use super::{
    code, recover,
    screen::{Screen, main_button, post, quiet_link},
};
use crate::{
    components::{Icon, Tone, field},
    functions::portal,
    page::{Content, Form, Reply, Visit},
    paths,
};

/// The pages behind the sign-in, other than the home page, as `?next=` names them.
const ONWARD: [&str; 2] = ["/me/badge", "/me/trn"];

/// For a page that needs the customer to be signed in, when they are not. The sign-in then leads back to it.
pub fn required(visit: &Visit) -> Reply {
    let next = ONWARD.iter().find(|path| **path == visit.path);
    let next = next.map_or(String::new(), |path| format!("?next={path}"));
    let reply = Reply::redirect(format!("{}{next}", paths::CUSTOMER_HOME));
    match visit.form {
        Some(_) => reply.with_warning(say!("sign-in-ended")),
        None => reply,
    }
}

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
                Ok(entrance) => {
                    let is_signed_in = entrance.path == paths::CUSTOMER_HOME;
                    let mut reply = recover::session_redirect(entrance);
                    let next = visit.query.opt("next");
                    if let Some(next) =
                        next.filter(|next| is_signed_in && ONWARD.contains(&&**next))
                    {
                        reply.content = Content::Redirect(next);
                    }
                    return Ok(reply);
                }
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
        false => Screen::new(say!("own-heading"), say!("sign-in-lead"))
            .mark(Icon::Shield, Tone::Info)
            .body(|| {
                let input = field(&Form::prefilled(posted), "contact", say!("sign-in-contact"))
                    .hint(say!("sign-in-contact-hint"))
                    .autocomplete("email")
                    .required();
                (
                    post(
                        "send-code",
                        (input.input("text"), main_button(say!("code-send"))),
                    ),
                    quiet_link(paths::RECOVER.into(), say!("sign-in-lost")),
                )
            }),
    };
    screen
        .reply_as_operator(visit, refusal.map(Error::from))
        .await
}
