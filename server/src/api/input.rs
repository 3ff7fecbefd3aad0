//! The parts of a request that a handler can ask for. Each reads itself and describes itself.

use std::mem::take;

use axum::{
    RequestExt,
    body::{Bytes, to_bytes},
    extract::{RawPathParams, Request},
};
use countersign::kernel::ids::Id;
use countersign::platform::listing::ListQuery;
use countersign::{Error, Result};
use serde::{Deserialize, Deserializer, de::DeserializeOwned};
use serde_json::{Value, error::Category, json};
use utoipa::ToSchema;

use super::{CIS, openapi::Schemas};

const LARGEST_BODY: usize = 256 * 1024;
/// Metadata at its limits takes 1.2 MB from a client that escapes every character.
const LARGEST_IDENTITIES_BODY: usize = 2048 * 1024;

/// serde_json's recursion limit. Only the error's text distinguishes it from a syntax error.
const DEEPEST_NESTING: usize = 127;

pub trait Input: Sized + Send + 'static {
    fn read(request: &mut Request) -> impl Future<Output = Result<Self>> + Send;

    /// Adds to an OpenAPI operation what its path does not already tell.
    fn describe(_operation: &mut Value, _schemas: &mut Schemas) {}
}

impl Input for () {
    async fn read(_: &mut Request) -> Result<Self> {
        Ok(())
    }
}

impl<A: Input, B: Input> Input for (A, B) {
    async fn read(request: &mut Request) -> Result<Self> {
        Ok((A::read(request).await?, B::read(request).await?))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        A::describe(operation, schemas);
        B::describe(operation, schemas);
    }
}

impl<A: Input, B: Input, C: Input> Input for (A, B, C) {
    async fn read(request: &mut Request) -> Result<Self> {
        let (a, (b, c)) = <(A, (B, C))>::read(request).await?;
        Ok((a, b, c))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        <(A, (B, C))>::describe(operation, schemas);
    }
}

/// The path's parameters as names and values, in order.
pub async fn path_parameters(request: &mut Request) -> Result<Vec<(String, String)>> {
    let parameters = request.extract_parts::<RawPathParams>().await;
    let parameters = parameters.map_err(|refusal| Error::invalid("path", refusal.body_text()))?;
    Ok(parameters
        .iter()
        .map(|(name, value)| (name.into(), value.into()))
        .collect())
}

/// The id that the path names.
pub struct PathId<T>(pub T);

impl<T: Id + Send + 'static> Input for PathId<T> {
    async fn read(request: &mut Request) -> Result<Self> {
        match path_parameters(request).await?.as_slice() {
            [(name, value)] => T::parse(name, value).map(Self),
            _ => Err(Error::internal(
                "`PathId` needs a path with exactly one parameter",
            )),
        }
    }
}

/// The text of the path's one parameter, where that is no id.
pub struct PathWord(pub String);

impl Input for PathWord {
    async fn read(request: &mut Request) -> Result<Self> {
        Ok(Self(
            path_parameters(request).await?.pop().unwrap_or_default().1,
        ))
    }
}

/// A multipart body whose one part is `file`.
pub struct File(pub Vec<u8>);

impl Input for File {
    async fn read(request: &mut Request) -> Result<Self> {
        let file = crate::upload::read(take(request))
            .await?
            .files?
            .remove("file");
        file.map(Self)
            .ok_or_else(|| Error::invalid("file", "Send the file as the part `file`."))
    }

    fn describe(operation: &mut Value, _: &mut Schemas) {
        describe_form(
            operation,
            &["file"],
            json!({ "file": { "type": "string", "format": "binary" } }),
        );
    }
}

/// A JSON body. An empty one reads as `{}`.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned + ToSchema + Send + 'static> Input for Body<T> {
    async fn read(request: &mut Request) -> Result<Self> {
        parse("body", &body_of(request).await?).map(Self)
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        let schema = schemas.of::<T>();
        operation["requestBody"] = json!({
            "required": schema.get("required").is_some(),
            "content": { "application/json": { "schema": schema } },
        });
    }
}

pub async fn body_of(request: &mut Request) -> Result<Bytes> {
    let largest = if request.uri().path().starts_with(CIS) {
        LARGEST_IDENTITIES_BODY
    } else {
        LARGEST_BODY
    };
    to_bytes(take(request.body_mut()), largest)
        .await
        .map_err(|_| {
            let limit = largest / 1024;
            Error::TooLarge(format!(
                "The body is over {limit} kB, or did not arrive whole."
            ))
        })
}

/// A JSON body, and the paths of its fields that `T` does not know.
pub struct BodyAndRest<T>(pub T, pub Vec<String>);

impl<T: DeserializeOwned + ToSchema + Send + 'static> Input for BodyAndRest<T> {
    async fn read(request: &mut Request) -> Result<Self> {
        parse_with_rest(&body_of(request).await?)
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        Body::<T>::describe(operation, schemas);
    }
}

pub fn parse_with_rest<T: DeserializeOwned>(bytes: &[u8]) -> Result<BodyAndRest<T>> {
    let mut rest = Vec::new();
    let mut note = |path: serde_ignored::Path| rest.push(field_at(&path));
    let fields = serde_ignored::Deserializer::new(object("body", bytes)?, &mut note);
    Ok(BodyAndRest(from_object("body", fields)?, rest))
}

/// As a refusal spells it: `flow.questions[0].label`.
fn field_at(path: &serde_ignored::Path) -> String {
    use serde_ignored::Path::*;
    match path {
        Root => String::new(),
        Seq { parent, index } => format!("{}[{index}]", field_at(parent)),
        Map { parent, key } => match field_at(parent) {
            parent if parent.is_empty() => key.clone(),
            parent => format!("{parent}.{key}"),
        },
        Some { parent } | NewtypeStruct { parent } | NewtypeVariant { parent } => field_at(parent),
    }
}

