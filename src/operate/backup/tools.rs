//! Runs PostgreSQL's own `pg_dump` and `pg_restore`.

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::Stdio,
};

use base64::{Engine, engine::general_purpose::STANDARD};
use sqlx::{ConnectOptions, PgConnection, postgres::PgConnectOptions};
use tempfile::NamedTempFile;
use tokio::process::Command;
use url::Url;

use super::failed;
use crate::operate::cluster;
use crate::{Error, Result};

pub fn major_version(conn: &PgConnection) -> u32 {
    conn.server_version_num().unwrap_or_default() / 10_000
}

pub async fn dump(
    database: &PgConnectOptions,
    version: u32,
    snapshot: &str,
    file: &Path,
) -> Result<()> {
    let mut programs = cluster::client_programs("pg_dump", version).into_iter();
    let program = programs.next().unwrap_or_else(|| "pg_dump".into());
    let options = ["--format=custom", "--snapshot", snapshot, "--file"];
    run(&program, database, &options, file).await
}

/// In one transaction.
pub async fn restore(database: &PgConnectOptions, version: u32, file: &Path) -> Result<()> {
    let reader = first_to_read(cluster::client_programs("pg_restore", version), file).await;
    let program = reader.unwrap_or_else(|| "pg_restore".into());
    run(&program, database, &["--single-transaction"], file).await
}

/// A `pg_restore` cannot read what a newer `pg_dump` wrote. If none can, the first is to say why.
async fn first_to_read(programs: Vec<PathBuf>, file: &Path) -> Option<PathBuf> {
    for program in &programs {
        let listed = Command::new(program).arg("--list").arg(file).output().await;
        if listed.is_ok_and(|listed| listed.status.success()) {
            return Some(program.clone());
        }
    }
    programs.into_iter().next()
}

/// The connection goes by the environment, so that no password stands in the list of processes.
async fn run(
    program: &Path,
    database: &PgConnectOptions,
    options: &[&str],
    file: &Path,
) -> Result<()> {
    let mut command = Command::new(program);
    let program = program.display().to_string();
    let host = database
        .get_socket()
        .map_or(database.get_host().as_ref(), |socket| socket.as_os_str());
    command
        .env("PGHOST", host)
        .env("PGPORT", database.get_port().to_string())
        .env("PGUSER", database.get_username());
    let url = database.to_url_lossy();
    if let Some(password) = url.password() {
        let password = percent_encoding::percent_decode_str(password).decode_utf8_lossy();
        command.env("PGPASSWORD", &*password);
    }
    for (name, value) in url.query_pairs() {
        if matches!(&*name, "sslmode" | "sslrootcert" | "sslcert" | "sslkey") {
            let variable = format!("PG{}", name.to_uppercase());
            command.env(variable, value.trim_start_matches("file: "));
        }
    }
    let roots = trusted_roots(&url, file)?;
    command.envs(roots.iter().map(|roots| ("PGSSLROOTCERT", roots.path())));
    let name = database.get_database().unwrap_or(database.get_username());
    command
        .args(["--no-password", "--no-owner", "--no-privileges"])
        .args(["--dbname", name])
        .args(options)
        .arg(file)
        .stdin(Stdio::null())
        .kill_on_drop(true);
    let ended = command.output().await.map_err(failed(format!(
        "cannot run {program}; install PostgreSQL's client programs"
    )))?;
    match ended.status.success() {
        true => Ok(()),
        false => Err(Error::Internal(format!(
            "{program} failed ({}): {}",
            ended.status,
            String::from_utf8_lossy(&ended.stderr).trim()
        ))),
    }
}

/// Where the URL wants the server's certificate checked: a file, beside `dump`, of the authorities that our own
/// connections trust. PostgreSQL's programs have none built in.
fn trusted_roots(url: &Url, dump: &Path) -> Result<Option<NamedTempFile>> {
    let value = |wanted: &str| {
        url.query_pairs()
            .find(|(name, _)| name == wanted)
            .map(|(_, value)| value)
    };
    if !value("sslmode").is_some_and(|mode| mode.starts_with("verify")) {
        return Ok(None);
    }
    let write = || {
        let mut roots = NamedTempFile::new_in(dump.parent().unwrap_or(Path::new(".")))?;
        for root in webpki_root_certs::TLS_SERVER_ROOT_CERTS {
            writeln!(roots, "-----BEGIN CERTIFICATE-----")?;
            for line in root.chunks(48) {
                writeln!(roots, "{}", STANDARD.encode(line))?;
            }
            writeln!(roots, "-----END CERTIFICATE-----")?;
        }
        if let Some(own) = value("sslrootcert") {
            roots.write_all(&std::fs::read(own.trim_start_matches("file: "))?)?;
        }
        std::io::Result::Ok(Some(roots))
    };
    write().map_err(failed("cannot gather the trusted certificates"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_program_that_cannot_read_the_dump_is_passed_over() {
        let choose = async |programs: [&str; 2]| {
            first_to_read(programs.map(PathBuf::from).into(), Path::new("dump")).await
        };
        assert_eq!(choose(["false", "true"]).await, Some("true".into()));
        assert_eq!(choose(["false", "/missing"]).await, Some("false".into()));
    }
}
