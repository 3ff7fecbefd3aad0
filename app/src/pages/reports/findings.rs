//! What is known around a report: warnings, checks, who asked, and its history.

use countersign::{
    identities::IdentityStatus,
    reports::{Analysis, CheckStatus, Duplicate, HistoryEntry, ReportStatus, ReportView},
};
use leptos::prelude::*;

use super::{path, tone};
use crate::{
    components::{
        Clock, Moment, Tone, badge, callout, card, definitions, text, text_or_dash, timeline,
    },
    pages::{identities, requests},
};

/// What is wrong, for the top of the page.
pub fn warnings(report: &ReportView) -> Vec<AnyView> {
    let mut warnings = Vec::new();
    warnings.extend(
        report
            .rejection_reason
            .clone()
            .map(|reason| callout(Tone::Danger, format!("Rejected: {reason}"))),
    );
    warnings.extend(
        report
            .document_expired
            .then(|| callout(Tone::Warning, "This document has expired.")),
    );
    if let Some(internal) = &report.internal {
        warnings.extend(standing(internal.customer_status));
        warnings.extend(duplicates(
            "Another customer has this document number: ",
            &internal.duplicate_ids,
        ));
        warnings.extend(duplicates(
            "Another customer has this TRN: ",
            &internal.duplicate_trns,
        ));
        if report.summary.status.is_undecided() {
            warnings.extend(earlier_rejection(&internal.history));
        }
    }
    warnings
}

/// Says nothing of a customer who is pending or active.
fn standing(status: IdentityStatus) -> Option<AnyView> {
    (status == IdentityStatus::InReview || status.is_barred()).then(|| {
        let words = format!(
            "This customer is {}. Their page says why.",
            status.label().to_lowercase()
        );
        callout(identities::tone(status), words)
    })
}

/// Tells the reviewer of a new try what the customer was asked to mend.
fn earlier_rejection(history: &[HistoryEntry]) -> Option<AnyView> {
    let rejection = history
        .iter()
        .rfind(|entry| entry.status == ReportStatus::Rejected)?;
    let reason = rejection.note.as_deref()?;
    Some(callout(
        Tone::Info,
        format!("The last try was rejected: {reason}"),
    ))
}

fn duplicates(words: &'static str, others: &[Duplicate]) -> Option<AnyView> {
    let links = others
        .iter()
        .flat_map(|other| &other.reports)
        .map(|report| {
            let label = format!("{} ({})", report.name, report.status.label().to_lowercase());
            view! { <a class="link mr-2" href=path(report.id)>{label}</a> }.into_any()
        });
    (!others.is_empty()).then(|| callout(Tone::Warning, (words, links.collect::<Vec<_>>())))
}

pub fn checks(analysis: &Analysis) -> AnyView {
    let checks = [
        ("Face match", &analysis.face_match),
        ("Liveness", &analysis.liveness),
        ("Document", &analysis.document_authenticity),
    ];
    let mut causes: Vec<_> = checks
        .iter()
        .filter_map(|(_, check)| check.cause.clone())
        .collect();
    causes.dedup();
    let rows = checks.map(|(name, check)| {
        let tone = match check.status {
            CheckStatus::NotChecked => Tone::Neutral,
        };
        (name, badge(tone, check.status.label()))
    });
    let causes = view! { <p class="faint mt-2.5 text-xs">{causes.join(" ")}</p> };
    card("Checks", (definitions(rows.into()), causes.into_any()))
}

pub fn context(report: &ReportView) -> AnyView {
    let mut rows = Vec::new();
    for request in report.requests.iter().cloned() {
        let link = view! { <a class="link" href=requests::path(request.request_id)>{request.organisation}</a> };
        rows.push(("Asked by", link.into_any()));
        rows.push(("Name given", text(request.name)));
        rows.extend(
            request
                .reference_number
                .map(|reference| ("Reference", text(reference))),
        );
        rows.extend(request.trn_requested.then(|| {
            (
                "TRN wanted",
                text(request.stated_trn.unwrap_or_else(|| "Yes".into())),
            )
        }));
    }
    let contact = report.personal_info.contact.clone();
    rows.push((
        "Contact",
        text_or_dash(contact.email_address.or(contact.phone_number)),
    ));
    let device = report
        .summary
        .meta
        .as_ref()
        .and_then(|meta| meta.device_info.as_ref());
    rows.extend(device.map(|device| {
        (
            "Device",
            text(format!("{} on {}", device.browser, device.platform)),
        )
    }));
    rows.extend(
        report
            .temporary_user_code
            .as_ref()
            .map(|_| ("Seen", text("In person"))),
    );
    card("Request", definitions(rows))
}

pub fn history(entries: &[HistoryEntry], clock: Clock) -> AnyView {
    let moment = |entry: &HistoryEntry| Moment {
        tone: tone(entry.status),
        title: entry.status.label().into(),
        detail: Some(
            entry
                .note
                .as_ref()
                .map_or(entry.by.clone(), |note| format!("{}: {note}", entry.by)),
        ),
        when: clock.relative(entry.at),
    };
    card(
        "History",
        timeline(entries.iter().rev().map(moment).collect()),
    )
}
