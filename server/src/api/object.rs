//! The ids of the identities API: how a path names one, and how the reference spells it.

use axum::extract::Request;
use countersign::kernel::ids::{
    AddressId, FactorId, HitId, Id, IdentityId, PhoneId, Prefixed, ScreeningId, StatusChangeId,
    TenantId, WatchlistId,
};
use countersign::{Error, ErrorCode, Result};
use serde_json::{Value, json};

use super::{
    input::{Input, path_parameters},
    openapi::Schemas,
};

const EXAMPLE_DIGITS: &str = "6765a1f0c3d94e7b8a215f06";

pub trait Object: Id + Prefixed + Send + 'static {
    /// What paths call the id.
    const PARAMETER: &'static str;

    fn not_found(detail: String) -> Error {
        Error::NotFound(detail)
    }
}

impl Object for IdentityId {
    const PARAMETER: &'static str = "identityId";
}

impl Object for AddressId {
    const PARAMETER: &'static str = "addressId";
}

impl Object for PhoneId {
    const PARAMETER: &'static str = "phoneId";
}

impl Object for HitId {
    const PARAMETER: &'static str = "hitId";
}

impl Object for WatchlistId {
    const PARAMETER: &'static str = "watchlistId";
}

impl Object for FactorId {
    const PARAMETER: &'static str = "factorId";

    fn not_found(detail: String) -> Error {
        ErrorCode::FactorNotFound.because(detail)
    }
}

/// An id in the path. Ids are opaque to clients, so a malformed one gives a 404.
pub struct ObjectId<T>(pub T);

impl<T: Object> Input for ObjectId<T> {
    async fn read(request: &mut Request) -> Result<Self> {
        let parameters = path_parameters(request).await.unwrap_or_default();
        let named = parameters.iter().find(|(name, _)| name == T::PARAMETER);
        let id = named.and_then(|(name, text)| T::parse(name, text).ok());
        id.map(Self).ok_or_else(|| {
            let (name, prefix) = (T::PARAMETER, T::PREFIX);
            T::not_found(format!(
                "The {name} in the path is malformed: it is {prefix} and 24 hex digits."
            ))
        })
    }

    fn describe(operation: &mut Value, _: &mut Schemas) {
        let parameters = operation["parameters"].as_array_mut().into_iter().flatten();
        for parameter in parameters.filter(|parameter| parameter["name"] == T::PARAMETER) {
            parameter["schema"] = schema::<T>();
        }
    }
}

pub fn schema<T: Prefixed>() -> Value {
    json!({
        "type": "string",
        "pattern": format!("^{}[0-9a-f]{{24}}$", T::PREFIX),
        "examples": [format!("{}{EXAMPLE_DIGITS}", T::PREFIX)],
    })
}

/// Replaces each reference to an id's schema with the prefixed form. The schema itself stays
/// unprefixed, because the verification API shares it.
pub fn prefix_ids(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(prefix_ids).collect(),
        Value::Object(mut members) => {
            let target = members.get("$ref").and_then(Value::as_str);
            if let Some(Value::Object(spelled)) = target.and_then(prefixed_schema) {
                members.remove("$ref");
                members.extend(spelled);
            }
            let members = members.into_iter();
            members
                .map(|(name, member)| (name, prefix_ids(member)))
                .collect()
        }
        other => other,
    }
}

fn prefixed_schema(target: &str) -> Option<Value> {
    Some(match target.strip_prefix("#/components/schemas/")? {
        "AddressId" => schema::<AddressId>(),
        "FactorId" => schema::<FactorId>(),
        "HitId" => schema::<HitId>(),
        "IdentityId" => schema::<IdentityId>(),
        "PhoneId" => schema::<PhoneId>(),
        "ScreeningId" => schema::<ScreeningId>(),
        "StatusChangeId" => schema::<StatusChangeId>(),
        "TenantId" => schema::<TenantId>(),
        "WatchlistId" => schema::<WatchlistId>(),
        _ => return None,
    })
}
