//! The OpenAPI document, made from the endpoints' declarations and the types of their handlers.

use std::collections::BTreeMap;

use axum::http::StatusCode;
use countersign::console::privacy;
use countersign::kernel::ids::TenantId;
use countersign::people::identities::StatusEvent;
use countersign::people::imports::ImportLapsed;
use countersign::verification::authentications::AuthenticationOutcome;
use countersign::verification::notices::DecisionWebhook;
use countersign::verification::proofs::ProofEvent;
use countersign::verification::requests::RequestEvent;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{CIS, Section, endpoint::Endpoint, object, webhooks};
use crate::{
    headers::{IDEMPOTENCY_HEADER, TENANT_HEADER},
    refusal::{
        coded::CodedRefusal,
        envelope::{Envelope, Refusal},
    },
};

const INTRODUCTION: &str = "Send an API key as `Authorization: Bearer <key>`. A merchant's key \
    reaches that merchant's records only; anything else is a 404. Ids are 24 hex digits, which \
    the identities API writes behind a prefix such as `id_`; input takes any spelling. Dates are \
    `YYYY-MM-DD` and times are RFC 3339.";

/// The named schemas that the operations refer to.
#[derive(Default)]
pub struct Schemas(BTreeMap<String, Value>);

impl Schemas {
    /// The schema of `T`, keeping those that it refers to.
    pub fn of<T: ToSchema>(&mut self) -> Value {
        let mut referred = Vec::new();
        T::schemas(&mut referred);
        for (name, schema) in referred {
            self.keep(name, with_absent_parts(json!(schema)));
        }
        with_absent_parts(json!(T::schema()))
    }

    fn keep(&mut self, name: String, schema: Value) {
        debug_assert!(
            self.0.get(&name).is_none_or(|kept| *kept == schema),
            "two types share the schema name {name}; rename one with #[schema(as = …)]"
        );
        self.0.insert(name, schema);
    }
}

/// utoipa offers a flattened `Option` as "or null", which no object is. It means "or absent".
fn with_absent_parts(mut schema: Value) -> Value {
    let parts = schema.get_mut("allOf").and_then(Value::as_array_mut);
    for part in parts.into_iter().flatten() {
        if part["oneOf"][1]["type"] == "null" {
            *part = json!({ "anyOf": [part["oneOf"][0], { "type": "object" }] });
        }
    }
    schema
}

pub fn document(sections: &[Section]) -> Value {
    let mut schemas = Schemas::default();
    let refusal = schemas.of::<Refusal>();
    schemas.keep("Refusal".into(), refusal);
    let refusal = schemas.of::<CodedRefusal>();
    schemas.keep("CodedRefusal".into(), refusal);
    // The identities API's schemas are kept apart, because only their ids get prefixes.
    let mut prefixed = Schemas::default();

    let mut paths = json!({});
    for section in sections {
        for (position, endpoint) in section.endpoints.iter().enumerate() {
            let method = endpoint.method.as_str().to_lowercase();
            let mut operation = if endpoint.path.starts_with(CIS) {
                object::prefix_ids(operation(section.title, endpoint, &mut prefixed))
            } else {
                operation(section.title, endpoint, &mut schemas)
            };
            // A JSON object has no order, so this keeps the order of declaration for the reference
            // page.
            operation["x-order"] = json!(position);
            paths[&endpoint.path][method] = operation;
        }
    }
    let status_changed = object::prefix_ids(webhook::<StatusEvent>(
        &mut prefixed,
        "a change of status",
        "one of your identities changes status",
    ));
    let import_lapsed = object::prefix_ids(webhook::<ImportLapsed>(
        &mut prefixed,
        "a lapse",
        "a verification that you imported lapses",
    ));
    let authenticated = webhook::<AuthenticationOutcome>(
        &mut schemas,
        "an authentication",
        "a face authentication ends, other than by expiring",
    );
    let decided = webhook::<DecisionWebhook>(
        &mut schemas,
        "a decision",
        "a report that you asked for is cleared or rejected",
    );
    let request_changed = webhook::<RequestEvent>(
        &mut schemas,
        "a change of a request",
        "a request is opened, or its outcome changes",
    );
    let proof_decided = webhook::<ProofEvent>(
        &mut schemas,
        "a decision on a proof",
        "an address, a company or another proof is cleared or rejected",
    );
    let erased = webhook::<privacy::Erased>(
        &mut schemas,
        "an erasure",
        "a customer who shared a report with you is erased",
    );
    for (name, schema) in prefixed.0 {
        schemas.keep(name, object::prefix_ids(schema));
    }
    let tags: Vec<Value> = sections
        .iter()
        .map(|section| json!({ "name": section.title }))
        .collect();
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Countersign API",
            "version": env!("CARGO_PKG_VERSION"),
            "description": INTRODUCTION,
        },
        "tags": tags,
        "security": [{ "apiKey": [] }],
        "paths": paths,
        "webhooks": {
            "identity.erased": { "post": erased },
            "decision": { "post": decided },
            "identity.status_changed": { "post": status_changed },
            "identity.import_lapsed": { "post": import_lapsed },
            "proof": { "post": proof_decided },
            "request": { "post": request_changed },
            "authentication": { "post": authenticated },
        },
        "components": {
            "securitySchemes": { "apiKey": { "type": "http", "scheme": "bearer" } },
            "schemas": schemas.0,
            "responses": transient_errors(),
        },
    })
}

