//! The running installation: database, keys, media store, settings and clock.

mod engine;

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
    time::Duration,
};

use chrono::{DateTime, NaiveDate, SubsecRound, TimeDelta, Utc};
pub use engine::Engine;
use object_store::ObjectStore;
use sqlx::{Connection, Executor, PgConnection, postgres::PgPoolOptions};
pub use sqlx::{PgPool, postgres::PgConnectOptions};

use crate::kernel::contact;
use crate::kernel::ids::TenantId;
use crate::operate::{schema, upgrades};
use crate::people::screening::lists;
use crate::platform::crypto::{self, Keyring};
use crate::platform::providers;
use crate::verification::records::request::outcome;
use crate::verification::requests;
use crate::{Error, Result, Settings};

#[derive(Clone)]
pub struct Platform {
    pub db: PgPool,
    pub keyring: Arc<Keyring>,
    pub store: Arc<dyn ObjectStore>,
    pub settings: Arc<Settings>,
    /// The tenant that runs the installation.
    pub operator: TenantId,
    pub engine: Engine,
    pub(crate) watchlists: Arc<lists::Cache>,
    seconds_ahead: Arc<AtomicI64>,
    pub(crate) seen_at: Option<DateTime<Utc>>,
    pub(crate) findings_version: Option<String>,
}

impl Platform {
    /// Connects, migrates, and checks that the master key is the one that the data were sealed with.
    pub async fn open(settings: Settings, database: PgConnectOptions) -> Result<Self> {
        contact::region(&settings.phone_region)?;
        let engine = Engine::open(settings.models.as_deref())?;
        let db = pool()
            .connect_with(database)
            .await
            .map_err(|error| Error::Internal(format!("cannot reach the database: {error}")))?;
        crypto::check_key_before_migrating(&settings, &db).await?;
        schema::migrate(&db).await?;

        let store = providers::open_store(&settings)?;
        let keyring = Keyring::open(&settings, &db).await?;
        let operator = operator_tenant(&db, &settings.operator_name).await?;
        let platform = Self {
            db,
            keyring: Arc::new(keyring),
            store,
            settings: Arc::new(settings),
            operator,
            engine,
            watchlists: Arc::default(),
            seconds_ahead: Arc::default(),
            seen_at: None,
            findings_version: None,
        };
        upgrades::describe_earlier_customers(&platform).await?;
        requests::index_earlier_references(&platform).await?;
        upgrades::key_earlier_rows(&platform).await?;
        upgrades::judge_earlier_approvals(&platform).await?;
        outcome::catch_up(&platform).await?;
        Ok(platform)
    }

    /// The time, to the microsecond that Postgres keeps.
    pub fn now(&self) -> DateTime<Utc> {
        Utc::now().trunc_subsecs(6) + TimeDelta::seconds(self.seconds_ahead.load(Ordering::Relaxed))
    }

    /// The date in the installation's time zone.
    pub fn today(&self) -> NaiveDate {
        self.now()
            .with_timezone(&self.settings.time_zone)
            .date_naive()
    }

    /// Moves the clock, for tests and for the demo's history.
    pub fn advance_clock(&self, by: TimeDelta) {
        self.seconds_ahead
            .fetch_add(by.num_seconds(), Ordering::Relaxed);
    }

    /// For the changes that are made from a page drawn at `time`. One that would overwrite a
    /// colleague's later change is refused, with a conflict that says who changed what.
    pub fn as_seen_at(&self, time: Option<DateTime<Utc>>) -> Self {
        Self {
            seen_at: time,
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

fn pool() -> PgPoolOptions {
    PgPoolOptions::new()
        .max_connections(16)
        .acquire_timeout(Duration::from_secs(10))
        // Compiling a query takes longer than running any of ours.
        .after_connect(|conn, _| {
            Box::pin(async move { conn.execute("set jit = off").await.map(drop) })
        })
        // A connection is tried when it is given back, so only one that has lain a while is tried again.
        .test_before_acquire(false)
        .before_acquire(|conn, state| {
            Box::pin(async move {
                if state.idle_for > Duration::from_millis(100) {
                    conn.ping().await?;
                }
                Ok(true)
            })
        })
}

async fn operator_tenant(db: &PgPool, name: &str) -> Result<TenantId> {
    let now = Utc::now();
    sqlx::query!(
        "insert into tenants (id, name, is_operator, created_at) values ($1, $2, true, $3)
         on conflict do nothing",
        TenantId::new(now).uuid(),
        name,
        now
    )
    .execute(db)
    .await?;
    Ok(
        sqlx::query_scalar!("select id from tenants where is_operator")
            .fetch_one(db)
            .await?
            .into(),
    )
}
