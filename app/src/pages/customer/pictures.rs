//! Choosing a document, taking its pictures, and checking them before they are sent.

use countersign::journeys::customer::CustomerScreen;
use countersign::platform::media::{MediaLink, Retake, Side, picture::MAX_BYTES};
use countersign::say;
use countersign::verification::analysis::{Challenge, ChallengeResponse};
use countersign::verification::records::{DocumentType, FlowDefinition};
use leptos::prelude::*;

use super::{
    handoff, needs,
    screen::{Screen, Stage, Wait, main_button, post, quiet_button, quiet_link},
};
use crate::{
    components::{Icon, Tone, hidden, icon, once},
    islands::Camera,
    page::{Fields, Visit},
};

/// `is_change` says that a document is chosen already.
pub fn choose_document(flow: &FlowDefinition, is_change: bool, path: &str) -> Screen {
    let lead = match is_change {
        true => say!("choose-again-lead"),
        false => say!("choose-lead"),
    };
    let back = is_change.then(|| (path.to_owned(), say!("go-back")));
    let links = [back, needs::way_out(flow, path)].into_iter().flatten();
    let documents = flow.documents().to_vec();
    Screen::new(say!("choose-heading"), lead)
        .stage(Stage::Document)
        .body(move || {
            (
                post(
                    "choose-document",
                    documents.into_iter().map(option).collect_view(),
                ),
                Vec::from_iter(links.map(|(href, label)| quiet_link(href, label))),
                handoff::offer(),
            )
        })
}

fn option(document: DocumentType) -> AnyView {
    let (picture, needs) = if has_back(document) {
        (Icon::IdCard, say!("choose-both-sides"))
    } else {
        (Icon::Book, say!("choose-photo-page"))
    };
    view! {
        <button type="submit" class="verify-option" name="documentType" value=document.as_str()>
            {icon(picture)}
            <span><strong>{say!("document-label", document = document.as_str())}</strong> <small>{needs}</small></span>
            {icon(Icon::ChevronRight)}
        </button>
    }
    .into_any()
}

pub fn take(document: DocumentType, side: Side, flow: &CustomerScreen, path: &str) -> Screen {
    let other_id = format!("{path}?view=documents");
    picture_screen(document, side, flow, move || {
        quiet_link(other_id, say!("choose-other"))
    })
}

pub fn retake(document: DocumentType, side: Side, flow: &CustomerScreen, path: &str) -> Screen {
    let path = path.to_owned();
    picture_screen(document, side, flow, move || {
        quiet_link(path, say!("picture-keep"))
    })
}

/// The picture that was just sent has a fault.
pub fn retake_with_advice(
    document: DocumentType,
    side: Side,
    reason: Retake,
    flow: &CustomerScreen,
    path: &str,
) -> Screen {
    let other_id = (side != Side::Selfie).then(|| format!("{path}?view=documents"));
    let ways_out = move || {
        let keep = (
            hidden("side", side.as_str()),
            quiet_button(say!("picture-keep-anyway")),
        );
        (
            reason.may_be_ignored().then(|| post("keep", keep)),
            other_id.map(|link| quiet_link(link, say!("choose-other"))),
        )
            .into_any()
    };
    picture_screen(document, side, flow, ways_out).warning(match reason {
        Retake::NotAccepted => reason.advice(),
        _ => say!("picture-retake", reason = reason.as_str()),
    })
}

/// The picture is stored, and the page waits until the advice on it is ready.
pub fn checking(side: Side, path: &str) -> Screen {
    let stage = match side {
        Side::Selfie => Stage::Selfie,
        _ => Stage::Document,
    };
    let path = path.to_owned();
    Screen::new(say!("checking-heading"), say!("checking-lead"))
        .stage(stage)
        .mark(Icon::Clock, Tone::Info)
        .waiting_for(Wait::Job)
        .body(move || {
            let keep = (hidden("side", side.as_str()), quiet_button(say!("checking-skip")));
            (view! { <a class="btn btn-lg without-script" href=path>{say!("checking-again")}</a> }, post("keep", keep))
        })
}

