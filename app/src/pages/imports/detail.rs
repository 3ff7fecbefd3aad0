//! One import: its preview and its columns, then its progress, and its bad rows.

use countersign::kernel::ids::ImportId;
use countersign::people::imports::{
    CustomerImport, CustomerImportStatus, ImportCounts, ImportedPerson,
};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::options;
use crate::{
    components::{
        Icon, Tone, callout, card, card_with, column, confirm, console, date, form_error, grouped,
        icon, once, page_header, stamp, status_badge, table, text, text_or_dash, two_lines,
    },
    functions::imports,
    islands::Reload,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::row_faults,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ImportIdentities)?;
    let (id, mut refused) = (visit.id("id")?, None);
    if let Some(posted) = visit.form.clone() {
        match act(id, &posted).await {
            Ok(reply) => return Ok(reply),
            Err(error) => refused = Some(Form::refused(posted, error)?),
        }
    }
    let import = imports::view_customer_import(id).await?;
    let status = refused.as_ref().map_or(200, Form::status);
    let reply = console(&visit, "Import", move || {
        let details = &import.details;
        let is_ready = import.status == CustomerImportStatus::Ready;
        let own_form = refused.take_if(|form| is_ready && form.value("action") == "map");
        let form = own_form.unwrap_or_else(|| Form::prefilled(options::values(&details.options)));
        let blocks = vec![
            header(&import),
            refused.as_ref().map(form_error).into_any(),
            state(&import),
            details
                .warning()
                .filter(|_| is_ready)
                .map(|warning| callout(Tone::Warning, warning))
                .into_any(),
            (details.obstacle.is_none() && import.status != CustomerImportStatus::Checking)
                .then(|| figures(details.counts, is_ready))
                .into_any(),
            (is_ready && !details.preview.is_empty())
                .then(|| preview(&details.preview))
                .into_any(),
            is_ready.then(|| options::form(details, &form)).into_any(),
            (import.status != CustomerImportStatus::Checking && details.counts.bad > 0)
                .then(|| bad_rows(&import))
                .into_any(),
        ];
        blocks.into_any()
    });
    Ok(reply.with_status(status))
}

async fn act(id: ImportId, posted: &Fields) -> Result<Reply> {
    match posted.get("action") {
        "discard" => {
            imports::discard_customer_import(id).await?;
            return Ok(Reply::redirect(paths::IMPORTS).with_notice("The import is discarded."));
        }
        "start" => imports::start_customer_import(id).await?,
        _ => imports::map_customer_import(id, options::read(posted)?).await?,
    };
    Ok(Reply::redirect(paths::customer_import(id)))
}

fn header(import: &CustomerImport) -> AnyView {
    let consequence = match import.status {
        CustomerImportStatus::Checking | CustomerImportStatus::Ready => {
            "The file is deleted, and nobody is imported."
        }
        CustomerImportStatus::Importing => {
            "It stops, and its bad rows are deleted. The people who were imported so far stay."
        }
        CustomerImportStatus::Done => {
            "This page and its bad rows are deleted. The people who were imported stay."
        }
    };
    let discard = confirm("discard", "Discard", "Discard this import?", consequence)
        .action("discard", "Discard import");
    let waiting = import.details.counts.waiting;
    let may_start = import.status == CustomerImportStatus::Ready
        && import.details.obstacle.is_none()
        && waiting > 0;
    let label = format!(
        "Import {} {}",
        grouped(waiting),
        if waiting == 1 { "row" } else { "rows" }
    );
    let start = may_start.then(|| view! { <form method="post">{once()} {stamp()} <button type="submit" class="btn btn-primary" name="action" value="start">{label}</button></form> });
    page_header(&import.details.file_name)
        .back(paths::IMPORTS, "Imports")
        .badge(status_badge(import.status))
        .action(discard.view())
        .action(start)
        .view()
}

