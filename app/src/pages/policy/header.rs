//! The header and tabs above the review settings.

use leptos::prelude::*;

use crate::{components::page_header, paths};

pub fn header(current: &str, about: &'static str, action: impl IntoAny) -> AnyView {
    let tab = |(href, label): (&'static str, &'static str)| {
        view! { <a href=href aria-current=(href == current).then_some("page")>{label}</a> }
            .into_any()
    };
    let tabs = Vec::from(
        [
            (paths::REVIEW_POLICY, "Policy"),
            (paths::REJECTION_REASONS, "Rejection reasons"),
            (paths::RULES, "Rules"),
        ]
        .map(tab),
    );
    view! { {page_header("Review").description(about).action(action).view()} <nav class="tabs" aria-label="Review settings">{tabs}</nav> }.into_any()
}
