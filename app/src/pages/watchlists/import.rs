//! The form that imports a list, and what an import understood.

use countersign::kernel::tabular::DateOrder;
use countersign::people::screening::ListCategory;
use countersign::people::screening::lists::{Imported, Sample, TEMPLATE, Upload, Watchlist};
use countersign::{Error, Result};
use leptos::prelude::*;

use crate::{
    components::{
        self, choices_of, date, definitions, field, hidden, once, submit, template_link, text,
        text_or_dash, two_lines,
    },
    functions::watchlists,
    page::{Fields, Form, Reply, Visit},
    paths,
    shared::hit_comparison::birth_range,
};

pub async fn import(visit: &mut Visit, fields: &Fields) -> Result<Reply> {
    if let Err(error) = &visit.files {
        return Err(Error::invalid("files", error.to_string()));
    }
    let upload = Upload {
        files: std::mem::take(&mut visit.batch),
        name: fields.opt("name"),
        date_order: fields.choice("dateOrder", DateOrder::parse)?,
        allow_shrink: fields.has("allowShrink"),
        category: fields.choice("category", ListCategory::parse)?,
    };
    let imported = watchlists::import_watchlists(upload).await?;
    let outcome = |list: &Imported| match list.is_new_version && list.changes().is_empty() {
        true => format!(
            "{}: its category is now “{}”.",
            list.name,
            list.category.label()
        ),
        false => format!("{}: {}.", list.name, list.changes()),
    };
    let notice = Vec::from_iter(imported.iter().map(outcome)).join(" ");
    let shown = Vec::from_iter(imported.iter().map(|list| format!("read={}", list.id))).join("&");
    Ok(Reply::redirect(format!("{}?{shown}", paths::WATCHLISTS)).with_notice(notice))
}

pub fn what_was_read(list: &Watchlist) -> Option<AnyView> {
    let contents = list.contents.as_ref()?;
    let samples: Vec<_> = contents.samples.iter().map(sample).collect();
    let mut rows = vec![
        ("Found", text(contents.to_string())),
        ("Category", text(list.category.label())),
        (
            "For example",
            view! { <div class="flex flex-col gap-2">{samples}</div> }.into_any(),
        ),
        (
            "Columns not used",
            text_or_dash(Some(contents.unused_columns.join(", "))),
        ),
    ];
    rows.extend(list.published_on.map(|day| ("Published", text(date(day)))));
    rows.extend(
        (!contents.left_out.is_empty()).then(|| ("Left out", text(contents.left_out.join("; ")))),
    );
    Some(components::card(
        format!("What was read of “{}”", list.name),
        definitions(rows),
    ))
}

fn sample(sample: &Sample) -> AnyView {
    let born = sample
        .birth
        .map(|birth| format!("born {}", birth_range(birth)));
    let alias = sample.alias.as_ref().map(|alias| format!("also {alias}"));
    let about = Vec::from_iter(
        [Some(sample.kind.label().to_owned()), born, alias]
            .into_iter()
            .flatten(),
    );
    let name = sample.name.clone();
    view! { <div>{two_lines(view! { <bdi>{name}</bdi> }, about.join(", "))}</div> }.into_any()
}

pub fn card(form: &Form, most_names: Option<u32>) -> AnyView {
    let limit = most_names.map(|most| {
        format!(
            "Your lists may have {} names in all. ",
            components::grouped(most.into())
        )
    });
    // The banner has the whole refusal, which is too long to repeat under a field.
    let typed = Form::prefilled(form.fields().clone());
    let name = field(form, "name", "Name of your own list")
        .hint("Or of one from OpenSanctions. It replaces the list of the same name. The default is the file's name.")
        .autocomplete("off");
    let category = field(form, "category", "Category")
        .placeholder("As before, or as the file shows")
        .hint("Only sanctions can deny or block. A new list of your own is one of sanctions unless you choose.");
    let order = field(form, "dateOrder", "Order of dates").placeholder("As the file shows");
    let shrink = field(&typed, "allowShrink", "Allow the list to shrink")
        .hint("Otherwise a list that looks cut short is refused.");
    let invalid = form.error("files").map(|_| "true");
    let files = view! {
        <div class="field">
            <label for="field-files">"Files"</label>
            <input
                class="input"
                type="file"
                id="field-files"
                name="files"
                multiple=true
                required=true
                aria-invalid=invalid
                aria-describedby="field-files-note"
            />
            <p id="field-files-note" class="field-hint">
                "The files of OFAC, the US screening list, the UN, the EU, the UK or OpenSanctions, or your own CSV. They may be packed with gzip. "
                {limit}
                {template_link("watchlist.csv".into(), TEMPLATE)}
            </p>
        </div>
    };
    let body = view! {
        <form method="post" enctype="multipart/form-data" class="form">
            {once()}
            {hidden("action", "import")}
            {files.into_any()}
            {name.input("text")}
            {category.select(choices_of(ListCategory::ALL, ListCategory::label))}
            {order.select(choices_of(DateOrder::ALL, DateOrder::label))}
            {shrink.checkbox()}
            {submit("Import")}
        </form>
    };
    components::card("Import a list", body)
}
