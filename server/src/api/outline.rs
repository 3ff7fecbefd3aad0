//! A JSON schema flattened into one row per field, for the reference page.

use serde_json::Value;

/// Stops a schema that refers to itself.
const DEEPEST: usize = 6;

pub struct Row {
    /// As in `records[].media[].url`.
    pub path: String,
    pub kind: String,
    pub required: bool,
    pub notes: String,
}

pub fn outline(document: &Value, schema: &Value) -> Vec<Row> {
    let mut rows = Vec::new();
    add_fields(document, schema, "", &mut rows);
    rows
}

/// A row for each header and plain parameter of an operation, less those that its path tells in full.
pub fn outline_parameters(document: &Value, operation: &Value) -> Vec<Row> {
    list(operation, "parameters")
        .iter()
        .filter_map(|parameter| {
            let schema = parameter.get("schema")?;
            let mut field = schema.clone();
            field["description"] = parameter["description"].clone();
            let notes = notes(document, &field);
            (parameter["in"] != "path" || !notes.is_empty()).then(|| Row {
                path: text(&parameter["name"]),
                kind: format!(
                    "{} in the {}",
                    kind(document, schema),
                    text(&parameter["in"])
                ),
                required: parameter["required"] == true,
                notes,
            })
        })
        .collect()
}

fn add_fields(document: &Value, schema: &Value, parent: &str, rows: &mut Vec<Row>) {
    let schema = resolve(document, schema);
    if parent.matches(['.', '[']).count() > DEEPEST {
        return;
    }
    if let Some(item) = schema.get("items") {
        add_fields(document, item, &format!("{parent}[]"), rows);
    }
    for part in list(schema, "allOf") {
        add_fields(document, part, parent, rows);
    }
    for one in alternatives(schema) {
        let first = rows.len();
        add_fields(document, one, parent, rows);
        // The fields of a flattened option stand among the others, so each carries its condition.
        if parent.is_empty() {
            let condition = one["description"].as_str().unwrap_or_default();
            for row in rows[first..]
                .iter_mut()
                .filter(|row| !row.path.contains('.'))
            {
                row.required = false;
                row.notes = format!("{condition} {}", row.notes);
            }
        }
    }
    for (name, field) in schema["properties"].as_object().into_iter().flatten() {
        let path = if parent.is_empty() {
            name.clone()
        } else {
            format!("{parent}.{name}")
        };
        rows.push(Row {
            path: path.clone(),
            kind: kind(document, field),
            required: list(schema, "required")
                .iter()
                .any(|required| required == name),
            notes: notes(document, field),
        });
        add_fields(document, field, &path, rows);
    }
}

fn kind(document: &Value, schema: &Value) -> String {
    let schema = resolve(document, schema);
    if let Some(item) = schema.get("items") {
        return format!("list of {}", kind(document, item));
    }
    let several: Vec<_> = alternatives(schema)
        .map(|one| kind(document, one))
        .collect();
    if !several.is_empty() {
        return several.join(" or ");
    }
    let format = schema["format"].as_str();
    let format = format.filter(|format| ["date", "date-time", "binary"].contains(format));
    let named = schema["type"]
        .as_str()
        .or_else(|| schema["type"][0].as_str());
    format.or(named).unwrap_or("object").to_owned()
}

fn notes(document: &Value, field: &Value) -> String {
    let own = alternatives(field)
        .chain([field])
        .find_map(|one| one["description"].as_str());
    let one = alternatives(field).next().unwrap_or(field);
    let one = resolve(document, one.get("items").unwrap_or(one));
    let choices: Vec<_> = list(one, "enum").iter().filter_map(Value::as_str).collect();
    let own = own.unwrap_or_default();
    // Only an id's own example is worth a place: it shows the prefix.
    let example = one["examples"][0]
        .as_str()
        .filter(|_| one["pattern"].is_string());
    match (choices.as_slice(), example) {
        ([], None) => own.to_owned(),
        ([], Some(example)) => format!("{own} Such as `{example}`."),
        _ => format!("{own} One of `{}`.", choices.join("`, `")),
    }
}

/// The schemas that a value may follow, less the `null` that marks it optional.
fn alternatives(schema: &Value) -> impl Iterator<Item = &Value> {
    list(schema, "oneOf")
        .iter()
        .chain(list(schema, "anyOf"))
        .filter(|one| one["type"] != "null")
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

pub fn list<'a>(schema: &'a Value, keyword: &str) -> &'a [Value] {
    schema[keyword].as_array().map_or(&[], Vec::as_slice)
}

fn resolve<'a>(document: &'a Value, schema: &'a Value) -> &'a Value {
    let pointer = schema["$ref"]
        .as_str()
        .and_then(|target| target.strip_prefix('#'));
    pointer
        .and_then(|pointer| document.pointer(pointer))
        .unwrap_or(schema)
}
