//! Puts new lists in force: all that an upload holds, or none.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;

use super::{
    Imported, ListFile, ListFormat, OpenListFile, Publisher,
    draft::Draft,
    formats::{self, ReadOptions, slug},
    input::Input,
    limits::Limits,
    replace::{Consent, replace},
    subscriptions,
};
use crate::kernel::ids::TenantId;
use crate::kernel::tabular::DateOrder;
use crate::people::screening::{self, ListCategory};
use crate::platform::audit::{self, Action};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Upload {
    pub files: Vec<ListFile>,
    /// The name of an own list or of one from OpenSanctions, in place of its file's.
    pub name: Option<String>,
    pub date_order: Option<DateOrder>,
    /// Confirms that a list which looks cut short is meant to be that short.
    pub allow_shrink: bool,
    /// For every entry. Without it, a list keeps the category that was chosen before.
    pub category: Option<ListCategory>,
}

/// Imports for the caller's tenant. The operator's lists apply to every tenant.
pub async fn import_watchlists(
    platform: &Platform,
    caller: &Caller,
    upload: Upload,
) -> Result<Vec<Imported>> {
    let member = caller.require(Privilege::ManageWatchlists)?;
    import(
        platform,
        (member.tenant, member.actor),
        upload,
        Vec::new(),
        None,
    )
    .await
}

/// For a program that acts with the installation's own authority.
pub async fn import_as_operator(platform: &Platform, upload: Upload) -> Result<Vec<Imported>> {
    import_from_disk(platform, upload, Vec::new()).await
}

/// Like [`import_as_operator`], with further files that may be too large to hold.
pub async fn import_from_disk(
    platform: &Platform,
    upload: Upload,
    files: Vec<OpenListFile>,
) -> Result<Vec<Imported>> {
    import(
        platform,
        (platform.operator, Actor::System),
        upload,
        files,
        None,
    )
    .await
}

/// The download of a `publisher` must be that publisher's list, which must still be switched on.
pub(super) async fn import(
    platform: &Platform,
    (tenant, actor): (TenantId, Actor),
    upload: Upload,
    on_disk: Vec<OpenListFile>,
    publisher: Option<Publisher>,
) -> Result<Vec<Imported>> {
    let is_merchant_list = tenant != platform.operator;
    let limits = match is_merchant_list {
        true => Limits::of_a_merchant(platform.settings.merchant_list_names),
        false => Limits::OF_THE_OPERATOR,
    };
    let name = upload.name.filter(|name| !name.trim().is_empty());
    let consent = Consent {
        allow_shrink: upload.allow_shrink,
        is_named: name.is_some(),
        category: upload.category,
    };
    let today = platform.now().date_naive();
    let lists = off_thread(move || {
        let options = ReadOptions {
            name: name.as_deref(),
            date_order: upload.date_order,
            is_merchant_list,
            limits,
            today,
        };
        formats::read(
            &Input::all(&upload.files, &on_disk, limits.unpacked_file_bytes),
            &options,
        )
    })
    .await?;

    if let Some(publisher) = publisher {
        require_of(publisher, &lists)?;
    }
    if let Some(category) = consent.category {
        require_fit(category, &lists)?;
    }

    let mut tx = platform.db.begin().await?;
    lock_lists(&mut tx, tenant).await?;
    if let Some(publisher) = publisher
        && !subscriptions::is_on(&mut tx, publisher).await?
    {
        return Ok(Vec::new());
    }
    let (mut imported, mut has_changed) = (Vec::new(), false);
    for list in lists {
        let outcome = replace(&mut tx, platform, tenant, list, consent).await?;
        if outcome.is_new_version {
            let (format, version, changes) =
                (outcome.format.label(), outcome.version, outcome.changes());
            let mut detail = format!("{format}, version {version}: {changes}");
            detail.extend(
                consent
                    .category
                    .map(|category| format!(", category {category}")),
            );
            detail.extend(consent.allow_shrink.then_some(", shrinking allowed"));
            let entry = audit::Entry::new(tenant, actor, Action::WatchlistImported, outcome.id);
            entry.with_detail(detail).record(&mut tx, platform).await?;
            has_changed = true;
        }
        imported.push(outcome);
    }
    if is_merchant_list {
        let has_new_list = imported
            .iter()
            .any(|list| list.is_new_version && list.version == 1);
        limits.hold_for(&mut tx, tenant, has_new_list).await?;
    }
    if has_changed {
        screening::lists_changed(&mut tx, platform, tenant).await?;
    }
    tx.commit().await?;
    Ok(imported)
}

/// A category that is meant for one file must not disarm a sanctions list beside it.
fn require_fit(category: ListCategory, lists: &[Draft]) -> Result<()> {
    let refusal = match lists {
        _ if category == ListCategory::Sanctions => return Ok(()),
        [list]
            if category == ListCategory::Pep
                && ![ListFormat::Own, ListFormat::OpenSanctions].contains(&list.format) =>
        {
            format!(
                "“{}” is not a list of politically exposed people.",
                list.name
            )
        }
        [_] => return Ok(()),
        _ => "These files hold several lists. To give one a category, import it alone.".into(),
    };
    Err(Error::invalid("category", refusal))
}

fn require_of(publisher: Publisher, lists: &[Draft]) -> Result<()> {
    let is_other = |list: &&Draft| {
        list.format != publisher.format() || slug(&list.name) != slug(publisher.label())
    };
    match lists.iter().find(is_other) {
        None => Ok(()),
        Some(other) => Err(Error::invalid(
            "files",
            format!(
                "The download is not “{}”, but another list in the format {}.",
                publisher.label(),
                other.format.label()
            ),
        )),
    }
}

/// One change to a tenant's lists at a time. A first import has no row to lock.
pub(super) async fn lock_lists(conn: &mut PgConnection, tenant: TenantId) -> Result<()> {
    sqlx::query!(
        "select 1 as locked from pg_advisory_xact_lock(hashtextextended($1, 0))",
        format!("watchlists of {tenant}")
    )
    .fetch_one(conn)
    .await?;
    Ok(())
}

/// Reading, encrypting and indexing a list take long enough to stall other requests.
pub(super) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(Error::internal)?
}
