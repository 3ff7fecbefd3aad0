//! Stores one list in place of its last edition.

use sqlx::PgConnection;

use super::{
    Contents, Imported, changes::Comparison, contents::CONTENTS, draft::Draft, formats::slug,
    import::off_thread, store::SealedEntries,
};
use crate::kernel::ids::{TenantId, WatchlistId};
use crate::people::screening::ListCategory;
use crate::{Error, Platform, Result};

/// What the uploader has said of the list.
#[derive(Clone, Copy)]
pub(super) struct Consent {
    pub allow_shrink: bool,
    /// The list's name is not merely its file's.
    pub is_named: bool,
    pub category: Option<ListCategory>,
}

/// The caller holds the lock on the tenant's lists.
pub(super) async fn replace(
    conn: &mut PgConnection,
    platform: &Platform,
    tenant: TenantId,
    list: Draft,
    consent: Consent,
) -> Result<Imported> {
    let now = platform.now();
    let key = platform.keyring.tenant_key(conn, tenant, now).await?;
    let (slug, text_bytes, published_on) =
        (slug(&list.name), list.listings.size(), list.published_on);
    let stored = sqlx::query!(
        "select id, name, version, chosen_category, published_on from watchlists where tenant_id = $1 and format = $2 and slug = $3",
        tenant.uuid(),
        list.format.as_str(),
        slug
    );
    let stored = stored.fetch_optional(&mut *conn).await?;
    let (id, old) = match &stored {
        Some(row) => (
            row.id.into(),
            Some(SealedEntries::fetch(conn, row.id.into()).await?),
        ),
        None => (WatchlistId::new(now), None),
    };
    let chosen_before = stored
        .as_ref()
        .and_then(|row| row.chosen_category.as_deref());
    let chosen_before: Option<ListCategory> = chosen_before.map(str::parse).transpose()?;
    let chosen = consent.category.or(chosen_before);
    let dates = published_on.zip(stored.as_ref().and_then(|row| row.published_on));
    if let Some((new, old)) = dates.filter(|(new, old)| new < old && !consent.allow_shrink) {
        let [new, old] = [new, old].map(|day| day.format("%-d %b %Y"));
        let refusal = format!(
            "This edition of “{}” is of {new}, and the one in force of {old}. Nothing was imported. To go back to it, allow the list to shrink (--allow-shrink).",
            list.name
        );
        return Err(Error::invalid("allowShrink", refusal));
    }

    let sealing_key = key.clone();
    let (imported, entries) = off_thread(move || {
        let mut comparison = Comparison::with(&list);
        if let Some(old) = old {
            old.open(&sealing_key, |listing| comparison.see_old(&listing))?;
        }
        let (changes, (contents, gravest)) = (comparison.changes(), Contents::of(&list));
        let mut entries = None;
        if !changes.is_empty() {
            refuse_if_doubtful(&list, &comparison, &contents, consent)?;
            entries = Some(SealedEntries::seal(&sealing_key, id, &list.listings)?);
        }
        let is_new_version = entries.is_some() || chosen != chosen_before;
        let imported = Imported {
            id,
            version: stored.as_ref().map_or(0, |row| row.version) + i64::from(is_new_version),
            name: stored.map_or_else(|| list.name.clone(), |row| row.name),
            format: list.format,
            entries: list.listings.len(),
            added: changes.added,
            changed: changes.changed,
            removed: changes.removed,
            category: chosen.unwrap_or(gravest),
            is_new_version,
            contents,
        };
        Ok((imported, entries))
    })
    .await?;

    sqlx::query!(
        "insert into watchlists as w (id, tenant_id, format, slug, name, version, key_id, entry_count, name_count, text_bytes,
                                      category, chosen_category, contents, published_on, updated_at, imported_at)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $15)
         on conflict (id) do update
         set version = $6, key_id = $7, entry_count = $8, name_count = $9, text_bytes = $10, category = $11,
             chosen_category = $12, contents = $13, imported_at = $15,
             published_on = case w.version when $6 then w.published_on else $14 end,
             updated_at = case w.version when $6 then w.updated_at else $15 end",
        id.uuid(),
        tenant.uuid(),
        imported.format.as_str(),
        slug,
        imported.name,
        imported.version,
        key.id.uuid(),
        imported.entries as i64,
        imported.contents.names() as i64,
        text_bytes as i64,
        imported.category.as_str(),
        chosen.map(ListCategory::as_str),
        key.seal(CONTENTS, id, &imported.contents)?,
        published_on,
        now
    )
    .execute(&mut *conn)
    .await?;
    if let Some(entries) = entries {
        entries.save(conn).await?;
    }
    Ok(imported)
}

fn refuse_if_doubtful(
    list: &Draft,
    comparison: &Comparison,
    contents: &Contents,
    consent: Consent,
) -> Result<()> {
    if !consent.is_named && comparison.is_another_dataset() {
        return Err(Error::invalid(
            "name",
            format!(
                "This file has few of the entries of “{}”, so it may be another dataset under the same file name. Nothing was imported. Give it a name (--name): a new one, or that one to replace the list.",
                list.name
            ),
        ));
    }
    let sign = list
        .doubt
        .clone()
        .or_else(|| comparison.sign_of_truncation(contents.names()));
    match sign.filter(|_| !consent.allow_shrink) {
        None => Ok(()),
        Some(sign) => Err(Error::invalid(
            "allowShrink",
            format!(
                "{sign} A file may be cut short or missing, so nothing was imported. If the list is right, import it again and allow it to shrink (--allow-shrink)."
            ),
        )),
    }
}
