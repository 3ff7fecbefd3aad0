//! One import: its progress, then its preview or its faults.

use countersign::people::registers::{ImportStatus, ImportView};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, callout, card, column, confirm, console, date, form_error, grouped, once,
        page_header, status_badge, table, text_or_dash,
    },
    functions::registers,
    islands::Reload,
    page::{Form, Reply, Visit},
    paths,
    shared::row_faults,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRegisters)?;
    let (id, mut form) = (visit.id("id")?, Form::blank());
    if let Some(posted) = visit.form.clone() {
        let (done, notice) = match posted.get("action") {
            "discard" => (
                registers::discard_import(id).await,
                "The import is discarded.",
            ),
            _ => (
                registers::put_in_force(id).await,
                "The new edition is in force.",
            ),
        };
        match done {
            Ok(_) => return Ok(Reply::redirect(paths::REGISTERS).with_notice(notice)),
            Err(error) => form = Form::refused(posted, error)?,
        }
    }
    let (import, status) = (registers::view_import(id).await?, form.status());
    let reply = console(&visit, "Import", move || {
        let is_refused = import.status == ImportStatus::Refused;
        let preview = (import.status == ImportStatus::Ready).then(|| preview(&import));
        (
            header(&import),
            form_error(&form),
            state(&import),
            preview,
            is_refused.then(|| card("Faults", row_faults::table(import.details.faults))),
        )
            .into_any()
    });
    Ok(reply.with_status(status))
}

fn header(import: &ImportView) -> AnyView {
    let consequence = match import.status {
        ImportStatus::InForce => {
            Some("The register is then empty, and nothing can be checked against it.")
        }
        ImportStatus::Reading | ImportStatus::Ready => Some("The register stays as it is."),
        _ => None,
    };
    let discard = consequence.map(|consequence| {
        confirm("discard", "Discard", "Discard this import?", consequence)
            .action("discard", "Discard import")
            .view()
    });
    let accept = (import.status == ImportStatus::Ready)
        .then(|| view! { <form method="post">{once()} <button type="submit" class="btn btn-primary" name="action" value="accept">"Put in force"</button></form> }.into_any());
    page_header(&import.details.file_name)
        .back(paths::REGISTERS, "Registers")
        .badge(status_badge(import.status))
        .description(format!(
            "{}, with data of {}.",
            import.register.label(),
            date(import.as_of)
        ))
        .action(discard)
        .action(accept)
        .view()
}

fn state(import: &ImportView) -> AnyView {
    let (rows, faults) = (grouped(import.rows), import.details.fault_count);
    match import.status {
        ImportStatus::Reading => {
            let here = paths::register_import(import.id);
            callout(
                Tone::Info,
                view! { {format!("Reading: {rows} rows so far. ")} <Reload to=here.clone() /> <a class="link" href=here>"Refresh"</a> },
            )
        }
        ImportStatus::Refused => {
            let more = if faults > import.details.faults.len() as u64 {
                " The first hundred are listed."
            } else {
                ""
            };
            callout(
                Tone::Danger,
                format!(
                    "Nothing was imported. Faults found: {}.{more} Mend the file and upload it again.",
                    grouped(faults as i64)
                ),
            )
        }
        ImportStatus::Ready => callout(
            Tone::Info,
            format!(
                "All {rows} rows are sound. Nothing changes until you put them in force, which replaces the whole register."
            ),
        ),
        ImportStatus::InForce => callout(Tone::Success, format!("Its {rows} rows are in force.")),
        ImportStatus::Replaced | ImportStatus::Discarded => {
            callout(Tone::Neutral, "Its rows no longer count, and are not kept.")
        }
    }
}

fn preview(import: &ImportView) -> AnyView {
    let rows = import.details.preview.iter().skip(1).map(|row| {
        row.iter()
            .map(|cell| text_or_dash(Some(cell.clone())))
            .collect()
    });
    card(
        "The first rows, as they were understood",
        table(&import.register.headings().map(column), rows.collect()),
    )
}
