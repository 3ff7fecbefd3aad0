//! The pages that customers open, mostly from a link. Start with `verify`, which picks the step
//! that is due, and `screen`, the frame around every step.

mod authenticate;
mod badge;
mod code;
mod consent;
mod handoff;
mod home;
mod meet;
mod merchant_site;
mod needs;
mod pictures;
mod printout;
mod proof;
mod questions;
mod recover;
mod screen;
mod sign_in;
mod status;
mod trn;
mod verify;

pub(super) use verify::preview;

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
