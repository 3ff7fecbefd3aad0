//! The review settings: the policy, the rejection reasons and the rules. Start with `general`.

mod general;
mod header;
mod reasons;
mod rule;
mod rule_form;
mod rules;

use crate::{page::PageRoute, paths};

pub fn routes() -> Vec<PageRoute> {
    vec![
        PageRoute::new(paths::REVIEW_POLICY, general::page),
        PageRoute::new(paths::REJECTION_REASONS, reasons::page),
        PageRoute::new(paths::RULES, rules::page),
        PageRoute::new(paths::NEW_RULE, rule::new),
        PageRoute::new("/settings/review/rules/{id}", rule::page),
    ]
}
