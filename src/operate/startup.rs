//! Opening an installation, and wiring the layers together.

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use sqlx::{
    Connection, Executor, PgConnection, PgPool,
    postgres::{PgConnectOptions, PgPoolOptions},
};

use crate::console::privacy;
use crate::journeys::{deletion, meetings, rules, sessions};
use crate::kernel::clock::Clock;
use crate::kernel::contact;
use crate::kernel::ids::TenantId;
use crate::operate::{doctor, schema, upgrades};
use crate::platform::crypto::{self, Keyring};
use crate::platform::features;
use crate::platform::installation::{Change, Engine, Replica};
use crate::platform::media;
use crate::verification::records::outcome;
use crate::verification::{proofs, reports, requests, retraction};
use crate::{Error, Platform, Result, Settings};

impl Platform {
    /// Connects, migrates, and checks that the master key is the one that the data were encrypted with.
    pub async fn open(settings: Settings, database: PgConnectOptions) -> Result<Self> {
        contact::region(&settings.phone_region)?;
        let engine = Engine::open(&settings)?;
        let db = pool().connect_with(database).await.map_err(|error| {
            let remedy = doctor::database_remedy(&error.to_string());
            Error::Internal(format!("cannot reach the database: {error}. {remedy}"))
        })?;
        crypto::check_key_before_migrating(&settings, &db).await?;
        schema::migrate(&db).await?;

        let platform = Self {
            store: media::open_store(&settings)?,
            keyring: Arc::new(Keyring::open(&settings, &db).await?),
            operator: operator_tenant(&db, &settings.operator_name).await?,
            db,
            replica: settings
                .replica
                .clone()
                .map(|replica| Arc::new(Replica::new(pool().connect_lazy_with(replica)))),
            settings: Arc::new(settings),
            engine,
            clock: Clock::default(),
            listener: |conn, platform, change| Box::pin(act_on(conn, platform, change)),
            caches: Arc::default(),
            seen: None,
            findings_version: None,
        };
        upgrades::run(&platform).await?;
        features::reload(&platform).await?;
        outcome::catch_up(&platform).await?;
        Ok(platform)
    }
}

/// What follows in the higher layers from a change in a lower one.
async fn act_on(conn: &mut PgConnection, platform: &Platform, change: Change) -> Result<()> {
    match change {
        Change::CustomerBarred { customer, by } => {
            retraction::of_barred_customer(conn, platform, by, customer).await
        }
        Change::CustomerDeleted { customer, by } => {
            deletion::end_waiting(conn, platform, by, customer).await
        }
        Change::CustomerListed {
            customer,
            merchant,
            by,
        } => retraction::of_listed_customer(conn, platform, by, customer, merchant).await,
        Change::BlockEnded(identity) => reports::resume_waiting(conn, identity).await,
        Change::WatchlistChanged(merchant) => reports::screen_all_soon(conn, merchant).await,
        Change::ContactCorrected { request, former } => {
            sessions::end_all_for(conn, request).await?;
            privacy::erase_if_mistaken(conn, platform, former, request).await
        }
        Change::OutcomeChanged(request) => requests::announce_soon(conn, request).await,
        Change::CompanyAffected(proof) => proofs::company::follow(conn, platform, proof).await,
        Change::ProofReady { proof, attempt } => {
            rules::apply_to_proof_soon(conn, proof, attempt).await
        }
        Change::ReportAnalysed { report, attempt } => {
            rules::apply_soon(conn, report, attempt).await
        }
        Change::ReportDeleted { report, customer } => {
            meetings::cancel_about(conn, platform, customer, report).await
        }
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
        // A connection is tested when it returns to the pool, so only one that has been idle is tested again.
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
    let operator = sqlx::query_scalar!("select id from tenants where is_operator");
    Ok(operator.fetch_one(db).await?.into())
}
