//! The life of an import: read, previewed, put in force, replaced.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use uuid::Uuid;

use super::{
    Edition, ImportDetails, ImportStatus, ImportView, Register, RegisterView, require_manager,
    upload,
};
use crate::kernel::ids::ImportId;
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::PersonKey;
use crate::platform::jobs::{self, Job};
use crate::platform::locks;
use crate::{Actor, Caller, Error, Platform, Result};

const DETAILS: &str = "register_imports.details";
/// An import that has not moved for so long was interrupted or forgotten.
const ABANDONED: TimeDelta = TimeDelta::days(1);

/// Each edition has a key of its own.
#[derive(Clone)]
pub(super) struct Import {
    pub view: ImportView,
    pub key: PersonKey,
}

impl Import {
    pub async fn begin(
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        edition: &Edition,
    ) -> Result<Self> {
        let import = Self::new(conn, platform, edition).await?;
        import.insert(conn, platform, by).await?;
        Ok(import)
    }

    /// Stores only its key.
    pub async fn new(
        conn: &mut PgConnection,
        platform: &Platform,
        edition: &Edition,
    ) -> Result<Self> {
        let (now, as_of) = (platform.now(), edition.as_of.unwrap_or(platform.today()));
        if as_of > platform.today() {
            let message = "The date of the data cannot be in the future.";
            return Err(Error::invalid("asOf", message));
        }
        let file_name =
            validate::optional_line("file", Some(&edition.file_name), 1000)?.unwrap_or_default();
        let details = ImportDetails {
            file_name,
            ..ImportDetails::default()
        };
        let view = ImportView {
            id: ImportId::new(now),
            register: edition.register,
            status: ImportStatus::Reading,
            as_of,
            rows: 0,
            created_at: now,
            details,
        };
        let key = platform.keyring.create_key(conn, now).await?;
        Ok(Self { view, key })
    }

    pub async fn insert(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
    ) -> Result<()> {
        let Self { view, key } = self;
        sqlx::query!(
            "insert into register_imports (id, register, status, key_id, as_of, details, created_at, updated_at)
             values ($1, $2, 'reading', $3, $4, $5, $6, $6)",
            view.id.uuid(),
            view.register.as_str(),
            key.id.uuid(),
            view.as_of,
            key.seal(DETAILS, view.id, &view.details)?,
            view.created_at
        )
        .execute(&mut *conn)
        .await?;
        Entry::new(platform.operator, by, Action::RegisterUploaded, view.id)
            .with_detail(view.register.label())
            .record(conn, platform)
            .await
    }

    pub async fn load(conn: &mut PgConnection, platform: &Platform, id: ImportId) -> Result<Self> {
        let row = sqlx::query!(
            "select register, status, key_id, as_of, rows_read, details, created_at from register_imports where id = $1",
            id.uuid()
        );
        let row = row.fetch_optional(&mut *conn).await?;
        let row = row.ok_or_else(|| Error::not_found("Import"))?;
        let key = platform.keyring.load_key(conn, row.key_id.into()).await?;
        let details = key.open(DETAILS, id, &row.details)?;
        let view = ImportView {
            id,
            register: row.register.parse()?,
            status: row.status.parse()?,
            as_of: row.as_of,
            rows: row.rows_read,
            created_at: row.created_at,
            details,
        };
        Ok(Self { view, key })
    }

    pub fn digest(&self, platform: &Platform, value: &str) -> Uuid {
        digest(platform, self.view.id, value)
    }

    /// False once someone has discarded the import.
    pub async fn save_progress(&self, platform: &Platform) -> Result<bool> {
        let saved = sqlx::query!(
            "update register_imports set rows_read = $2, status = $3, details = $4, updated_at = $5 where id = $1 and status = 'reading'",
            self.view.id.uuid(),
            self.view.rows,
            self.view.status.as_str(),
            self.key.seal(DETAILS, self.view.id, &self.view.details)?,
            platform.now()
        );
        let is_wanted = saved.execute(&platform.db).await?.rows_affected() > 0;
        if !is_wanted || self.view.status == ImportStatus::Refused {
            jobs::enqueue(&mut *platform.db.acquire().await?, ClearEditions {}).await?;
        }
        Ok(is_wanted)
    }

    pub async fn finish(&mut self, platform: &Platform) -> Result<()> {
        self.view.status = if self.view.details.fault_count == 0 {
            ImportStatus::Ready
        } else {
            ImportStatus::Refused
        };
        self.save_progress(platform).await.map(drop)
    }
}

/// An edition's rows are encrypted with its own key, so a look-up finds them by this keyed hash of
/// the TRN or licence number. It also binds a row's encrypted content to its holder.
pub(super) fn digest(platform: &Platform, import: ImportId, value: &str) -> Uuid {
    let text = format!("{import} {value}");
    let digest = platform.keyring.digest("register_rows", &text);
    Uuid::from_bytes(digest.first_chunk().copied().unwrap_or_default())
}