fn operation(tag: &str, endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let needs = endpoint
        .privilege
        .map(|privilege| format!("Needs the privilege `{privilege}`."));
    let done = match (endpoint.status, endpoint.media_type) {
        (_, Some(media_type)) => {
            json!({ "description": "The file.", "content": { media_type: { "schema": {} } } })
        }
        (StatusCode::NO_CONTENT, _) => json!({ "description": "Done." }),
        _ => reply("Done.", (endpoint.describe_output)(schemas)),
    };
    let refusal = match endpoint.envelope {
        Envelope::Coded => "CodedRefusal",
        _ => "Refusal",
    };
    let shared =
        |status: &str| json!({ "$ref": format!("#/components/responses/{refusal}{status}") });
    let mut operation = json!({
        "tags": [tag],
        "operationId": endpoint.summary.to_lowercase().replace('\'', "").replace(' ', "-"),
        "summary": endpoint.summary,
        "description": format!("{} {}", endpoint.notes, needs.unwrap_or_default()).trim(),
        "parameters": parameters(endpoint),
        "responses": {
            endpoint.status.as_str(): done,
            "429": shared("429"),
            "503": shared("503"),
            "default": refused(
                refusal,
                "Refused: 400 bad input, 401 no valid key, 403 a missing privilege, 404 not found, \
                 409 not possible in this state, 413 too large, 500 a fault of the server or an ID \
                 without readable text.",
            ),
        },
    });
    if endpoint.is_open {
        operation["security"] = json!([{}, { "apiKey": [] }]);
    }
    (endpoint.describe_input)(&mut operation, schemas);
    operation
}

fn parameters(endpoint: &Endpoint) -> Vec<Value> {
    let in_path = (endpoint.path.split('/'))
        .filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'))
        .map(|name| json!({ "name": name, "in": "path", "required": true, "schema": { "type": "string" } }));
    let tenant = endpoint.names_tenant.then(|| {
        json!({
            "name": TENANT_HEADER,
            "in": "header",
            "required": true,
            "description": "The tenant that the key belongs to.",
            "schema": object::schema::<TenantId>(),
        })
    });
    let idempotency = endpoint.is_idempotent.then(|| {
        json!({
            "name": IDEMPOTENCY_HEADER,
            "in": "header",
            "description": "For 24 hours, a repeat with this key gets the first reply and changes nothing.",
            "schema": { "type": "string" },
        })
    });
    in_path
        .chain(tenant)
        .chain(idempotency)
        .chain(endpoint.parameters.iter().cloned())
        .collect()
}

/// A call that we make, not one that we serve.
fn webhook<T: ToSchema>(schemas: &mut Schemas, what: &str, when: &str) -> Value {
    json!({
        "tags": [webhooks::TITLE],
        "operationId": format!("receive-{}", what.replace(' ', "-")),
        "summary": format!("Receive {what}"),
        "description": format!(
            "Sent to your webhooks that ask for it whenever {when}. All are signed and retried \
             alike; `event` tells them apart."
        ),
        "x-order": u32::MAX,
        "security": [],
        "requestBody": {
            "required": true,
            "content": { "application/json": { "schema": schemas.of::<T>() } },
        },
        "responses": { "2XX": { "description": "Received." } },
    })
}

/// The temporary errors (429 and 503) that any route may return, in each shape of error.
fn transient_errors() -> Value {
    let mut replies = json!({});
    for schema in ["Refusal", "CodedRefusal"] {
        for (status, description, wait) in [
            ("429", "Too often.", "The seconds until the limit lifts."),
            (
                "503",
                "The server is overloaded, or something that it needs is unavailable.",
                "The seconds to wait. Only an overloaded server sends it.",
            ),
        ] {
            let mut refusal = refused(schema, description);
            refusal["headers"] =
                json!({ "Retry-After": { "description": wait, "schema": { "type": "integer" } } });
            replies[format!("{schema}{status}")] = refusal;
        }
    }
    replies
}

fn refused(schema: &str, description: &str) -> Value {
    reply(
        description,
        json!({ "$ref": format!("#/components/schemas/{schema}") }),
    )
}

fn reply(description: &str, schema: Value) -> Value {
    json!({ "description": description, "content": { "application/json": { "schema": schema } } })
}
