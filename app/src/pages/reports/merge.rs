//! Reports side by side, what merging them would change, and the merge.
//!
//! The action chosen for each other report is in the URL under its id, so the preview is a plain
//! GET. A merge goes ahead only if the selection still matches what was previewed.

use std::collections::BTreeMap;

use countersign::kernel::ids::ReportId;
use countersign::verification::records::ReportStatus;
use countersign::verification::reports::{MergePreview, MergeRequest, MergeSide};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Icon, card, card_with, compared, console, date, definitions, empty_state, field,
        form_error, gallery, hidden, once, page_header, stamp, status_badge, text_or_dash,
    },
    functions::{Failure, reports},
    page::{FINDINGS_VERSION, Fields, Form, Reply, Visit},
    paths,
    shared::{
        concerns,
        next_case::{finish_case, keeping_place, needs_second_approval},
    },
};

const MERGE_ACTIONS: [(&str, &str); 3] = [("", "Leave"), ("merge", "Merge"), ("delete", "Delete")];
/// The field that adds a report by its id or URL, for one that was not found as a duplicate.
const ANOTHER: &str = "another";

/// The hidden field that holds the outcome which the page showed.
const PREVIEWED: &str = "previewed";

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::DecideReports)?;
    let id = visit.id("id")?;
    let selected = visit.form.as_ref().unwrap_or(&visit.query);
    let attempt = async {
        let order = order(id, selected)?;
        Ok::<_, Error>((reports::preview_merge(order.clone()).await?, order))
    };
    let mut form = Form::blank();
    let (mut preview, order) = match attempt.await {
        Ok(previewed) => previewed,
        Err(error) => {
            let order = order(id, &Fields::default())?;
            let preview = reports::preview_merge(order.clone()).await?;
            form = Form::refused(selected.clone(), Error::invalid(ANOTHER, error.to_string()))?;
            (preview, order)
        }
    };
    let own = keeping_place(preview_url(preview.primary.report_id, &order), &visit.query);
    let primary_page = keeping_place(paths::report(id), &visit.query);
    if preview.primary.report_id != id {
        return Ok(Reply::redirect(own)
            .with_notice("The cleared report is the primary, so that its clearance stands."));
    }
    if let Some(posted) = visit.form.as_ref().filter(|_| form.message().is_none()) {
        if posted.get("action") == "preview" {
            return Ok(Reply::redirect(own));
        }
        if posted.get(PREVIEWED) != summary(&preview, &order) {
            return Ok(Reply::redirect(own).with_notice("Nothing was merged: your choice or its outcome has changed. Here is the outcome now."));
        }
        match reports::merge_reports(order.clone()).await {
            Ok(merged) => {
                let done = format!("{}.", merged.message);
                // A primary that still waits for its decision is the case to go on with.
                return match preview.primary.status.is_undecided() {
                    true => Ok(Reply::redirect(primary_page).with_notice(done)),
                    false => finish_case(&visit, paths::report(id), &done).await,
                };
            }
            Err(Failure(error)) if needs_second_approval(&error) => {
                return finish_case(&visit, paths::report(id), &error.to_string()).await;
            }
            Err(error) => form = Form::refused(Fields::default(), error)?,
        }
    }
    if let Some(stop) = form.refusal().and_then(Error::stop) {
        (preview.concerns, preview.findings_version) =
            (stop.concerns.clone(), Some(stop.findings_version.clone()));
    }
    let (status, query) = (form.status(), visit.query.clone());
    let reply = console(&visit, "Merge reports", move || {
        let about =
            "Merge only reports that you have found to be one person's. A merge cannot be undone.";
        let header = page_header("Merge reports")
            .back(primary_page, preview.primary.name.clone())
            .description(about)
            .view();
        view! {
            {header} {form_error(&form)}
            <form method="post" class="stack">{once()} {stamp()} {choices(&preview, &order, &form, &query)} {outcome(&preview, &order)}</form>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// The action for each report, as the form spells it. The primary report counts as merged.
fn merge_actions(order: &MergeRequest) -> BTreeMap<ReportId, &'static str> {
    let merged = order
        .face_matches
        .iter()
        .flatten()
        .chain(&order.face_to_merge)
        .chain([&order.report_id]);
    let deleted = order.faces_to_delete.iter().flatten();
    merged
        .map(|&id| (id, "merge"))
        .chain(deleted.map(|&id| (id, "delete")))
        .collect()
}

/// The preview of the same choice, with this `primary`.
fn preview_url(primary: ReportId, order: &MergeRequest) -> String {
    let others = merge_actions(order)
        .into_iter()
        .filter(|&(id, _)| id != primary);
    let query: Fields = others
        .map(|(id, action)| (id.to_string(), action))
        .collect();
    format!("{}?{}", paths::report_merge(primary), query.to_query())
}

fn summary(preview: &MergePreview, order: &MergeRequest) -> String {
    format!(
        "{} {}",
        preview_url(order.report_id, order),
        preview.outcome.join(" ")
    )
}

fn order(report_id: ReportId, query: &Fields) -> Result<MergeRequest> {
    let with = |action: &str| {
        query
            .iter()
            .filter(|(_, value)| *value == action)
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
    Ok(MergeRequest {
        report_id,
        face_matches: Some(with("merge")),
        face_to_merge: another.transpose()?,
        faces_to_delete: Some(with("delete")),
    })
}

fn choices(preview: &MergePreview, order: &MergeRequest, form: &Form, query: &Fields) -> AnyView {
    let merge_actions = merge_actions(order);
    let other = |side: &MergeSide| {
        let id = side.report_id;
        let chosen = merge_actions.get(&id).copied().unwrap_or_default();
        let may_be_primary = side.status == ReportStatus::Cleared
            || (side.status.is_undecided() && preview.primary.status != ReportStatus::Cleared);
        let lead = may_be_primary.then(|| {
            view! { <a class="link ml-auto" href=keeping_place(preview_url(id, order), query)>"Make primary"</a> }
                .into_any()
        });
        let radios = MERGE_ACTIONS.map(|(value, words)| {
            view! { <label class="choice"><input type="radio" name=id.to_string() value=value checked={value == chosen} /> <span>{words}</span></label> }.into_any()
        });
        column(
            side,
            &preview.primary,
            view! { <div class="flex h-6 items-center gap-4">{Vec::from(radios)} {lead}</div> }
                .into_any(),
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
        <div class="merge-sides">{columns}</div>
        <div class="flex flex-wrap items-center gap-3"><div class="w-80">{another}</div> <button type="submit" class="btn" name="action" value="preview">"Preview the outcome"</button></div>
    }
    .into_any()
}

type Fact = (&'static str, Option<String>);

fn facts(side: &MergeSide) -> [Fact; 9] {
    let (person, document) = (&side.personal_info, &side.document_info);
    [
        ("Name", Some(side.name.clone())),
        ("Name given", Some(side.requested_name.clone())),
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
fn column(side: &MergeSide, primary: &MergeSide, action: AnyView) -> AnyView {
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
    let open = view! { <div class="actions">{status_badge(side.status)} <a class="link" href=paths::report(side.report_id)>"Open"</a></div> };
    card_with(
        side.name.clone(),
        open,
        view! { <div class="stack">{action} {pictures} {definitions(rows)}</div> },
    )
}

fn outcome(preview: &MergePreview, order: &MergeRequest) -> AnyView {
    if preview.outcome.is_empty() {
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
    let lines: Vec<_> = preview
        .outcome
        .iter()
        .cloned()
        .map(|line| view! { <li>{line}</li> }.into_any())
        .collect();
    let version = preview
        .findings_version
        .as_ref()
        .map(|version| hidden(FINDINGS_VERSION, version));
    let is_blocked = preview.concerns.iter().any(|concern| concern.blocks);
    let body = view! {
        <div class="form">
            {hidden(PREVIEWED, summary(preview, order))} {version}
            {concerns::with_evidence(&preview.concerns)}
            <ul class="list-disc pl-5">{lines}</ul>
            <div class="actions"><button type="submit" class="btn btn-primary" disabled=is_blocked>"Merge as previewed"</button></div>
        </div>
    };
    card("Outcome", body)
}
