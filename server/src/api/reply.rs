//! Replies that several subjects share. A generic one inlines its records, because utoipa would
//! refer to their schema without defining it.

use axum::http::header;
use axum::response::{IntoResponse, Response};
use countersign::platform::listing::{Paged, Paging};
use serde::Serialize;
use utoipa::ToSchema;

pub const CSV: &str = "text/csv; charset=utf-8";

/// A file that a browser saves. The name must be plain ASCII.
pub fn attachment(media_type: &str, name: &str, content: impl IntoResponse) -> Response {
    let headers = [
        (header::CONTENT_TYPE, media_type.to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"{name}\""),
        ),
    ];
    (headers, content).into_response()
}

/// A write that has nothing more to tell.
#[derive(Serialize, ToSchema)]
pub struct Success {
    success: bool,
}

impl From<()> for Success {
    fn from((): ()) -> Self {
        Self { success: true }
    }
}

/// A list that is short enough to need no pages.
#[derive(Serialize, ToSchema)]
pub struct Records<T> {
    #[schema(inline)]
    records: Vec<T>,
}

impl<T> From<Vec<T>> for Records<T> {
    fn from(records: Vec<T>) -> Self {
        Self { records }
    }
}

/// One page of a longer list.
#[derive(Serialize, ToSchema)]
pub struct Page<T> {
    #[schema(inline)]
    records: Vec<T>,
    paging: Paging,
}

impl<T> From<Paged<T>> for Page<T> {
    fn from(Paged { records, paging }: Paged<T>) -> Self {
        Self { records, paging }
    }
}
