//! Files are written to the store before the transaction that stores their row, so that no connection or lock waits
//! for storage. Until that transaction commits they are *staged*, and a sweep deletes those that stay so.

use object_store::{ObjectStoreExt, path::Path};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use crate::platform::jobs::Job;
use crate::platform::listing::to_strings;
use crate::{Error, Platform, Result};

/// How many files one run of the sweep deletes.
const BATCH: i64 = 5000;

/// The caller must hold no connection.
pub async fn write(platform: &Platform, files: Vec<(Path, Vec<u8>)>) -> Result<()> {
    let paths = Vec::from_iter(files.iter().map(|(path, _)| path.to_string()));
    sqlx::query!(
        "insert into staged_files (path) select unnest($1::text[])",
        &paths
    )
    .execute(&platform.db)
    .await?;
    for (path, content) in files {
        platform.store.put(&path, content.into()).await?;
    }
    Ok(())
}

/// Keeps the files, if the caller's transaction commits. This has half an hour, and the sweep waits a whole one, so
/// that no file is both kept and swept.
pub async fn keep(conn: &mut PgConnection, paths: &[Path]) -> Result<()> {
    let kept = sqlx::query!(
        "delete from staged_files where path = any($1) and created_at > now() - interval '30 minutes'",
        &to_strings(paths)
    );
    match kept.execute(conn).await?.rows_affected() == paths.len() as u64 {
        true => Ok(()),
        false => Err(Error::unavailable(
            "a file was staged too long ago to be kept",
        )),
    }
}

/// Deletes a staged file.
pub async fn remove(platform: &Platform, path: &Path) -> Result<()> {
    match platform.store.delete(path).await {
        Ok(()) | Err(object_store::Error::NotFound { .. }) => {}
        Err(error) => return Err(error.into()),
    }
    sqlx::query!("delete from staged_files where path = $1", path.as_ref())
        .execute(&platform.db)
        .await?;
    Ok(())
}

#[derive(Serialize, Deserialize)]
pub struct SweepStagedFiles {}

impl Job for SweepStagedFiles {
    const NAME: &'static str = "sweep_staged_files";

    async fn run(self, platform: &Platform) -> Result<()> {
        let left = sqlx::query_scalar!(
            "select path from staged_files where created_at < now() - interval '1 hour' limit $1",
            BATCH
        );
        for path in left.fetch_all(&platform.db).await? {
            remove(platform, &path.into()).await?;
        }
        Ok(())
    }
}
