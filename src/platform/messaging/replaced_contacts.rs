//! The contact that has taken the place of one that a customer lost. Account recovery records each change.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use crate::Result;
use crate::kernel::contact::Contact;
use crate::platform::crypto::PersonKey;

pub(crate) const CHANGE: &str = "contact_changes.change";

#[derive(Serialize, Deserialize)]
pub(crate) struct Change {
    pub lost: Option<Contact>,
    pub successor: Option<Contact>,
}

/// Oldest first.
pub(crate) async fn changes(conn: &mut PgConnection, key: &PersonKey) -> Result<Vec<Change>> {
    let rows = sqlx::query!(
        "select id, change from contact_changes where key_id = $1 order by position",
        key.id.uuid()
    );
    rows.fetch_all(conn)
        .await?
        .into_iter()
        .map(|row| key.open(CHANGE, row.id, &row.change))
        .collect()
}

/// Where a message for `contact` goes: to the one that stands for it now, and nowhere once its customer is deleted.
pub async fn in_place_of(
    conn: &mut PgConnection,
    key: &PersonKey,
    contact: Contact,
) -> Result<Option<Contact>> {
    let gone = sqlx::query_scalar!(
        "select id from identities where key_id = $1 and deleted_at is not null and is_gone(id)",
        key.id.uuid()
    );
    if gone.fetch_optional(&mut *conn).await?.is_some() {
        return Ok(None);
    }
    Ok(successor(&changes(conn, key).await?, contact))
}

/// Requests and reports keep the contact that they were made with. This is the one that stands for it now.
pub(crate) fn successor(changes: &[Change], contact: Contact) -> Option<Contact> {
    let is_lost = |change: &Change| change.lost.as_ref() == Some(&contact);
    match changes.iter().any(is_lost) {
        true => changes.last()?.successor.clone(),
        false => Some(contact),
    }
}
