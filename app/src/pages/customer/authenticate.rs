//! The page on which a customer confirms with their face that it is them.

use countersign::platform::media::Side;
use countersign::verification::authentications::{AuthenticationFlow, AuthenticationStatus};
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{
    pictures::{head_turn_frames, picture_form},
    screen::{Screen, Wait, facts},
    status,
};
use crate::{
    components::{Icon, Tone},
    functions::authentications,
    page::{Fields, Reply, Visit},
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    let refusal = match visit.form.take() {
        Some(form) => match send(&mut visit, token.clone(), &form).await {
            Ok(()) => return Ok(Reply::redirect(&visit.path)),
            // The API specifies a 500 for an unreadable ID, but here the customer can send a better
            // photo.
            Err(Error::Coded(_, advice)) => Some(Error::invalid("picture", advice)),
            Err(error) => Some(error),
        },
        None => None,
    };
    match authentications::view_step(token).await.map_err(Error::from) {
        Ok(flow) => Ok(screen(&flow, &visit.path).brand(flow.brand).reply(
            &visit,
            Some((flow.merchant, flow.operator)),
            refusal,
        )),
        Err(Error::NotFound(_)) => Ok(status::unknown().reply(&visit, None, None).with_status(404)),
        Err(error) => Err(error),
    }
}

async fn send(visit: &mut Visit, token: String, form: &Fields) -> Result<()> {
    let picture = visit.take_file("picture")?;
    match Side::parse("side", form.get("side"))? {
        Side::Selfie => {
            authentications::send_selfie(token, picture, head_turn_frames(visit, form)).await?
        }
        _ => authentications::send_document(token, picture).await?,
    }
    Ok(())
}

fn screen(flow: &AuthenticationFlow, path: &str) -> Screen {
    let (merchant, path) = (&flow.merchant, path.to_owned());
    match flow.status {
        AuthenticationStatus::Waiting => picture_step(flow),
        AuthenticationStatus::InProgress => {
            Screen::new("Checking your selfie", "This takes a few seconds.")
                .mark(Icon::Clock, Tone::Info)
                .waiting_for(Wait::Job)
                .body(move || view! { <a class="btn btn-lg without-script" href=path>"Check for a result"</a> })
        }
        AuthenticationStatus::Cleared => Screen::new(
            "It is you",
            format!("We have told {merchant}. You can close this page."),
        )
        .mark(Icon::Check, Tone::Success),
        AuthenticationStatus::Rejected => Screen::new(
            "We could not confirm that it is you",
            format!("Ask {merchant} for a new link, or for another way."),
        )
        .mark(Icon::Alert, Tone::Warning),
        AuthenticationStatus::Failed => Screen::new(
            "The check did not work",
            format!("The fault is ours, not yours. Ask {merchant} for a new link."),
        )
        .mark(Icon::Alert, Tone::Neutral),
        AuthenticationStatus::Expired => status::expired(merchant, "a new link"),
    }
}

fn picture_step(flow: &AuthenticationFlow) -> Screen {
    let merchant = &flow.merchant;
    let (screen, side) = match flow.needs_document {
        true => (
            Screen::new(
                "First, your ID",
                format!(
                    "{merchant} asks you to confirm that it is you. Photograph the side of your ID that has your photo."
                ),
            ),
            Side::Front,
        ),
        false => (
            Screen::new(
                "Confirm that it is you",
                format!(
                    "{merchant} asks for a selfie. Face the light and look at the camera, on your own."
                ),
            ),
            Side::Selfie,
        ),
    };
    let terms = format!(
        "A computer compares your face with your ID. {merchant} sees the result and the photos that you send here. If you do not agree, close this page."
    );
    let (challenge, camera_only) = (
        flow.challenge.clone(),
        side == Side::Selfie && flow.require_liveness,
    );
    screen.body(move || {
        (
            picture_form(side, challenge, camera_only),
            facts(vec![(
                Icon::Lock,
                "What you agree to by sending".into(),
                terms,
            )]),
        )
    })
}
