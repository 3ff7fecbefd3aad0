//! The recent imports, and the form that uploads a file.

use countersign::people::imports::{CustomerImport, IMPORT_TEMPLATE, ImportOptions};
use countersign::people::screening::lists::ListFile;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, card, card_with, column, console, empty_state, field, form_error, grouped,
        once, page_header, row_link, status_badge, submit, table, template_link, text,
    },
    functions::imports,
    page::{Form, Reply, Visit},
    paths,
};

pub async fn page(mut visit: Visit) -> Result<Reply> {
    let owner = visit
        .caller
        .require(Privilege::ImportIdentities)?
        .tenant_name
        .clone();
    let mut form = Form::blank();
    if let Some(posted) = visit.form.clone() {
        let uploading = async {
            let file = ListFile::only(
                visit
                    .files
                    .as_ref()
                    .map(|_| std::mem::take(&mut visit.batch))
                    .map_err(Clone::clone),
            )?;
            let options = ImportOptions {
                verified_by: posted.opt("verifiedBy"),
                ..ImportOptions::default()
            };
            Ok::<_, Error>(imports::upload_customers(file.name, file.bytes, options).await?)
        };
        match uploading.await {
            Ok(import) => return Ok(Reply::redirect(paths::customer_import(import.id))),
            Err(error) => form = Form::refused(posted, error)?,
        }
    }
    let (all, clock, status) = (
        imports::list_customer_imports().await?,
        Clock::of(&visit),
        form.status(),
    );
    let reply = console(&visit, "Imports", move || {
        let about = format!(
            "Bring customers into the records of {owner}, with what another vendor verified. Each is screened, and nobody is sent a message."
        );
        view! {
            {page_header("Imports").description(about).view()}
            <div class="split">{card("The last seven days", recent(all, clock))} {upload_card(&form)}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn recent(all: Vec<CustomerImport>, clock: Clock) -> AnyView {
    if all.is_empty() {
        return empty_state(
            Icon::Upload,
            "No imports",
            "Upload a file. You see how it is understood before anyone is imported.",
            (),
        );
    }
    let row = |import: CustomerImport| {
        let counts = import.details.counts;
        let link = row_link(paths::customer_import(import.id), import.details.file_name);
        let figures = [counts.rows, counts.created, counts.bad].map(|count| text(grouped(count)));
        [link, status_badge(import.status)]
            .into_iter()
            .chain(figures)
            .chain([clock.relative(import.created_at)])
            .collect()
    };
    let columns = [
        column("File"),
        column("Status"),
        column("Rows").end(),
        column("New").end(),
        column("Bad").end(),
        column("Uploaded").end(),
    ];
    table(&columns, all.into_iter().map(row).collect())
}

fn upload_card(form: &Form) -> AnyView {
    let fields = vec![
        field(form, "files", "File").hint("CSV or .xlsx, up to 25 MB. The command “countersign customers import” takes any size.").required().input("file"),
        super::options::vendor(form),
    ];
    let body = view! { <form method="post" enctype="multipart/form-data" class="form">{once()} {form_error(form)} {fields} {submit("Upload and preview")}</form> };
    card_with(
        "Import a file",
        template_link("customers.csv".into(), IMPORT_TEMPLATE),
        body,
    )
}
