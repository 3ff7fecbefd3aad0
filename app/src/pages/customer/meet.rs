//! The customer's side of a video meeting.

use countersign::journeys::meetings::{Room, Seat};
use countersign::say;
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{
    screen::{Screen, main_button, post},
    status,
};
use crate::{
    components::{Icon, Tone, call},
    functions::meetings,
    page::{Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let token = visit.param("token").to_owned();
    let entered = match visit.form {
        Some(_) => meetings::enter_room(token.clone())
            .await
            .map_err(Error::from),
        None => Ok(None),
    };
    let room = match meetings::view_room(token.clone())
        .await
        .map_err(Error::from)
    {
        Err(Error::NotFound(_)) => {
            return Ok(status::unknown().reply(&visit, None, None).with_status(404));
        }
        other => other?,
    };
    let screen = screen(&room, token, entered.clone().unwrap_or_default());
    Ok(screen.reply(
        &visit,
        Some((room.operator.clone(), room.operator)),
        entered.err(),
    ))
}

fn screen(room: &Room, token: String, entrance: Option<String>) -> Screen {
    let operator = &room.operator;
    if room.has_expired {
        return status::expired(say!("meeting-expired-lead", operator = operator));
    }
    if !room.status.is_active() {
        let lead = say!("meeting-over-lead", operator = operator);
        return Screen::new(say!("meeting-over-heading"), lead).mark(Icon::Check, Tone::Neutral);
    }
    let screen = Screen::new(
        say!("meeting-heading"),
        say!("meeting-lead", operator = operator),
    );
    match (room.is_at_daily, entrance) {
        (false, _) => screen.body(|| call(&Seat::Customer(token))),
        (true, None) => screen.body(|| post("enter", main_button(say!("meeting-join")))),
        (true, Some(url)) => screen.body(
            || view! { <a class="btn btn-lg btn-primary" href=url>{say!("meeting-open-room")}</a> },
        ),
    }
}
