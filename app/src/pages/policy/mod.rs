//! How cases are reviewed: the policy, the reasons for rejection, and the rules.

mod general;
mod reasons;
mod rule;
mod rule_form;
mod rules;

use leptos::prelude::*;

use crate::{components::page_header, page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REVIEW_POLICY, general::page),
        PageRoute::new(paths::REJECTION_REASONS, reasons::page),
        PageRoute::new(paths::RULES, rules::page),
        PageRoute::new(paths::NEW_RULE, rule::new),
        PageRoute::new("/settings/review/rules/{id}", rule::page),
    ]
}

fn header(current: &str, about: &'static str, action: impl IntoAny) -> AnyView {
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
