//! One pass over all the rows of a table. A migration asks for it with a row in `pending_upgrades`.

use sqlx::{AssertSqlSafe, Postgres, Row, Transaction, postgres::PgRow};
use uuid::Uuid;

use crate::{Platform, Result};

pub(super) struct Pass<'a> {
    /// Its name in `pending_upgrades`.
    pub name: &'a str,
    pub table: &'a str,
    /// What to read from the row `r`, beside its `id`.
    pub columns: &'a str,
}

impl Pass<'_> {
    /// The next rows, locked, or `None` when the pass is done. Committing the transaction marks them as passed.
    pub async fn next(
        &self,
        platform: &Platform,
    ) -> Result<Option<(Transaction<'static, Postgres>, Vec<PgRow>)>> {
        let Self {
            name,
            table,
            columns,
        } = self;
        let mut tx = platform.db.begin().await?;
        let reached = sqlx::query_scalar!(
            "select reached from pending_upgrades where name = $1 for update",
            name
        );
        let Some(reached) = reached.fetch_optional(&mut *tx).await? else {
            tx.rollback().await?;
            return Ok(None);
        };
        let batch = format!(
            "select r.id, {columns} from (select * from {table} where id > $1 order by id limit 1000 for no key update) r order by r.id"
        );
        let rows = sqlx::query(AssertSqlSafe(batch)).bind(reached);
        let rows = rows.fetch_all(&mut *tx).await?;
        let Some(last) = rows.last() else {
            sqlx::query!("delete from pending_upgrades where name = $1", name)
                .execute(&mut *tx)
                .await?;
            tx.commit().await?;
            return Ok(None);
        };
        let last: Uuid = last.try_get("id")?;
        sqlx::query!(
            "update pending_upgrades set reached = $2 where name = $1",
            name,
            last
        )
        .execute(&mut *tx)
        .await?;
        Ok(Some((tx, rows)))
    }
}

/// The row's `details`, which its `key` decrypts. `None` if it has none, or they are damaged.
pub(super) fn details<T: serde::de::DeserializeOwned>(
    platform: &Platform,
    label: &str,
    row: &PgRow,
) -> Result<Option<T>> {
    let (id, key) = (row.try_get("id")?, row.try_get("key")?);
    let encrypted: Option<&[u8]> = row.try_get("details")?;
    Ok(encrypted.and_then(|bytes| platform.keyring.open_unless_damaged(&key, label, id, bytes)))
}
