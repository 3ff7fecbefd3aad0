//! A tenant's endpoints: adding, listing, enabling, deleting, and replacing the secret.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use url::{Position, Url};
use utoipa::ToSchema;

use super::{SECRET, URL, WebhookTopic, guard, signature::Secret};
use crate::kernel::ids::WebhookId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Error, Platform, Privilege, Result};

const LONGEST_URL: usize = 2000;
const MOST_PER_TENANT: i64 = 20;
/// How long a replaced secret still signs, so that a receiver can change over without a gap.
const ROTATION_OVERLAP: TimeDelta = TimeDelta::hours(24);

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = NewWebhook)]
pub struct Subscription {
    #[schema(example = "https://example.com/hooks/countersign")]
    pub url: String,
    /// `["decisions"]` unless given.
    pub topics: Option<Vec<WebhookTopic>>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Webhook {
    pub id: WebhookId,
    /// A user name and password in it are shown as `***`.
    pub url: String,
    pub topics: Vec<WebhookTopic>,
    /// When the endpoint answered 410. It is not called until it is enabled again.
    pub disabled_at: Option<DateTime<Utc>>,
    /// Until then, calls are also signed with the secret that was replaced.
    pub previous_secret_expires_at: Option<DateTime<Utc>>,
    pub created_at: DateTime<Utc>,
}

/// The only time that a secret is shown.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct WebhookSecret {
    pub id: WebhookId,
    pub url: String,
    pub secret: String,
}

/// Adds an endpoint, which is told of every event of its topics from now on.
pub async fn subscribe(
    platform: &Platform,
    caller: &Caller,
    new: Subscription,
) -> Result<WebhookSecret> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let url = String::from(read_url(platform, &new.url)?);
    let topics = read_topics(new.topics)?;
    let now = platform.now();
    let (id, secret) = (WebhookId::new(now), Secret::random());

    let mut tx = platform.db.begin().await?;
    // The lock makes two additions count one after the other.
    sqlx::query!(
        "select id from tenants where id = $1 for no key update",
        member.tenant.uuid()
    )
    .fetch_one(&mut *tx)
    .await?;
    let key = platform.keyring.create_key(&mut tx, now).await?;
    sqlx::query!(
        "insert into webhooks (id, tenant_id, key_id, url, secret, created_at, topics)
         select $1, $2, $3, $4, $5, $6, $8 where (select count(*) from webhooks where tenant_id = $2) < $7
         returning id",
        id.uuid(),
        member.tenant.uuid(),
        key.id.uuid(),
        key.seal(URL, id, &url)?,
        key.seal_bytes(SECRET, id, &secret.0)?,
        now,
        MOST_PER_TENANT,
        &topics
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::invalid("url", format!("You have {MOST_PER_TENANT} endpoints already. Delete one first.")))?;
    let entry = Entry::by(member, Action::WebhookCreated, id);
    entry.commit(tx, platform).await?;
    Ok(WebhookSecret {
        id,
        url: masked(url),
        secret: secret.text(),
    })
}

/// Decisions alone by default: a receiver that was written for them knows no other event.
fn read_topics(given: Option<Vec<WebhookTopic>>) -> Result<Vec<String>> {
    let given = given.unwrap_or_else(|| vec![WebhookTopic::Decisions]);
    if given.is_empty() {
        return Err(Error::invalid("topics", "Choose at least one topic."));
    }
    let chosen = WebhookTopic::ALL
        .iter()
        .filter(|topic| given.contains(topic));
    Ok(chosen.map(ToString::to_string).collect())
}

/// A host name is not resolved here: what it stands for can change, so each attempt checks it.
fn read_url(platform: &Platform, text: &str) -> Result<Url> {
    let invalid = |message: &str| Error::invalid("url", message);
    let url = validate::web_url(text.trim())
        .ok_or_else(|| invalid("Enter a full URL, such as https://example.com/hooks."))?;
    if url.as_str().len() > LONGEST_URL {
        return Err(invalid(&format!(
            "A URL has at most {LONGEST_URL} characters."
        )));
    }
    if url.username() == "***" && url.password().is_none() {
        return Err(invalid(
            "Put the user name and password in place of ***, which only hides them.",
        ));
    }
    let allowed = &platform.settings.webhook_allowed_ranges;
    if guard::literal_address(&url).is_some_and(|address| !guard::permits(address, allowed)) {
        return Err(invalid(&format!("{}.", guard::PRIVATE_ADDRESS)));
    }
    Ok(url)
}

