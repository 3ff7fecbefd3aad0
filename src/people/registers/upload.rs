//! An uploaded file waits, encrypted, in the object store until a job reads it.

use object_store::{ObjectStoreExt, path::Path};
use serde::{Deserialize, Serialize};

use super::{Edition, ImportStatus, ImportView, Register, editions::Import, load, require_manager};
use crate::kernel::ids::ImportId;
use crate::kernel::tabular::{DateOrder, Source};
use crate::kernel::validate;
use crate::people::screening::lists::ListFile;
use crate::platform::jobs::{self, Job, JobClass, Place};
use crate::platform::media::staging;
use crate::{Caller, Platform, Result};

const FILE: &str = "register_imports.file";

fn path(id: ImportId) -> Path {
    Path::from(format!("imports/{id}"))
}

impl Edition {
    /// Reads an upload form, which has one file. `field` gives a text field by its name.
    pub fn of_upload(
        field: impl Fn(&str) -> Option<String>,
        files: Result<Vec<ListFile>>,
    ) -> Result<(Self, Vec<u8>)> {
        let file = ListFile::only(files)?;
        let edition = Self {
            register: Register::parse("register", &field("register").unwrap_or_default())?,
            file_name: file.name,
            as_of: field("asOf")
                .map(|day| validate::date("asOf", &day))
                .transpose()?,
            date_order: field("dateOrder")
                .map(|order| DateOrder::parse("dateOrder", &order))
                .transpose()?,
        };
        Ok((edition, file.bytes))
    }
}

/// Changes no register: the import ends as ready or refused, and a ready one is then put in force.
pub async fn upload_register(
    platform: &Platform,
    caller: &Caller,
    edition: Edition,
    file: Vec<u8>,
) -> Result<ImportView> {
    let member = require_manager(caller)?;
    let import = Import::new(&mut *platform.db.acquire().await?, platform, &edition).await?;
    let (id, date_order) = (import.view.id, edition.date_order);
    let encrypted = import.key.seal_bytes(FILE, id, &file)?;
    staging::write(platform, vec![(path(id), encrypted)]).await?;

    let mut tx = platform.db.begin().await?;
    import.insert(&mut tx, platform, member.actor).await?;
    staging::keep(&mut tx, &[path(id)]).await?;
    jobs::enqueue(&mut tx, ReadUpload { id, date_order }).await?;
    tx.commit().await?;
    Ok(import.view)
}

pub(super) async fn remove_file(platform: &Platform, id: ImportId) {
    match platform.store.delete(&path(id)).await {
        Ok(()) | Err(object_store::Error::NotFound { .. }) => {}
        Err(error) => tracing::warn!(%id, %error, "an imported file was not removed"),
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ReadUpload {
    id: ImportId,
    date_order: Option<DateOrder>,
}

impl Job for ReadUpload {
    const NAME: &'static str = "read_register_upload";

    fn place(&self) -> Place {
        Place::of(JobClass::Batches)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut import =
            Import::load(&mut *platform.db.acquire().await?, platform, self.id).await?;
        if import.view.status == ImportStatus::Reading {
            let encrypted = platform.store.get(&path(self.id)).await?;
            let key = &import.key;
            let file = key.open_bytes(FILE, self.id, &encrypted.bytes().await?)?;
            import.view.details.faults.clear();
            import.view.details.fault_count = 0;
            let source = Source::InMemory(file.into());
            load::read(platform, &mut import, source, self.date_order, |_| ()).await?;
        }
        remove_file(platform, self.id).await;
        Ok(())
    }
}
