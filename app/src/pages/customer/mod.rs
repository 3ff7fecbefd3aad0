//! The customer's pages. One address shows whichever step is due, so a link always resumes.

mod authenticate;
mod badge;
mod code;
mod consent;
mod handoff;
mod home;
mod meet;
mod pictures;
mod printout;
mod recover;
mod screen;
mod sign_in;
mod status;
mod trn;
mod verify;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new("/verify/{token}", verify::page),
        PageRoute::new("/authenticate/{token}", authenticate::page),
        PageRoute::new("/meet/{token}", meet::page),
        PageRoute::new(paths::RECOVER, recover::page),
        PageRoute::new(paths::CUSTOMER_HOME, home::page),
        PageRoute::new("/me/trn", trn::page),
        PageRoute::new("/me/badge", badge::editor),
        PageRoute::new("/badge/{id}", badge::public),
        PageRoute::new("/tickets/view/{token}", printout::page),
    ]
}
