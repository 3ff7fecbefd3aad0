//! An installation of its own for each test, on the server that `DATABASE_URL` names.

use countersign::kernel::ids::{TenantId, UserId};
use countersign::platform::{PgConnectOptions, retry_after};
use countersign::{Actor, Caller, Member, Platform, Role, Settings};
use sqlx::{AssertSqlSafe, Connection, PgConnection};

pub struct TestPlatform {
    pub platform: Platform,
    pub database: PgConnectOptions,
    _data: tempfile::TempDir,
}

pub fn allow_loopback(settings: &mut Settings) {
    settings.webhook_allowed_ranges = vec!["127.0.0.1/32".parse().unwrap()];
}

impl TestPlatform {
    pub async fn start() -> Self {
        Self::with(|_| {}).await
    }

    /// Its webhooks may reach a test's own receiver.
    pub async fn calling_loopback() -> Self {
        Self::with(allow_loopback).await
    }

    /// A sandbox with the models.
    pub async fn seeing() -> Self {
        Self::with(|settings| {
            (settings.models, settings.sandbox) = (Some(crate::specimens::model_folder()), true);
            allow_loopback(settings);
        })
        .await
    }

    pub async fn with(adjust: impl FnOnce(&mut Settings)) -> Self {
        Self::on(Self::empty_database().await, adjust).await
    }

    pub async fn empty_database() -> PgConnectOptions {
        let url = std::env::var("DATABASE_URL").expect("set DATABASE_URL, or run scripts/test");
        let server: PgConnectOptions = url.parse().unwrap();
        let name = format!("test_{}", rand::random::<u64>());
        let mut conn = PgConnection::connect_with(&server).await.unwrap();
        sqlx::query(AssertSqlSafe(format!("create database {name}")))
            .execute(&mut conn)
            .await
            .unwrap();
        server.database(&name)
    }

    pub async fn on(database: PgConnectOptions, adjust: impl FnOnce(&mut Settings)) -> Self {
        let data = tempfile::tempdir().unwrap();
        let mut settings = Settings::new(data.path().into(), "http://countersign.test".into());
        adjust(&mut settings);
        let platform = Platform::open(settings, database.clone()).await.unwrap();
        Self {
            platform,
            database,
            _data: data,
        }
    }

    /// Another process that opens the same installation.
    pub async fn beside(&self) -> countersign::Result<Platform> {
        let settings = Settings::new(
            self.settings.data_dir.clone(),
            self.settings.public_url.clone(),
        );
        Platform::open(settings, self.database.clone()).await
    }

    /// Another server of the same installation, with settings of its own.
    pub async fn beside_with(&self, adjust: impl FnOnce(&mut Settings)) -> Self {
        Self::on(self.database.clone(), |settings| {
            *settings = Settings::clone(&self.settings);
            adjust(settings);
        })
        .await
    }

    pub fn staff(&self, role: Role) -> Caller {
        self.member(self.operator, "Countersign", role)
    }

    /// The admin of a new merchant.
    pub async fn merchant(&self, name: &str) -> Caller {
        let tenant = TenantId::new(self.now());
        sqlx::query("insert into tenants (id, name, created_at) values ($1, $2, now())")
            .bind(tenant.uuid())
            .bind(name)
            .execute(&self.db)
            .await
            .unwrap();
        self.member(tenant, name, Role::MerchantAdmin)
    }

    pub fn member(&self, tenant: TenantId, tenant_name: &str, role: Role) -> Caller {
        Caller::from(Member {
            actor: Actor::User(UserId::new(self.now())),
            name: role.label().into(),
            tenant,
            tenant_name: tenant_name.into(),
            is_operator: role.is_staff(),
            roles: vec![role],
            privileges: role.privileges(),
        })
    }
}

/// The wait that a throttle gives `work`, to the nearest hour.
pub async fn hours_to_wait<T>(work: impl Future<Output = countersign::Result<T>>) -> u64 {
    let (outcome, seconds) = retry_after::watch(work).await;
    assert_eq!(outcome.err().map(|error| error.status()), Some(429));
    (seconds.unwrap() + 1800) / 3600
}

impl std::ops::Deref for TestPlatform {
    type Target = Platform;

    fn deref(&self) -> &Platform {
        &self.platform
    }
}
