//! Replies for operations whose own result is not a JSON object.

use serde::Serialize;
use utoipa::ToSchema;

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
    records: Vec<T>,
}

impl<T> From<Vec<T>> for Records<T> {
    fn from(records: Vec<T>) -> Self {
        Self { records }
    }
}
