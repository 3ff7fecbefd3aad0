//! The list of rules.

use countersign::console::exports::ListName;
use countersign::journeys::rules::Rule;
use countersign::{Privilege, Result};
use leptos::prelude::*;

use super::header::header;
use crate::{
    components::{
        Icon, Tone, badge, column, console, empty_state, export_link, grouped, new_button,
        row_link, table, text,
    },
    functions::policy,
    page::{Reply, Visit},
    paths::{self, RULES},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageReview)?;
    let rules = policy::list_rules().await?.rules;
    Ok(console(&visit, "Rules", move || {
        let new = new_button(paths::NEW_RULE, "New rule");
        let export = export_link(ListName::Rules, &Default::default());
        let actions = (export, new).into_any();
        let body = match rules.is_empty() {
            true => empty_state(
                Icon::Shield,
                "People decide every case",
                "A rule can clear clean cases, or send others to the right person. It starts switched off.",
                (),
            ),
            false => table(
                &[
                    column("Rule"),
                    column("For"),
                    column("State"),
                    column("Does"),
                    column("Applied").end(),
                    column("Spot checks").end(),
                ],
                rules.iter().map(row).collect(),
            ),
        };
        let about = "The first rule that fits an analysed report is applied, those that route before those that clear. No rule rejects anyone.";
        view! { {header(RULES, about, actions)} <div class="card">{body}</div> }.into_any()
    }))
}

pub fn state(rule: &Rule) -> AnyView {
    if rule.is_on {
        badge(Tone::Success, "On")
    } else {
        badge(Tone::Neutral, "Off")
    }
}

fn row(rule: &Rule) -> Vec<AnyView> {
    vec![
        row_link(format!("{RULES}/{}", rule.id), &rule.definition.name),
        text(rule.definition.acts_on().label()),
        state(rule),
        text(rule.definition.effect.label()),
        text(grouped(rule.applied)),
        text(if rule.checked == 0 {
            "None yet".into()
        } else {
            format!("{} wrong of {}", rule.wrong, grouped(rule.checked))
        }),
    ]
}
