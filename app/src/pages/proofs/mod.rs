//! Proofs of an address, an income, a qualification, a reference or a company: the list and the review. Start with `review`.

mod list;
mod review;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::PROOFS, list::page),
        PageRoute::new("/identity/proofs/{id}", review::page),
    ]
}