/// The form that sends one picture. A selfie from the camera comes with the challenge's head turns.
pub fn picture_form(side: Side, challenge: Option<Challenge>, camera_only: bool) -> AnyView {
    let (token, turns) = challenge
        .filter(|_| side == Side::Selfie)
        .map(|challenge| (challenge.token, challenge.turns))
        .unzip();
    let turns: Vec<String> = turns
        .into_iter()
        .flatten()
        .map(|turn| turn.as_str().to_owned())
        .collect();
    view! {
        <form method="post" enctype="multipart/form-data">
            {once()}
            {hidden("action", "upload")}
            {hidden("side", side.as_str())}
            {token.map(|token| hidden("challenge", token))}
            <Camera selfie={side == Side::Selfie} max_bytes={MAX_BYTES as u32} turns=turns camera_only=camera_only />
        </form>
    }
    .into_any()
}

/// The head turns that [`picture_form`] posted, if any.
pub fn head_turn_frames(visit: &mut Visit, form: &Fields) -> Option<ChallengeResponse> {
    let frames: Vec<Vec<u8>> = visit.batch.drain(..).map(|file| file.bytes).collect();
    form.opt("challenge")
        .filter(|_| !frames.is_empty())
        .map(|token| ChallengeResponse { token, frames })
}

fn picture_screen(
    document: DocumentType,
    side: Side,
    flow: &CustomerScreen,
    ways_out: impl FnOnce() -> AnyView + Send + 'static,
) -> Screen {
    let challenge = flow.challenge.clone();
    let camera_only = side == Side::Selfie && flow.flow.live_selfie;
    let (name, flat) = (document.as_str(), say!("picture-front-lead"));
    let (heading, lead, stage) = match side {
        Side::Front if has_back(document) => (
            say!("picture-front", document = name),
            flat,
            Stage::Document,
        ),
        Side::Front => (say!("picture-page", document = name), flat, Stage::Document),
        Side::Back => (
            say!("picture-back", document = name),
            say!("picture-back-lead"),
            Stage::Document,
        ),
        Side::Selfie => (
            say!("picture-selfie"),
            say!("picture-selfie-lead"),
            Stage::Selfie,
        ),
    };
    Screen::new(heading, lead).stage(stage).body(move || {
        (
            picture_form(side, challenge, camera_only),
            ways_out(),
            handoff::offer(),
        )
    })
}

pub fn check(document: DocumentType, pictures: &[MediaLink], path: &str) -> Screen {
    let (mut pictures, path) = (pictures.to_vec(), path.to_owned());
    pictures.sort_by_key(|picture| picture.side);
    Screen::new(
        say!("confirm-heading"),
        say!("confirm-lead", document = document.as_str()),
    )
    .stage(Stage::Send)
    .body(move || {
        let rows = pictures
            .iter()
            .map(|picture| row(picture, &path))
            .collect_view();
        (
            view! { <ul class="verify-pictures">{rows}</ul> }.into_any(),
            post("submit", main_button(say!("send-for-review"))),
            quiet_link(format!("{path}?view=documents"), say!("choose-other")),
        )
    })
}

fn row(picture: &MediaLink, path: &str) -> AnyView {
    let (source, side) = (picture.path().to_owned(), picture.side.as_str());
    let label = say!("side-label", side = side);
    let retake = format!("{path}?retake={}", picture.side);
    view! {
        <li>
            <img src=source alt=label.clone() />
            <strong>{label}</strong>
            <a class="btn" href=retake aria-label=say!("confirm-retake-side", side = side)>{say!("confirm-retake")}</a>
        </li>
    }
    .into_any()
}

fn has_back(document: DocumentType) -> bool {
    document.sides().contains(&Side::Back)
}
