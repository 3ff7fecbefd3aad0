//! TRN reports, and the page on which one is reviewed.

mod list;
pub mod review;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::TRN_REPORTS, list::page),
        PageRoute::new("/identity/trn/report/{id}/details", review::page),
    ]
}
