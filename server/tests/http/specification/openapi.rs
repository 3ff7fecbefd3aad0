//! A snapshot of the OpenAPI document.

use serde_json::{Value, json};

use crate::app::TestApp;

const LONGEST_INLINE_VALUE: usize = 200;

#[test]
fn the_openapi_document_is_unchanged() {
    let mut document = TestApp::demo().anonymous().get("/openapi.json").json(200);
    assert_eq!(document["info"]["version"], env!("CARGO_PKG_VERSION"));
    document["info"]["version"] = json!("[version]");
    for (name, schema) in document["components"]["schemas"].as_object().unwrap() {
        let mut parts = schema["allOf"].as_array().into_iter().flatten();
        let has_null_part = parts.any(|part| part["oneOf"][1]["type"] == "null");
        assert!(!has_null_part, "no reply without that part fits {name}");
    }
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("openapi", outline(&document, 0).trim_start());
    });
}

/// Writes a value as YAML, for the place after its key. A short one stays on that line, so that most
/// properties, parameters and responses take one line each.
fn outline(value: &Value, depth: usize) -> String {
    let inline = value.to_string();
    let is_long = inline.len() > LONGEST_INLINE_VALUE;
    let line = |label: &str, part| {
        format!(
            "\n{}{label}{}",
            "  ".repeat(depth),
            outline(part, depth + 1)
        )
    };
    match value {
        Value::Object(fields) if is_long => fields
            .iter()
            .map(|(name, field)| line(&format!("{name}:"), field))
            .collect(),
        Value::Array(items) if is_long => items.iter().map(|item| line("-", item)).collect(),
        _ => format!(" {inline}"),
    }
}
