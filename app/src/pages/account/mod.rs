//! Signing in to the console, setting up, and a user's own account. Start with `sign_in`.

mod invitation;
mod parts;
mod password_reset;
mod profile;
mod setup;
mod sign_in;
mod sign_on;
mod two_factor;

use crate::page::PageRoute;
use countersign::tenancy::accounts;

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/sign-in", sign_in::sign_in),
        PageRoute::new(two_factor::PATH, two_factor::page),
        PageRoute::new(sign_on::PATH, sign_on::start),
        PageRoute::new(accounts::CALLBACK_PATH, sign_on::callback),
        PageRoute::new("/sign-out", sign_in::sign_out),
        PageRoute::new("/setup/{token}", setup::page),
        PageRoute::new("/invitation/{token}", invitation::page),
        PageRoute::new("/forgot-password", password_reset::ask),
        PageRoute::new("/reset-password/{token}", password_reset::choose),
        PageRoute::new("/account", profile::page),
    ]
}
