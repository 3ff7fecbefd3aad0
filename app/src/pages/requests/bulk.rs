//! Many requests from a file: the upload, and the preview from which they are sent.

use countersign::kernel::ids::FlowId;
use countersign::platform::messaging::Channel;
use countersign::verification::requests::{
    BULK_TEMPLATE, Batch, BatchOptions, BatchRow, BatchStatus, MOST_IN_BATCH,
};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Tone, badge, callout, card, card_with, column, console, counted, field, form_error, once,
        page_header, submit, table, template_link, text, text_or_dash,
    },
    functions::requests,
    page::{Fields, Form, Reply, Visit},
    paths::{self, BULK_REQUESTS},
    shared::{flow_choice::FlowChoice, request_types, sending},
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
    let (id, mut form) = (visit.id("id")?, Form::blank());
    if let Some(fields) = visit.form.clone() {
        let order = BatchOptions {
            hours: fields.number("hours")?,
            trn: fields.has("trn"),
            skip_faulty: fields.has("skipFaulty"),
            ask_again: fields.has("askAgain"),
            flow_id: fields.choice("flowId", FlowId::parse)?,
            locale: fields.opt("locale"),
            verification_requests: request_types::posted(&fields)?,
        };
        match requests::send_batch(id, order).await {
            Ok(()) => return Ok(Reply::redirect(&visit.path)),
            Err(error) => form = Form::refused(fields, error)?,
        }
    }
    let (mut batch, status) = (requests::view_batch(id).await?, form.status());
    batch
        .rows
        .sort_by_key(|row| (row.fault.is_none(), !row.is_skipped()));
    let (links, flows) = (fate_of_links()?, FlowChoice::load().await?);
    let reply = console(&visit, "Requests from a file", move || {
        let body = match batch.status {
            BatchStatus::Preview => {
                let columns = ["Line", "Name", "Contact", "Reference", "Check"].map(column);
                view! {
                    {unused_columns(&batch)}
                    <div class="split">
                        <div class="card">{table(&columns, batch.rows.iter().map(row).collect())}</div>
                        <div class="stack">{order(&batch, &form, links, &flows)} {skipped(&batch)}</div>
                    </div>
                }.into_any()
            }
            BatchStatus::Sending => view! { <div data-live="batch">{callout(Tone::Info, format!("Sending: {} of {} are made.", batch.sent, batch.total))}</div> }.into_any(),
            BatchStatus::Sent => {
                let words = view! { {made(batch.total, links)} <a class="link" href=paths::REQUESTS>"See them"</a> };
                view! { <div class="stack" data-live="batch" data-settled>{callout(Tone::Success, words)} {skipped(&batch)}</div> }.into_any()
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

/// What becomes of a link once its request is made.
fn fate_of_links() -> Result<&'static str> {
    let held = (
        sending::is_held(Some(Channel::Email))?,
        sending::is_held(Some(Channel::Sms))?,
    );
    Ok(match held {
        (false, false) => "Each link is queued for delivery.",
        (true, true) => {
            "No email or SMS is set up, so the links are held. Pass each on from its request's page."
        }
        (true, false) => {
            "Links by SMS are queued for delivery. No email is set up, so pass the others on from their requests' pages."
        }
        (false, true) => {
            "Links by email are queued for delivery. No SMS is set up, so pass the others on from their requests' pages."
        }
    })
}

fn made(count: i32, links: &str) -> String {
    match count {
        0 => "No request was made. ".into(),
        1 => format!("The request is made. {links} "),
        _ => format!("All {count} requests are made. {links} "),
    }
}

fn unused_columns(batch: &Batch) -> Option<AnyView> {
    let unused = batch.unused_columns.join(", ");
    let words = format!(
        "Columns that are not used: {unused}. To use one, head it name, email, phone, reference or originator, and upload the file again."
    );
    (!unused.is_empty()).then(|| callout(Tone::Warning, words))
}

fn skipped(batch: &Batch) -> Option<AnyView> {
    let href = format!(
        "/api/v1/merchant/identity/request-batches/{}/skipped",
        batch.id
    );
    let words = format!(
        "{} with a fault or an open request. ",
        counted(batch.skipped as usize, "row")
    );
    let body = view! { <p>{words} <a class="link" href=href download="">"Download as CSV"</a></p> };
    (batch.skipped > 0).then(|| card("Left out", body))
}

fn row(row: &BatchRow) -> Vec<AnyView> {
    let check = match (row.fault.clone(), row.open_request_id) {
        (Some(fault), _) => view! { <span class="text-danger">{fault}</span> }.into_any(),
        (None, Some(id)) => {
            view! { <a class="link" href=paths::request(id)>"Has an open request"</a> }.into_any()
        }
        (None, None) => badge(Tone::Success, "Ready"),
    };
    vec![
        text(row.line.to_string()),
        text_or_dash(Some(&row.name)),
        text_or_dash(row.email_address.clone().or(row.phone_number.clone())),
        text_or_dash(row.reference_number.clone()),
        check,
    ]
}

fn order(batch: &Batch, form: &Form, links: &str, flows: &FlowChoice) -> AnyView {
    let faulty = batch.rows.iter().filter(|row| row.fault.is_some()).count();
    if faulty == batch.rows.len() {
        return callout(
            Tone::Danger,
            "No row can be sent. Mend the file, and upload it again.",
        );
    }
    let repeats = batch.skipped as usize - faulty;
    let already = match repeats {
        0 => String::new(),
        _ => format!(" With an open request: {repeats}."),
    };
    let skip_faulty = field(form, "skipFaulty", "Leave out the rows with faults").required();
    let ask_again = field(form, "askAgain", "Ask again those who have an open request")
        .hint("Each gets a second request and link. Otherwise they are left out.");
    let controls = vec![
        form_error(form),
        text(format!(
            "Ready: {}. With faults: {faulty}.{already} {links}",
            batch.total
        )),
        request_types::controls(form, "With none ticked: what the flow says, or else an ID."),
        flows.controls(form, "Links work for"),
        flows
            .offers_trn
            .then(|| field(form, "trn", "Also ask for each customer's TRN").checkbox())
            .into_any(),
        (faulty > 0).then(|| skip_faulty.checkbox()).into_any(),
        (repeats > 0).then(|| ask_again.checkbox()).into_any(),
    ];
    card(
        "Send",
        view! { <form method="post" class="form">{once()} {controls} <div class="actions">{submit("Send the requests")}</div></form> },
    )
}
