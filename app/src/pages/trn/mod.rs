//! Taxpayer Registration Number (TRN) reports: the list and the review. Start with `review`.

mod list;
pub mod review;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::TRN_REPORTS, list::page),
        PageRoute::new("/identity/trn/report/{id}/details", review::page),
    ]
}
