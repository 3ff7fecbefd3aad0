//! Reports side by side, what merging them would change, and the merge.
//!
//! Each other report's fate stands in the URL under its id, so the preview is a plain GET.

use countersign::{
    Error, Privilege, Result,
    ids::ReportId,
    reports::{MergeOrder, MergePreview, MergeSide},
};
use leptos::prelude::*;

use super::{path, status_badge};
use crate::{
    components::{
        Icon, card, card_with, compared, console, date, definitions, empty_state, field,
        form_error, gallery, page_header, stamp, text_or_dash,
    },
    functions::{Failure, reports},
    page::{Fields, Form, Reply, Visit},
    pages::cases,
};

const FATES: [(&str, &str); 3] = [("", "Leave"), ("merge", "Merge"), ("delete", "Delete")];
/// A report that shares nothing with the primary, such as one seen in person, is named by its id or address.
const ANOTHER: &str = "another";

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::DecideReports)?;
    let id = visit.id("id")?;
    let (mut form, mut order) = (Form::blank(), order(id, &Fields::default())?);
    let attempt = async {
        let wanted = self::order(id, &visit.query)?;
        let preview = reports::preview_merge(wanted.clone()).await?;
        Ok::<_, Error>((wanted, preview))
    };
    let preview = match attempt.await {
        Ok((wanted, preview)) => {
            order = wanted;
            preview
        }
        Err(error) => {
            let preview = reports::preview_merge(order.clone()).await?;
            form = Form::refused(
                visit.query.clone(),
                Error::invalid(ANOTHER, error.to_string()),
            )?;
            preview
        }
    };
    if visit.form.is_some() && form.message().is_none() {
        match reports::merge_reports(order.clone()).await {
            Ok(merged) => {
                return Ok(Reply::redirect(path(id)).with_notice(format!("{}.", merged.message)));
            }
            Err(Failure(error)) if cases::is_proposed(&error) => {
                return Ok(Reply::redirect(path(id)).with_notice(error.to_string()));
            }
            Err(error) => form = Form::refused(Fields::default(), error)?,
        }
    }
    let status = form.status();
    let reply = console(&visit, "Merge reports", move || {
        let about =
            "Merge only reports that you have found to be one person's. A merge cannot be undone.";
        let header = page_header("Merge reports")
            .back(path(id), preview.primary.name.clone())
            .description(about)
            .view();
        (
            header,
            form_error(&form),
            choices(&preview, &order, &form),
            outcome(preview.outcome),
        )
    });
    Ok(reply.with_status(status))
}

fn order(report_id: ReportId, query: &Fields) -> Result<MergeOrder> {
    let with = |fate: &str| {
        query
            .iter()
            .filter(|(_, value)| *value == fate)
            .filter_map(|(id, _)| id.parse().ok())
            .collect()
    };
    let another = query.opt(ANOTHER).map(|text| {
        let id = text
            .split('/')
            .find(|part| part.parse::<ReportId>().is_ok())
            .unwrap_or(&text);
        ReportId::parse(ANOTHER, id)
    });
    Ok(MergeOrder {
        report_id,
        face_matches: Some(with("merge")),
        face_to_merge: another.transpose()?,
        faces_to_delete: Some(with("delete")),
    })
}

fn choices(preview: &MergePreview, order: &MergeOrder, form: &Form) -> AnyView {
    let is_in = |list: &Option<Vec<ReportId>>, id| list.iter().flatten().any(|named| *named == id);
    let other = |side: &MergeSide| {
        let id = side.report_id;
        let chosen = match (
            is_in(&order.face_matches, id) || order.face_to_merge == Some(id),
            is_in(&order.faces_to_delete, id),
        ) {
            (true, _) => "merge",
            (_, true) => "delete",
            _ => "",
        };
        let radios = FATES.map(|(value, words)| {
            view! { <label class="choice"><input type="radio" name=id.to_string() value=value checked={value == chosen} /> <span>{words}</span></label> }.into_any()
        });
        column(
            side,
            &preview.primary,
            view! { <div class="flex h-6 items-center gap-4">{Vec::from(radios)}</div> }.into_any(),
        )
    };
    let mut columns = vec![column(
        &preview.primary,
        &preview.primary,
        view! { <p class="muted h-6">"The primary report, which is kept."</p> }.into_any(),
    )];
    columns.extend(preview.others.iter().map(other));
    let another = field(form, ANOTHER, "Merge another report")
        .hint("Its address or id.")
        .autocomplete("off")
        .input("text");
    view! {
        <form method="get" class="stack">
            <div class="merge-sides">{columns}</div>
            <div class="flex flex-wrap items-center gap-3"><div class="w-80">{another}</div> <button type="submit" class="btn">"Preview the outcome"</button></div>
        </form>
    }
    .into_any()
}

type Fact = (&'static str, Option<String>);

fn facts(side: &MergeSide) -> [Fact; 8] {
    let (person, document) = (&side.personal_info, &side.document_info);
    [
        ("Name", Some(side.name.clone())),
        ("Date of birth", person.biography.date_of_birth.map(date)),
        (
            "Document",
            side.document_type.map(|kind| kind.label().into()),
        ),
        ("Number", document.id_number.clone()),
        ("Expiry date", document.expiration_date.map(date)),
        ("Address", person.address.line1.clone()),
        (
            "Contact",
            person
                .contact
                .email_address
                .clone()
                .or(person.contact.phone_number.clone()),
        ),
        ("Asked by", Some(side.organisations.join(", "))),
    ]
}

/// What differs from the primary is marked.
fn column(side: &MergeSide, primary: &MergeSide, fate: AnyView) -> AnyView {
    let row = |((label, own), (_, primary)): (Fact, Fact)| (label, compared(own, primary));
    let mut rows: Vec<_> = facts(side)
        .into_iter()
        .zip(facts(primary))
        .map(row)
        .collect();
    rows.push((
        "Face similarity",
        text_or_dash(side.similarity.map(|similarity| similarity.to_string())),
    ));
    rows.extend(side.temporary.then(|| ("Seen", "In person".into_any())));
    let pictures = gallery(&side.media, false);
    let open = view! { <div class="actions">{status_badge(side.status)} <a class="link" href=path(side.report_id)>"Open"</a></div> };
    card_with(
        side.name.clone(),
        open,
        view! { <div class="stack">{fate} {pictures} {definitions(rows)}</div> },
    )
}

fn outcome(lines: Vec<String>) -> AnyView {
    if lines.is_empty() {
        return card(
            "Outcome",
            empty_state(
                Icon::Info,
                "Nothing is chosen",
                "Choose what becomes of each report, then preview the outcome.",
                (),
            ),
        );
    }
    let lines: Vec<_> = lines
        .into_iter()
        .map(|line| view! { <li>{line}</li> }.into_any())
        .collect();
    let body = view! {
        <form method="post" class="form">
            {stamp()}
            <ul class="list-disc pl-5">{lines}</ul>
            <div class="actions"><button type="submit" class="btn btn-primary">"Merge as previewed"</button></div>
        </form>
    };
    card("Outcome", body)
}
