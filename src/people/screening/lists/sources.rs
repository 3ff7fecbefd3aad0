//! Where the operator's lists are downloaded from: the sources of the settings, and the publishers that are switched on.

use chrono::{DateTime, TimeDelta, Utc};
use url::Url;

use super::{Publisher, SourceState, formats::slug};
use crate::people::screening::ListCategory;
use crate::platform::providers::Source;
use crate::{Platform, Result};

pub(super) const FAILURE: &str = "watchlist_sources.failure";

pub(super) struct ListSource {
    /// Names its row in `watchlist_sources`. The URLs may hold a token.
    pub digest: Vec<u8>,
    /// No two sources have the same, as it also names a list whose format does not.
    pub name: String,
    pub urls: Vec<Url>,
    pub category: Option<ListCategory>,
    pub publisher: Option<Publisher>,
}

impl ListSource {
    pub fn of_publisher(platform: &Platform, publisher: Publisher) -> Self {
        Self {
            digest: platform
                .keyring
                .digest("watchlist publisher", publisher.as_str()),
            name: publisher.label().into(),
            urls: publisher.urls(platform.settings.watchlists.mirror.as_ref()),
            // The entries of a sanctions list may have categories of their own.
            category: Some(publisher.category())
                .filter(|&category| category != ListCategory::Sanctions),
            publisher: Some(publisher),
        }
    }

    /// A name may end in a category, as in `Politicians:pep`.
    fn of_setting(platform: &Platform, source: &Source) -> Self {
        let urls: Vec<_> = source.urls.iter().map(Url::as_str).collect();
        let whole = format!("{}={}", source.name, urls.join(" "));
        let parts = source.name.rsplit_once(':');
        let categorised =
            parts.and_then(|(name, end)| Some((name, ListCategory::parse("", end).ok()?)));
        Self {
            digest: platform.keyring.digest("watchlist source", &whole),
            name: categorised
                .map_or(&*source.name, |(name, _)| name.trim())
                .into(),
            urls: source.urls.clone(),
            category: categorised.map(|(_, category)| category),
            publisher: None,
        }
    }
}

pub(super) async fn all(platform: &Platform) -> Result<Vec<ListSource>> {
    let mut sources = Vec::new();
    let switched_on =
        sqlx::query_scalar!("select publisher from watchlist_subscriptions order by 1");
    for publisher in switched_on.fetch_all(&platform.db).await? {
        sources.push(ListSource::of_publisher(platform, publisher.parse()?));
    }
    for source in &platform.settings.watchlists.sources {
        sources.push(ListSource::of_setting(platform, source));
    }
    tell_namesakes_apart(platform, &mut sources).await?;
    Ok(sources)
}

/// Of sources with one name, each keeps the list that it has had, and a new one gets a number.
async fn tell_namesakes_apart(platform: &Platform, sources: &mut [ListSource]) -> Result<()> {
    let held = sqlx::query!(
        "select s.digest, w.name from watchlist_sources s join watchlists w on w.id = any(s.list_ids)"
    );
    let held = held.fetch_all(&platform.db).await?;
    let (mut taken, mut unnamed) = (Vec::new(), Vec::new());
    for source in sources {
        let is_own = |name: &&String| {
            name.strip_prefix(&source.name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(" ("))
        };
        let mut names = held
            .iter()
            .filter(|row| row.digest == source.digest)
            .map(|row| &row.name);
        match names
            .find(is_own)
            .filter(|name| !taken.contains(&slug(name)))
        {
            Some(name) => source.name.clone_from(name),
            None if source.publisher.is_some() => {}
            None => {
                unnamed.push(source);
                continue;
            }
        }
        taken.push(slug(&source.name));
    }
    for source in unnamed {
        let (name, mut number) = (source.name.clone(), 1);
        while taken.contains(&slug(&source.name)) {
            number += 1;
            source.name = format!("{name} ({number})");
        }
        taken.push(slug(&source.name));
    }
    Ok(())
}

/// A list is stale once a whole period has passed since its download was due.
pub(super) fn is_overdue(platform: &Platform, last_current: DateTime<Utc>) -> bool {
    let period = TimeDelta::hours(platform.settings.watchlists.every_hours.into());
    platform.now() - last_current > period * 2
}

/// How each source stands.
pub(super) async fn states(platform: &Platform) -> Result<Vec<SourceState>> {
    let sources = all(platform).await?;
    let mut conn = platform.db.acquire().await?;
    let rows = sqlx::query!(
        "select digest, succeeded_at, list_ids, failed_at, failure from watchlist_sources"
    );
    let rows = rows.fetch_all(&mut *conn).await?;
    let mut states = Vec::new();
    for source in sources {
        let row = rows.iter().find(|row| row.digest == source.digest);
        let mut failure = None;
        if let Some(encrypted) = row.and_then(|row| row.failure.as_ref()) {
            let (keyring, operator) = (&platform.keyring, platform.operator);
            let key = keyring
                .tenant_key(&mut conn, operator, platform.now())
                .await?;
            failure = Some(key.open(FAILURE, operator, encrypted)?);
        }
        states.push(SourceState {
            name: source.name,
            publisher: source.publisher,
            succeeded_at: row.and_then(|row| row.succeeded_at),
            failed_at: row.and_then(|row| row.failed_at),
            failure,
            lists: row
                .iter()
                .flat_map(|row| &row.list_ids)
                .map(|&id| id.into())
                .collect(),
        });
    }
    Ok(states)
}