/// The JSON body of a decision, and the `findingsVersion` that it may also have.
pub struct DecisionBody<T>(pub T, pub Option<String>);

impl<T: DeserializeOwned + ToSchema + Send + 'static> Input for DecisionBody<T> {
    async fn read(request: &mut Request) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Seen {
            findings_version: Option<String>,
        }
        let bytes = body_of(request).await?;
        Ok(Self(
            parse("body", &bytes)?,
            parse::<Seen>("body", &bytes)?.findings_version,
        ))
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        Body::<T>::describe(operation, schemas);
        let schema = &mut operation["requestBody"]["content"]["application/json"]["schema"];
        schema["properties"]["findingsVersion"] = json!({
            "type": ["string", "null"],
            "description": "Of the findings that you saw. If there is something new, the reply is a 409 with `findings_changed`.",
        });
    }
}

/// The `query` parameter of a paged list.
pub struct Listing(pub ListQuery);

impl Input for Listing {
    async fn read(request: &mut Request) -> Result<Self> {
        let pairs = request.uri().query().unwrap_or_default().as_bytes();
        let query = url::form_urlencoded::parse(pairs).find(|(name, _)| name == "query");
        parse("query", query.unwrap_or_default().1.as_bytes()).map(Self)
    }

    fn describe(operation: &mut Value, schemas: &mut Schemas) {
        if let Some(parameters) = operation["parameters"].as_array_mut() {
            parameters.push(json!({
                "name": "query",
                "in": "query",
                "description": "Keywords, filters, sort and page, as URL-encoded JSON.",
                "content": { "application/json": { "schema": schemas.of::<ListQuery>() } },
            }));
        }
    }
}

/// The schema of an uploaded picture.
pub fn picture() -> Value {
    json!({ "type": "string", "format": "binary", "description": "JPEG, PNG, WebP, HEIC or PDF, up to 25 MB and 100 megapixels." })
}

pub fn describe_form(operation: &mut Value, required: &[&str], properties: Value) {
    let schema = json!({ "type": "object", "required": required, "properties": properties });
    operation["requestBody"] =
        json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
}

/// Reads a JSON object. A refusal names the field at fault, or `whole` when no one field is.
pub fn parse<T: DeserializeOwned>(whole: &str, bytes: &[u8]) -> Result<T> {
    from_object(whole, object(whole, bytes)?)
}

fn object(whole: &str, bytes: &[u8]) -> Result<Value> {
    let bytes = Some(bytes.trim_ascii())
        .filter(|bytes| !bytes.is_empty())
        .unwrap_or(b"{}");
    let value: Value = serde_json::from_slice(bytes).map_err(|error| {
        let fault = if error.classify() == Category::Eof {
            "ends too soon".to_owned()
        } else if error.to_string().starts_with("recursion limit") {
            format!("is nested more than {DEEPEST_NESTING} levels deep")
        } else {
            "is malformed".to_owned()
        };
        let (line, column) = (error.line(), error.column());
        Error::invalid(
            whole,
            format!("The JSON of `{whole}` {fault} at line {line}, column {column}."),
        )
    })?;
    // serde would also fill a struct from an array, by position.
    if !value.is_object() {
        return Err(Error::invalid(
            whole,
            format!("`{whole}` must be a JSON object."),
        ));
    }
    Ok(value)
}

fn from_object<'de, T: Deserialize<'de>>(whole: &str, fields: impl Deserializer<'de>) -> Result<T> {
    serde_path_to_error::deserialize(fields).map_err(|error| {
        let path = error.path().iter().next().map(|_| error.path().to_string());
        let cause = error.inner().to_string();
        // serde reports a missing field at the object that lacks it.
        if let Some(name) = cause
            .strip_prefix("missing field `")
            .and_then(|rest| rest.strip_suffix('`'))
        {
            let field = path.map_or_else(|| name.to_owned(), |path| format!("{path}.{name}"));
            return Error::invalid(&field, format!("`{field}` is required."));
        }
        let field = path.unwrap_or_else(|| whole.to_owned());
        Error::invalid(
            &field,
            format!(
                "`{field}` could not be read: {}.",
                cause.trim_end_matches('.')
            ),
        )
    })
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::{DEEPEST_NESTING, parse};

    #[derive(Debug, Deserialize, PartialEq)]
    struct Order {
        lines: Vec<Line>,
    }

    #[derive(Debug, Deserialize, PartialEq)]
    struct Line {
        count: u8,
    }

    #[test]
    fn the_limit_of_nesting_is_the_one_that_is_named() {
        let nested = |levels: usize| {
            let text = format!("{}1{}", r#"{"a":"#.repeat(levels), "}".repeat(levels));
            parse::<serde_json::Value>("body", text.as_bytes())
        };
        nested(DEEPEST_NESTING).unwrap();
        let error = nested(DEEPEST_NESTING + 1).unwrap_err();
        assert!(error.fields()[0].message.contains("more than 127 levels"));
    }

    #[test]
    fn a_refusal_names_the_deepest_field_at_fault() {
        for (text, field) in [
            ("", "lines"),
            ("[[]]", "body"),
            (r#"{"lines": ["#, "body"),
            (r#"{"lines": []} {}"#, "body"),
            (r#"{"lines": null}"#, "lines"),
            (r#"{"lines": [{"count": 1}, {}]}"#, "lines[1].count"),
            (r#"{"lines": [{"count": 256}]}"#, "lines[0].count"),
        ] {
            let error = parse::<Order>("body", text.as_bytes()).unwrap_err();
            assert_eq!(error.fields()[0].field, field, "{text}");
        }
    }
}
