//! The help dialog for the keyboard shortcuts, which `public/scripts/keys.js` implements.

use leptos::prelude::*;

use super::dialog;

const EVERYWHERE: &[(&str, &str)] = &[
    ("/", "Search"),
    ("j", "Next row of a list"),
    ("k", "Previous row"),
    ("?", "This sheet"),
    ("Esc", "Leave a field or a dialog"),
];

const ON_CASES: &[(&str, &str)] = &[
    ("q", "Go to the queue"),
    ("n", "Next case, putting this one back"),
    ("c", "Go to Clear or grant a recovery, then press Enter"),
    ("d", "Go to Dismiss hit or Different person"),
    ("r", "Go to the rejection"),
    ("e", "Edit the details"),
    ("m", "Comment"),
    ("a", "Assign or hand over"),
    ("x", "Escalate"),
    ("1 2 3", "Choose a picture"),
    ("o", "Show the original photo, or the straightened ID"),
    ("+ -", "Zoom; the arrows then move it"),
    ("t", "Turn the picture"),
];

pub(super) fn help_sheet(is_reviewer: bool) -> AnyView {
    let row = |&(keys, does): &(&'static str, &'static str)| {
        let keys: Vec<_> = keys
            .split(' ')
            .map(|key| view! { <kbd>{key}</kbd> }.into_any())
            .collect();
        view! { <div><dt>{keys}</dt><dd>{does}</dd></div> }.into_any()
    };
    let rows: Vec<_> = ON_CASES
        .iter()
        .filter(|_| is_reviewer)
        .chain(EVERYWHERE)
        .map(row)
        .collect();
    let body = view! {
        <dl class="shortcuts">{rows}</dl>
        <label class="choice"><input type="checkbox" data-use-keys checked /> <span>"Use these keys in this browser"</span></label>
    };
    dialog("shortcuts", "Keyboard shortcuts", body)
}
