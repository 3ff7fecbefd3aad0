//! An import in the database, with its parts and its bad rows.

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{CustomerImport, CustomerImportStatus, ImportDetails, ImportedPerson};
use crate::kernel::ids::{ImportId, TenantId};
use crate::people::registers::RowFault;
use crate::platform::audit::{Action, Entry};
use crate::platform::crypto::PersonKey;
use crate::{Actor, Error, Platform, Result, TenantScope};

const DETAILS: &str = "customer_imports.details";
const FILE: &str = "customer_imports.file";
const PART: &str = "customer_import_parts.content";
const FAULT: &str = "customer_import_faults.content";
const FAULTS_SHOWN: i64 = 100;
/// How long an import's file and bad rows are kept after its last step.
const LIFE: TimeDelta = TimeDelta::days(7);

pub(super) struct Import {
    pub id: ImportId,
    pub tenant: TenantId,
    key: PersonKey,
    pub status: CustomerImportStatus,
    pub details: ImportDetails,
    created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
}

/// A row that was understood. Its cells are kept in case it is refused when its turn comes.
#[derive(Serialize, Deserialize)]
pub(super) struct SoundRow {
    pub line: u64,
    pub cells: Vec<String>,
    pub person: ImportedPerson,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct BadRow {
    pub line: u64,
    /// Empty if the line could not be split into cells.
    pub cells: Vec<String>,
    pub cause: String,
}

impl Import {
    pub async fn create(
        conn: &mut PgConnection,
        platform: &Platform,
        tenant: TenantId,
        details: ImportDetails,
        file: Option<&[u8]>,
    ) -> Result<Self> {
        let now = platform.now();
        let id = ImportId::new(now);
        let key = platform.keyring.create_key(conn, now).await?;
        let status = CustomerImportStatus::Checking;
        sqlx::query!(
            "insert into customer_imports (id, tenant_id, key_id, status, details, file, created_at, updated_at) values ($1, $2, $3, $4, $5, $6, $7, $7)",
            id.uuid(),
            tenant.uuid(),
            key.id.uuid(),
            status.as_str(),
            key.seal(DETAILS, id, &details)?,
            file.map(|file| key.seal_bytes(FILE, id, file)).transpose()?,
            now
        )
        .execute(conn)
        .await?;
        Ok(Self {
            id,
            tenant,
            key,
            status,
            details,
            created_at: now,
            updated_at: now,
        })
    }

    /// Newest first: the one with this id, or else the newest hundred.
    pub async fn read(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: Option<ImportId>,
    ) -> Result<Vec<Self>> {
        let rows = sqlx::query!(
            "select id, tenant_id, wrapped_key(key_id) as key, status, details, created_at, updated_at from customer_imports
             where ($1::uuid is null or tenant_id = $1) and ($2::uuid is null or id = $2) order by created_at desc limit 100",
            scope.tenant(),
            id.map(ImportId::uuid)
        );
        let mut imports = Vec::new();
        for row in rows.fetch_all(conn).await? {
            let key = platform.keyring.open_key(&row.key)?;
            imports.push(Self {
                id: row.id.into(),
                tenant: row.tenant_id.into(),
                status: row.status.parse()?,
                details: key.open(DETAILS, row.id, &row.details)?,
                key,
                created_at: row.created_at,
                updated_at: row.updated_at,
            });
        }
        Ok(imports)
    }

    pub async fn find(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: ImportId,
    ) -> Result<Self> {
        Self::read(conn, platform, scope, Some(id))
            .await?
            .pop()
            .ok_or_else(|| Error::not_found("Import"))
    }

    /// Every change to an import takes this lock first.
    pub async fn lock(
        conn: &mut PgConnection,
        platform: &Platform,
        scope: TenantScope,
        id: ImportId,
    ) -> Result<Self> {
        sqlx::query!("select from customer_imports where id = $1 and ($2::uuid is null or tenant_id = $2) for no key update", id.uuid(), scope.tenant())
            .execute(&mut *conn)
            .await?;
        Self::find(conn, platform, scope, id).await
    }

    pub fn scope(&self) -> TenantScope {
        TenantScope::only(self.tenant)
    }

