//! Choosing a document, taking its pictures, and checking them before they are sent.

use countersign::journeys::customer::CustomerScreen;
use countersign::platform::media::{MediaLink, Retake, Side, picture::MAX_BYTES};
use countersign::verification::analysis::{Challenge, ChallengeResponse};
use countersign::verification::records::DocumentType;
use leptos::prelude::*;

use super::{
    handoff,
    screen::{Screen, Stage, Wait, main_button, post, quiet_link},
};
use crate::{
    components::{Icon, Tone, hidden, icon, once},
    islands::Camera,
    page::{Fields, Visit},
};

/// `back` is set when a document is chosen already.
pub fn choose_document(back: Option<&str>) -> Screen {
    let lead = match back {
        Some(_) => "If you change it, you will need to photograph the new one.",
        None => "Pick one that has your photo and has not expired.",
    };
    let back = back.map(str::to_owned);
    Screen::new("Which ID will you use?", lead)
        .stage(Stage::Document)
        .body(move || {
            let options = DocumentType::ALL.iter().copied().map(option).collect_view();
            (
                post("choose-document", options),
                back.map(|back| quiet_link(back, "Go back")),
                handoff::offer(),
            )
        })
}

fn option(document: DocumentType) -> AnyView {
    let (picture, needs) = if has_back(document) {
        (Icon::IdCard, "Front and back")
    } else {
        (Icon::Book, "The page with your photo")
    };
    view! {
        <button type="submit" class="verify-option" name="documentType" value=document.as_str()>
            {icon(picture)}
            <span><strong>{document.label()}</strong> <small>{needs}</small></span>
            {icon(Icon::ChevronRight)}
        </button>
    }
    .into_any()
}

pub fn take(document: DocumentType, side: Side, flow: &CustomerScreen, path: &str) -> Screen {
    let other_id = format!("{path}?view=documents");
    picture_screen(document, side, flow, move || {
        quiet_link(other_id, "Use a different ID")
    })
}

pub fn retake(document: DocumentType, side: Side, flow: &CustomerScreen, path: &str) -> Screen {
    let path = path.to_owned();
    picture_screen(document, side, flow, move || {
        quiet_link(path, "Keep the photo I have")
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
        let keep = view! { {hidden("side", side.as_str())} <button type="submit" class="btn btn-lg btn-ghost">"Keep the last photo anyway"</button> };
        (
            (reason != Retake::NotAccepted).then(|| post("keep", keep)),
            other_id.map(|link| quiet_link(link, "Use a different ID")),
        )
            .into_any()
    };
    picture_screen(document, side, flow, ways_out).warning(match reason {
        Retake::NotAccepted => reason.label().into(),
        _ => format!("Please take this photo again. {}", reason.label()),
    })
}

/// The picture is stored, and the page waits until the advice on it is ready.
pub fn checking(side: Side, path: &str) -> Screen {
    let stage = match side {
        Side::Selfie => Stage::Selfie,
        _ => Stage::Document,
    };
    let path = path.to_owned();
    Screen::new("Checking your photo", "It has arrived. This page moves on by itself in a moment.")
        .stage(stage)
        .mark(Icon::Clock, Tone::Info)
        .waiting_for(Wait::Job)
        .body(move || {
            let keep = view! { {hidden("side", side.as_str())} <button type="submit" class="btn btn-lg btn-ghost">"Go on without the check"</button> };
            (view! { <a class="btn btn-lg without-script" href=path>"Look again"</a> }, post("keep", keep))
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
    let name = noun(document);
    let flat = "Lay it flat in good light. Show all four corners, with no glare on the words.";
    let (heading, lead, stage) = match side {
        Side::Front if has_back(document) => {
            (format!("Front of your {name}"), flat, Stage::Document)
        }
        Side::Front => (format!("Photo page of your {name}"), flat, Stage::Document),
        Side::Back => (
            format!("Back of your {name}"),
            "Now turn it over. Show all four corners again.",
            Stage::Document,
        ),
        Side::Selfie => (
            "Take a selfie".to_owned(),
            "Face the light and look at the camera, on your own. Take off sunglasses.",
            Stage::Selfie,
        ),
    };
    Screen::new(heading, lead).stage(stage).body(move || {
        (
            picture_form(side, challenge, false),
            ways_out(),
            handoff::offer(),
        )
    })
}

pub fn check(document: DocumentType, pictures: &[MediaLink], path: &str) -> Screen {
    let (mut pictures, path) = (pictures.to_vec(), path.to_owned());
    pictures.sort_by_key(|picture| picture.side);
    let lead = format!(
        "Is your {} sharp and whole, and your face clear? If not, retake the photo.",
        noun(document)
    );
    Screen::new("Check and send", lead)
        .stage(Stage::Send)
        .body(move || {
            let rows = pictures
                .iter()
                .map(|picture| row(picture, &path))
                .collect_view();
            (
                view! { <ul class="verify-pictures">{rows}</ul> }.into_any(),
                post("submit", main_button("Send for review")),
                quiet_link(format!("{path}?view=documents"), "Use a different ID"),
            )
        })
}

fn row(picture: &MediaLink, path: &str) -> AnyView {
    let (source, label) = (picture.path().to_owned(), picture.side.label());
    let retake = format!("{path}?retake={}", picture.side);
    view! {
        <li>
            <img src=source alt=label />
            <strong>{label}</strong>
            <a class="btn" href=retake aria-label=format!("Retake: {label}")>"Retake"</a>
        </li>
    }
    .into_any()
}

fn has_back(document: DocumentType) -> bool {
    document.sides().contains(&Side::Back)
}

/// The document's name in the middle of a sentence.
pub fn noun(document: DocumentType) -> &'static str {
    match document {
        DocumentType::Passport => "passport",
        DocumentType::DriverLicence => "driver licence",
        DocumentType::NationalIdCard => "national ID card",
        DocumentType::VoterId => "voter ID",
        DocumentType::ResidencePermit => "residence permit",
    }
}
