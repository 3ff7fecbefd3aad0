//! The form that says which column is which.

use countersign::Result;
use countersign::kernel::tabular::DateOrder;
use countersign::people::imports::{ImportDetails, ImportField, ImportOptions};
use leptos::prelude::*;

use crate::{
    components::{card, choice, choices_of, field, form_error, hidden, once},
    page::{Fields, Form},
};

fn name_of(field: ImportField) -> String {
    format!("columns.{field}")
}

pub fn read(posted: &Fields) -> Result<ImportOptions> {
    let column = |&field: &ImportField| Some((field, posted.sent(&name_of(field))?));
    Ok(ImportOptions {
        columns: ImportField::ALL.iter().filter_map(column).collect(),
        date_order: posted.choice("dateOrder", DateOrder::parse)?,
        verified_by: posted.opt("verifiedBy"),
        reverify_months: posted.number("reverifyMonths")?,
    })
}

pub fn values(options: &ImportOptions) -> Fields {
    let general = Fields::of([
        (
            "dateOrder",
            options.date_order.map(|order| order.to_string()),
        ),
        ("verifiedBy", options.verified_by.clone()),
        (
            "reverifyMonths",
            options.reverify_months.map(|months| months.to_string()),
        ),
    ]);
    options
        .columns
        .iter()
        .fold(general, |values, (&field, heading)| {
            values.with(&name_of(field), heading)
        })
}

pub fn vendor(form: &Form) -> AnyView {
    field(form, "verifiedBy", "Vendor")
        .hint("Who verified these people, unless a column says so.")
        .input("text")
}

pub fn form(details: &ImportDetails, form: &Form) -> AnyView {
    let column = |&one: &ImportField| {
        let headings = details
            .headings
            .iter()
            .map(|heading| choice(heading, heading));
        field(form, &name_of(one), one.label())
            .placeholder("Not read")
            .select(headings)
    };
    let general = vec![
        vendor(form),
        field(form, "dateOrder", "Order of dates")
            .placeholder("As the file shows")
            .select(choices_of(DateOrder::ALL, DateOrder::label)),
        field(form, "reverifyMonths", "Months until it lapses")
            .hint("From the date of the verification. It also lapses when the document expires.")
            .input("number"),
    ];
    let is_read = |heading: &&String| {
        details
            .options
            .columns
            .values()
            .any(|read| read == *heading)
    };
    let unread = Vec::from_iter(
        details
            .headings
            .iter()
            .filter(|heading| !is_read(heading))
            .map(String::as_str),
    )
    .join(", ");
    let unread = (!unread.is_empty()).then(|| view! { <p class="muted wrap-anywhere">{format!("Columns that are not read: {unread}.")}</p> });
    let body = view! {
        <form method="post" class="form">
            {once()} {hidden("action", "map")} {form_error(form)}
            <div class="mapping">{Vec::from_iter(ImportField::ALL.iter().map(column))}</div>
            {unread}
            <div class="mapping">{general}</div>
            <div class="actions"><button type="submit" class="btn">"Check again"</button></div>
        </form>
    };
    card("Which column is which", body)
}
