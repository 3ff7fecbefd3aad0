//! Restores a backup into a database and a media store that are both empty.

use std::{
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use object_store::{ObjectStore, ObjectStoreExt, path::Path as Key};
use sqlx::{Connection, PgConnection, postgres::PgConnectOptions};

use super::{DEMO_FILES, DUMP, FORMAT, MEDIA, Manifest, UNROTATED, archive, failed, tools};
use crate::operate::schema;
use crate::platform::crypto::{self, unrotated};
use crate::platform::disk;
use crate::platform::media::store::open_store;
use crate::{Error, Result, Settings};

/// Reads the whole file, and writes nothing. If the settings have a master key, it must be the backup's,
/// or both of a backup that was taken during a rotation. Also says whether they have one.
pub fn check_backup(settings: &Settings, file: &Path) -> Result<(Manifest, bool)> {
    let mut manifest: Option<Manifest> = None;
    let mut unrotated_keys: Vec<(uuid::Uuid, Vec<u8>)> = Vec::new();
    let visit = |name: &str, content: &mut dyn Read| -> io::Result<()> {
        if name == FORMAT {
            manifest = serde_json::from_reader(content).ok();
        } else if let Some(id) = name.strip_prefix(UNROTATED) {
            let mut wrapped = Vec::new();
            content.read_to_end(&mut wrapped)?;
            unrotated_keys.push((id.parse().map_err(io::Error::other)?, wrapped));
        }
        Ok(())
    };
    let shown = file.display();
    let refused = format!("{shown} cannot be restored, and nothing was changed");
    archive::read(file, visit).map_err(failed(&refused))?;
    let manifest = manifest
        .ok_or("it is no backup of Countersign's")
        .map_err(failed(&refused))?;
    schema::refuse_newer("the backup", manifest.schema)?;
    let wrapped_digest_key = hex::decode(&manifest.wrapped_digest_key).unwrap_or_default();
    let has_key = crypto::check_key(settings, &wrapped_digest_key)?;
    if has_key {
        unrotated::check(settings, &unrotated_keys)
            .map_err(|error| error.cause())
            .map_err(failed(&refused))?;
    } else if !unrotated_keys.is_empty() {
        tracing::warn!(
            "this backup was taken during a rotation of the master key, so it needs the old key and the new"
        );
    }
    Ok((manifest, has_key))
}

/// Call [`check_backup`] first. The database is restored in one transaction, and if that or anything
/// before it fails, the pictures are taken out again.
pub async fn restore_backup(
    settings: &Settings,
    database: &PgConnectOptions,
    file: &Path,
) -> Result<()> {
    let mut conn = PgConnection::connect_with(database)
        .await
        .map_err(failed("cannot reach the database"))?;
    let tables = sqlx::query_scalar!(
        r#"select count(*) as "count!" from pg_tables where schemaname not in ('pg_catalog', 'information_schema')"#
    );
    let (tables, media) = (tables.fetch_one(&mut conn).await?, open_store(settings)?);
    let version = tools::major_version(&conn);
    conn.close().await?;
    let listed = media
        .list_with_delimiter(None)
        .await
        .map_err(failed("cannot read the media store"))?;
    if tables > 0 || !listed.objects.is_empty() || !listed.common_prefixes.is_empty() {
        let what = if tables > 0 {
            "database"
        } else {
            "media store"
        };
        return Err(Error::Internal(format!(
            "the {what} is not empty, and was left as it is. Restore into an empty one"
        )));
    }

    let dump = tempfile::NamedTempFile::new_in(&settings.data_dir)
        .map_err(failed("cannot write to the data directory"))?;
    let mut unpacking = Unpacking {
        media: media.clone(),
        data_dir: settings.data_dir.clone(),
        dump: dump.path().into(),
        written: Vec::new(),
    };
    let (file, runtime) = (file.to_owned(), tokio::runtime::Handle::current());
    let unpacked = tokio::task::spawn_blocking(move || {
        let outcome = archive::read(&file, |name, content| {
            unpacking.store(&runtime, name, content)
        });
        (unpacking.written, outcome)
    });
    let (written, outcome) = unpacked.await.map_err(Error::internal)?;
    let outcome = match outcome.map_err(failed("cannot unpack the backup")) {
        Ok(()) => tools::restore(database, version, dump.path()).await,
        failure => failure,
    };
    for key in written.iter().filter(|_| outcome.is_err()) {
        // The first failure is the one to report.
        let _ = media.delete(key).await;
    }
    outcome
}

struct Unpacking {
    media: Arc<dyn ObjectStore>,
    data_dir: PathBuf,
    dump: PathBuf,
    written: Vec<Key>,
}

impl Unpacking {
    /// No name in the archive is ever used as a path of the file system.
    fn store(
        &mut self,
        runtime: &tokio::runtime::Handle,
        name: &str,
        content: &mut dyn Read,
    ) -> io::Result<()> {
        if let Some(key) = name.strip_prefix(MEDIA) {
            let (key, mut bytes) = (Key::parse(key).map_err(io::Error::other)?, Vec::new());
            content.read_to_end(&mut bytes)?;
            runtime.block_on(self.media.put(&key, bytes.into()))?;
            self.written.push(key);
            return Ok(());
        }
        let path = match DEMO_FILES.into_iter().find(|known| *known == name) {
            Some(known) => self.data_dir.join(known),
            None if name == DUMP => self.dump.clone(),
            None => return Ok(()),
        };
        io::copy(content, &mut disk::create_private(&path)?).map(drop)
    }
}
