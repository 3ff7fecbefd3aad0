//! The parts of a proof that its page and its case file both show.

use countersign::kernel::language::country_name;
use countersign::platform::media::MediaLink;
use countersign::verification::proofs::{PageMark, ProofFindings, ProofView};
use countersign::verification::records::{RequestType, StatedField};
use countersign::vision::{Check, CheckName};
use leptos::prelude::*;

use super::{checks, ownership};
use crate::{
    components::{Clock, card, card_with, definitions, status_badge, text, text_or_dash},
    islands::{Mark, Marks, ZoomPicture},
    paths,
};

/// Each page, with what the checks found on it outlined.
pub fn pages(proof: &ProofView) -> Vec<AnyView> {
    let findings = proof.internal.as_ref().map(|internal| &internal.analysis);
    let has_failed = |name| {
        findings
            .iter()
            .flat_map(|found| &found.checks)
            .any(|check| check.name == name && check.failed())
    };
    let outline = |mark: &PageMark| {
        let [width, height] = mark.size.map(|side| side as f32);
        Mark {
            field: format!("check.{:?}", mark.check),
            title: mark.check.label().into(),
            points: mark
                .place
                .0
                .map(|[x, y]| format!("{:.0},{:.0}", x * width, y * height))
                .join(" "),
            is_doubtful: has_failed(mark.check),
            dates: Vec::new(),
        }
    };
    let page = |(index, link): (usize, &MediaLink)| {
        let own = Vec::from_iter(
            findings
                .iter()
                .flat_map(|found| &found.marks)
                .filter(|mark| mark.media_index == index),
        );
        let marks = Marks {
            size: own.first().map(|mark| mark.size).unwrap_or_default(),
            marks: own.into_iter().map(outline).collect(),
        };
        let (url, label) = (link.path().to_owned(), link.label.clone());
        view! { <div class="card"><ZoomPicture url=url label=label marks=marks /></div> }.into_any()
    };
    proof.media.iter().enumerate().map(page).collect()
}

pub fn stated(proof: &ProofView, clock: Clock) -> AnyView {
    let summary = &proof.summary;
    let who = if summary.kind == RequestType::Company {
        "Representative"
    } else {
        "Name"
    };
    let mut rows = vec![(who.to_owned(), text(&proof.customer_name))];
    for field in StatedField::of(summary.kind) {
        let value = summary.stated.0.get(field.name);
        rows.extend(value.map(|value| {
            (
                field.label(),
                text(if field.name == StatedField::COUNTRY {
                    country_name(value)
                } else {
                    value.clone()
                }),
            )
        }));
    }
    let request =
        view! { <a href=paths::request(summary.request_id)>{status_badge(proof.outcome)}</a> }
            .into_any();
    let more = [
        ("Merchant", text(&summary.organisation)),
        ("Reference", text_or_dash(summary.reference_number.clone())),
        ("Request", request),
        (
            "Needed",
            text(if summary.required {
                "Required"
            } else {
                "Optional"
            }),
        ),
        ("Sent", clock.relative_or(summary.submitted_at, "No")),
    ];
    rows.extend(more.map(|(label, value)| (label.to_owned(), value)));
    card("As stated", definitions(rows))
}

/// `action` is shown at the right of the title.
pub fn checks(findings: &ProofFindings, action: impl IntoAny) -> AnyView {
    let row = |check: &Check| match check.name {
        CheckName::Register => checks::titled_row("Company register", check),
        name => checks::titled_row(name.label(), check),
    };
    let rows = Vec::from_iter(findings.analysis.checks.iter().map(row));
    let limit = "These checks cannot prove that a document is genuine.";
    card_with(
        "Checks",
        action,
        view! { <ul class="checks">{rows}</ul> <p class="faint mt-2.5 text-xs">{limit}</p> },
    )
}

pub fn company(proof: &ProofView) -> Option<AnyView> {
    let tree = proof.ownership.as_ref()?;
    let note = format!(
        "Marked: those who must verify their ID, from {}%.",
        tree.threshold
    );
    let note = view! { <span class="faint text-xs">{note}</span> };
    Some(
        (
            card_with("Ownership", note, ownership::diagram(tree)),
            card(
                "Directors and owners",
                ownership::parties(tree, &proof.people),
            ),
        )
            .into_any(),
    )
}
