//! A tenant's API keys.

use chrono::{DateTime, TimeDelta, Utc};
use countersign::console::exports::ListName;
use countersign::kernel::ids::ApiKeyId;
use countersign::tenancy::accounts::{ApiKey, ApiKeyRequest, CreatedApiKey};
use countersign::{Member, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Clock, Icon, Tone, badge, card, choice, columns_with_end, confirm, console, counted,
        dialog, dialog_button, empty_state, export_link, field, form_error, hidden, once,
        page_header, submit, table, tags, text, two_lines,
    },
    functions::{accounts, security},
    page::{Fields, Form, Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let member = visit.caller.require(Privilege::ManageApiKeys)?.clone();
    let here = Reply::redirect(&visit.path);
    let form = match visit.form.clone() {
        None => Form::blank(),
        Some(fields) if fields.get("action") == "revoke" => {
            accounts::revoke_api_key(ApiKeyId::parse("key", fields.get("key"))?).await?;
            return Ok(here.with_notice("The key is revoked."));
        }
        Some(fields) => match create(&fields, visit.now).await {
            Ok(new) => {
                return Ok(here.with_secret(format!("Your key “{}”", new.key.name), new.secret));
            }
            Err(error) => Form::refused(fields, error)?,
        },
    };
    let keys = accounts::list_api_keys().await?;
    let (clock, status) = (Clock::of(&visit), form.status());
    let reply = console(&visit, "API keys", move || {
        let about =
            "Your systems send a key as a bearer token. Give each only the privileges it needs.";
        view! {
            {page_header("API keys").action(export_link(ListName::ApiKeys, &Default::default())).description(about).view()}
            <div class="split">
                <div class="card">{key_table(&keys, clock)}</div>
                {create_card(&form, &member)}
            </div>
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

async fn create(fields: &Fields, now: DateTime<Utc>) -> Result<CreatedApiKey> {
    let call = match fields.get("action") {
        "rotate" => security::rotate_api_key(ApiKeyId::parse("key", fields.get("key"))?, None),
        _ => security::issue_api_key(ApiKeyRequest {
            name: fields.get("name").to_owned(),
            privileges: fields.choices("privileges", Privilege::parse)?,
            expires_at: fields
                .number("days")?
                .map(|days| now + TimeDelta::days(days.clamp(0, 3650).into())),
        }),
    };
    Ok(call.await?)
}

fn key_table(keys: &[ApiKey], clock: Clock) -> AnyView {
    if keys.is_empty() {
        let next_step = "Create one to request verifications from your own systems.";
        return empty_state(Icon::Key, "No API keys yet", next_step, ());
    }
    let row = |key: &ApiKey| {
        vec![
            two_lines(key.name.clone(), format!("Ends in {}", key.hint)),
            privileges(key),
            key.expires_at
                .map_or(text("Never"), |end| clock.relative(end)),
            clock.relative_or(key.last_used_at, "Never"),
            actions(key, clock),
        ]
    };
    let columns = columns_with_end(["Key", "Access", "Expires", "Last used", ""]);
    table(&columns, keys.iter().map(row).collect())
}

fn privileges(key: &ApiKey) -> AnyView {
    let id = format!("privileges-{}", key.id);
    let count = counted(key.privileges.len(), "privilege");
    let names = tags(key.privileges.iter().map(|privilege| privilege.label()));
    let title = format!("What “{}” may do", key.name);
    (dialog_button(&id, "link", count), dialog(&id, title, names)).into_any()
}

fn actions(key: &ApiKey, clock: Clock) -> AnyView {
    if key.revoked_at.is_some() {
        return badge(Tone::Neutral, "Revoked");
    }
    if key.expires_at.is_some_and(|end| clock.is_past(end)) {
        return badge(Tone::Neutral, "Expired");
    }
    let rotate = confirm(
        format!("rotate-{}", key.id),
        "Rotate",
        format!("Rotate “{}”?", key.name),
        "You get a new key with the same privileges. This one works for another 24 hours.",
    );
    let rotate = rotate
        .action("rotate", "Make the new key")
        .hidden("key", key.id.to_string())
        .harmless()
        .small()
        .view();
    view! { <div class="actions">{rotate} {revoke(key)}</div> }.into_any()
}

fn revoke(key: &ApiKey) -> AnyView {
    let consequence = "Every call made with it is refused from now on. This cannot be undone.";
    confirm(
        format!("revoke-{}", key.id),
        "Revoke",
        format!("Revoke “{}”?", key.name),
        consequence,
    )
    .action("revoke", "Revoke key")
    .hidden("key", key.id.to_string())
    .small()
    .view()
}

fn create_card(form: &Form, member: &Member) -> AnyView {
    let own = member
        .privileges
        .iter()
        .map(|privilege| choice(privilege, privilege.label()));
    let privileges = field(form, "privileges", "Privileges").checkboxes(own);
    let name = field(form, "name", "Name")
        .placeholder("Checkout service")
        .autocomplete("off");
    let body = view! {
        <form method="post" class="form">
            {once()}
            {form_error(form)}
            {hidden("action", "create")}
            {name.required().input("text")}
            {field(form, "days", "Expires").placeholder("Never").select([30, 90, 365].map(|days| choice(days, format!("In {days} days"))))}
            {privileges}
            {submit("Create key")}
        </form>
    };
    card("Create a key", body)
}
