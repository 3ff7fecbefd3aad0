//! What a flow demands, said before the customer has spent any time, and kindly to one who cannot meet it.

use countersign::journeys::customer::CustomerScreen;
use countersign::kernel::language::{any_of, country_name};
use countersign::platform::media::{Retake, Side};
use countersign::say;
use countersign::verification::records::{DocumentType, FlowDefinition};

use super::screen::{Screen, Stage, facts, post, quiet_button, quiet_link};
use crate::components::{Icon, Tone, hidden};

pub fn list(screen: &CustomerScreen) -> Vec<(Icon, String, String)> {
    let flow = &screen.flow;
    let proofs = screen.proofs().map(|one| {
        let title = if one.required {
            one.kind.title()
        } else {
            say!("question-optional", question = one.kind.title())
        };
        (
            Icon::Document,
            title,
            say!(
                "proof-lead",
                proof = one.kind.as_str(),
                days = flow.most_days()
            ),
        )
    });
    let documents = say!(
        "needs-documents",
        documents = DocumentType::any_of(flow.documents())
    );
    let countries = flow.countries.as_ref().map(|codes| {
        let names = any_of(codes.iter().map(|code| country_name(code)));
        (
            Icon::Building,
            say!("needs-country"),
            say!("needs-countries", countries = names),
        )
    });
    let age = flow.minimum_age.map(|age| {
        (
            Icon::User,
            say!("needs-age"),
            say!("needs-minimum-age", age = age),
        )
    });
    let camera = flow.live_selfie.then(|| {
        (
            Icon::Camera,
            say!("needs-camera"),
            say!("needs-live-selfie"),
        )
    });
    [
        screen
            .asks_for_id()
            .then(|| (Icon::IdCard, say!("needs-id"), documents)),
        countries,
        age,
        camera,
    ]
    .into_iter()
    .flatten()
    .chain(proofs)
    .collect()
}

/// Without a code there is no welcome, so the first screen that there is lists them.
pub fn unless_welcomed(screen: &CustomerScreen) -> Vec<(Icon, String, String)> {
    match (screen.flow.is_selective() || screen.proofs().next().is_some())
        && !screen.flow.contact_code
    {
        true => list(screen),
        false => Vec::new(),
    }
}

/// The address and the label of the way to [`unable`], if a flow can shut anyone out.
pub fn way_out(flow: &FlowDefinition, path: &str) -> Option<(String, String)> {
    flow.is_selective()
        .then(|| (format!("{path}?view=unable"), say!("unable-link")))
}

pub fn unable(screen: &CustomerScreen, path: &str) -> Screen {
    let (needs, path) = (list(screen), path.to_owned());
    Screen::new(
        say!("unable-heading"),
        say!("unable-lead", merchant = &screen.merchant),
    )
    .mark(Icon::Info, Tone::Neutral)
    .body(move || (facts(needs), quiet_link(path, say!("go-back"))))
}

/// The picture that was just sent seems to show an ID that the flow does not accept.
pub fn unmet(screen: &CustomerScreen, side: Side, reason: Retake, path: &str) -> Screen {
    let (needs, path) = (list(screen), path.to_owned());
    Screen::new(
        say!("unmet-heading"),
        say!("unmet-lead", merchant = &screen.merchant),
    )
    .stage(Stage::Document)
    .warning(reason.advice())
    .body(move || {
        (
            facts(needs),
            quiet_link(format!("{path}?view=documents"), say!("choose-other")),
            post(
                "keep",
                (
                    hidden("side", side.as_str()),
                    quiet_button(say!("unmet-keep")),
                ),
            ),
        )
    })
}