    pub async fn save(&self, conn: &mut PgConnection, platform: &Platform) -> Result<()> {
        sqlx::query!(
            "update customer_imports set status = $2, details = $3, updated_at = $4, file = case when $2 in ('checking', 'ready') then file end where id = $1",
            self.id.uuid(),
            self.status.as_str(),
            self.key.seal(DETAILS, self.id, &self.details)?,
            platform.now()
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn delete(&self, conn: &mut PgConnection) -> Result<()> {
        sqlx::query!("delete from customer_imports where id = $1", self.id.uuid())
            .execute(&mut *conn)
            .await?;
        sqlx::query!("delete from person_keys where id = $1", self.key.id.uuid())
            .execute(conn)
            .await?;
        Ok(())
    }

    pub fn entry(&self, by: Actor, action: Action) -> Entry {
        Entry::new(self.tenant, by, action, self.id)
    }

    /// `None` once the import has started, and for one that a command reads from disk.
    pub async fn file(&self, conn: &mut PgConnection) -> Result<Option<Vec<u8>>> {
        let file = sqlx::query_scalar!(
            "select file from customer_imports where id = $1",
            self.id.uuid()
        );
        let file = file.fetch_optional(conn).await?.flatten();
        file.map(|file| self.key.open_bytes(FILE, self.id, &file))
            .transpose()
    }

    pub async fn clear_rows(&self, conn: &mut PgConnection) -> Result<()> {
        sqlx::query!(
            "with parts as (delete from customer_import_parts where import_id = $1) delete from customer_import_faults where import_id = $1",
            self.id.uuid()
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    pub async fn add_part(&self, conn: &mut PgConnection, rows: &[SoundRow]) -> Result<()> {
        let Some(first) = rows.first() else {
            return Ok(());
        };
        sqlx::query!(
            "insert into customer_import_parts (import_id, first_line, content) values ($1, $2, $3) on conflict do nothing",
            self.id.uuid(),
            first.line as i64,
            self.key.seal(PART, self.id, rows)?
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    /// The first that is left, with its first line.
    pub async fn next_part(&self, conn: &mut PgConnection) -> Result<Option<(i64, Vec<SoundRow>)>> {
        let part = sqlx::query!(
            "select first_line, content from customer_import_parts where import_id = $1 order by first_line limit 1",
            self.id.uuid()
        );
        let part = part.fetch_optional(conn).await?;
        part.map(|part| {
            Ok((
                part.first_line,
                self.key.open(PART, self.id, &part.content)?,
            ))
        })
        .transpose()
    }

    /// False if another worker has taken it.
    pub async fn take_part(&self, conn: &mut PgConnection, first_line: i64) -> Result<bool> {
        let taken = sqlx::query!(
            "delete from customer_import_parts where import_id = $1 and first_line = $2",
            self.id.uuid(),
            first_line
        );
        Ok(taken.execute(conn).await?.rows_affected() == 1)
    }

    pub async fn add_bad_rows(&self, conn: &mut PgConnection, rows: &[BadRow]) -> Result<()> {
        let contents = rows.iter().map(|row| self.key.seal(FAULT, self.id, row));
        sqlx::query!(
            "insert into customer_import_faults (import_id, line, content) select $1, * from unnest($2::bigint[], $3::bytea[]) on conflict do nothing",
            self.id.uuid(),
            &Vec::from_iter(rows.iter().map(|row| row.line as i64)),
            &contents.collect::<Result<Vec<_>>>()?
        )
        .execute(conn)
        .await?;
        Ok(())
    }

    async fn bad_rows(
        &self,
        conn: &mut PgConnection,
        after_line: u64,
        limit: i64,
    ) -> Result<Vec<BadRow>> {
        let rows = sqlx::query_scalar!(
            "select content from customer_import_faults where import_id = $1 and line > $2 order by line limit $3",
            self.id.uuid(),
            after_line as i64,
            limit
        );
        rows.fetch_all(conn)
            .await?
            .iter()
            .map(|row| self.key.open(FAULT, self.id, row))
            .collect()
    }

    /// Without its bad rows.
    pub fn summary(self) -> CustomerImport {
        CustomerImport {
            id: self.id,
            status: self.status,
            created_at: self.created_at,
            details: self.details,
            faults: Vec::new(),
        }
    }

    pub async fn view(self, conn: &mut PgConnection) -> Result<CustomerImport> {
        let rows = self.bad_rows(conn, 0, FAULTS_SHOWN).await?.into_iter();
        let faults = rows.map(|row| RowFault {
            line: Some(row.line),
            cause: row.cause,
        });
        Ok(CustomerImport {
            faults: faults.collect(),
            ..self.summary()
        })
    }
}

/// Reads all of an import's bad rows, a batch at a time.
pub(crate) struct BadRows {
    import: Import,
    after_line: u64,
}

impl BadRows {
    /// The columns that a file of bad rows has beside the original's.
    pub const ADDED_HEADINGS: [&str; 2] = ["original_line", "import_problem"];

    pub async fn of(platform: &Platform, scope: TenantScope, id: ImportId) -> Result<Self> {
        let import = Import::find(&mut *platform.db.acquire().await?, platform, scope, id).await?;
        Ok(Self {
            import,
            after_line: 0,
        })
    }

    pub fn headings(&self) -> &[String] {
        &self.import.details.headings
    }

    /// Empty at the end.
    pub async fn next(&mut self, platform: &Platform) -> Result<Vec<BadRow>> {
        let rows = self
            .import
            .bad_rows(&mut *platform.db.acquire().await?, self.after_line, 1000)
            .await?;
        self.after_line = rows.last().map_or(self.after_line, |row| row.line);
        Ok(rows)
    }
}

/// Those of these digests, of rows or of people, that an import has stored.
pub(super) async fn imported_before(
    conn: &mut PgConnection,
    digests: &[Vec<u8>],
) -> Result<Vec<Vec<u8>>> {
    let known = sqlx::query_scalar!(
        "select digest from imported_rows where digest = any($1)",
        digests
    );
    Ok(known.fetch_all(conn).await?)
}

/// The people who were imported stay.
pub(crate) async fn sweep_imports(platform: &Platform) -> Result<()> {
    sqlx::query!(
        "with ended as (delete from customer_imports where updated_at < $1 returning key_id) delete from person_keys where id in (table ended)",
        platform.now() - LIFE
    )
    .execute(&platform.db)
    .await?;
    Ok(())
}
