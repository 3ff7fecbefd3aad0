//! A page of records with the hints from which a client draws its table.

use std::collections::BTreeMap;

use countersign::platform::listing::{FilterValue, Paged, Paging};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Table<T> {
    #[schema(inline)]
    records: Vec<T>,
    columns: Vec<Column>,
    filters: Vec<Filter>,
    /// The `filters` of the query.
    applied_filters: BTreeMap<String, FilterValue>,
    paging: Paging,
}

impl<T> Table<T> {
    pub fn new(
        page: Paged<T>,
        columns: Vec<Column>,
        filters: Vec<Filter>,
        applied_filters: BTreeMap<String, FilterValue>,
    ) -> Self {
        Self {
            records: page.records,
            columns,
            filters,
            applied_filters,
            paging: page.paging,
        }
    }
}

#[derive(Default, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Column {
    pub header: &'static str,
    /// The field of a record that the column shows.
    pub path: &'static str,
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tooltip: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub align: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub url_prefix: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub classification: Option<&'static str>,
}

impl Column {
    pub fn new(header: &'static str, path: &'static str) -> Self {
        Self {
            header,
            path,
            ..Self::default()
        }
    }

    /// A person's name, which leads to their record.
    pub fn sensitive_name(url_prefix: &'static str) -> Self {
        Self {
            kind: Some("link"),
            url_prefix: Some(url_prefix),
            classification: Some("sensitive"),
            ..Self::new("Name", "name")
        }
    }

    pub fn document_type() -> Self {
        Self {
            kind: Some("documentType"),
            ..Self::new("Document Type", "documentType")
        }
    }

    pub fn status() -> Self {
        Self {
            kind: Some("status"),
            align: Some("text-center"),
            ..Self::new("Status", "status")
        }
    }
}

#[derive(Serialize, ToSchema)]
pub struct Filter {
    name: &'static str,
    label: &'static str,
    #[serde(rename = "type")]
    kind: &'static str,
    options: Vec<String>,
}

impl Filter {
    pub fn multi_select(
        name: &'static str,
        label: &'static str,
        options: &[impl ToString],
    ) -> Self {
        let options = options.iter().map(ToString::to_string).collect();
        Self {
            name,
            label,
            kind: "multi-select",
            options,
        }
    }
}
