//! Takes a backup while the servers run.

use std::{fs::File, path::Path};

use object_store::ObjectStoreExt;
use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use super::{DEMO_FILES, DUMP, FORMAT, MEDIA, Manifest, UNROTATED, archive::Writer, failed, tools};
use crate::operate::schema;
use crate::platform::crypto::unrotated;
use crate::platform::media::store::{self, open_store};
use crate::{Error, Result, Settings};

/// The migration from which master keys have generations.
const FIRST_SCHEMA_WITH_ROTATION: i64 = 13;

/// Neither migrates the database nor needs the master key. `target` appears only once it is whole.
pub async fn take_backup(
    settings: &Settings,
    database: &PgConnectOptions,
    target: &Path,
) -> Result<Manifest> {
    let shown = target.display();
    if target.exists() {
        return Err(Error::Internal(format!(
            "{shown} exists, and was left as it is. Name another file"
        )));
    }
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let scratch = || {
        tempfile::Builder::new()
            .prefix(".countersign-")
            .tempfile_in(folder)
            .map_err(failed(format!("cannot write to {}", folder.display())))
    };
    let (dump, partial) = (scratch()?, scratch()?);

    // The queries are unchecked: they must also suit the schema of an older release.
    let mut conn = PgConnection::connect_with(database)
        .await
        .map_err(failed("cannot reach the database"))?;
    let version = tools::major_version(&conn);
    let schema = schema::version(&mut conn)
        .await?
        .ok_or_else(|| Error::Internal("the database holds no installation".into()))?;
    schema::refuse_newer("the database", schema)?;
    sqlx::raw_sql("select pg_advisory_lock(hashtextextended('backup', 0))")
        .execute(&mut conn)
        .await?;
    let mut tx = conn
        .begin_with("begin isolation level repeatable read, read only")
        .await?;
    let (snapshot, digest_key): (String, Vec<u8>) =
        sqlx::query_as("select pg_export_snapshot(), digest_key from installation")
            .fetch_one(&mut *tx)
            .await?;
    let pictures: Vec<uuid::Uuid> = sqlx::query_scalar("select id from media")
        .fetch_all(&mut *tx)
        .await?;
    let unrotated_keys = if schema < FIRST_SCHEMA_WITH_ROTATION {
        Vec::new()
    } else {
        unrotated::find(&mut *tx).await?
    };
    if !unrotated_keys.is_empty() {
        tracing::warn!(
            "a rotation of the master key is unfinished, so this backup needs the old key and the new"
        );
    }
    let manifest = Manifest {
        schema,
        taken_at: chrono::Utc::now(),
        pictures: pictures.len(),
        wrapped_digest_key: hex::encode(digest_key),
    };
    tools::dump(database, version, &snapshot, dump.path()).await?;
    tx.rollback().await?;

    let unwritable = || failed(format!("cannot write {shown}"));
    let mut writer = Writer::new(partial.reopen().map_err(unwritable())?);
    let mut start = || -> std::io::Result<()> {
        writer.add_bytes(FORMAT, &serde_json::to_vec(&manifest)?)?;
        for (id, wrapped) in &unrotated_keys {
            writer.add_bytes(&format!("{UNROTATED}{id}"), wrapped)?;
        }
        for name in DEMO_FILES {
            let path = settings.data_dir.join(name);
            if path.exists() {
                writer.add_bytes(name, &std::fs::read(path)?)?;
            }
        }
        let dumped = File::open(dump.path())?;
        writer.add(DUMP, dumped.metadata()?.len(), dumped)
    };
    start().map_err(unwritable())?;
    drop(dump);
    let (media, mut missing) = (open_store(settings)?, 0);
    for path in store::paths(pictures.into_iter().map(Into::into)) {
        match async { media.get(&path).await?.bytes().await }.await {
            Ok(bytes) => writer
                .add_bytes(&format!("{MEDIA}{path}"), &bytes)
                .map_err(unwritable())?,
            Err(object_store::Error::NotFound { .. }) => missing += 1,
            Err(error) => {
                let unreadable = failed("a picture cannot be read, so no backup was made");
                return Err(unreadable(error));
            }
        }
    }
    writer.finish().map_err(unwritable())?;
    partial
        .persist_noclobber(target)
        .map_err(|error| unwritable()(error.error))?;
    conn.close().await?;
    // One lost file must not cost every later backup, and a script must still notice.
    match missing {
        0 => Ok(manifest),
        _ => Err(Error::Internal(format!(
            "{shown} was written, but without {missing} files that the media store lacks. Check --data and the --s3-… settings"
        ))),
    }
}
