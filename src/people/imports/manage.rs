//! Uploading a file, choosing its columns, starting the import, and looking at it.

use sqlx::PgConnection;

use super::carry_out::{ImportCustomers, STALLED};
use super::stored::{BadRows, Import};
use super::{
    CheckImport, CustomerImport, CustomerImportStatus, ImportDetails, ImportOptions, columns,
    person,
};
use crate::kernel::ids::{ImportId, TenantId};
use crate::kernel::tabular::Source;
use crate::kernel::validate;
use crate::platform::audit::{self, Action};
use crate::platform::jobs;
use crate::{Actor, Caller, Error, Member, Platform, Privilege, Result, TenantScope};

/// An import goes into the caller's own tenant, and only that tenant sees it.
fn importer(caller: &Caller) -> Result<(&Member, TenantScope)> {
    let member = caller.require(Privilege::ImportIdentities)?;
    Ok((member, TenantScope::only(member.tenant)))
}

fn checked(options: ImportOptions) -> Result<ImportOptions> {
    Ok(ImportOptions {
        verified_by: person::vendor("verifiedBy", options.verified_by.as_deref())?,
        reverify_months: options
            .reverify_months
            .map(|months| validate::within("reverifyMonths", months, 1..=120))
            .transpose()?,
        ..options
    })
}

/// Reads the file's header. A mended file of bad rows is read as the import that it came from was, where `options` are silent.
pub(super) async fn describe(
    platform: &Platform,
    tenant: TenantId,
    file_name: &str,
    source: &Source,
    options: ImportOptions,
) -> Result<ImportDetails> {
    let header = async |chosen| {
        let source = source.clone();
        let reading = move || {
            columns::open(&source, &chosen)
                .map(|table| (table.headings(), columns::mapping_of(&table)))
        };
        tokio::task::spawn_blocking(reading)
            .await
            .map_err(Error::internal)?
    };
    let mut options = checked(options)?;
    let (headings, _) = header(Default::default()).await?;
    if let Some(own) = headings.strip_suffix(&BadRows::ADDED_HEADINGS.map(String::from)) {
        let earlier = Import::read(
            &mut *platform.db.acquire().await?,
            platform,
            TenantScope::only(tenant),
            None,
        )
        .await?;
        let is_source = |import: &Import| {
            import.details.counts.bad > 0 && import.details.headings.starts_with(own)
        };
        let before = earlier
            .into_iter()
            .find(is_source)
            .map(|import| import.details.options)
            .unwrap_or_default();
        options = ImportOptions {
            columns: before
                .columns
                .into_iter()
                .filter(|(_, heading)| heading.is_empty() || own.contains(heading))
                .chain(options.columns)
                .collect(),
            date_order: options.date_order.or(before.date_order),
            verified_by: options.verified_by.or(before.verified_by),
            reverify_months: options.reverify_months.or(before.reverify_months),
        };
    }
    (_, options.columns) = header(options.columns).await?;
    let file_name = file_name
        .chars()
        .filter(|letter| !letter.is_control())
        .take(200)
        .collect();
    Ok(ImportDetails {
        file_name,
        headings,
        options,
        ..ImportDetails::default()
    })
}

/// Imports nobody: a job checks the file, and the import is then ready to start.
pub async fn upload_customers(
    platform: &Platform,
    caller: &Caller,
    file_name: String,
    file: Vec<u8>,
    options: ImportOptions,
) -> Result<CustomerImport> {
    let (member, _) = importer(caller)?;
    let file: std::sync::Arc<[u8]> = file.into();
    let details = describe(
        platform,
        member.tenant,
        &file_name,
        &Source::InMemory(file.clone()),
        options,
    )
    .await?;
    let mut tx = platform.db.begin().await?;
    let import = Import::create(&mut tx, platform, member.tenant, details, Some(&file)).await?;
    jobs::enqueue(&mut tx, CheckImport { id: import.id }).await?;
    import
        .entry(member.actor, Action::ImportUploaded)
        .commit(tx, platform)
        .await?;
    Ok(import.summary())
}

