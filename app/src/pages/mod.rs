//! Every page, by area.

mod account;
mod customer;
mod dashboard;
mod outbox;
mod reports;
mod requests;
mod settings;
mod webhooks;

use crate::page::PageRoute;

/// The pages of all areas. The server mounts exactly these.
pub fn routes() -> Vec<PageRoute> {
    let areas: Vec<Vec<PageRoute>> = vec![
        account::routes(),
        customer::routes(),
        dashboard::routes(),
        requests::routes(),
        reports::routes(),
        settings::routes(),
        outbox::routes(),
        webhooks::routes(),
    ];
    areas.into_iter().flatten().collect()
}
