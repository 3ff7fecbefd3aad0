//! The merchants of this installation.

use countersign::Result;
use countersign::console::exports::ListName;
use countersign::tenancy::accounts::{NewTenant, Tenant};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, card, card_with, column, console, empty_state, export_link,
        field, form_error, mono, once, page_header, row_link, submit, table, text,
    },
    functions::accounts,
    page::{Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) => {
            let input = NewTenant {
                name: fields.get("name").to_owned(),
            };
            match accounts::create_tenant(input).await {
                Ok(tenant) => {
                    let notice = "The merchant is added. Invite its first admin next.";
                    return Ok(Reply::redirect(paths::team(tenant.id)).with_notice(notice));
                }
                Err(failure) => Form::refused(fields, failure)?,
            }
        }
    };
    let tenants = accounts::list_tenants().await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let reply = console(&visit, "Merchants", move || {
        let about = "The organisations that ask for verifications. Each sees only its own.";
        view! {
            {page_header("Merchants").action(export_link(ListName::Merchants, &Default::default())).description(about).view()}
            <div class="split">
                <div class="card">{merchants(&tenants, clock)}</div>
                <div class="stack">{add_card(&form)} {tenants.iter().find(|tenant| tenant.is_operator).map(operator)}</div>
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn operator(tenant: &Tenant) -> AnyView {
    let rename = view! { <a class="link" href=paths::tenant(tenant.id)>"Rename"</a> };
    card_with("Your organisation", rename, text(&tenant.name))
}

fn merchants(tenants: &[Tenant], clock: Clock) -> AnyView {
    let row = |tenant: &Tenant| {
        let (page, standing) = match tenant.closed_at {
            Some(_) => (paths::tenant(tenant.id), badge(Tone::Neutral, "Closed")),
            None => (paths::team(tenant.id), badge(Tone::Success, "Open")),
        };
        vec![
            row_link(page, &tenant.name),
            standing,
            mono(tenant.id.to_string()),
            text(tenant.user_count.to_string()),
            clock.relative(tenant.created_at),
        ]
    };
    let rows: Vec<_> = tenants
        .iter()
        .filter(|tenant| !tenant.is_operator)
        .map(row)
        .collect();
    if rows.is_empty() {
        let next_step = "Add the first one, then invite someone to run it.";
        return empty_state(Icon::Building, "No merchants yet", next_step, ());
    }
    table(
        &[
            column("Name"),
            column("Status"),
            column("Tenant ID"),
            column("Members").end(),
            column("Added").end(),
        ],
        rows,
    )
}

fn add_card(form: &Form) -> AnyView {
    let name =
        field(form, "name", "Name").hint("Customers see this name when they are asked to consent.");
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {name.autocomplete("off").required().input("text")}
            {submit("Add merchant")}
        </form>
    };
    card("Add a merchant", body)
}
