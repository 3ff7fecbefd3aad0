//! Panels of which one shows at a time. Radio buttons choose among them, so they need no script.

use leptos::prelude::*;

/// Each tab is a label and a panel, and the first is open. `group` must be unique on the page.
pub fn tabs(group: &'static str, tabs: Vec<(AnyView, AnyView)>) -> AnyView {
    let tab = |(index, (label, panel)): (usize, (AnyView, AnyView))| {
        let is_first = index == 0;
        view! {
            <label class="tab"><input type="radio" name=group value=index checked=is_first data-view /> {label}</label>
            <div class="tab-panel">{panel}</div>
        }
        .into_any()
    };
    let tabs: Vec<_> = tabs.into_iter().enumerate().map(tab).collect();
    view! { <div class=format!("card tabbed {group}")>{tabs}</div> }.into_any()
}
