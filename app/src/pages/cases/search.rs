//! What the search box found.

use countersign::Result;
use countersign::console::search::MOST_FOUND;
use leptos::prelude::*;

use crate::{
    components::{
        Icon, List, column, console, empty_state, page_header, subject_link, table, text,
    },
    functions::cases,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let words = visit.query.get("keywords").to_owned();
    let (found, refusal) = match cases::search(words.clone()).await {
        Ok(found) => (found, Form::blank()),
        Err(error) => (Vec::new(), Form::refused(Fields::default(), error)?),
    };
    if let [only] = found.as_slice() {
        return Ok(Reply::redirect(paths::subject(only.kind, only.id)));
    }
    let (list, status) = (List::of(&visit, &[]), refusal.status());
    let reply = console(&visit, "Search", move || {
        let rows: Vec<_> = found
            .iter()
            .map(|named| {
                vec![
                    subject_link(named),
                    text(named.kind.label()),
                    text(&named.status),
                ]
            })
            .collect();
        let advice = "Type the start of a name, email address, phone number, document number, TRN or reference, or a whole id.";
        let body = match (rows.is_empty(), words.trim().is_empty()) {
            (false, _) => table(&["Name", "Kind", "Status"].map(column), rows),
            (true, is_blank) => empty_state(
                Icon::Search,
                if is_blank {
                    "Search everything"
                } else {
                    "Nothing matches"
                },
                advice,
                (),
            ),
        };
        view! {
            {page_header("Search").description(format!("The newest {MOST_FOUND} of each kind.")).view()}
            {list.filters().search("Name, contact, number or id").view()}
            {crate::components::form_error(&refusal)}
            <div class="card">{body}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}
