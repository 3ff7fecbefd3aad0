use std::{fs, os::unix::fs::PermissionsExt};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};
use sqlx::{Connection, PgConnection};

use super::*;

async fn ask(options: &PgConnectOptions, query: &'static str) -> sqlx::Result<String> {
    let mut connection = PgConnection::connect_with(options).await?;
    sqlx::query_scalar(query).fetch_one(&mut connection).await
}

async fn remember(options: &PgConnectOptions) {
    let mut connection = PgConnection::connect_with(options).await.unwrap();
    let create = sqlx::query("create table memory as select 'kept' as word");
    create.execute(&mut connection).await.unwrap();
}

async fn recall(options: &PgConnectOptions) -> sqlx::Result<String> {
    ask(options, "select word from memory").await
}

fn kill_postgres(dir: &Path) {
    let file = fs::read_to_string(dir.join("postgres/data/postmaster.pid")).unwrap();
    let pid = file.lines().next().unwrap().parse().unwrap();
    kill(Pid::from_raw(pid), Signal::SIGKILL).unwrap();
}

#[tokio::test]
async fn starts_in_a_deep_private_directory_after_a_half_finished_initdb() {
    let root = tempfile::tempdir().unwrap();
    fs::set_permissions(root.path(), fs::Permissions::from_mode(0o700)).unwrap();
    let dir = root.path().join("a deep folder, with spaces/".repeat(8));
    fs::create_dir_all(dir.join("postgres/unfinished/base")).unwrap();

    let cluster = Cluster::start(&dir).await.unwrap();

    assert_eq!(
        ask(&cluster.options(), "show listen_addresses")
            .await
            .unwrap(),
        ""
    );
    for private in [root.path(), &dir.join("postgres")] {
        assert_eq!(
            fs::metadata(private).unwrap().permissions().mode() & 0o777,
            0o700
        );
    }
    let second = Cluster::try_start(&dir).await.err().unwrap();
    assert!(second.to_string().contains("another Countersign server"));
    cluster.stop().await;
    assert!(!dir.join("postgres/data/postmaster.pid").exists());
}

#[tokio::test]
async fn keeps_its_data_whichever_process_is_killed() {
    let root = tempfile::tempdir().unwrap();
    let dir = root.path();

    // A killed server leaves PostgreSQL running with nobody watching it.
    let home = Home::open(dir).unwrap();
    home.initialise().await.unwrap();
    let mut orphan = home.launch().await.unwrap();
    remember(&home.options()).await;
    let cluster = Cluster::start(dir).await.unwrap();
    orphan.ended().await;
    assert_eq!(recall(&cluster.options()).await.unwrap(), "kept");

    // PostgreSQL is killed under a living server.
    let started = "select pg_postmaster_start_time()::text";
    let options = cluster.options();
    let before = ask(&options, started).await.unwrap();
    kill_postgres(dir);
    let restart = async {
        while !ask(&options, started).await.is_ok_and(|now| now != before) {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(120), restart)
        .await
        .unwrap();
    assert_eq!(recall(&options).await.unwrap(), "kept");
    cluster.stop().await;

    // Both are killed, which leaves PostgreSQL's lock files behind.
    let _unwatched = home.launch().await.unwrap();
    kill_postgres(dir);
    let cluster = Cluster::start(dir).await.unwrap();
    assert_eq!(recall(&cluster.options()).await.unwrap(), "kept");
    cluster.stop().await;
}

#[tokio::test]
async fn a_command_starts_the_database_or_borrows_a_servers() {
    let root = tempfile::tempdir().unwrap();
    let dir = root.path();

    // A server that starts during a command waits for it.
    let alone = Borrowed::from_dir(dir).await.unwrap();
    let command = async {
        remember(&alone.options()).await;
        alone.give_back().await;
    };
    let (server, ()) = tokio::join!(Cluster::start(dir), command);
    let server = server.unwrap();

    let beside = Borrowed::from_dir(dir).await.unwrap();
    assert_eq!(recall(&beside.options()).await.unwrap(), "kept");
    beside.give_back().await;
    assert_eq!(recall(&server.options()).await.unwrap(), "kept");
    server.stop().await;
}
