//! Indexes stored rows again, after a change to the words by which they are found.

use serde::de::DeserializeOwned;
use sqlx::{AssertSqlSafe, Row};
use uuid::Uuid;

use super::pass::{self, Pass};
use crate::people::identities::stored::{DETAILS, IdentityDetails};
use crate::platform::messaging::{CONTENT, Message, RECIPIENT_SEARCH};
use crate::verification::authentications::stored::Authentication;
use crate::verification::records::{Details, Record, Report, Request, TrnReport};
use crate::{Platform, Result};

pub(super) async fn index_again(platform: &Platform) -> Result<()> {
    records::<Request>(platform).await?;
    records::<Report>(platform).await?;
    records::<TrnReport>(platform).await?;
    records::<Authentication>(platform).await?;
    let identities = ("identities", "wrapped_key(r.key_id) as key, r.details");
    let terms = |details: IdentityDetails| details.search_terms(platform);
    index(platform, identities, DETAILS, terms).await?;
    let messages = (
        "messages",
        "wrapped_key(r.key_id) as key, r.content as details",
    );
    let terms = |message: Message| {
        platform
            .keyring
            .search_terms(RECIPIENT_SEARCH, [message.to.as_str()])
    };
    index(platform, messages, CONTENT, terms).await
}

async fn records<R: Record>(platform: &Platform) -> Result<()> {
    let rows = (R::TABLE.name, "key_of(r.customer_id) as key, r.details");
    let terms = |details: R::Details| details.index(platform).terms;
    index(platform, rows, R::TABLE.details_label, terms).await
}

/// A row without terms was deleted, and stays out of every search.
async fn index<T: DeserializeOwned>(
    platform: &Platform,
    (table, columns): (&str, &str),
    label: &str,
    terms: impl Fn(T) -> Vec<String>,
) -> Result<()> {
    let (name, columns) = (
        format!("{table}.search"),
        format!("{columns}, r.search <> '' as has_terms"),
    );
    let pass = Pass {
        name: &name,
        table,
        columns: &columns,
    };
    let update = format!(
        "update {table} t set search = new.search
         from (select id, array_to_tsvector(string_to_array(terms, ' ')) as search from unnest($1::uuid[], $2::text[]) given (id, terms)) new
         where t.id = new.id and t.search <> new.search"
    );
    while let Some((mut tx, rows)) = pass.next(platform).await? {
        let (mut ids, mut indexed) = (Vec::<Uuid>::new(), Vec::new());
        for row in rows {
            if row.try_get("has_terms")?
                && let Some(details) = pass::details(platform, label, &row)?
            {
                ids.push(row.try_get("id")?);
                indexed.push(terms(details).join(" "));
            }
        }
        let query = sqlx::query(AssertSqlSafe(update.clone()));
        query.bind(ids).bind(indexed).execute(&mut *tx).await?;
        tx.commit().await?;
    }
    Ok(())
}
