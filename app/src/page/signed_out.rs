//! The answer to a console form that arrives after its sign-in has ended.

use leptos::prelude::*;

use super::{Fields, Reply, centred_panel};

/// Holds what was typed, so that the user can sign in beside it and send it again. Passwords and files are not kept.
pub fn signed_out_page(posted: Fields, had_files: bool) -> Reply {
    Reply::page("Your sign-in has ended", move || {
        let kept = posted.filter(|name, _| !name.to_lowercase().contains("password"));
        let field = |(name, value): (&str, &str)| {
            let (name, value) = (name.to_owned(), value.to_owned());
            view! { <input type="hidden" name=name value=value /> }.into_any()
        };
        let kept: Vec<_> = kept.iter().map(field).collect();
        let files = had_files.then_some(" You will need to choose your files again.");
        let content = view! {
            <h1>"Your sign-in has ended"</h1>
            <p class="muted" role="alert">"Nothing was changed. This page keeps what you typed: sign in, come back here, and send it again." {files}</p>
            <a class="btn btn-primary" href="/sign-in" target="_blank">"Sign in in a new tab"</a>
            <form method="post" class="form">{kept} <button type="submit" class="btn">"Send it again"</button></form>
        };
        centred_panel(None, content.into_any())
    })
    .with_status(401)
}
