//! The columns and rows of a list of ID reports.

use countersign::verification::reports::ReportRow;
use leptos::prelude::*;

use crate::{
    components::{Clock, Column, Icon, column, icon, person_link, status_badge, text_or_dash},
    paths,
};

pub fn columns(is_staff: bool, sortable: bool) -> Vec<Column> {
    let sorted = |label, key| {
        if sortable {
            column(label).sort(key)
        } else {
            column(label)
        }
    };
    let mut columns = vec![
        sorted("Name", "name"),
        sorted("Status", "status"),
        sorted("Document", "documentType"),
        sorted("Number", "documentNumber"),
    ];
    columns.extend(is_staff.then(|| column("Merchant")));
    columns.push(sorted("Created", "createdAt").end());
    columns
}

pub fn row(report: ReportRow, clock: Clock) -> Vec<AnyView> {
    let picture = match report.media.first() {
        Some(link) => view! { <img src=link.path().to_owned() alt="" loading="lazy" /> }.into_any(),
        None => icon(Icon::User),
    };
    let name = view! { <div class="person"><span>{picture}</span> {person_link(paths::report(report.id), report.name, report.id)}</div> };
    let mut cells = vec![
        name.into_any(),
        status_badge(report.status),
        text_or_dash(report.document_type.map(|kind| kind.label())),
        text_or_dash(report.document_number),
    ];
    cells.extend(report.meta.map(|_| text_or_dash(report.organisation)));
    cells.push(clock.relative(report.created_at));
    cells
}
