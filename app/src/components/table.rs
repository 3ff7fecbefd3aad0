//! Tables, with headings that sort when the table belongs to a [`List`](super::List).

use std::fmt::Display;

use countersign::verification::cases::NamedSubject;
use leptos::prelude::*;

use super::{Icon, icon};
use crate::paths;

/// A table's heading.
#[derive(Clone, Copy)]
pub struct Column {
    pub(super) label: &'static str,
    pub(super) sort: Option<&'static str>,
    end: bool,
}

pub fn column(label: &'static str) -> Column {
    Column {
        label,
        sort: None,
        end: false,
    }
}

/// Columns that do not sort. The last is aligned to the right, as times and buttons are.
pub fn columns_with_end<const N: usize>(labels: [&'static str; N]) -> [Column; N] {
    std::array::from_fn(|index| Column {
        end: index + 1 == N,
        ..column(labels[index])
    })
}

impl Column {
    /// Makes the heading sort the list by `key`.
    pub fn sort(mut self, key: &'static str) -> Self {
        self.sort = Some(key);
        self
    }

    /// Aligns to the right, as figures and buttons are.
    pub fn end(mut self) -> Self {
        self.end = true;
        self
    }

    fn class(self) -> Option<&'static str> {
        self.end.then_some("end")
    }

    pub(super) fn heading(self, content: AnyView, order: Option<&'static str>) -> AnyView {
        view! { <th scope="col" class=self.class() aria-sort=order>{content}</th> }.into_any()
    }

    pub(super) fn plain_heading(self) -> AnyView {
        match self.label {
            "" => self.heading(
                view! { <span class="sr-only">"Actions"</span> }.into_any(),
                None,
            ),
            label => self.heading(label.into_any(), None),
        }
    }
}

/// A table that is neither sorted nor paged. Each row has a cell for each column.
pub fn table(columns: &[Column], rows: Vec<Vec<AnyView>>) -> AnyView {
    let headings = columns
        .iter()
        .map(|column| column.plain_heading())
        .collect();
    table_with_headings(columns, headings, rows)
}

pub(super) fn table_with_headings(
    columns: &[Column],
    headings: Vec<AnyView>,
    rows: Vec<Vec<AnyView>>,
) -> AnyView {
    let row = |cells: Vec<AnyView>| {
        let cells = cells
            .into_iter()
            .zip(columns)
            .map(|(cell, column)| {
                view! { <td class=column.class() data-label=column.label>{cell}</td> }.into_any()
            })
            .collect_view();
        view! { <tr>{cells}</tr> }.into_any()
    };
    let rows = rows.into_iter().map(row).collect_view();
    view! {
        <div class="table-scroll" tabindex="0">
            <table class="data-table">
                <thead><tr>{headings}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// A link that makes its whole row clickable.
pub fn row_link(href: impl Into<String>, label: impl Into<String>) -> AnyView {
    let (href, label): (String, String) = (href.into(), label.into());
    view! { <a class="row-link" href=href>{label}</a> }.into_any()
}

/// Like [`row_link`], for a record about a person. An icon beside the name leads to their page.
pub fn person_link(
    href: impl Into<String>,
    name: impl Into<String>,
    record: impl Display,
) -> AnyView {
    let customer = view! { <a class="customer-link" href=paths::customer(record) title="Customer's page" aria-label="Customer's page">{icon(Icon::User)}</a> };
    (row_link(href, name), customer).into_any()
}

pub fn subject_link(named: &NamedSubject) -> AnyView {
    person_link(
        paths::subject(named.kind, named.id),
        named.name.clone(),
        named.id,
    )
}

/// For the header of a record's page.
pub fn customer_button(record: impl Display) -> AnyView {
    view! { <a class="btn" href=paths::customer(record)>"Open customer"</a> }.into_any()
}
