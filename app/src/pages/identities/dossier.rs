//! The cards of a customer's page that come from their dossier. A card with nothing to show is left out, but for the
//! documents and the requests.

use countersign::console::dossier::{DocumentRow, Dossier};
use countersign::people::identities::ImportedVerification;
use countersign::people::screening::country_name;
use countersign::verification::records::ReportStatus;
use countersign::verification::requests::RequestRow;
use leptos::prelude::*;

use super::rows::{item, items};
use crate::{
    components::{
        Clock, Tone, badge, card, card_with, date, definitions, status_badge, text, text_or_dash,
        two_lines,
    },
    paths,
    shared::request_types,
};

fn link(href: String, label: impl Into<String>) -> AnyView {
    view! { <a class="link" href=href>{label.into()}</a> }.into_any()
}

fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}

fn card_if_any(title: &'static str, rows: Vec<AnyView>) -> AnyView {
    (!rows.is_empty())
        .then(|| card(title, items(rows, "")))
        .into_any()
}

pub fn documents(dossier: &Dossier, is_staff: bool, clock: Clock) -> AnyView {
    let row = |document: &DocumentRow| {
        let about = joined([
            document.summary.clone(),
            document
                .expires_on
                .map(|last| format!("expiry {}", date(last))),
        ]);
        let status = match document.status {
            ReportStatus::Cleared if dossier.standing.kind.is_barred() => {
                badge(Tone::Neutral, "No longer counts")
            }
            status => status_badge(status),
        };
        let title = link(
            paths::subject(document.kind, document.id.uuid().into()),
            &document.title,
        );
        item(
            two_lines(title, about),
            vec![status, clock.relative_or(document.submitted_at, "—")],
        )
    };
    let otherwise = if is_staff {
        "None was sent here."
    } else {
        "None that you have access to."
    };
    card(
        "Documents",
        items(dossier.documents.iter().map(row).collect(), otherwise),
    )
}

pub fn requests(dossier: &Dossier, may_request: bool, clock: Clock) -> AnyView {
    let row = |request: &RequestRow| {
        let title = link(
            paths::request(request.id),
            format!("Asked by {}", request.organisation),
        );
        let about = joined([
            Some(request_types::labels(&request.all_types)),
            request.reference_number.clone(),
        ]);
        item(
            two_lines(title, about),
            vec![
                status_badge(request.outcome),
                clock.relative(request.created_at),
            ],
        )
    };
    let new = dossier.identity_id.filter(|_| may_request);
    let new = new.map(|id| view! { <a class="btn btn-sm" href=paths::new_request_for(id)>"Request verification"</a> });
    card_with(
        "Requests",
        new,
        items(
            dossier.requests.iter().map(row).collect(),
            "No request belongs to this record.",
        ),
    )
}

pub fn companies(dossier: &Dossier) -> AnyView {
    let rows = dossier.companies.iter().map(|tie| {
        item(
            two_lines(link(paths::proof(tie.id), &tie.name), &tie.role),
            vec![status_badge(tie.status)],
        )
    });
    card_if_any("Companies", rows.collect())
}

pub fn authentications(dossier: &Dossier, clock: Clock) -> AnyView {
    let rows = dossier.authentications.iter().map(|one| {
        let title = link(
            paths::authentication(one.id),
            format!("Asked by {}", one.organisation),
        );
        item(
            title,
            vec![status_badge(one.status), clock.relative(one.created_at)],
        )
    });
    card_if_any("Authentications", rows.collect())
}

/// Only a reviewer may open one.
pub fn recoveries(dossier: &Dossier, is_reviewer: bool) -> AnyView {
    let rows = dossier.recoveries.iter().map(|case| {
        let title = if is_reviewer {
            link(paths::subject(case.kind, case.id), &case.name)
        } else {
            text(&case.name)
        };
        item(
            two_lines(
                title,
                format!(
                    "The ID that was sent for it: {}",
                    case.status.to_lowercase()
                ),
            ),
            Vec::new(),
        )
    });
    card_if_any("Account recoveries", rows.collect())
}

pub fn other_records(dossier: &Dossier) -> AnyView {
    let rows = dossier.other_records.iter().map(|other| {
        item(
            two_lines(
                link(paths::identity(other.identity_id), &other.name),
                &other.relation,
            ),
            Vec::new(),
        )
    });
    card_if_any("Other records", rows.collect())
}

pub fn devices(dossier: &Dossier, clock: Clock) -> AnyView {
    let rows = dossier.devices.iter().map(|device| {
        let about = joined([
            device.description.as_ref().map(|_| "Sent an ID".into()),
            device.is_known.then(|| "Can sign in".into()),
        ]);
        item(
            two_lines(
                device.description.clone().unwrap_or("A browser".into()),
                about,
            ),
            vec![clock.relative(device.seen_at)],
        )
    });
    card_if_any("Devices", rows.collect())
}

pub fn hold(dossier: &Dossier, clock: Clock) -> AnyView {
    let hold = dossier.legal_hold.as_ref().map(|hold| {
        let reason = hold.reason.clone().map(|reason| ("Reason", text(reason)));
        let rows = [
            ("Placed", clock.relative(hold.placed_at)),
            ("Prevents", text("Deletion and erasure")),
        ];
        card(
            "Legal hold",
            definitions(rows.into_iter().chain(reason).collect()),
        )
    });
    hold.into_any()
}

/// Above the contacts on record, or alone if there is no record.
pub fn contacts(dossier: &Dossier) -> AnyView {
    card_if_any(
        "Contacts",
        dossier
            .contacts
            .iter()
            .map(|contact| view! { <li class="wrap-anywhere">{contact.clone()}</li> }.into_any())
            .collect(),
    )
}

pub fn imported(dossier: &Dossier) -> AnyView {
    let facts = |imported: &ImportedVerification| {
        let rows = vec![
            ("Vendor", text(&imported.verified_by)),
            ("Verified on", text(date(imported.verified_on))),
            ("Document", text_or_dash(imported.document_type.clone())),
            ("Number", text_or_dash(imported.document_number.clone())),
            (
                "Country",
                text_or_dash(imported.document_country.as_deref().map(country_name)),
            ),
            (
                "Expiry",
                text_or_dash(imported.document_expires_on.map(date)),
            ),
        ];
        card("Imported verification", definitions(rows))
    };
    dossier.imported_verification.as_ref().map(facts).into_any()
}
