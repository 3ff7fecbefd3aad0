//! Every page, by area. An area's `mod.rs` lists its routes, and what areas have in common is in
//! `shared`. Start with `authentications`, a small area with a list and a detail page.

mod account;
mod authentications;
mod cases;
mod customer;
mod dashboard;
mod events;
mod flows;
mod identities;
mod imports;
mod insights;
mod meetings;
mod outbox;
mod policy;
mod proofs;
mod recovery;
mod reference;
mod registers;
mod reports;
mod requests;
mod screening;
mod settings;
mod specimens;
mod tickets;
mod trn;
mod watchlists;
mod webhooks;

use crate::page::PageRoute;

/// The pages of all areas. The server mounts exactly these.
pub fn routes() -> Vec<PageRoute> {
    let areas: Vec<Vec<PageRoute>> = vec![
        account::routes(),
        customer::routes(),
        dashboard::routes(),
        cases::routes(),
        insights::routes(),
        policy::routes(),
        flows::routes(),
        requests::routes(),
        reports::routes(),
        proofs::routes(),
        authentications::routes(),
        meetings::routes(),
        recovery::routes(),
        trn::routes(),
        tickets::routes(),
        reference::routes(),
        registers::routes(),
        specimens::routes(),
        events::routes(),
        identities::routes(),
        imports::routes(),
        screening::routes(),
        settings::routes(),
        outbox::routes(),
        watchlists::routes(),
        webhooks::routes(),
    ];
    areas.into_iter().flatten().collect()
}
