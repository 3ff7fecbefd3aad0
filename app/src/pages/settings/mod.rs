//! An organisation's settings, its audit log and the health page, each in a file of its own. Start
//! with `tenants`, a typical list with a form.

mod api_keys;
mod audit;
mod branding;
mod features;
mod health;
mod overview;
mod retention;
mod team;
mod team_table;
mod tenant;
mod tenants;
mod verify;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::SETTINGS, overview::page),
        PageRoute::new(paths::FEATURES, features::page),
        PageRoute::new("/settings/retention", retention::page),
        PageRoute::new("/settings/audit/verify", verify::page),
        PageRoute::new("/settings/branding", branding::page),
        PageRoute::new(paths::HEALTH, health::page),
        PageRoute::new("/settings/team", team::page),
        PageRoute::new("/settings/tenants", tenants::page),
        PageRoute::new("/settings/tenants/{id}", tenant::page),
        PageRoute::new("/settings/api-keys", api_keys::page),
        PageRoute::new("/settings/audit", audit::page),
    ]
}