fn state(import: &CustomerImport) -> AnyView {
    let counts = import.details.counts;
    let going_on = |words: String, bar: Option<AnyView>| {
        let here = paths::customer_import(import.id);
        callout(
            Tone::Info,
            view! { {words} <Reload to=here.clone() /> <a class="link" href=here>"Refresh"</a> {bar} },
        )
    };
    match (import.status, &import.details.obstacle) {
        (CustomerImportStatus::Checking, _) => going_on(
            format!("Checking the file. Rows so far: {}. ", grouped(counts.rows)),
            None,
        ),
        (_, Some(obstacle)) => callout(Tone::Danger, obstacle.clone()),
        (CustomerImportStatus::Ready, None) if counts.waiting == 0 => callout(
            Tone::Neutral,
            "There is nothing to import: each row is bad, or was imported before.",
        ),
        (CustomerImportStatus::Ready, None) => callout(
            Tone::Info,
            "Nobody is imported yet. Compare the first rows with the file, and then start. Bad rows are left out.",
        ),
        (CustomerImportStatus::Importing, None) => {
            let done = counts.rows - counts.waiting;
            let bar = view! { <progress class="mt-2 block w-72 max-w-full" value=done max=counts.rows aria-label="Rows done"></progress> };
            going_on(
                format!(
                    "{} of {} rows are done. It goes on if you leave this page. ",
                    grouped(done),
                    grouped(counts.rows)
                ),
                Some(bar.into_any()),
            )
        }
        (CustomerImportStatus::Done, None) if counts.waiting > 0 => callout(
            Tone::Warning,
            "The import stopped when the merchant was closed.",
        ),
        (CustomerImportStatus::Done, None) => {
            let held = (counts.held > 0).then(|| view! { " " <a class="link" href=format!("{}?status=IN_REVIEW", paths::IDENTITIES)>"See who is in review"</a> });
            callout(
                Tone::Success,
                view! { "The import is done. " <a class="link" href=paths::IDENTITIES>"See the customers"</a> {held} },
            )
        }
    }
}

fn figures(counts: ImportCounts, is_ready: bool) -> AnyView {
    let figures = match is_ready {
        true => [
            ("Rows", counts.rows),
            ("To import", counts.waiting),
            ("Of those, verified", counts.verified),
            ("Imported before", counts.unchanged),
            ("Bad rows", counts.bad),
        ],
        false => [
            ("New", counts.created),
            ("Of those, held by screening", counts.held),
            ("Added to a record", counts.updated),
            ("Unchanged", counts.unchanged),
            ("Bad rows", counts.bad),
        ],
    };
    let figure = |(label, count): (&'static str, i64)| {
        view! { <div class="card figure"><span>{label}</span> <strong>{grouped(count)}</strong></div> }.into_any()
    };
    view! { <div class="figures">{Vec::from(figures.map(figure))}</div> }.into_any()
}

fn preview(people: &[ImportedPerson]) -> AnyView {
    let row = |person: &ImportedPerson| {
        let given = Vec::from_iter(
            [&person.first_name, &person.middle_name]
                .into_iter()
                .flatten()
                .map(String::as_str),
        )
        .join(" ");
        let verification = person.verification.as_ref();
        let document = verification.map(|one| {
            Vec::from_iter(
                [
                    &one.document_type,
                    &one.document_number,
                    &one.document_country,
                ]
                .into_iter()
                .flatten()
                .map(String::as_str),
            )
            .join(", ")
        });
        vec![
            text_or_dash(Some(given)),
            text_or_dash(person.last_name.clone()),
            text_or_dash(person.date_of_birth.map(date)),
            two_lines(
                text_or_dash(person.email.clone()),
                person.phone.clone().unwrap_or_default(),
            ),
            verification.map_or(text("Not verified"), |one| {
                two_lines(one.verified_by.clone(), date(one.verified_on))
            }),
            text_or_dash(document),
            text_or_dash(verification.and_then(|one| one.lapses_on()).map(date)),
        ]
    };
    let columns = [
        "Given names",
        "Last name",
        "Born",
        "Contact",
        "Verified by",
        "Document",
        "Lapses",
    ]
    .map(column);
    card(
        "The first rows, as they were understood",
        table(&columns, people.iter().map(row).collect()),
    )
}

fn bad_rows(import: &CustomerImport) -> AnyView {
    let title = match import.details.counts.bad > import.faults.len() as i64 {
        true => "The first hundred bad rows",
        false => "Bad rows",
    };
    let href = format!("/api/v1/customer-imports/{}/bad-rows", import.id);
    let download = view! { <a class="btn btn-sm" href=href download>{icon(Icon::ArrowDown)} "Download all, to mend and upload"</a> };
    card_with(title, download, row_faults::table(import.faults.clone()))
}
