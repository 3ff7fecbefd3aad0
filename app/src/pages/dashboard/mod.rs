//! The dashboard, and the lists behind its figures. Start with `summary`.

mod attention;
mod category;
mod chart;
mod checklist;
mod summary;

use crate::page::PageRoute;

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/", summary::page),
        PageRoute::new(
            "/identity/dashboard/{documentType}/{category}",
            category::page,
        ),
    ]
}
