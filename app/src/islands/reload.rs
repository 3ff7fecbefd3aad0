//! Loads a page again while it waits for a job, unless someone has begun to work in it.

use std::time::Duration;

use leptos::{ev, prelude::*};

#[island]
pub fn Reload(to: String) -> impl IntoView {
    super::presence::mark_page_has_island();
    Effect::new(move || {
        let to = to.clone();
        // Someone may have begun to type before this script arrived.
        let field = document().query_selector("input:focus, select:focus, textarea:focus");
        let is_touched = StoredValue::new(matches!(field, Ok(Some(_))));
        window_event_listener(ev::input, move |_| is_touched.set_value(true));
        window_event_listener(ev::pointerdown, move |_| is_touched.set_value(true));
        let reload = move || {
            if !is_touched.get_value() {
                let _ = window().location().replace(&to);
            }
        };
        // Should this fail, the page still has its link.
        let _ = set_timeout(reload, Duration::from_secs(3));
    });
}
