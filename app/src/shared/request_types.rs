//! The controls that choose what a request, a file of requests or a flow asks for.

use countersign::Result;
use countersign::verification::records::RequestType;
use countersign::verification::requests::RequestedType;
use leptos::prelude::*;

use crate::{
    components::{choices_of, field, form_row},
    page::{Fields, Form},
};

pub const REQUIRED: &str = "types";
pub const OPTIONAL: &str = "optionalTypes";

pub fn controls(form: &Form, hint: &'static str) -> AnyView {
    form_row(
        field(form, REQUIRED, "Require")
            .hint(hint)
            .checkboxes(choices_of(RequestType::ALL, RequestType::label)),
        field(form, OPTIONAL, "Offer as optional")
            .hint("The customer may pass over these.")
            .checkboxes(choices_of(RequestType::PROOFS, RequestType::label)),
    )
}

/// With nothing ticked it is what the flow says, or else an ID.
pub fn posted(fields: &Fields) -> Result<Vec<RequestedType>> {
    let mut types = Vec::new();
    for (name, required) in [(REQUIRED, true), (OPTIONAL, false)] {
        let kinds = fields.choices(name, RequestType::parse)?.into_iter();
        types.extend(kinds.map(|kind| RequestedType {
            kind,
            required: Some(required),
        }));
    }
    if types.is_empty() && fields.opt("flowId").is_none() {
        types.push(RequestedType::IDENTITY);
    }
    Ok(types)
}

/// As in "Identity, Address".
pub fn labels(types: &[RequestType]) -> String {
    Vec::from_iter(types.iter().map(|kind| kind.label())).join(", ")
}
