//! What a request asks for: the types that it names, together with those of its flow.

use std::collections::BTreeMap;

use super::{RequestType, RequestedType};
use crate::verification::records::{Asked, FlowDefinition, Requirement};

/// In the order of the types. It is empty if neither names any.
pub(crate) fn requirements_of(
    named: &[RequestedType],
    flow: Option<&FlowDefinition>,
) -> Vec<Requirement> {
    let mut all: Vec<_> = named
        .iter()
        .map(|one| (one.kind, one.required != Some(false)))
        .collect();
    if let Some(flow) = flow {
        // A flow that was written only for its consent or its origins has `identity` by default, and does not mean it.
        let has_say =
            named.is_empty() || flow.is_selective() || flow.types != [RequestType::Identity];
        all.extend(
            flow.types
                .iter()
                .filter(|_| has_say)
                .map(|&kind| (kind, true)),
        );
        all.extend(flow.optional_types.iter().map(|&kind| (kind, false)));
    }
    let mut is_required = BTreeMap::new();
    for (kind, required) in all {
        *is_required.entry(kind).or_default() |= required;
    }
    if is_required.contains_key(&RequestType::Identity)
        || is_required.contains_key(&RequestType::Company)
    {
        is_required.insert(RequestType::Identity, true);
    }
    // With nothing required, a customer would be verified by agreeing.
    if !is_required.values().any(|&required| required)
        && let Some(mut first) = is_required.first_entry()
    {
        first.insert(true);
    }
    let requirement = |(kind, required)| match kind {
        RequestType::Identity => Requirement::Identity,
        _ => Requirement::Proof(Asked { kind, required }),
    };
    is_required.into_iter().map(requirement).collect()
}
