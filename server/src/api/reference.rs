//! The reference page: the OpenAPI document as HTML, with no script and nothing from another host.

use countersign_app::page::{Sandbox, asset};
use leptos::prelude::*;
use serde_json::Value;

use super::outline::{Row, list, outline, outline_parameters, text};

struct Operation<'a> {
    method: &'a str,
    path: &'a str,
    entry: &'a Value,
}

pub fn page(document: &Value, is_sandbox: bool) -> String {
    let title = text(&document["info"]["title"]);
    let tags: Vec<String> = list(document, "tags")
        .iter()
        .map(|tag| text(&tag["name"]))
        .collect();
    let contents: Vec<_> = tags.iter().map(|tag| contents(document, tag)).collect();
    let sections: Vec<_> = tags.iter().map(|tag| section(document, tag)).collect();
    let refusals = [
        ("A refusal under /api/v1", "Refusal"),
        (
            "A refusal under /api/cis and /api/workspaces",
            "CodedRefusal",
        ),
    ]
    .map(|(title, name)| fields(title, document, &document["components"]["schemas"][name]));
    let body = view! {
        <nav aria-label="Endpoints">
            <a href="/"><strong>"Countersign"</strong></a>
            {contents}
        </nav>
        <main class="stack">
            {is_sandbox.then(|| view! { <div>{Sandbox.mark()}</div> })}
            <h1>{title}</h1>
            <p class="muted">
                {prose(text(&document["info"]["description"]))}
                " This page is made from " <a class="link" href="/openapi.json">"openapi.json"</a> "."
            </p>
            <div class="card">{refusals}</div>
            {sections}
        </main>
    }
    .into_any();
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                <meta charset="utf-8" />
                <meta name="viewport" content="width=device-width, initial-scale=1" />
                <title>"API reference · Countersign"</title>
                <link rel="icon" href=asset("/favicon.svg") type="image/svg+xml" />
                <link rel="stylesheet" href=asset("/pkg/countersign.css") />
            </head>
            <body class="reference">{body}</body>
        </html>
    }
    .to_html()
}

fn operations<'a>(document: &'a Value, tag: &'a str) -> impl Iterator<Item = Operation<'a>> {
    let mut operations: Vec<_> = members(&document["paths"])
        .chain(members(&document["webhooks"]))
        .flat_map(|(path, methods)| {
            members(methods).map(move |(method, entry)| Operation {
                method,
                path,
                entry,
            })
        })
        .filter(move |operation| operation.entry["tags"][0] == tag)
        .collect();
    operations.sort_by_key(|operation| operation.entry["x-order"].as_u64());
    operations.into_iter()
}

fn contents(document: &Value, tag: &str) -> AnyView {
    let links = operations(document, tag).map(|Operation { entry, .. }| {
        let target = format!("#{}", text(&entry["operationId"]));
        view! { <a href=target>{text(&entry["summary"])}</a> }
    });
    let links: Vec<_> = links.collect();
    view! { <h2>{tag.to_owned()}</h2> {links} }.into_any()
}

fn section(document: &Value, tag: &str) -> AnyView {
    let cards: Vec<_> = operations(document, tag)
        .map(|operation| card(document, operation))
        .collect();
    view! { <h2>{tag.to_owned()}</h2> {cards} }.into_any()
}

fn card(
    document: &Value,
    Operation {
        method,
        path,
        entry,
    }: Operation,
) -> AnyView {
    let mut tables = Vec::new();
    let plain = outline_parameters(document, entry);
    if !plain.is_empty() {
        tables.push(table("Parameters and headers", plain));
    }
    for parameter in list(entry, "parameters") {
        for (_, content) in members(&parameter["content"]) {
            let title = format!(
                "Parameter “{}”, as URL-encoded JSON",
                text(&parameter["name"])
            );
            tables.push(fields(&title, document, &content["schema"]));
        }
    }
    for (kind, content) in members(&entry["requestBody"]["content"]) {
        tables.push(fields(
            &format!("Body, as {kind}"),
            document,
            &content["schema"],
        ));
    }
    for (status, reply) in
        members(&entry["responses"]).filter(|(status, _)| status.starts_with('2'))
    {
        tables.push(match &reply["content"]["application/json"]["schema"] {
            Value::Null => {
                view! { <p class="card-body">{format!("Reply {status}, with no body")}</p> }
                    .into_any()
            }
            schema => fields(&format!("Reply {status}"), document, schema),
        });
    }
    let badge = match method {
        "get" => "badge tone-info",
        "delete" => "badge tone-danger",
        _ => "badge tone-success",
    };
    view! {
        <section class="card" id=text(&entry["operationId"])>
            <div class="card-body">
                <h3>{text(&entry["summary"])}</h3>
                <p><span class=badge>{method.to_uppercase()}</span> " " <code>{path.to_owned()}</code></p>
                <p class="muted">{prose(text(&entry["description"]))}</p>
            </div>
            {tables}
        </section>
    }
    .into_any()
}

fn fields(title: &str, document: &Value, schema: &Value) -> AnyView {
    table(title, outline(document, schema))
}

fn table(title: &str, rows: Vec<Row>) -> AnyView {
    let rows: Vec<_> = rows.into_iter().map(row).collect();
    if rows.is_empty() {
        return view! { <p class="card-body">{format!("{title}: ")} <code>"{}"</code></p> }
            .into_any();
    }
    // Long replies start folded, so that the page can be skimmed.
    let open = rows.len() <= 20;
    view! {
        <details open=open>
            <summary>{title.to_owned()}</summary>
            <div class="table-scroll">
                <table class="data-table">
                    <thead><tr><th>"Field"</th><th>"Type"</th><th>"Notes"</th></tr></thead>
                    <tbody>{rows}</tbody>
                </table>
            </div>
        </details>
    }
    .into_any()
}

fn row(row: Row) -> AnyView {
    let kind = if row.required {
        row.kind
    } else {
        format!("{}, optional", row.kind)
    };
    view! {
        <tr>
            <td class="mono">{row.path}</td>
            <td class="muted">{kind}</td>
            <td>{prose(row.notes)}</td>
        </tr>
    }
    .into_any()
}

/// Descriptions are Markdown, of which they use only backticks.
fn prose(markdown: String) -> Vec<AnyView> {
    let parts = markdown.split('`').map(str::to_owned).enumerate();
    parts
        .map(|(index, part)| match index % 2 {
            0 => part.into_any(),
            _ => view! { <code>{part}</code> }.into_any(),
        })
        .collect()
}

fn members(value: &Value) -> impl Iterator<Item = (&str, &Value)> {
    value
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, member)| (name.as_str(), member))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn the_documents_text_stays_text() {
        let markup = "<script>`<script>`";
        let operation = json!({ "tags": [markup], "summary": markup, "description": markup });
        let html = super::page(
            &json!({
                "info": { "title": markup, "description": markup },
                "tags": [{ "name": markup }],
                "paths": { markup: { "get": operation } },
            }),
            false,
        );
        assert!(html.contains("<code>&lt;script&gt;</code>"));
        assert!(!html.contains("<script"));
    }
}
