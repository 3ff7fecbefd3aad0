//! The running installation: database, keys, media store, settings and clock.
//!
//! Start with [`Platform`]. `operate/startup.rs` builds it, and `change.rs` lets a lower layer call a higher one.

mod change;
mod engine;
mod replica;

pub(crate) use change::{Change, Listener};
pub(crate) use engine::Urgency;
pub use engine::{Engine, NO_MODELS};
pub(crate) use replica::Replica;
pub use sqlx::{PgPool, postgres::PgConnectOptions};

use std::{
    any::{Any, TypeId},
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use object_store::ObjectStore;
use sqlx::PgConnection;

use crate::kernel::clock::Clock;
use crate::kernel::ids::TenantId;
use crate::platform::crypto::Keyring;
use crate::vision::document::{self, Page, Reading};
use crate::{Result, Settings};

#[derive(Clone)]
pub struct Platform {
    pub db: PgPool,
    pub keyring: Arc<Keyring>,
    pub store: Arc<dyn ObjectStore>,
    pub settings: Arc<Settings>,
    /// The tenant that runs the installation.
    pub operator: TenantId,
    pub engine: Engine,
    pub(crate) replica: Option<Arc<Replica>>,
    pub(crate) clock: Clock,
    pub(crate) listener: Listener,
    pub(crate) caches: Arc<Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>>,
    pub(crate) seen: Option<Seen>,
    pub(crate) findings_version: Option<String>,
}

/// The times of the page whose form is being acted on.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub begun_at: DateTime<Utc>,
    pub drawn_at: DateTime<Utc>,
    pub posted_at: DateTime<Utc>,
}

impl Platform {
    /// The time, to the microsecond that Postgres keeps.
    pub fn now(&self) -> DateTime<Utc> {
        self.clock.now()
    }

    /// The date in the installation's time zone.
    pub fn today(&self) -> NaiveDate {
        self.now()
            .with_timezone(&self.settings.time_zone)
            .date_naive()
    }

    /// The fields and checks of one document's sides, the front first.
    pub(crate) fn interpret(&self, pages: &[&Page]) -> Reading {
        document::interpret_with(&self.settings.vocabulary, pages, self.today())
    }

    /// Moves the clock, for tests and for the demo's history.
    pub fn advance_clock(&self, by: TimeDelta) {
        self.clock.advance(by);
    }

    /// For the changes that are made from a page drawn at `time`. One that would overwrite a later change, by a
    /// colleague or in another tab, is refused, with a conflict that says who changed what.
    pub fn as_seen_at(&self, time: Option<DateTime<Utc>>) -> Self {
        self.as_seen_between(time.map(|time| (time, time)))
    }

    /// The same, for a page that was begun at the first time and finished at the second. What its own user changed in
    /// between is already on it.
    pub fn as_seen_between(&self, times: Option<(DateTime<Utc>, DateTime<Utc>)>) -> Self {
        let seen = times.map(|(begun_at, drawn_at)| Seen {
            begun_at,
            drawn_at,
            posted_at: self.now(),
        });
        Self {
            seen,
            ..self.clone()
        }
    }

    /// For a decision by someone who saw the findings of this `version`. If they have changed since,
    /// the decision is refused with what is new.
    pub fn with_findings_version(&self, version: Option<String>) -> Self {
        Self {
            findings_version: version,
            ..self.clone()
        }
    }

    /// The one `T` that this server keeps in memory, such as an index of the watchlists. It starts empty.
    pub(crate) fn cache<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        let mut caches = self.caches.lock().unwrap_or_else(PoisonError::into_inner);
        let cache = caches
            .entry(TypeId::of::<T>())
            .or_insert_with(|| Arc::new(T::default()));
        cache.clone().downcast().unwrap_or_default()
    }

    /// Lets the higher layers act on `change`, in the caller's transaction.
    pub(crate) async fn announce(&self, conn: &mut PgConnection, change: Change) -> Result<()> {
        (self.listener)(conn, self, change).await
    }

    /// The absolute URL of `path`, which starts with a slash.
    pub fn url(&self, path: &str) -> String {
        format!("{}{path}", self.settings.public_url.trim_end_matches('/'))
    }

    /// As customers are told it. The setting names the operator at the first start only.
    pub(crate) async fn operator_name(&self, conn: &mut PgConnection) -> Result<String> {
        let name = sqlx::query_scalar!(
            "select name from tenants where id = $1",
            self.operator.uuid()
        );
        Ok(name.fetch_one(conn).await?)
    }

    pub async fn is_ready(&self) -> bool {
        self.db.acquire().await.is_ok()
    }
}