/// The URL as it leaves the library. The user name is hidden with the password, since it is often a token.
pub(super) fn masked(url: String) -> String {
    match Url::parse(&url) {
        Ok(url) if !url.username().is_empty() || url.password().is_some() => {
            format!("{}://***@{}", url.scheme(), &url[Position::BeforeHost..])
        }
        _ => url,
    }
}

/// The endpoints of the caller's tenant, oldest first.
pub async fn list_webhooks(platform: &Platform, caller: &Caller) -> Result<Vec<Webhook>> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let rows = sqlx::query!(
        "select w.id, wrapped_key(w.key_id) as key, w.url, w.topics, w.disabled_at, w.previous_secret_expires_at, w.created_at
         from webhooks w
         where w.tenant_id = $1 order by w.created_at, w.id",
        member.tenant.uuid()
    )
    .fetch_all(&platform.db)
    .await?;
    rows.into_iter()
        .map(|row| {
            let topics = row.topics.iter().map(|topic| topic.parse());
            Ok(Webhook {
                id: row.id.into(),
                url: masked(platform.keyring.open_row(&row.key, URL, row.id, &row.url)?),
                topics: topics.collect::<Result<_>>()?,
                disabled_at: row.disabled_at,
                previous_secret_expires_at: row
                    .previous_secret_expires_at
                    .filter(|end| *end > platform.now()),
                created_at: row.created_at,
            })
        })
        .collect()
}

/// Deletes the endpoint with its log, and so stops its retries.
pub async fn delete_webhook(platform: &Platform, caller: &Caller, id: WebhookId) -> Result<()> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let mut tx = platform.db.begin().await?;
    let key_id = sqlx::query_scalar!(
        "delete from webhooks where tenant_id = $1 and id = $2 returning key_id",
        member.tenant.uuid(),
        id.uuid()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Webhook"))?;
    sqlx::query!("delete from person_keys where id = $1", key_id)
        .execute(&mut *tx)
        .await?;
    let entry = Entry::by(member, Action::WebhookDeleted, id);
    entry.commit(tx, platform).await
}

/// Resumes calls to a disabled endpoint. What it missed waits in the log to be replayed.
pub async fn enable_webhook(platform: &Platform, caller: &Caller, id: WebhookId) -> Result<()> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "update webhooks set disabled_at = null where tenant_id = $1 and id = $2 returning id",
        member.tenant.uuid(),
        id.uuid()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Webhook"))?;
    let entry = Entry::by(member, Action::WebhookEnabled, id);
    entry.commit(tx, platform).await
}

/// Gives the endpoint a new secret. The one it replaces signs beside it for a day.
pub async fn rotate_webhook_secret(
    platform: &Platform,
    caller: &Caller,
    id: WebhookId,
) -> Result<WebhookSecret> {
    let member = caller.require(Privilege::ManageWebhooks)?;
    let mut tx = platform.db.begin().await?;
    let row = sqlx::query!(
        "select key_id, url from webhooks where tenant_id = $1 and id = $2 for no key update",
        member.tenant.uuid(),
        id.uuid()
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("Webhook"))?;
    let key = platform
        .keyring
        .load_key(&mut *tx, row.key_id.into())
        .await?;
    let secret = Secret::random();
    sqlx::query!(
        "update webhooks set previous_secret = secret, previous_secret_expires_at = $2, secret = $3 where id = $1",
        id.uuid(),
        platform.now() + ROTATION_OVERLAP,
        key.seal_bytes(SECRET, id, &secret.0)?
    )
    .execute(&mut *tx)
    .await?;
    let url = masked(key.open(URL, id, &row.url)?);
    let entry = Entry::by(member, Action::WebhookRotated, id);
    entry.commit(tx, platform).await?;
    Ok(WebhookSecret {
        id,
        url,
        secret: secret.text(),
    })
}
