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

/// Requests and reports keep the contact that they were made with. This is the one that stands for it now.
pub async fn in_place_of(
    conn: &mut PgConnection,
    key: &PersonKey,
    contact: Contact,
) -> Result<Option<Contact>> {
    let mut changes = changes(conn, key).await?;
    let is_lost = |change: &Change| change.lost.as_ref() == Some(&contact);
    match changes.iter().any(is_lost) {
        true => Ok(changes.pop().and_then(|change| change.successor)),
        false => Ok(Some(contact)),
    }
}
