//! Flows where requests are made and shown: the controls that choose one, and one in a line.

use countersign::Result;
use countersign::kernel::language::{Language, Languages};
use countersign::verification::records::{DocumentType, FlowDefinition, RequestType};
use leptos::prelude::*;

use crate::{
    components::{Choice, choice, counted, field, form_row},
    functions::{current, flows},
    page::Form,
};

const LINK_LIFETIMES: [(i64, &str); 4] = [
    (1, "1 hour"),
    (8, "8 hours"),
    (24, "24 hours"),
    (72, "3 days"),
];

pub struct FlowChoice {
    flows: Vec<Choice>,
    has_default: bool,
    languages: Vec<Choice>,
    /// Only an installation in Jamaica asks for TRNs.
    pub offers_trn: bool,
}

/// The installation's languages, each by its own name.
pub fn language_choices() -> Result<Vec<Choice>> {
    let named = |language: &Language| choice(language.tag(), language.name());
    Ok(current()?
        .0
        .settings
        .languages
        .all()
        .iter()
        .map(named)
        .collect())
}

/// A language that an operator has added goes by its tag.
pub fn language_name(tag: &str) -> String {
    Languages::built_in()
        .find(tag)
        .map_or(tag.into(), |language| language.name())
}

/// A flow in one line.
pub fn demands(flow: &FlowDefinition) -> String {
    let documents = flow.document_types.as_deref().map(DocumentType::any_of);
    let required = flow
        .types
        .iter()
        .filter(|&&kind| kind != RequestType::Identity)
        .map(ToString::to_string);
    let proofs = Vec::from_iter(
        required.chain(
            flow.optional_types
                .iter()
                .map(|kind| format!("{kind} (optional)")),
        ),
    );
    let parts = [
        flow.asks_for_id()
            .then(|| documents.map_or("Any ID".into(), |documents| format!("Only a {documents}"))),
        (!proofs.is_empty()).then(|| proofs.join(", ")),
        flow.countries
            .as_ref()
            .map(|codes| format!("from {}", codes.join(", "))),
        flow.minimum_age.map(|age| format!("{age} or older")),
        flow.live_selfie.then(|| "live selfie".into()),
        (!flow.contact_code).then(|| "no code".into()),
        (!flow.questions.is_empty()).then(|| counted(flow.questions.len(), "question")),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(" · ")
}

impl FlowChoice {
    pub async fn load() -> Result<Self> {
        let mut flows = flows::list_flows().await?.flows;
        flows.sort_by_key(|flow| !flow.is_default);
        Ok(Self {
            has_default: flows.iter().any(|flow| flow.is_default),
            flows: flows
                .into_iter()
                .map(|flow| choice(flow.id, flow.definition.name))
                .collect(),
            languages: language_choices()?,
            offers_trn: current()?.0.offers_trns(),
        })
    }

    /// `hours_label` is that of the link's life.
    pub fn controls(&self, form: &Form, hours_label: &'static str) -> AnyView {
        let flow = (!self.flows.is_empty()).then(|| {
            let flow = field(form, "flowId", "Flow");
            let flow = if self.has_default {
                flow
            } else {
                flow.placeholder("None: any valid ID")
            };
            flow.select(self.flows.clone())
        });
        let hours = LINK_LIFETIMES.map(|(hours, words)| choice(hours, words));
        let usual = if flow.is_some() {
            "As the flow says"
        } else {
            "24 hours"
        };
        let others = hours.into_iter().filter(|(_, words)| words != usual);
        let hours = field(form, "hours", hours_label)
            .placeholder(usual)
            .select(others);
        let language = field(form, "locale", "Language").placeholder("The customer's browser's");
        (
            flow,
            form_row(hours, language.select(self.languages.clone())),
        )
            .into_any()
    }
}
