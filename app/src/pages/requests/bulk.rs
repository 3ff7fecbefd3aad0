//! Many requests from a file: the upload, and the preview from which they are sent.

use countersign::verification::requests::{
    BULK_TEMPLATE, Batch, BatchOptions, BatchRow, BatchStatus, MOST_IN_BATCH,
};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::new::LINK_LIFETIMES;
use crate::{
    components::{
        Tone, badge, callout, card, card_with, choice, column, console, field, form_error, once,
        page_header, submit, table, template_link, text, text_or_dash,
    },
    functions::requests,
    page::{Fields, Form, Reply, Visit},
    paths::{self, BULK_REQUESTS},
};

pub async fn upload(mut visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let mut form = Form::blank();
    if visit.form.is_some() {
        match async {
            Ok::<_, countersign::Error>(
                requests::preview_batch(visit.take_optional_file("file")?.unwrap_or_default())
                    .await?,
            )
        }
        .await
        {
            Ok(batch) => return Ok(Reply::redirect(format!("{BULK_REQUESTS}/{}", batch.id))),
            Err(error) => form = Form::refused(Fields::default(), error)?,
        }
    }
    let status = form.status();
    let reply = console(&visit, "Requests from a file", move || {
        let hint = format!(
            "CSV or .xlsx, up to {MOST_IN_BATCH} rows. Each needs a name, and an email address or a phone number."
        );
        let file = field(&form, "file", "File")
            .hint(hint)
            .required()
            .input("file");
        let body = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {form_error(&form)} {file} <div class="actions">{submit("Preview")}</div></form> };
        view! {
            {page_header("Requests from a file").back(paths::REQUESTS, "Requests").description("Nothing is sent until you have seen the rows.").view()}
            <div class="max-w-2xl">{card_with("Upload", template_link("requests.csv".into(), BULK_TEMPLATE), body)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

pub async fn preview(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRequests)?;
    let (id, mut form) = (
        visit.id("id")?,
        Form::prefilled(Fields::default().with("hours", 24)),
    );
    if let Some(fields) = visit.form.clone() {
        let order = BatchOptions {
            hours: fields.number("hours")?,
            trn: fields.has("trn"),
            skip_faulty: fields.has("skipFaulty"),
        };
        match requests::send_batch(id, order).await {
            Ok(()) => return Ok(Reply::redirect(&visit.path)),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let (mut batch, status) = (requests::view_batch(id).await?, form.status());
    batch.rows.sort_by_key(|row| row.fault.is_none());
    let reply = console(&visit, "Requests from a file", move || {
        let body = match batch.status {
            BatchStatus::Preview => {
                let columns = ["Line", "Name", "Contact", "Reference", "Check"].map(column);
                view! { <div class="split"><div class="card">{table(&columns, batch.rows.iter().map(row).collect())}</div> {order(&batch, &form)}</div> }.into_any()
            }
            BatchStatus::Sending => view! { <div data-live="batch">{callout(Tone::Info, format!("Sending: {} of {} are made.", batch.sent, batch.total))}</div> }.into_any(),
            BatchStatus::Sent => {
                let words = view! { {format!("All {} requests are made. ", batch.total)} <a class="link" href=paths::REQUESTS>"See them"</a> };
                view! { <div data-live="batch" data-settled>{callout(Tone::Success, words)}</div> }.into_any()
            }
        };
        (
            page_header("Requests from a file")
                .back(BULK_REQUESTS, "Another file")
                .view(),
            body,
        )
    });
    Ok(reply.with_status(status))
}

fn row(row: &BatchRow) -> Vec<AnyView> {
    vec![
        text(row.line.to_string()),
        text_or_dash(Some(&row.name)),
        text_or_dash(row.email_address.clone().or(row.phone_number.clone())),
        text_or_dash(row.reference_number.clone()),
        row.fault
            .clone()
            .map_or(badge(Tone::Success, "Ready"), |fault| {
                view! { <span class="text-danger">{fault}</span> }.into_any()
            }),
    ]
}

fn order(batch: &Batch, form: &Form) -> AnyView {
    let faulty = batch.rows.len() - batch.total as usize;
    if batch.total == 0 {
        return callout(
            Tone::Danger,
            "No row can be sent. Mend the file, and upload it again.",
        );
    }
    let controls = vec![
        form_error(form),
        text(format!(
            "Ready: {}. With faults: {faulty}. Each customer is sent their link at once.",
            batch.total
        )),
        field(form, "hours", "Links work for")
            .select(LINK_LIFETIMES.map(|(hours, words)| choice(hours, words))),
        field(form, "trn", "Also ask for each customer's TRN").checkbox(),
        (faulty > 0)
            .then(|| {
                field(form, "skipFaulty", "Leave out the rows with faults")
                    .required()
                    .checkbox()
            })
            .into_any(),
    ];
    card(
        "Send",
        view! { <form method="post" class="form">{once()} {controls} <div class="actions">{submit("Send the requests")}</div></form> },
    )
}
