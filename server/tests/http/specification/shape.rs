//! Compares replies by their fields, the type of each, and the words that are fixed.

use std::collections::BTreeSet;

use chrono::{DateTime, NaiveDate};
use serde_json::{Value, json};

/// Under these fields of a reply the values count too, apart from their digits.
const WORDED: [&str; 10] = [
    "columns",
    "decisionFields",
    "duplicate",
    "error",
    "filters",
    "idvResultAction",
    "message",
    "notification",
    "reason",
    "success",
];
pub const PRESENT: &str = "present";

/// A path, and one thing that is true of the value there.
pub type Fact = (String, String);

/// Tells an endpoint's replies apart: ours has the example's outer fields, and is empty if that is.
pub fn is_same_variant(example: &Value, ours: &Value) -> bool {
    match example.as_object() {
        Some(fields) if fields.is_empty() => example == ours,
        Some(fields) => fields.keys().all(|name| ours.get(name).is_some()),
        None => ours.is_array(),
    }
}

/// What is true of the example and of none of `ours`. Ours may have more, and null has any type.
pub fn missing(example: &Value, ours: &[&Value]) -> Vec<Fact> {
    let known: BTreeSet<Fact> = ours.iter().flat_map(|reply| facts("", reply)).collect();
    let is_filled = |path: &str| known.iter().any(|(at, mark)| at == path && mark != PRESENT);
    facts("", example)
        .difference(&known)
        .filter(|(path, mark)| mark == PRESENT || is_filled(path))
        .cloned()
        .collect()
}

pub fn facts(path: &str, value: &Value) -> BTreeSet<Fact> {
    let mut found = BTreeSet::new();
    let mut marks = vec![PRESENT.to_owned()];
    marks.extend(kind(value).map(String::from));
    let outermost = path.split('/').nth(1).unwrap_or_default();
    match value {
        Value::Object(fields) => {
            for (name, field) in fields {
                found.extend(facts(&format!("{path}/{name}"), field));
            }
        }
        Value::Array(items) => {
            for item in items {
                found.extend(facts(&format!("{path}/*"), item));
            }
        }
        Value::String(_) | Value::Bool(_) if WORDED.contains(&outermost) => {
            marks.push(value.to_string().replace(char::is_numeric, ""));
        }
        _ => {}
    }
    found.extend(marks.into_iter().map(|mark| (path.to_owned(), mark)));
    found
}

fn kind(value: &Value) -> Option<&'static str> {
    Some(match value {
        Value::Null => return None,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
        Value::String(text) if DateTime::parse_from_rfc3339(text).is_ok() => "time",
        Value::String(text) if text.parse::<NaiveDate>().is_ok() => "date",
        Value::String(text) if text.len() == 24 && u128::from_str_radix(text, 16).is_ok() => "id",
        Value::String(_) => "text",
    })
}

#[test]
fn a_lost_field_another_type_and_other_words_are_noticed() {
    let example = json!({ "message": "Sent 2", "rows": [{ "at": "2020-01-31", "n": 1 }] });
    let count = |ours: Value| missing(&example, &[&ours]).len();
    let reply = |message: &str, row: Value| json!({ "message": message, "rows": [row] });
    assert_eq!(count(reply("Sent 7", json!({ "at": null, "n": 0.5 }))), 0);
    assert_eq!(count(reply("Done", json!({ "at": null, "n": 1 }))), 1);
    assert_eq!(count(reply("Sent 7", json!({ "at": "May", "n": 1 }))), 1);
    assert_eq!(count(reply("Sent 7", json!({ "at": null }))), 1);
}
