//! Switching a publisher's list on and off.

use sqlx::PgConnection;

use super::{
    Imported, Publisher, RefreshLists, formats::slug, import::lock_lists, manage, refresh,
    sources::ListSource,
};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs;
use crate::{Actor, Caller, Platform, Privilege, Result};

const ONLY_THE_OPERATOR: &str = "Only the operator's lists are downloaded.";

/// A job downloads the list, and the schedule keeps it fresh.
pub async fn switch_on_watchlist(
    platform: &Platform,
    caller: &Caller,
    publisher: Publisher,
) -> Result<()> {
    let member = caller.require_staff(Privilege::ManageWatchlists, ONLY_THE_OPERATOR)?;
    let mut tx = platform.db.begin().await?;
    subscribe(&mut tx, platform, member.actor, publisher).await?;
    jobs::enqueue(&mut tx, RefreshLists {}).await?;
    Ok(tx.commit().await?)
}

/// For the command line: it also downloads the list, which stays switched on if that fails. The inner result is the download's.
pub async fn add_as_operator(
    platform: &Platform,
    publisher: Publisher,
) -> Result<Result<Vec<Imported>>> {
    let mut tx = platform.db.begin().await?;
    subscribe(&mut tx, platform, Actor::System, publisher).await?;
    tx.commit().await?;
    let source = ListSource::of_publisher(platform, publisher);
    refresh::claim(platform, &source).await?;
    refresh::refresh(platform, &source).await
}

async fn subscribe(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    publisher: Publisher,
) -> Result<()> {
    let added = sqlx::query!(
        "insert into watchlist_subscriptions values ($1) on conflict do nothing",
        publisher.as_str()
    );
    if added.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(());
    }
    let entry = Entry::new(
        platform.operator,
        by,
        Action::WatchlistSwitchedOn,
        platform.operator,
    );
    entry
        .with_detail(publisher.label())
        .record(conn, platform)
        .await
}

/// Also deletes the list.
pub async fn switch_off_watchlist(
    platform: &Platform,
    caller: &Caller,
    publisher: Publisher,
) -> Result<()> {
    let member = caller.require_staff(Privilege::ManageWatchlists, ONLY_THE_OPERATOR)?;
    switch_off(platform, member.actor, publisher)
        .await
        .map(drop)
}

/// False if the list was not switched on.
pub async fn remove_as_operator(platform: &Platform, publisher: Publisher) -> Result<bool> {
    switch_off(platform, Actor::System, publisher).await
}

async fn switch_off(platform: &Platform, by: Actor, publisher: Publisher) -> Result<bool> {
    let mut tx = platform.db.begin().await?;
    lock_lists(&mut tx, platform.operator).await?;
    let was_on = unsubscribe(&mut tx, platform, by, publisher).await?;
    let list = sqlx::query_scalar!(
        "select id from watchlists where tenant_id = $1 and format = $2 and slug = $3",
        platform.operator.uuid(),
        publisher.format().as_str(),
        slug(publisher.label())
    );
    if let Some(id) = list.fetch_optional(&mut *tx).await?.filter(|_| was_on) {
        manage::delete(&mut tx, platform, platform.operator, by, id.into()).await?;
    }
    tx.commit().await?;
    Ok(was_on)
}

pub(super) async fn unsubscribe(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    publisher: Publisher,
) -> Result<bool> {
    let removed = sqlx::query!(
        "with forgotten as (delete from watchlist_sources where digest = $2) delete from watchlist_subscriptions where publisher = $1",
        publisher.as_str(),
        ListSource::of_publisher(platform, publisher).digest
    );
    let was_on = removed.execute(&mut *conn).await?.rows_affected() == 1;
    if was_on {
        let entry = Entry::new(
            platform.operator,
            by,
            Action::WatchlistSwitchedOff,
            platform.operator,
        );
        entry
            .with_detail(publisher.label())
            .record(conn, platform)
            .await?;
    }
    Ok(was_on)
}

pub(super) async fn is_on(conn: &mut PgConnection, publisher: Publisher) -> Result<bool> {
    let row = sqlx::query!(
        "select publisher from watchlist_subscriptions where publisher = $1",
        publisher.as_str()
    );
    Ok(row.fetch_optional(conn).await?.is_some())
}
