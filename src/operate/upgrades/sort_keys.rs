//! Gives sort keys to the rows that were stored before there were any.

use sqlx::{AssertSqlSafe, Row};
use uuid::Uuid;

use crate::verification::authentications::stored::Authentication;
use crate::verification::records::{Details, Index, Record, Report, Request, Reviewed, TrnReport};
use crate::{Platform, Result};

pub(super) async fn add_sort_keys(platform: &Platform) -> Result<()> {
    fill::<Report>(platform, |status, details| {
        Ok(Report::index(platform, status.parse()?, details))
    })
    .await?;
    fill::<TrnReport>(platform, |status, details| {
        Ok(TrnReport::index(platform, status.parse()?, details))
    })
    .await?;
    fill::<Request>(platform, |_, details| Ok(details.index(platform))).await?;
    fill::<Authentication>(platform, |_, details| Ok(details.index(platform))).await
}

/// `index` gives a row's keys from its status and details.
async fn fill<R: Record>(
    platform: &Platform,
    index: impl Fn(&str, &R::Details) -> Result<Index>,
) -> Result<()> {
    let (table, fields) = (R::TABLE.name, R::TABLE.sort_fields);
    let (keyring, label) = (&platform.keyring, R::TABLE.details_label);
    let unkeyed = format!(
        "select r.id, r.status, r.details, key_of(r.customer_id) as key
         from (select * from {table} where name_order is null order by name_order, id limit 1000 for no key update skip locked) r"
    );
    let columns = Vec::from_iter(fields.iter().map(|field| field.column)).join(", ");
    let arrays = Vec::from_iter((2..fields.len() + 2).map(|number| format!("${number}::bytea[]")))
        .join(", ");
    let changes = fields
        .iter()
        .map(|field| format!("{0} = new.{0}", field.column));
    let changes = Vec::from_iter(changes).join(", ");
    let update = format!(
        "update {table} t set {changes} from unnest($1::uuid[], {arrays}) as new (id, {columns}) where t.id = new.id"
    );
    loop {
        let mut tx = platform.db.begin().await?;
        let rows = sqlx::query(AssertSqlSafe(unkeyed.clone()))
            .fetch_all(&mut *tx)
            .await?;
        if rows.is_empty() {
            return Ok(());
        }
        let mut ids: Vec<Uuid> = Vec::new();
        let mut by_field: Vec<Vec<Vec<u8>>> = vec![Vec::new(); fields.len()];
        for row in rows {
            let (id, key) = (row.try_get("id")?, row.try_get("key")?);
            let of_row = match keyring.open_unless_damaged(&key, label, id, row.try_get("details")?)
            {
                Some(details) => index(row.try_get("status")?, &details)?.sort_keys,
                None => Vec::from_iter(fields.iter().map(|&field| keyring.sort_key(field, None))),
            };
            ids.push(id);
            for (column, key) in by_field.iter_mut().zip(of_row) {
                column.push(key);
            }
        }
        let mut query = sqlx::query(AssertSqlSafe(update.clone())).bind(ids);
        for column in by_field {
            query = query.bind(column);
        }
        query.execute(&mut *tx).await?;
        tx.commit().await?;
    }
}
