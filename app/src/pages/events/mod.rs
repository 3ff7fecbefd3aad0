//! A workspace's identity events, and how long they are kept.

mod list;
mod retention;

use crate::page::PageRoute;

const LIST: &str = "/events";
const RETENTION: &str = "/events/retention";

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(LIST, list::page),
        PageRoute::new(RETENTION, retention::page),
    ]
}
