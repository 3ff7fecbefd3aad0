//! The cluster's folder, and the PostgreSQL processes that work in it.
//!
//! Each of them inherits the folder as descriptor 3, locked. That does two jobs. On Linux they
//! address it as `/proc/self/fd/3`, which is short enough for a socket and needs no right to
//! traverse its parents. And the lock lasts until the last of them has exited, so whoever holds
//! it knows that PostgreSQL's own lock files are stale.

use std::{
    fs::{self, DirBuilder, File, Permissions, TryLockError},
    io,
    os::{
        fd::AsRawFd,
        unix::fs::{DirBuilderExt, PermissionsExt},
    },
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use nix::unistd::geteuid;
use sqlx::{
    Connection, PgConnection,
    postgres::{PgConnectOptions, PgSslMode},
};
use tokio::{net::UnixStream, process::Command, time::sleep};

use super::{
    owner::unprivileged_owner,
    postmaster::{Postmaster, ask_to_stop},
    programs,
};
use crate::platform::disk;

const ROLE: &str = "countersign";
/// Nothing listens on this port: it only names the socket.
const PORT: u16 = 5432;
const SOCKET: &str = ".s.PGSQL.5432";
/// Linux allows 107 bytes, macOS 103.
const LONGEST_SOCKET_PATH: usize = 103;
const HAS_PROC: bool = cfg!(target_os = "linux");
const POLL: Duration = Duration::from_millis(50);
/// Long enough to replay the write-ahead log on a slow disk.
const TIMEOUT: Duration = Duration::from_secs(180);

pub(super) struct Home {
    path: PathBuf,
    /// Open so that this process, too, has a short name for the folder.
    handle: File,
    log: PathBuf,
    programs: PathBuf,
    /// User and group to become, since PostgreSQL refuses to run as root.
    run_as: Option<(u32, u32)>,
}

impl Home {
    pub(super) fn open(dir: &Path) -> io::Result<Home> {
        let path = dir.join("postgres");
        if !HAS_PROC && !fits_socket(&path) {
            return Err(io::Error::other(
                "the path is too long for a Unix socket; choose a shorter one with --data",
            ));
        }
        DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&path)?;
        // Connections are trusted, so this mode is all that keeps other users out.
        fs::set_permissions(&path, Permissions::from_mode(0o700))?;
        let run_as = geteuid()
            .is_root()
            .then(|| unprivileged_owner(&path))
            .transpose()?;
        let created_by = fs::read_to_string(path.join("data/PG_VERSION")).ok();
        Ok(Home {
            handle: File::open(&path)?,
            log: dir.join("postgres.log"),
            programs: programs::find(created_by.and_then(|version| version.trim().parse().ok()))?,
            run_as,
            path,
        })
    }

    pub(super) fn options(&self) -> PgConnectOptions {
        PgConnectOptions::new_without_pgpass()
            .socket(self.socket_dir())
            .port(PORT)
            .ssl_mode(PgSslMode::Disable)
            .username(ROLE)
            .database("postgres")
    }

    /// Creates the cluster unless it exists. It is built under another name, so an interrupted
    /// attempt is never mistaken for a database and a database is never deleted.
    pub(super) async fn initialise(&self) -> io::Result<()> {
        let (data, unfinished) = (self.path.join("data"), self.path.join("unfinished"));
        if data.try_exists()? {
            return Ok(());
        }
        let locked_folder = self.stop_orphans().await?;
        allow_missing(fs::remove_dir_all(&unfinished))?;
        let status = self
            .command("initdb", locked_folder)?
            .arg("-D")
            .arg(self.inherited_path().join("unfinished"))
            .args(["--username", ROLE, "--auth=trust"])
            .args(["--encoding=UTF8", "--locale=C"])
            .status()
            .await?;
        if !status.success() {
            return Err(self.failure("initdb failed"));
        }
        fs::rename(unfinished, data)?;
        self.handle.sync_all()
    }

    /// Starts PostgreSQL and waits until it accepts connections.
    pub(super) async fn launch(&self) -> io::Result<Postmaster> {
        let locked_folder = self.stop_orphans().await?;
        // PostgreSQL would believe these if their process id had since been reused.
        for stale in ["data/postmaster.pid", &format!("{SOCKET}.lock")] {
            allow_missing(fs::remove_file(self.path.join(stale)))?;
        }
        let inherited = self.inherited_path();
        let child = self
            .command("postgres", locked_folder)?
            .arg("-D")
            .arg(inherited.join("data"))
            .arg("-k")
            .arg(&inherited)
            .args(["-p", &PORT.to_string()])
            .args(["-c", "listen_addresses="])
            .args(["-c", "unix_socket_permissions=0700"])
            // An error's detail line quotes the row's values.
            .args(["-c", "log_error_verbosity=terse"])
            .args(["-c", "log_checkpoints=off"])
            .spawn()?;
        let mut postmaster = Postmaster(child);
        let deadline = Instant::now() + TIMEOUT;
        while Instant::now() < deadline {
            if let Ok(connection) = PgConnection::connect_with(&self.options()).await {
                connection.close().await.map_err(io::Error::other)?;
                return Ok(postmaster);
            }
            if postmaster.0.try_wait()?.is_some() {
                return Err(self.failure("PostgreSQL exited while starting"));
            }
            sleep(POLL).await;
        }
        Err(self.failure("PostgreSQL did not answer in time"))
    }

    /// Stops whatever a killed server left running here, and returns the folder locked.
    async fn stop_orphans(&self) -> io::Result<File> {
        let folder = File::open(&self.path)?;
        let deadline = Instant::now() + TIMEOUT;
        while Instant::now() < deadline {
            match folder.try_lock() {
                Ok(()) => return Ok(folder),
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) => {}
            }
            if let Some(orphan) = self.listener().await {
                ask_to_stop(orphan);
            }
            sleep(POLL).await;
        }
        Err(self.failure("PostgreSQL processes of an earlier run did not stop"))
    }

    /// The process that listens on the socket. Unlike a pid file, this cannot name an unrelated process.
    async fn listener(&self) -> Option<i32> {
        let stream = UnixStream::connect(self.socket_dir().join(SOCKET))
            .await
            .ok()?;
        stream.peer_cred().ok()?.pid()
    }

    fn command(&self, program: &str, locked_folder: File) -> io::Result<Command> {
        let log = disk::append_private(&self.log)?;
        let mut command = Command::new("/bin/sh");
        // Safe Rust can hand a child its standard streams only; the shell renumbers one.
        command
            .args(["-c", r#"exec "$@" 3<&0 </dev/null"#, "sh"])
            .arg(self.programs.join(program))
            .stdin(locked_folder)
            .stdout(log.try_clone()?)
            .stderr(log)
            .current_dir("/")
            .env_clear()
            .env("LC_ALL", "C")
            // Ctrl-C must reach the server alone, which finishes its work and then stops this.
            .process_group(0);
        if let Some((user, group)) = self.run_as {
            command.uid(user).gid(group);
        }
        Ok(command)
    }

    fn inherited_path(&self) -> PathBuf {
        if HAS_PROC {
            "/proc/self/fd/3".into()
        } else {
            self.path.clone()
        }
    }

    fn socket_dir(&self) -> PathBuf {
        if fits_socket(&self.path) {
            self.path.clone()
        } else {
            let (process, descriptor) = (std::process::id(), self.handle.as_raw_fd());
            format!("/proc/{process}/fd/{descriptor}").into()
        }
    }

    fn failure(&self, what: &str) -> io::Error {
        let log = fs::read(&self.log).unwrap_or_default();
        let log = String::from_utf8_lossy(&log);
        let lines: Vec<&str> = log.lines().collect();
        let tail = lines[lines.len().saturating_sub(6)..].join("\n");
        let mut message = format!("{what}. {} ends:\n{tail}", self.log.display());
        if let Some(shortage) = disk::free_bytes(&self.path).and_then(disk::shortage) {
            message = format!("{message}\n{shortage}");
        }
        io::Error::other(message)
    }
}

fn fits_socket(dir: &Path) -> bool {
    dir.join(SOCKET).as_os_str().len() <= LONGEST_SOCKET_PATH
}

fn allow_missing(removal: io::Result<()>) -> io::Result<()> {
    match removal {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
        other => other,
    }
}
