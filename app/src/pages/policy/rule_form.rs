//! The form that defines a rule.

use countersign::Result;
use countersign::journeys::rules::{Condition, Effect, NamedFlow, RuleDefinition};
use countersign::kernel::ids::{FlowId, TenantId, UserId};
use countersign::verification::cases::Colleague;
use countersign::verification::records::{DocumentType, RequestType};
use leptos::prelude::*;

use crate::{
    components::{
        Choice, choice, choices_of, document_choices, field, form_error, form_row, once, stamp,
        submit,
    },
    page::{Fields, Form},
    shared::tenant_filter,
};

pub struct Choices {
    merchants: Vec<Choice>,
    reviewers: Vec<Choice>,
    flows: Vec<Choice>,
}

impl Choices {
    pub async fn load(reviewers: Vec<Colleague>, flows: Vec<NamedFlow>) -> Result<Self> {
        Ok(Self {
            flows: flows
                .into_iter()
                .map(|flow| choice(flow.id, format!("{}: {}", flow.organisation, flow.name)))
                .collect(),
            merchants: tenant_filter::merchants().await?,
            reviewers: reviewers
                .into_iter()
                .map(|reviewer| choice(reviewer.id, reviewer.name))
                .collect(),
        })
    }
}

pub fn read(fields: &Fields) -> Result<RuleDefinition> {
    Ok(RuleDefinition {
        name: fields.get("name").into(),
        effect: Effect::parse("effect", fields.get("effect"))?,
        kind: fields.choice("type", RequestType::parse)?,
        conditions: fields.choices("conditions", Condition::parse)?,
        document_types: fields.choices("documentTypes", DocumentType::parse)?,
        tenant_id: fields.choice("tenantId", TenantId::parse)?,
        flow_id: fields.choice("flowId", FlowId::parse)?,
        least_similarity: fields.number("leastSimilarity")?,
        user_id: fields.choice("userId", UserId::parse)?,
        sample_percent: fields.number("samplePercent")?,
    })
}

pub fn stored(rule: &RuleDefinition) -> Fields {
    let single = [
        ("name", Some(rule.name.clone())),
        ("effect", Some(rule.effect.to_string())),
        ("type", Some(rule.acts_on().to_string())),
        ("tenantId", rule.tenant_id.map(|id| id.to_string())),
        (
            "leastSimilarity",
            rule.least_similarity.map(|least| least.to_string()),
        ),
        ("flowId", rule.flow_id.map(|id| id.to_string())),
        ("userId", rule.user_id.map(|id| id.to_string())),
        (
            "samplePercent",
            rule.sample_percent.map(|percent| percent.to_string()),
        ),
    ];
    let conditions = rule
        .conditions
        .iter()
        .map(|condition| ("conditions", Some(condition.to_string())));
    let documents = rule
        .document_types
        .iter()
        .map(|document| ("documentTypes", Some(document.to_string())));
    Fields::of(single.into_iter().chain(conditions).chain(documents))
}

pub fn form_view(form: &Form, choices: Choices) -> AnyView {
    let clean = "A rule clears only a clean case: the faces match, no check failed, no field is doubtful, and nobody else has the face or number. Of a proof, every check must have run and passed.";
    // Saving must not widen a rule whose flow has been deleted.
    let (mut flows, chosen) = (choices.flows, form.value("flowId"));
    if !chosen.is_empty() && flows.iter().all(|(id, _)| id != chosen) {
        flows.push(choice(chosen, "A deleted flow"));
    }
    let flow = (!flows.is_empty()).then(|| {
        field(form, "flowId", "Under this flow")
            .placeholder("Any flow, or none")
            .select(flows)
    });
    let controls = vec![
        form_error(form),
        stamp(),
        field(form, "name", "Name")
            .hint("Each of its decisions is recorded under this name.")
            .autocomplete("off")
            .required()
            .input("text"),
        field(form, "type", "For reports of this type")
            .select(choices_of(RequestType::ALL, RequestType::label)),
        field(form, "conditions", "When all of these hold")
            .checkboxes(choices_of(Condition::ALL, Condition::label)),
        field(form, "documentTypes", "For these documents")
            .hint("For any, if none is ticked.")
            .checkboxes(document_choices()),
        form_row(
            field(form, "tenantId", "For this merchant")
                .placeholder("Any merchant")
                .select(choices.merchants),
            field(
                form,
                "leastSimilarity",
                "With a face similarity of at least",
            )
            .hint("Optional. From 0 to 100.")
            .input("number"),
        ),
        flow.into_any(),
        field(form, "effect", "Then")
            .hint(clean)
            .radios(choices_of(Effect::ALL, Effect::label)),
        form_row(
            field(
                form,
                "samplePercent",
                "If it clears: per cent to spot-check",
            )
            .input("number"),
            field(form, "userId", "If it assigns: to whom")
                .placeholder("Choose a reviewer")
                .select(choices.reviewers),
        ),
    ];
    view! { <form method="post" class="form">{once()} {controls} <div class="actions">{submit("Save and try it")}</div></form> }.into_any()
}
