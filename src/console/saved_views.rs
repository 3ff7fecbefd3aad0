//! Saved views: filters of a list that a member keeps under a name. Start with [`save_view`].

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::console::exports::ListName;
use crate::kernel::ids::ViewId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Error, Member, Platform, Result};

const CONTENT: &str = "saved_views.content";
/// For each list.
const MOST_VIEWS: usize = 20;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct NewView {
    pub list: ListName,
    pub name: String,
    /// The query string of the list's page. Its keywords and page are dropped.
    pub query: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SavedView {
    pub id: ViewId,
    pub name: String,
    pub query: String,
}

/// Oldest first.
pub async fn list_views(
    platform: &Platform,
    caller: &Caller,
    list: ListName,
) -> Result<Vec<SavedView>> {
    views_of(platform, caller.member()?, list).await
}

async fn views_of(platform: &Platform, member: &Member, list: ListName) -> Result<Vec<SavedView>> {
    let rows = sqlx::query!(
        "select v.id, v.content, wrapped_key(t.key_id) as key from saved_views v, tenant_keys t
         where v.owner_id = $1 and v.list = $2 and t.tenant_id = $3 order by v.created_at",
        member.actor.to_columns().1,
        list.as_str(),
        member.tenant.uuid()
    );
    let (rows, keyring) = (rows.fetch_all(&platform.db).await?, &platform.keyring);
    rows.iter()
        .map(|row| keyring.open_row(&row.key, CONTENT, row.id, &row.content))
        .collect()
}

/// A view of the same name is replaced.
pub async fn save_view(platform: &Platform, caller: &Caller, new: NewView) -> Result<SavedView> {
    let member = caller.member()?;
    let name = validate::line("name", &new.name, 40)?;
    let query = validate::optional_line("query", Some(&new.query), 2000)?.unwrap_or_default();
    // Keywords are mostly someone's name, which an erasure could not find here.
    let kept = url::form_urlencoded::parse(query.as_bytes())
        .filter(|(name, _)| name != "keywords" && name != "page");
    let query = url::form_urlencoded::Serializer::new(String::new())
        .extend_pairs(kept)
        .finish();
    let known = views_of(platform, member, new.list).await?;
    let replaced = known
        .iter()
        .find(|view| view.name.to_lowercase() == name.to_lowercase());
    if replaced.is_none() && known.len() >= MOST_VIEWS {
        let message = format!("A list can have {MOST_VIEWS} views. Delete one first.");
        return Err(Error::invalid("name", message));
    }
    let now = platform.now();
    let view = SavedView {
        id: replaced.map_or(ViewId::new(now), |view| view.id),
        name,
        query,
    };

    let mut tx = platform.db.begin().await?;
    let keyring = &platform.keyring;
    let key = keyring.tenant_key(&mut tx, member.tenant, now).await?;
    sqlx::query!(
        "insert into saved_views (id, owner_id, list, content, created_at) values ($1, $2, $3, $4, $5)
         on conflict (id) do update set content = $4",
        view.id.uuid(),
        member.actor.to_columns().1,
        new.list.as_str(),
        key.seal(CONTENT, view.id, &view)?,
        now
    )
    .execute(&mut *tx)
    .await?;
    Entry::by(member, Action::ViewSaved, view.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(view)
}

pub async fn delete_view(platform: &Platform, caller: &Caller, id: ViewId) -> Result<()> {
    let member = caller.member()?;
    let mut tx = platform.db.begin().await?;
    sqlx::query!(
        "delete from saved_views where id = $1 and owner_id = $2 returning id",
        id.uuid(),
        member.actor.to_columns().1
    )
    .fetch_optional(&mut *tx)
    .await?
    .ok_or_else(|| Error::not_found("View"))?;
    Entry::by(member, Action::ViewDeleted, id)
        .record(&mut tx, platform)
        .await?;
    Ok(tx.commit().await?)
}
