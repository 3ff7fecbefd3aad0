//! ID reports, which the console calls results: listing, reviewing and merging them. Start with
//! `review`. Most of its panels are in `shared`, because other areas show them too.

mod faces;
pub mod list;
mod merge;
mod pictures;
mod related;
mod review;
mod trn_check;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REPORTS, list::page),
        PageRoute::new("/identity/report/{id}/details", review::page),
        PageRoute::new("/identity/report/{id}/merge", merge::page),
    ]
}
