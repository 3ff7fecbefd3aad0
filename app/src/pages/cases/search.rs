//! What the search box found, by customer.

use countersign::Result;
use countersign::console::search::{FoundCustomer, MOST_FOUND};
use countersign::kernel::ids::SubjectId;
use countersign::verification::cases::NamedSubject;
use leptos::prelude::*;

use crate::{
    components::{
        Icon, List, column, console, empty_state, form_error, page_header, row_link, table,
    },
    functions::cases,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.member()?;
    let words = visit.query.get("keywords").to_owned();
    let (found, refusal) = match cases::search_customers(words.clone()).await {
        Ok(found) => (found, Form::blank()),
        Err(error) => (Vec::new(), Form::refused(Fields::default(), error)?),
    };
    if let [only] = found.as_slice() {
        // Whoever pastes an id or a link wants that very thing.
        let is_id = words
            .split(['/', '?'])
            .any(|part| part.trim().parse::<SubjectId>().is_ok())
            || words.trim().to_lowercase().starts_with("rec-");
        return Ok(Reply::redirect(match only.matches.first() {
            Some(named) if is_id => paths::subject(named.kind, named.id),
            _ => paths::customer(only.id),
        }));
    }
    let (list, status) = (List::of(&visit, &[]), refusal.status());
    let reply = console(&visit, "Search", move || {
        let advice = "Type the start of a name, email address, phone number, document number, TRN or reference, or a whole id.";
        let body = match (found.is_empty(), words.trim().is_empty()) {
            (false, _) => table(
                &["Customer", "Found in"].map(column),
                found.into_iter().map(row).collect(),
            ),
            (true, true) => empty_state(Icon::Search, "Search everything", advice, ()),
            (true, false) => empty_state(Icon::Search, "Nothing matches", advice, ()),
        };
        view! {
            {page_header("Search").description(format!("The customers behind the newest {MOST_FOUND} matches of each kind.")).view()}
            {list.filters().search("Name, contact, number or id").view()}
            {form_error(&refusal)}
            <div class="card">{body}</div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn row(customer: FoundCustomer) -> Vec<AnyView> {
    let link = |named: &NamedSubject| {
        view! { <li><a class="link" href=paths::subject(named.kind, named.id)>{named.kind.label()}</a> <span class="muted">{format!(" {}", named.status)}</span></li> }.into_any()
    };
    let links = Vec::from_iter(customer.matches.iter().map(link));
    vec![
        row_link(paths::customer(customer.id), customer.name),
        view! { <ul class="flex flex-wrap gap-x-4 gap-y-1">{links}</ul> }.into_any(),
    ]
}
