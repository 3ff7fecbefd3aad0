//! The OpenAPI document, made from the endpoints' declarations and the types of their handlers.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Section, endpoint::Endpoint, refusal::Refusal};

const INTRODUCTION: &str = "Send an API key as `Authorization: Bearer <key>`. A merchant's key \
    reaches that merchant's records only; anything else is a 404. Ids are 24 hex digits, dates \
    are `YYYY-MM-DD` and times are RFC 3339.";

/// The named schemas that the operations refer to.
#[derive(Default)]
pub struct Schemas(BTreeMap<String, Value>);

impl Schemas {
    /// The schema of `T`, keeping those that it refers to.
    pub fn of<T: ToSchema>(&mut self) -> Value {
        let mut referred = Vec::new();
        T::schemas(&mut referred);
        for (name, schema) in referred {
            self.keep(name, json!(schema));
        }
        let mut schema = json!(T::schema());
        // utoipa offers a flattened `Option` as "or null", which no object is. It means "or absent".
        for part in schema
            .get_mut("allOf")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
        {
            if part["oneOf"][1]["type"] == "null" {
                *part = json!({ "anyOf": [part["oneOf"][0], { "type": "object" }] });
            }
        }
        schema
    }

    fn keep(&mut self, name: String, schema: Value) {
        debug_assert!(
            self.0.get(&name).is_none_or(|kept| *kept == schema),
            "two types share the schema name {name}; rename one with #[schema(as = …)]"
        );
        self.0.insert(name, schema);
    }
}

pub fn document(sections: &[Section]) -> Value {
    let mut schemas = Schemas::default();
    let refusal = schemas.of::<Refusal>();
    schemas.keep("Refusal".into(), refusal);

    let mut paths = json!({});
    for section in sections {
        for (position, endpoint) in section.endpoints.iter().enumerate() {
            let method = endpoint.method.as_str().to_lowercase();
            let mut operation = operation(section.title, endpoint, &mut schemas);
            // A JSON object has no order, and the reference should read in that of the work.
            operation["x-order"] = json!(position);
            paths[&endpoint.path][method] = operation;
        }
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
        "components": {
            "securitySchemes": { "apiKey": { "type": "http", "scheme": "bearer" } },
            "schemas": schemas.0,
        },
    })
}

fn operation(tag: &str, endpoint: &Endpoint, schemas: &mut Schemas) -> Value {
    let parameters: Vec<Value> = (endpoint.path.split('/'))
        .filter_map(|segment| segment.strip_prefix('{')?.strip_suffix('}'))
        .map(|name| json!({ "name": name, "in": "path", "required": true, "schema": { "type": "string" } }))
        .collect();
    let needs = endpoint
        .privilege
        .map(|privilege| format!("Needs the privilege `{privilege}`."));
    let mut operation = json!({
        "tags": [tag],
        "operationId": endpoint.summary.to_lowercase().replace('\'', "").replace(' ', "-"),
        "summary": endpoint.summary,
        "description": format!("{} {}", endpoint.notes, needs.unwrap_or_default()).trim(),
        "parameters": parameters,
        "responses": {
            endpoint.status.as_str(): reply("Done.", (endpoint.describe_output)(schemas)),
            "default": reply(
                "Refused: 400 bad input, 401 no valid key, 403 a missing privilege, 404 not found, \
                 409 not possible in this state, 413 too large, 429 too often.",
                json!({ "$ref": "#/components/schemas/Refusal" }),
            ),
        },
    });
    (endpoint.describe_input)(&mut operation, schemas);
    operation
}

fn reply(description: &str, schema: Value) -> Value {
    json!({ "description": description, "content": { "application/json": { "schema": schema } } })
}
