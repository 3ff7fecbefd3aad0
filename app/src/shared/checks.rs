//! What the analysis found, the failures first.

use std::collections::BTreeSet;

use countersign::verification::analysis::{Analysis, Check};
use countersign::vision;
use countersign::vision::{CheckName, Verdict};
use leptos::prelude::*;

use crate::components::{Tone, badge, card_with, check_badge};

fn row(name: &'static str, verdict: AnyView, evidence: Option<String>) -> AnyView {
    view! { <li><div><span>{name}</span> {verdict}</div> {evidence.map(|words| view! { <p>{words}</p> })}</li> }.into_any()
}

fn document_row(check: &vision::Check) -> AnyView {
    titled_row(check.name.label(), check)
}

pub fn titled_row(title: &'static str, check: &vision::Check) -> AnyView {
    let verdict = match check.status {
        Verdict::Failed => badge(Tone::Danger, "Failed"),
        Verdict::NotChecked => badge(Tone::Neutral, "Did not run"),
        Verdict::Passed => badge(Tone::Success, "Passed"),
    };
    row(title, verdict, Some(check.evidence.clone()))
}

/// The corrections that were made automatically during OCR. The parts of a name share one note.
fn corrections(analysis: &Analysis) -> Option<AnyView> {
    let notes: BTreeSet<&str> = analysis
        .fields
        .values()
        .filter_map(|field| field.correction.as_deref())
        .collect();
    let words = Vec::from_iter(notes).join(" ");
    (!words.is_empty()).then(|| row("Corrected while reading", ().into_any(), Some(words)))
}

/// `action` is shown at the right of the title.
pub fn card(analysis: &Analysis, action: impl IntoAny) -> AnyView {
    checks_card(analysis, action.into_any(), false)
}

/// Like [`card`], with the passed checks expanded for printing.
pub fn expanded_card(analysis: &Analysis) -> AnyView {
    checks_card(analysis, ().into_any(), true)
}

fn checks_card(analysis: &Analysis, action: AnyView, is_unfolded: bool) -> AnyView {
    let summaries = [
        ("Face match", &analysis.face_match),
        ("Liveness", &analysis.liveness),
        ("Document", &analysis.document_authenticity),
    ];
    let shared_cause = analysis.face_match.cause.clone().filter(|cause| {
        summaries
            .iter()
            .all(|(_, check)| check.cause.as_ref() == Some(cause))
    });
    let summary = |(name, check): (&'static str, &Check)| {
        let words = check
            .evidence
            .clone()
            .or(check.cause.clone().filter(|_| shared_cause.is_none()));
        row(name, check_badge(check.status), words)
    };
    let (failed, rest): (Vec<_>, Vec<_>) = analysis.checks.iter().partition(|check| check.failed());
    // These two checks are always visible, whatever their result.
    let (outside, rest): (Vec<_>, Vec<_>) = rest
        .into_iter()
        .partition(|check| matches!(check.name, CheckName::Screening | CheckName::Register));
    let (failing, sound): (Vec<_>, Vec<_>) = summaries
        .into_iter()
        .partition(|(_, check)| check.status.is_failure());
    let rows: Vec<_> = failed
        .into_iter()
        .map(document_row)
        .chain(failing.into_iter().map(summary))
        .chain(outside.into_iter().map(document_row))
        .chain(sound.into_iter().map(summary))
        .collect();
    let more = (!rest.is_empty()).then(|| {
        let rows: Vec<_> = rest.into_iter().map(document_row).collect();
        let corrected = corrections(analysis);
        view! { <details class="checks-more" open=is_unfolded><summary>{format!("{} more checks", rows.len())}</summary> <ul class="checks">{rows} {corrected}</ul></details> }.into_any()
    });
    let cause =
        shared_cause.map(|cause| view! { <p class="faint mt-2.5 text-xs">{cause}</p> }.into_any());
    card_with(
        "Checks",
        action,
        view! { <ul class="checks" tabindex="0">{rows}</ul> {cause} {more} },
    )
}
