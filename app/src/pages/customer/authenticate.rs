//! The page on which a customer confirms with their face that it is them.

use countersign::platform::media::Side;
use countersign::verification::authentications::{AuthenticationFlow, AuthenticationStatus};
use countersign::{Error, Result};
use countersign::{kernel::language::yes_or_no, say};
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
            Screen::new(say!("face-checking-heading"), say!("face-checking-lead"))
                .mark(Icon::Clock, Tone::Info)
                .waiting_for(Wait::Job)
                .body(move || view! { <a class="btn btn-lg without-script" href=path>{say!("waiting-check")}</a> })
        }
        AuthenticationStatus::Cleared => Screen::new(
            say!("face-cleared-heading"),
            say!("face-cleared-lead", merchant = merchant, alone = yes_or_no(*merchant == flow.operator)),
        )
        .mark(Icon::Check, Tone::Success),
        AuthenticationStatus::Rejected => Screen::new(
            say!("face-rejected-heading"),
            say!("face-rejected-lead", merchant = merchant),
        )
        .mark(Icon::Alert, Tone::Warning),
        AuthenticationStatus::Failed => Screen::new(
            say!("face-failed-heading"),
            say!("face-failed-lead", merchant = merchant),
        )
        .mark(Icon::Alert, Tone::Neutral),
        AuthenticationStatus::Expired => status::expired(say!("expired-lead-new-link", merchant = merchant)),
    }
}

fn picture_step(flow: &AuthenticationFlow) -> Screen {
    let merchant = &flow.merchant;
    let (heading, lead, side) = match flow.needs_document {
        true => (
            say!("face-id-heading"),
            say!("face-id-lead", merchant = merchant),
            Side::Front,
        ),
        false => (
            say!("face-selfie-heading"),
            say!("face-selfie-lead", merchant = merchant),
            Side::Selfie,
        ),
    };
    let terms = say!("face-terms-detail", merchant = merchant);
    let (challenge, camera_only) = (
        flow.challenge.clone(),
        side == Side::Selfie && flow.require_liveness,
    );
    Screen::new(heading, lead).body(move || {
        (
            picture_form(side, challenge, camera_only),
            facts(vec![(Icon::Lock, say!("face-terms"), terms)]),
        )
    })
}