fn require_ready(import: &Import) -> Result<()> {
    match import.status {
        CustomerImportStatus::Ready => Ok(()),
        CustomerImportStatus::Checking => Err(Error::conflict(
            "The file is still being checked. Try again in a moment.",
        )),
        _ => Err(Error::conflict("This import has started already.")),
    }
}

/// Checks the file again with other options. A field that `options` leave out keeps its column.
pub async fn map_customer_import(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
    options: ImportOptions,
) -> Result<CustomerImport> {
    let (member, scope) = importer(caller)?;
    let mut options = checked(options)?;
    let mut tx = platform.db.begin().await?;
    let mut import = Import::lock(&mut tx, platform, scope, id).await?;
    require_ready(&import)?;
    let details = &mut import.details;
    let chosen = std::mem::replace(&mut options.columns, details.options.columns.clone());
    for (field, heading) in chosen {
        let place = columns::place_among(&details.headings, field, &heading)?;
        options.columns.insert(
            field,
            place
                .map(|place| details.headings[place].clone())
                .unwrap_or_default(),
        );
    }
    (details.options, import.status) = (options, CustomerImportStatus::Checking);
    import.save(&mut tx, platform).await?;
    jobs::enqueue(&mut tx, CheckImport { id }).await?;
    import
        .entry(member.actor, Action::ImportMapped)
        .commit(tx, platform)
        .await?;
    Ok(import.summary())
}

/// A job imports the sound rows, and leaves the bad ones out.
pub async fn start_customer_import(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<CustomerImport> {
    let (member, scope) = importer(caller)?;
    let mut tx = platform.db.begin().await?;
    let job = ImportCustomers {
        id,
        by: member.actor,
        is_standby: false,
    };
    let import = start(&mut tx, platform, scope, job).await?;
    tx.commit().await?;
    Ok(import.summary())
}

pub(super) async fn start(
    conn: &mut PgConnection,
    platform: &Platform,
    scope: TenantScope,
    job: ImportCustomers,
) -> Result<Import> {
    let mut import = Import::lock(conn, platform, scope, job.id).await?;
    require_ready(&import)?;
    if let Some(obstacle) = &import.details.obstacle {
        return Err(Error::conflict(obstacle));
    }
    audit::refuse_if_stale(conn, platform, job.by, Action::ImportMapped, job.id.uuid()).await?;
    (import.status, import.details.preview) = (CustomerImportStatus::Importing, Vec::new());
    import.save(conn, platform).await?;
    let detail = format!("Rows: {}.", import.details.counts.waiting);
    import
        .entry(job.by, Action::ImportStarted)
        .with_detail(detail)
        .record(conn, platform)
        .await?;
    let pause = if job.is_standby {
        STALLED
    } else {
        Default::default()
    };
    jobs::enqueue_after(conn, job, pause).await?;
    Ok(import)
}

/// Stops the import, and deletes its file and its bad rows. The people who were imported stay.
pub async fn discard_customer_import(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<()> {
    let (member, scope) = importer(caller)?;
    discard(platform, scope, id, member.actor).await
}

pub(super) async fn discard(
    platform: &Platform,
    scope: TenantScope,
    id: ImportId,
    by: Actor,
) -> Result<()> {
    let mut tx = platform.db.begin().await?;
    let import = Import::lock(&mut tx, platform, scope, id).await?;
    import.delete(&mut tx).await?;
    import
        .entry(by, Action::ImportDiscarded)
        .commit(tx, platform)
        .await
}

pub async fn view_customer_import(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<CustomerImport> {
    let (_, scope) = importer(caller)?;
    let conn = &mut *platform.db.acquire().await?;
    Import::find(conn, platform, scope, id)
        .await?
        .view(conn)
        .await
}

/// The newest hundred, without their bad rows.
pub async fn list_customer_imports(
    platform: &Platform,
    caller: &Caller,
) -> Result<Vec<CustomerImport>> {
    let (_, scope) = importer(caller)?;
    let imports = Import::read(&mut *platform.db.acquire().await?, platform, scope, None).await?;
    Ok(imports.into_iter().map(Import::summary).collect())
}
