//! Fictional people in bulk, to try an installation at size.
//!
//! The operations would take hours over a million, so the rows are copied in. They are encrypted and indexed
//! by the code that stores real ones, but have no picture files, messages, screening results or history of
//! status.

mod names;
mod rows;
mod table;

use chrono::TimeDelta;
use rand::{SeedableRng, rngs::StdRng};
use sqlx::{AssertSqlSafe, PgConnection};
use uuid::Uuid;

use crate::console::insights;
use crate::kernel::ids::TenantId;
use crate::platform::audit;
use crate::verification::records::outcome;
use crate::{Error, Platform, Result};
use rows::{Batch, Generator};

const MERCHANTS: usize = 50;
/// By size, of the installation's second merchant. Its first is the largest.
const SECOND_MERCHANTS_RANK: usize = 25;
const SPAN: TimeDelta = TimeDelta::days(730);
const BATCH: u32 = 4000;

/// Adds `people` identities, with as many requests, reports, faces, events and audit entries, in one
/// transaction. It locks the tables, and needs a database superuser.
pub async fn add_crowd(platform: &Platform, people: u32, progress: impl Fn(&str)) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    // Turns off the foreign keys and the triggers.
    let settings = "set local session_replication_role = replica; set local maintenance_work_mem = '1GB'; set local work_mem = '256MB'";
    sqlx::raw_sql(settings).execute(&mut *tx).await?;
    let mut generator = Generator {
        platform: platform.clone(),
        merchants: merchants(&mut tx, platform).await?,
        rng: StdRng::seed_from_u64(people.into()),
        people,
        start: platform.now() - SPAN - TimeDelta::hours(1),
        step: SPAN / people as i32,
    };
    let mut statements = drop_indexes(&mut tx).await?;

    let (sender, mut batches) = tokio::sync::mpsc::channel(2);
    let writing = tokio::task::spawn_blocking(move || {
        for first in (0..people).step_by(BATCH as usize) {
            let end = people.min(first + BATCH);
            let batch = generator.write(first..end);
            if sender.blocking_send((end, batch)).is_err() {
                return;
            }
        }
    });
    while let Some((written, batch)) = batches.recv().await {
        for table in batch?.tables() {
            table.copy(&mut tx).await?;
        }
        if written % 100_000 == 0 || written == people {
            progress(&format!("{written} people are written"));
        }
    }
    writing.await.map_err(Error::internal)?;

    progress("Building the indexes and the tallies");
    statements.push("analyze; select rebuild_tallies()".into());
    for statement in statements {
        sqlx::raw_sql(AssertSqlSafe(statement))
            .execute(&mut *tx)
            .await?;
    }
    tx.commit().await?;
    progress("Deriving the outcomes");
    outcome::catch_up(platform).await?;
    progress("Counting the charts");
    sqlx::raw_sql("select rebuild_charts()")
        .execute(&platform.db)
        .await?;
    insights::refresh_charts(platform).await?;
    progress("Chaining the audit log");
    audit::extend_chain(platform).await?;
    sqlx::raw_sql("vacuum analyze")
        .execute(&platform.db)
        .await?;
    Ok(())
}

/// The largest first.
async fn merchants(conn: &mut PgConnection, platform: &Platform) -> Result<Vec<Uuid>> {
    let known = sqlx::query_scalar!(
        "select id from tenants where not is_operator and closed_at is null order by created_at, id"
    );
    let mut merchants = known.fetch_all(&mut *conn).await?;
    while merchants.len() < MERCHANTS {
        let id = TenantId::new(platform.now()).uuid();
        sqlx::query!(
            "insert into tenants (id, name, created_at) values ($1, $2, $3)",
            id,
            format!("Crowd merchant {}", merchants.len() + 1),
            platform.now()
        )
        .execute(&mut *conn)
        .await?;
        merchants.push(id);
    }
    merchants.swap(1, SECOND_MERCHANTS_RANK - 1);
    Ok(merchants)
}

/// Building an index afterwards is many times quicker than keeping it. Gives the statements that do so.
async fn drop_indexes(conn: &mut PgConnection) -> Result<Vec<String>> {
    let tables = Batch::new().tables().map(|table| table.name);
    let indexes = sqlx::query!(
        r#"select indexrelid::regclass::text as "name!", pg_get_indexdef(indexrelid) as "definition!"
           from pg_index where not indisunique and indrelid::regclass::text = any($1)"#,
        &tables as &[&str]
    )
    .fetch_all(&mut *conn)
    .await?;
    for index in &indexes {
        let statement = format!("drop index {}", index.name);
        sqlx::raw_sql(AssertSqlSafe(statement))
            .execute(&mut *conn)
            .await?;
    }
    Ok(indexes.into_iter().map(|index| index.definition).collect())
}
