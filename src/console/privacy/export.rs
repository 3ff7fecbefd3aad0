//! All that is held on a person, as one JSON document.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::{Map, Value, json};
use sqlx::{AssertSqlSafe, PgConnection};

use super::{
    holdings::{Holding, KEPT_AFTER_ERASURE, holdings, own_rows},
    people::Person,
};
use crate::kernel::ids::IdentityId;
use crate::platform::audit::Action;
use crate::platform::media::store;
use crate::verification::proofs::company;
use crate::{Caller, Error, Platform, Privilege, Result};

/// A section for each table that has rows about the person, decrypted, and then their pictures.
/// Keyed digests are left out, and so are the codes and links that would let a reader act as them.
pub async fn export_person(platform: &Platform, caller: &Caller, id: IdentityId) -> Result<Value> {
    let member = caller.require(Privilege::ErasePeople)?;
    let mut tx = platform.db.begin().await?;
    let person = Person::lock(&mut tx, platform, member, id).await?;
    if person.ids.is_empty() {
        return Err(Error::not_found("Identity"));
    }
    let mut document = Map::new();
    let is_for_caller = |holding: &Holding| {
        member.is_operator
            || !matches!(
                holding.table,
                "case_notes" | "case_work" | "case_viewers" | "approvals"
            )
    };
    let every_holding = KEPT_AFTER_ERASURE.iter().copied().chain(holdings());
    for holding in every_holding.filter(is_for_caller) {
        let mut rows = Value::Array(rows(&mut tx, &person, &holding).await?);
        withhold_secrets(&mut rows, &platform.url("/"));
        document.extend((rows != json!([])).then(|| (holding.table.into(), rows)));
    }
    let entries = company::entries_about(&mut tx, platform, &person.ids).await?;
    if !entries.is_empty() {
        let entries = entries
            .iter()
            .map(|(company, entry)| json!({ "company": company, "entry": entry }));
        document.insert("company_entries".into(), entries.collect());
    }
    let mut stored = Vec::new();
    for (&owner, key) in person.ids.iter().zip(&person.keys) {
        let ids = sqlx::query_scalar!(
            "select id from media where customer_id = $1 order by created_at",
            owner
        );
        stored.extend(
            ids.fetch_all(&mut *tx)
                .await?
                .into_iter()
                .map(|id| (id, key)),
        );
    }
    let entry = person.entry(member.actor, Action::IdentityExported, id);
    entry.commit(tx, platform).await?;

    let mut pictures = Vec::new();
    for (id, key) in stored {
        let jpeg = store::read_unless_lost(platform, key, id.into()).await?;
        pictures
            .push(json!({ "id": id.to_string(), "jpeg": jpeg.map(|jpeg| STANDARD.encode(jpeg)) }));
    }
    document.extend([
        ("pictures".into(), pictures.into()),
        (
            "unconfirmed_identities".into(),
            person.unconfirmed.iter().map(ToString::to_string).collect(),
        ),
        ("exported_at".into(), json!(platform.now())),
    ]);
    Ok(document.into())
}

async fn rows(conn: &mut PgConnection, person: &Person, holding: &Holding) -> Result<Vec<Value>> {
    // Made of constants only.
    let statement = format!(
        "{} select to_jsonb(t) from {} t where {} order by to_jsonb(t) ->> 'created_at', 1",
        own_rows(),
        holding.table,
        holding.rows
    );
    let mut rows: Vec<Value> = sqlx::query_scalar(AssertSqlSafe(statement))
        .bind(&person.ids)
        .bind(person.key_ids())
        .fetch_all(conn)
        .await?;
    for row in rows.iter_mut().filter_map(Value::as_object_mut) {
        let own_id = row
            .get(holding.id_column)
            .and_then(|id| id.as_str()?.parse::<uuid::Uuid>().ok())
            .unwrap_or_default();
        row.retain(|column, value| {
            let bytes = value
                .as_str()
                .and_then(|text| hex::decode(text.strip_prefix("\\x")?).ok());
            match bytes {
                None => {
                    !matches!(column.as_str(), "search" | "key_id" | "code" | "tab")
                        && !value.is_null()
                }
                Some(_) if !holding.encrypted.contains(&column.as_str()) => false,
                Some(encrypted) => {
                    // An event may be encrypted with the key of a merchant's own record. It exports as null.
                    let place = format!("{}.{column}", holding.table);
                    let mut keys = person.keys.iter();
                    let opened = keys.find_map(|key| key.try_open(&place, own_id, &encrypted));
                    *value = opened.unwrap_or_default();
                    true
                }
            }
        });
    }
    Ok(rows)
}

fn withhold_secrets(value: &mut Value, own_site: &str) {
    match value {
        Value::String(text) if text.contains(own_site) => {
            let words = text.split_inclusive(char::is_whitespace);
            let is_link = |word: &str| word.contains(own_site);
            let words = words.map(|word| if is_link(word) { "[link] " } else { word });
            *text = words.collect();
        }
        Value::Array(items) => items
            .iter_mut()
            .for_each(|item| withhold_secrets(item, own_site)),
        Value::Object(fields) => {
            let is_code = fields.get("is_code") == Some(&Value::Bool(true));
            // A message's HTML and calendar repeat its text.
            fields.retain(|name, _| match name.as_str() {
                "link_token" | "verificationUrl" | "html" | "calendar" => false,
                "subject" | "body" => !is_code,
                _ => true,
            });
            // A message may be older than the site's present address.
            for (name, field) in fields {
                let is_message = name == "body" && field.is_string();
                withhold_secrets(field, if is_message { "://" } else { own_site });
            }
        }
        _ => {}
    }
}
