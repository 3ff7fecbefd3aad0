//! A merchant's flows.

use axum::extract::Request;
use countersign::Privilege::{ListRequests, ManageRequests};
use countersign::Result;
use countersign::kernel::ids::FlowId;
use countersign::kernel::validate::Faults;
use countersign::verification::flows::{Flow, Flows};
use countersign::verification::records::FlowDefinition;
use countersign_app::functions::flows;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    Section,
    endpoint::Endpoint,
    input::{Body, BodyAndRest, Input, PathId, body_of, parse, parse_with_rest},
    openapi::Schemas,
    reply::Success,
};

const ALL: &str = "/api/v1/merchant/flows";
const ONE: &str = "/api/v1/merchant/flows/{flowId}";

pub fn section() -> Section {
    let endpoints = vec![
        Endpoint::get(ALL, "List flows", list).needs(ListRequests),
        Endpoint::post(ALL, "Create a flow", create)
            .notes("Only `name` is required. A field that is not known is refused, since a misspelt demand would not be made.")
            .needs(ManageRequests)
            .creates(),
        Endpoint::get(ONE, "Get a flow", view).needs(ListRequests),
        Endpoint::put(ONE, "Replace a flow", change)
            .notes("Send every field that you want kept: a flow as it was read will do. Requests that have begun keep their version.")
            .needs(ManageRequests),
        Endpoint::delete(ONE, "Delete a flow", delete)
            .notes("Requests that have begun keep it, but nobody is asked again under it.")
            .needs(ManageRequests),
    ];
    Section {
        title: "Flows",
        endpoints,
    }
}

async fn list((): ()) -> Result<Flows> {
    Ok(flows::list_flows().await?)
}

async fn create(FlowBody(definition, is_default): FlowBody) -> Result<Flow> {
    Ok(flows::create_flow(definition, is_default).await?)
}

async fn view(PathId(id): PathId<FlowId>) -> Result<Flow> {
    Ok(flows::view_flow(id).await?)
}

async fn change(
    (PathId(id), FlowBody(definition, is_default)): (PathId<FlowId>, FlowBody),
) -> Result<Flow> {
    Ok(flows::change_flow(id, definition, is_default).await?)
}

async fn delete(PathId(id): PathId<FlowId>) -> Result<Success> {
    Ok(flows::delete_flow(id).await?.into())
}

/// A misspelt demand would silently not be made, so a flow is held to the fields that it has.
/// Of a body's `unknown` fields, those that start with `prefix` are the flow's.
pub fn refuse_unknown(prefix: &str, unknown: &[String]) -> Result<()> {
    // A reply has these too, and may be sent back.
    const IN_A_REPLY: [&str; 5] = ["isDefault", "id", "version", "createdAt", "updatedAt"];
    let is_misspelt = |field: &&String| {
        field
            .strip_prefix(prefix)
            .is_some_and(|name| !IN_A_REPLY.contains(&name))
    };
    let mut faults = Faults::default();
    for field in unknown.iter().filter(is_misspelt).take(20) {
        faults.add(field, format!("A flow has no field `{field}`."));
    }
    faults.finish()
}

/// A definition, and the `isDefault` beside its fields.
struct FlowBody(FlowDefinition, Option<bool>);

impl Input for FlowBody {
    async fn read(request: &mut Request) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Beside {
            is_default: Option<bool>,
        }
        let bytes = body_of(request).await?;
        let BodyAndRest(definition, unknown) = parse_with_rest(&bytes)?;
        refuse_unknown("", &unknown)?;
        Ok(Self(
            definition,
            parse::<Beside>("body", &bytes)?.is_default,
        ))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        Body::<FlowDefinition>::describe(operation, schemas);
        let schema = &mut operation["requestBody"]["content"]["application/json"]["schema"];
        schema["properties"]["isDefault"] = json!({
            "type": ["boolean", "null"],
            "description": "Makes it the flow of every request that names none. Without it, that stays as it is.",
        });
    }
}
