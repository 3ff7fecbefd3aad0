//! Where each register's answers come from, and the form that uploads an edition.

use countersign::console::exports::ListName;
use countersign::kernel::tabular::DateOrder;
use countersign::people::registers::{
    self, Edition, ImportStatus, ImportView, Register, RegisterView,
};
use countersign::{Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Tone, callout, card, card_with, choices_of, column, console, date, export_link,
        field, form_error, grouped, once, page_header, row_link, status_badge, submit, table,
        template_link, text,
    },
    functions,
    page::{Form, Reply, Visit},
    paths,
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageRegisters)?;
    let mut form = Form::blank();
    if let Some(posted) = visit.form.clone() {
        let uploading = async {
            let files = visit
                .files
                .as_ref()
                .map(|_| std::mem::take(&mut visit.batch))
                .map_err(Clone::clone);
            let (edition, file) = Edition::of_upload(|name| posted.opt(name), files)?;
            Ok::<_, countersign::Error>(functions::registers::upload_register(edition, file).await?)
        };
        match uploading.await {
            Ok(import) => return Ok(Reply::redirect(paths::register_import(import.id))),
            Err(error) => form = Form::refused(posted, error)?,
        }
    }
    let all = functions::registers::list_registers().await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let reply = console(&visit, "Registers", move || {
        let cards: Vec<AnyView> = all
            .into_iter()
            .map(|register| register_card(register, clock))
            .collect();
        view! {
            {page_header("Registers").action(export_link(ListName::Editions, &Default::default())).description("What TRNs and companies are checked against, and where traffic tickets are found.").view()}
            <div class="split"><div class="stack">{cards}</div> {upload_card(&form)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn register_card(
    RegisterView {
        register,
        has_gateway,
        imports,
    }: RegisterView,
    clock: Clock,
) -> AnyView {
    let state = match imports
        .iter()
        .find(|import| import.status == ImportStatus::InForce)
    {
        _ if has_gateway => callout(
            Tone::Info,
            "A gateway answers for this register, so imports are not consulted.",
        ),
        Some(import) => callout(
            Tone::Success,
            format!(
                "{} rows are in force, with data of {}.",
                grouped(import.rows),
                date(import.as_of)
            ),
        ),
        None => callout(
            Tone::Warning,
            "No edition is in force, so nothing can be checked against this register.",
        ),
    };
    let row = |import: ImportView| {
        vec![
            row_link(paths::register_import(import.id), import.details.file_name),
            status_badge(import.status),
            text(date(import.as_of)),
            text(grouped(import.rows)),
            clock.relative(import.created_at),
        ]
    };
    let columns = [
        column("File"),
        column("Status"),
        column("Data of"),
        column("Rows").end(),
        column("Imported").end(),
    ];
    let rows =
        (!imports.is_empty()).then(|| table(&columns, imports.into_iter().map(row).collect()));
    let template = template_link(format!("{register}.csv"), &registers::template(register));
    card_with(
        register.label(),
        template,
        view! { <div class="stack">{state} {rows}</div> },
    )
}

fn upload_card(form: &Form) -> AnyView {
    let fields = vec![
        field(form, "register", "Register").required().radios(choices_of(Register::ALL, Register::label)),
        field(form, "files", "File").hint("CSV or .xlsx, up to 25 MB. The command “countersign registers import” takes any size.").required().input("file"),
        field(form, "asOf", "Date of the data").hint("Today, unless you give one.").input("date"),
        field(form, "dateOrder", "Order of dates").placeholder("As the file shows").select(choices_of(DateOrder::ALL, DateOrder::label)),
    ];
    let body = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {form_error(form)} {fields} {submit("Upload and preview")}</form> };
    card("Import an edition", body)
}