/// The preview and the faults name people, so they are shown only where the view is audited.
fn hide_people(details: &mut ImportDetails) {
    details.preview.clear();
    details.faults.clear();
}

pub async fn list_registers(platform: &Platform, caller: &Caller) -> Result<Vec<RegisterView>> {
    require_manager(caller)?;
    let mut conn = platform.db.acquire().await?;
    let mut registers = Vec::new();
    for &register in Register::ALL {
        let ids = sqlx::query_scalar!(
            "select id from register_imports where register = $1 order by status = 'in_force' desc, created_at desc limit 6",
            register.as_str()
        );
        let mut imports = Vec::new();
        for id in ids.fetch_all(&mut *conn).await? {
            let mut view = Import::load(&mut conn, platform, id.into()).await?.view;
            hide_people(&mut view.details);
            imports.push(view);
        }
        registers.push(RegisterView {
            register,
            has_gateway: register.provider().is_configured(&platform.settings),
            imports,
        });
    }
    Ok(registers)
}

pub async fn view_import(platform: &Platform, caller: &Caller, id: ImportId) -> Result<ImportView> {
    let member = require_manager(caller)?;
    let mut conn = platform.db.acquire().await?;
    let mut view = Import::load(&mut conn, platform, id).await?.view;
    if view.status == ImportStatus::Reading {
        hide_people(&mut view.details);
    } else {
        Entry::by(member, Action::RegisterViewed, id)
            .record(&mut conn, platform)
            .await?;
    }
    Ok(view)
}

/// Replaces the edition in force, whole.
pub async fn put_in_force(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<ImportView> {
    let member = require_manager(caller)?;
    change_status(platform, member.actor, id, ImportStatus::InForce).await
}

/// Discarding the edition in force leaves the register without one.
pub async fn discard_import(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<ImportView> {
    let member = require_manager(caller)?;
    change_status(platform, member.actor, id, ImportStatus::Discarded).await
}

pub(super) async fn change_status(
    platform: &Platform,
    by: Actor,
    id: ImportId,
    next: ImportStatus,
) -> Result<ImportView> {
    use ImportStatus::*;
    let mut tx = platform.db.begin().await?;
    locks::hold(&mut tx, DETAILS.as_bytes()).await?;
    let Import { mut view, key } = Import::load(&mut tx, platform, id).await?;
    let action = match (view.status, next) {
        (Ready, InForce) => Action::RegisterPutInForce,
        (Reading | Refused | Ready | InForce, Discarded) => Action::RegisterDiscarded,
        (status, _) => {
            let status = status.label().to_lowercase();
            return Err(Error::conflict(format!("This import is {status}.")));
        }
    };
    if next == InForce {
        sqlx::query!("update register_imports set status = 'replaced', updated_at = $2 where register = $1 and status = 'in_force'", view.register.as_str(), platform.now())
            .execute(&mut *tx)
            .await?;
    }
    view.status = next;
    view.details = ImportDetails {
        file_name: view.details.file_name,
        ..ImportDetails::default()
    };
    sqlx::query!(
        "update register_imports set status = $2, details = $3, updated_at = $4 where id = $1",
        id.uuid(),
        next.as_str(),
        key.seal(DETAILS, id, &view.details)?,
        platform.now()
    )
    .execute(&mut *tx)
    .await?;
    jobs::enqueue(&mut tx, ClearEditions {}).await?;
    let register = view.register.label();
    let detail = format!("{register}, {} rows as of {}.", view.rows, view.as_of);
    let entry = Entry::new(platform.operator, by, action, id).with_detail(detail);
    entry.record(&mut tx, platform).await?;
    tx.commit().await?;
    Ok(view)
}

/// Discards abandoned imports, and deletes the rows and files of all that no longer count.
#[derive(Serialize, Deserialize)]
pub(crate) struct ClearEditions {}

impl Job for ClearEditions {
    const NAME: &'static str = "clear_register_editions";

    async fn run(self, platform: &Platform) -> Result<()> {
        let abandoned = sqlx::query_scalar!(
            "select id from register_imports where status in ('reading', 'refused', 'ready') and updated_at < $1",
            platform.now() - ABANDONED
        );
        for id in abandoned.fetch_all(&platform.db).await? {
            change_status(platform, Actor::System, id.into(), ImportStatus::Discarded).await?;
            upload::remove_file(platform, id.into()).await;
        }
        let spent = sqlx::query_scalar!(
            "select id from register_imports i where status in ('refused', 'replaced', 'discarded')
               and exists (select from register_rows where import_id = i.id)"
        );
        for id in spent.fetch_all(&platform.db).await? {
            sqlx::query!("delete from register_rows where import_id = $1", id)
                .execute(&platform.db)
                .await?;
        }
        Ok(())
    }
}
