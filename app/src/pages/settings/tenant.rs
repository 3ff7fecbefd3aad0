//! Renaming the operator or a merchant, and closing a merchant.

use countersign::console::closing::Closing;
use countersign::kernel::ids::TenantId;
use countersign::tenancy::accounts::{Tenant, User};
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Tone, badge, callout, card, column, confirm, console, counted, field, form_error,
        hidden, once, page_header, role_names, stamp, submit, table, text,
    },
    functions::accounts,
    page::{Fields, Form, Reply, Visit},
    paths,
};

pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::ManageTenants)?;
    let id: TenantId = visit.id("id")?;
    let (mut renaming, mut refused_closing) = (None, Form::blank());
    if let Some(posted) = visit.form.clone() {
        let done = |notice| Ok(Reply::redirect(&visit.path).with_notice(notice));
        match posted.get("action") {
            "close" => match accounts::close_merchant(id).await {
                Ok(_) => return done("The merchant is closed."),
                Err(failure) => refused_closing = Form::refused(posted, failure)?,
            },
            _ => match accounts::rename_tenant(id, posted.get("name").into()).await {
                Ok(()) => return done("The name is saved."),
                Err(failure) => renaming = Some(Form::refused(posted, failure)?),
            },
        }
    }
    let mut tenants = accounts::list_tenants().await?.into_iter();
    let tenant = tenants.find(|tenant| tenant.id == id);
    let tenant = tenant.ok_or_else(|| Error::not_found("Merchant"))?;
    let (mut closing, mut users) = (None, Vec::new());
    match tenant.closed_at {
        None if tenant.is_operator => {}
        None => closing = Some(accounts::preview_closing(id).await?),
        Some(_) => users = accounts::list_users(Some(id)).await?,
    }
    let renaming =
        renaming.unwrap_or_else(|| Form::prefilled(Fields::default().with("name", &tenant.name)));
    let (clock, status) = (
        Clock::of(&visit),
        renaming.status().max(refused_closing.status()),
    );
    let reply = console(&visit, "Organisation", move || {
        let mut header = page_header(&tenant.name).back(paths::TENANTS, "Merchants");
        header = match tenant.closed_at {
            Some(_) => header.badge(badge(Tone::Neutral, "Closed")),
            None => header.action(view! { <a class="btn" href=paths::team(id)>"Team"</a> }),
        };
        let closed = tenant.closed_at.map(|at| {
            let when = clock.exact(at);
            let words = format!("It was closed on {when}. Nobody can sign in or call the API for it. Its records are kept.");
            callout(Tone::Neutral, words)
        });
        view! {
            {header.view()}
            <div class="stack max-w-2xl">
                {form_error(&refused_closing)} {closed}
                {name_card(&tenant, &renaming)}
                {closing.map(|closing| closing_card(&tenant, &closing))}
                {(!users.is_empty()).then(|| former_team(&users))}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

fn name_card(tenant: &Tenant, form: &Form) -> AnyView {
    let hint = match tenant.is_operator {
        true => {
            "Customers are told that its staff check their ID. Messages that were already written keep the earlier name."
        }
        false => {
            "Customers see it on every request, old and new. Messages that were already written keep the earlier name."
        }
    };
    let name = field(form, "name", "Name").hint(hint).autocomplete("off");
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)} {stamp()} {hidden("action", "rename")}
            {name.required().input("text")}
            <div class="actions">{submit("Rename")}</div>
        </form>
    };
    card("Name", body)
}

fn closing_card(tenant: &Tenant, closing: &Closing) -> AnyView {
    let some = |count: i64, noun| counted(count as usize, noun);
    let effects = [
        format!("Disables and signs out {}, and ends their invitations.", some(closing.users, "user")),
        format!("Revokes {}.", some(closing.api_keys, "API key")),
        format!("Disables {}. Deliveries that still wait are not sent.", some(closing.webhooks, "webhook endpoint")),
        format!("Withdraws {}. IDs that were already sent stay in the queue.", some(closing.open_requests, "open request")),
        format!("Ends its access to {}. Its verified requests then read Withdrawn.", some(closing.shared_reports, "report")),
        "Ends its links and reminders. Customers are sent no message, and their own page stops listing it.".into(),
        "Keeps its requests, identities, events and audit log. Customers stay verified for other merchants.".into(),
    ];
    let effects = Vec::from(effects.map(|effect| view! { <li>{effect}</li> }.into_any()));
    let consequence = "Its users, API keys, webhooks and links stop working at once. Its records are kept. This cannot be undone.";
    let question = confirm(
        "close",
        "Close merchant",
        format!("Close {}?", tenant.name),
        consequence,
    );
    let body = view! {
        <div class="form">
            <ul class="list-disc pl-5">{effects}</ul>
            <div class="actions">{question.action("close", "Close it for good").view()}</div>
        </div>
    };
    card("Closing this merchant", body)
}

fn former_team(users: &[User]) -> AnyView {
    let row = |user: &User| {
        vec![
            text(&user.name),
            text(&user.email),
            text(role_names(&user.roles)),
        ]
    };
    let columns = ["Name", "Email", "Role"].map(column);
    card(
        "Former team",
        table(&columns, users.iter().map(row).collect()),
    )
}
