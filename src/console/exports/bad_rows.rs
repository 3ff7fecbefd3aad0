//! The bad rows of an import of customers, as a file to mend and import again.

use super::cells;
use crate::kernel::ids::ImportId;
use crate::people::imports::BadRows;
use crate::platform::audit::{Action, Entry};
use crate::{Caller, Platform, Privilege, Result, TenantScope};

/// Audited, like any export.
pub async fn export_bad_rows(
    platform: &Platform,
    caller: &Caller,
    id: ImportId,
) -> Result<Vec<u8>> {
    let member = caller.require(Privilege::ImportIdentities)?;
    let mut file = Vec::new();
    write_bad_rows(platform, TenantScope::only(member.tenant), id, |part| {
        file.extend(part);
        Ok(())
    })
    .await?;
    Entry::by(member, Action::ListExported, id)
        .with_detail("The bad rows of an import.")
        .record(&mut *platform.db.acquire().await?, platform)
        .await?;
    Ok(file)
}

/// The file's own columns, then where each row was and what is wrong with it. For a command, which has no caller.
pub async fn write_bad_rows(
    platform: &Platform,
    scope: TenantScope,
    id: ImportId,
    mut write: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut rows = BadRows::of(platform, scope, id).await?;
    let added = BadRows::ADDED_HEADINGS.map(String::from);
    let own = rows
        .headings()
        .strip_suffix(&added)
        .unwrap_or(rows.headings())
        .to_vec();
    write(
        format!(
            "{}{}",
            cells::BYTE_ORDER_MARK,
            cells::line_of(own.iter().chain(&added))
        )
        .as_bytes(),
    )?;
    loop {
        let batch = rows.next(platform).await?;
        if batch.is_empty() {
            return Ok(());
        }
        for mut row in batch {
            row.cells.resize(own.len(), String::new());
            write(
                cells::line_of(row.cells.iter().chain(&[row.line.to_string(), row.cause]))
                    .as_bytes(),
            )?;
        }
    }
}
