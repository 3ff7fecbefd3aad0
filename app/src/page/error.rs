//! The page that is shown when a page's handler returns an error.

use countersign::{Error, say};
use leptos::prelude::*;

use super::{Reply, centred_panel, is_for_customers};

/// Explains `error`, which arose at `path`.
pub fn error_page(error: &Error, path: &str) -> Reply {
    let status = error.status();
    let title = say!(
        "error-heading",
        status = if status == 503 { 500 } else { status }
    );
    let onward = next_link(path, status).map(|(href, label)| (href.to_owned(), label));
    let message = error.to_string();
    Reply::page(title.clone(), move || {
        let onward =
            onward.map(|(href, label)| view! { <a class="btn" href=href>{label}</a> }.into_any());
        let content = view! {
            <h1>{title}</h1>
            <p class="muted" role="alert">{message}</p>
            {onward}
        };
        centred_panel(None, content.into_any())
    })
    .with_status(status)
}

/// The target and label of the page's link. Customers are never sent to the console.
fn next_link(path: &str, status: u16) -> Option<(&str, String)> {
    let label = match path.split('/').nth(1) {
        _ if !is_for_customers(path) => return Some(("/", "Go to the dashboard".into())),
        Some("me") => return Some(("/me", say!("error-back-to-own-page"))),
        Some("verify") => say!("error-back-to-verification"),
        _ => say!("try-again"),
    };
    (status != 404).then_some((path, label))
}

#[cfg(test)]
mod tests {
    use super::next_link;

    #[test]
    fn only_a_console_page_leads_to_the_dashboard() {
        let href = |path: &'static str, status| next_link(path, status).map(|(href, _)| href);
        for path in [
            "/verify/a",
            "/authenticate/a",
            "/meet/a",
            "/badge/a",
            "/recover",
            "/tickets/view/a",
        ] {
            assert_eq!(href(path, 503), Some(path));
            assert_eq!(href(path, 404), None);
        }
        assert_eq!(href("/me/badge", 503), Some("/me"));
        assert_eq!(href("/tickets", 403), Some("/"));
    }
}
