//! A whole import in one call, for the command line.

use super::carry_out::{ImportCustomers, import_part};
use super::check::{ABANDONED, CheckImport, check};
use super::stored::Import;
use super::{CustomerImport, CustomerImportStatus, ImportCounts, ImportOptions, manage};
use crate::kernel::ids::TenantId;
use crate::kernel::tabular::{Source, quoted};
use crate::platform::audit::Action;
use crate::platform::jobs;
use crate::{Actor, Error, Platform, Result, TenantScope};

pub struct FileImport {
    /// The name or id of the merchant whose records they become. Without one, they are the operator's customers.
    pub merchant: Option<String>,
    pub file_name: String,
    pub source: Source,
    pub options: ImportOptions,
    /// Check the file, and import nobody.
    pub is_a_trial: bool,
}

/// `progress` is called after each batch. `at_end` is called while the import's bad rows can still be read: a trial, or
/// a file that cannot be imported, is then discarded.
pub async fn import_file(
    platform: &Platform,
    file: FileImport,
    mut progress: impl FnMut(CustomerImportStatus, &ImportCounts),
    at_end: impl AsyncFnOnce(TenantScope, &CustomerImport) -> Result<()>,
) -> Result<CustomerImport> {
    let tenant = tenant_named(platform, file.merchant.as_deref()).await?;
    let by = Actor::System;
    let details = manage::describe(
        platform,
        tenant,
        &file.file_name,
        &file.source,
        file.options,
    )
    .await?;
    let mut tx = platform.db.begin().await?;
    let import = Import::create(&mut tx, platform, tenant, details, None).await?;
    let (id, scope) = (import.id, import.scope());
    jobs::enqueue_after(&mut tx, CheckImport { id }, ABANDONED).await?;
    import
        .entry(by, Action::ImportUploaded)
        .commit(tx, platform)
        .await?;
    check(platform, import, file.source, |counts| {
        progress(CustomerImportStatus::Checking, counts)
    })
    .await?;

    let mut import = Import::find(&mut *platform.db.acquire().await?, platform, scope, id).await?;
    let goes_ahead = !file.is_a_trial && import.details.obstacle.is_none();
    if goes_ahead {
        let mut tx = platform.db.begin().await?;
        let standby = ImportCustomers {
            id,
            by,
            is_standby: true,
        };
        manage::start(&mut tx, platform, scope, standby).await?;
        tx.commit().await?;
        while import.status != CustomerImportStatus::Done {
            import = import_part(platform, scope, id, by).await?;
            progress(import.status, &import.details.counts);
        }
    }
    let view = import.view(&mut *platform.db.acquire().await?).await?;
    let ended = at_end(scope, &view).await;
    if !goes_ahead {
        manage::discard(platform, scope, id, by).await?;
    }
    ended.map(|()| view)
}

async fn tenant_named(platform: &Platform, merchant: Option<&str>) -> Result<TenantId> {
    let Some(name) = merchant else {
        return Ok(platform.operator);
    };
    let open = sqlx::query!(
        "select id, name from tenants where closed_at is null and not is_operator order by name"
    );
    let open = open.fetch_all(&platform.db).await?;
    let named = open.iter().filter(|row| {
        row.name.to_lowercase() == name.to_lowercase() || name.parse() == Ok(TenantId::from(row.id))
    });
    match Vec::from_iter(named)[..] {
        [only] => Ok(only.id.into()),
        [] => {
            let known = Vec::from_iter(open.iter().map(|row| quoted(&row.name)));
            let known = if known.is_empty() {
                "none".into()
            } else {
                known.join(", ")
            };
            Err(Error::invalid(
                "merchant",
                format!(
                    "No open merchant is called {}. The merchants are: {known}.",
                    quoted(name)
                ),
            ))
        }
        _ => Err(Error::invalid(
            "merchant",
            "Several merchants have that name. Give the id.",
        )),
    }
}
