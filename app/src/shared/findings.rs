//! The warnings above a report, and the card about the requests that asked for it.

use std::collections::BTreeMap;

use countersign::verification::records::Mode;
use countersign::verification::records::{ReportStatus, RetryScope};
use countersign::verification::reports::{HistoryEntry, ReportView, StaffFindings};
use leptos::prelude::*;

use crate::{
    components::{Tone, callout, card, definitions, status_badge, text, text_or_dash},
    paths,
};

const MOST_NAMED: usize = 3;

/// What is wrong, for the top of the page. `merge_page` is given to someone who may merge the report.
pub fn warnings(report: &ReportView, merge_page: Option<String>) -> Vec<AnyView> {
    let mut warnings = Vec::new();
    let finality = if report.sequel == Some(RetryScope::Final) {
        " for good"
    } else {
        ""
    };
    warnings.extend(
        report
            .rejection_reason
            .clone()
            .map(|reason| callout(Tone::Danger, format!("Rejected{finality}: {reason}"))),
    );
    warnings.extend(report.document_expired.then(|| {
        let effect = if report.summary.status.is_undecided() {
            " If it is cleared, its request reads Lapsed, not Verified."
        } else {
            ""
        };
        callout(Tone::Warning, format!("This document has expired.{effect}"))
    }));
    if let Some(internal) = &report.internal {
        warnings.extend(internal.shared_from.filter(|_| report.summary.status.is_undecided()).map(|id| {
            callout(Tone::Info, view! { "The customer shared an earlier clearance, and this copy of it needs your decision. " <a class="link" href=paths::report(id)>"Open the original"</a> })
        }));
        let status = report.summary.status;
        let may_merge = status.is_undecided() || status == ReportStatus::Cleared;
        warnings.extend(
            duplicates(internal, merge_page.filter(|_| may_merge))
                .filter(|_| status.has_own_pictures()),
        );
        warnings.extend(internal.merged_into.map(|id| {
            callout(Tone::Info, view! { "This report was merged. " <a class="link" href=paths::report(id)>"Open the primary report"</a> })
        }));
        if report.summary.status.is_undecided() {
            warnings.extend(earlier_rejection(&internal.history));
        }
    }
    warnings
}

/// Tells the reviewer of a resubmission why the previous attempt was rejected.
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

/// One line for all other reports that share a face or a number, each named once.
fn duplicates(internal: &StaffFindings, merge: Option<String>) -> Option<AnyView> {
    let faces = internal
        .matches
        .iter()
        .map(|other| (other.report_id, &other.name, other.report_status, "face"));
    let numbers = [
        (&internal.duplicate_ids, "document number"),
        (&internal.duplicate_trns, "TRN"),
    ]
    .into_iter()
    .flat_map(|(others, what)| {
        others
            .iter()
            .flat_map(|other| &other.reports)
            .map(move |other| (other.id, &other.name, other.status, what))
    });
    let mut others = BTreeMap::new();
    for (id, name, status, what) in faces.chain(numbers) {
        others
            .entry(id)
            .or_insert((name, status, Vec::new()))
            .2
            .push(what);
    }
    // Those that share the most are named first.
    let mut others = Vec::from_iter(others);
    others.sort_by_key(|(_, (_, _, shared))| std::cmp::Reverse(shared.len()));
    let more =
        (others.len() > MOST_NAMED).then(|| format!("And {} more. ", others.len() - MOST_NAMED));
    let links: Vec<_> = others
        .into_iter()
        .take(MOST_NAMED)
        .map(|(id, (name, status, shared))| {
            let words = format!(
                " ({}; same {}). ",
                status.label().to_lowercase(),
                shared.join(", ")
            );
            view! { <a class="link" href=paths::report(id)>{name.clone()}</a> {words} }.into_any()
        })
        .collect();
    let merge = merge.map(|href| {
        view! { <a class="link font-semibold" href=href>"Compare and merge"</a> }.into_any()
    });
    (!links.is_empty()).then(|| callout(Tone::Warning, ("Seen before: ", links, more, merge)))
}

pub fn request_card(report: &ReportView) -> AnyView {
    let (mut rows, mut answers) = (Vec::new(), Vec::new());
    for request in report.requests.iter().cloned() {
        let link = view! { <a class="link" href=paths::request(request.request_id)>{request.organisation}</a> };
        rows.push(("Asked by", link.into_any()));
        rows.push(("Outcome", status_badge(request.outcome)));
        rows.push(("Name given", text(request.name)));
        rows.extend(
            request
                .reference_number
                .map(|reference| ("Reference", text(reference))),
        );
        rows.extend(request.flow_name.map(|name| ("Flow", text(name))));
        rows.extend(
            Some(request.language)
                .filter(|tag| tag != "en")
                .map(|tag| ("Language", text(super::flow_choice::language_name(&tag)))),
        );
        answers.extend(request.answers);
        rows.extend(request.trn_requested.then(|| {
            (
                "TRN wanted",
                text(request.stated_trn.unwrap_or_else(|| "Yes".into())),
            )
        }));
    }
    let is_by_link = report
        .requests
        .iter()
        .any(|request| request.mode == Some(Mode::Full));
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
    rows.extend(report.temporary_user_code.as_ref().map(|_| {
        (
            "Seen",
            text(if is_by_link {
                "By link, with no code"
            } else {
                "In person"
            }),
        )
    }));
    card(
        "Request",
        (definitions(rows), super::questions::answered(answers)),
    )
}
