//! Gives sort keys to the rows that were stored before there were any.

use serde::de::DeserializeOwned;
use sqlx::{AssertSqlSafe, Row};
use uuid::Uuid;

use crate::platform::crypto::SortField;
use crate::verification::authentications;
use crate::verification::records::{
    report::{self, ReportStatus},
    request, trn_report,
};
use crate::{Platform, Result};

pub(crate) async fn key_earlier_rows(platform: &Platform) -> Result<()> {
    let is_deleted = |status: &str| status == ReportStatus::Deleted.as_str();
    fill(
        platform,
        report::SORTED,
        |status, details: &report::ReportDetails| details.sort_keys(platform, is_deleted(status)),
    )
    .await?;
    fill(
        platform,
        trn_report::SORTED,
        |status, details: &trn_report::TrnDetails| details.sort_keys(platform, is_deleted(status)),
    )
    .await?;
    fill(platform, request::SORTED, |_, details| {
        request::RequestDetails::sort_keys(details, platform)
    })
    .await?;
    fill(
        platform,
        [authentications::stored::BY_NAME],
        |_, details| {
            [authentications::stored::AuthenticationDetails::sort_key(
                details, platform,
            )]
        },
    )
    .await
}

/// `fields` are of one table, and `keys` gives theirs from a row's status and details.
async fn fill<D: DeserializeOwned, const N: usize>(
    platform: &Platform,
    fields: [SortField; N],
    keys: impl Fn(&str, &D) -> [Vec<u8>; N],
) -> Result<()> {
    let table = fields[0].table;
    let unkeyed = format!(
        "select r.id, r.status, r.details, key_of(r.customer_id) as key
         from (select * from {table} where name_order is null order by name_order, id limit 1000 for no key update skip locked) r"
    );
    let columns = fields.map(|field| field.column).join(", ");
    let arrays: Vec<String> = (2..N + 2)
        .map(|number| format!("${number}::bytea[]"))
        .collect();
    let update = format!(
        "update {table} t set {} from unnest($1::uuid[], {}) as new (id, {columns}) where t.id = new.id",
        fields
            .map(|field| format!("{0} = new.{0}", field.column))
            .join(", "),
        arrays.join(", ")
    );
    let sealed_column = format!("{table}.details");
    loop {
        let mut tx = platform.db.begin().await?;
        let rows = sqlx::query(AssertSqlSafe(unkeyed.clone()))
            .fetch_all(&mut *tx)
            .await?;
        if rows.is_empty() {
            return Ok(());
        }
        let mut ids: Vec<Uuid> = Vec::new();
        let mut by_field: Vec<Vec<Vec<u8>>> = vec![Vec::new(); N];
        for row in rows {
            let (id, key, sealed) = (
                row.try_get("id")?,
                row.try_get("key")?,
                row.try_get("details")?,
            );
            let of_row =
                match platform
                    .keyring
                    .open_unless_damaged(&key, &sealed_column, id, sealed)
                {
                    Some(details) => keys(row.try_get("status")?, &details),
                    None => fields.map(|field| platform.keyring.sort_key(field, None)),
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
