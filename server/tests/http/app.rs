//! The real binary with its private database, in a directory that goes when the test ends.

use std::{
    fs::{self, File, Permissions},
    io::Write,
    os::unix::fs::PermissionsExt,
    path::PathBuf,
    process::{Child, Command, Stdio},
    sync::OnceLock,
    thread,
    time::{Duration, Instant},
};

use countersign::Role;
use countersign_server::cookies;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::Client;

const PATIENCE: Duration = Duration::from_secs(180);

/// Hangs up on every call, so that a list which a test switches on is never asked of its publisher.
fn empty_mirror() -> &'static str {
    static ORIGIN: OnceLock<String> = OnceLock::new();
    ORIGIN.get_or_init(|| {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        thread::spawn(move || listener.incoming().for_each(drop));
        origin
    })
}

pub struct TestApp {
    home: TempDir,
    flags: Vec<String>,
    server: Option<Child>,
    origin: String,
}

impl TestApp {
    pub fn demo() -> Self {
        Self::demo_with(&[])
    }

    /// A copy of one demo, because filling it takes most of a start. Its jobs are done, so every
    /// copy starts in the same state.
    pub fn demo_with(flags: &[&str]) -> Self {
        static ARCHIVE: OnceLock<Vec<u8>> = OnceLock::new();
        let archive = ARCHIVE.get_or_init(|| {
            let mut first = Self::new(&["--demo"]);
            first.finish_jobs();
            assert!(first.stop());
            let packed = first.tar("-cf").arg("data").output().unwrap();
            assert!(packed.status.success());
            packed.stdout
        });
        let mut app = Self::stopped(&[&["--demo"], flags].concat());
        let mut unpack = app.tar("-xpf").stdin(Stdio::piped()).spawn().unwrap();
        unpack.stdin.take().unwrap().write_all(archive).unwrap();
        assert!(unpack.wait().unwrap().success());
        app.start();
        app
    }

    fn tar(&self, mode: &str) -> Command {
        let mut command = Command::new("tar");
        command.args([mode, "-"]).current_dir(self.home.path());
        command
    }

    pub fn empty() -> Self {
        Self::new(&[])
    }

    pub fn new(flags: &[&str]) -> Self {
        let mut app = Self::stopped(flags);
        app.start();
        app
    }

    pub fn stopped(flags: &[&str]) -> Self {
        let home = tempfile::tempdir().unwrap();
        // Under root, PostgreSQL runs as another user, who must be able to pass through.
        fs::set_permissions(home.path(), Permissions::from_mode(0o711)).unwrap();
        Self {
            home,
            flags: flags.iter().map(ToString::to_string).collect(),
            server: None,
            origin: String::new(),
        }
    }

    /// Starts the server on a free port, with a new log, and waits until it answers.
    pub fn start(&mut self) {
        let log = File::create(self.log_path()).unwrap();
        let mut command = self.program(&["serve", "--listen", "127.0.0.1:0"]);
        command.args(&self.flags);
        command
            .stdin(Stdio::null())
            .stdout(log.try_clone().unwrap())
            .stderr(log);
        self.server = Some(command.spawn().unwrap());
        self.origin = eventually("the server is ready", || {
            let exit = self.server.as_mut().unwrap().try_wait().unwrap();
            assert!(exit.is_none(), "the server ended with {exit:?}");
            Some(
                self.log()
                    .split_once("is ready at ")?
                    .1
                    .split_once('\n')?
                    .0
                    .to_owned(),
            )
        });
        self.anonymous().get("/readyz").expect(200);
    }

    fn program(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_countersign"));
        command.args(arguments).arg("--data").arg(self.data());
        // A developer's own database and providers must stay out of reach.
        command
            .env_clear()
            .envs(std::env::var_os("PATH").map(|path| ("PATH", path)))
            .env("COUNTERSIGN_WATCHLIST_MIRROR", empty_mirror());
        command
    }

    /// Runs a command on this data directory. Gives what it printed, and after a failure its complaint too.
    pub fn command(&self, arguments: &[&str]) -> Result<String, String> {
        Self::outcome(self.program(arguments))
    }

    /// Like [`Self::command`], with no file allowed past 2 MB. That fails a write as a full disk does, and needs no privilege.
    pub fn cramped_command(&self, arguments: &[&str]) -> Result<String, String> {
        let program = self.program(arguments);
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "trap '' XFSZ; ulimit -f 4096; exec \"$@\"", "sh"])
            .arg(program.get_program())
            .args(program.get_args())
            .env_clear()
            .envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        Self::outcome(shell)
    }

    fn outcome(mut command: Command) -> Result<String, String> {
        let output = command.output().unwrap();
        let [printed, complaint] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        if output.status.success() {
            Ok(printed)
        } else {
            Err(printed + &complaint)
        }
    }

    /// Runs SQL on this server's own database. Gives a line for each row, with `|` between the columns.
    pub fn sql(&self, statement: &str) -> String {
        let mut psql = Command::new("psql");
        psql.env_clear()
            .envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        psql.arg("--host").arg(self.data().join("postgres"));
        psql.args(["--port=5432", "--username=countersign", "--dbname=postgres"]);
        psql.args([
            "--no-psqlrc",
            "--no-align",
            "--tuples-only",
            "--command",
            statement,
        ]);
        Self::outcome(psql).unwrap()
    }

    /// Takes effect at the next start.
    pub fn add_flags(&mut self, flags: &[&str]) {
        self.flags.extend(flags.iter().map(ToString::to_string));
    }

    pub fn replace_flags(&mut self, flags: &[&str]) {
        self.flags.clear();
        self.add_flags(flags);
    }

    pub fn restart_with(&mut self, flags: &[&str]) {
        assert!(self.stop());
        self.add_flags(flags);
        self.start();
    }

    /// Ends the server as `kill -9` does, which leaves its database behind.
    pub fn kill(&mut self) {
        let mut server = self.server.take().unwrap();
        server.kill().unwrap();
        server.wait().unwrap();
    }

    /// Asks the server to stop, and says whether it did so cleanly.
    pub fn stop(&mut self) -> bool {
        let Some(mut server) = self.server.take() else {
            return false;
        };
        if let Ok(None) = server.try_wait() {
            // The shell's own `kill`: a slim system has no program of that name.
            let _ = Command::new("sh")
                .args(["-c", &format!("kill -TERM {}", server.id())])
                .status();
        }
        let deadline = Instant::now() + PATIENCE;
        while matches!(server.try_wait(), Ok(None)) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(50));
        }
        let _ = server.kill();
        server.wait().is_ok_and(|status| status.success())
    }

    /// Waits until no job is due or running.
    pub fn finish_jobs(&self) {
        eventually("the jobs are done", || {
            let health = self.operator().get("/api/v1/system/health").json(200);
            let mut kinds = health["jobs"].as_array().unwrap().iter();
            kinds.all(|kind| kind["due"] == 0).then_some(())
        });
    }

    pub fn pid(&self) -> u32 {
        self.server.as_ref().unwrap().id()
    }

    pub fn data(&self) -> PathBuf {
        self.home.path().join("data")
    }

    pub fn log_path(&self) -> PathBuf {
        self.home.path().join("server.log")
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log_path()).unwrap_or_default()
    }

    pub fn anonymous(&self) -> Client {
        Client::new(&self.origin)
    }

    /// The demo's key that holds every staff role.
    pub fn operator(&self) -> Client {
        self.anonymous()
            .with_account(&self.credentials()["operator"])
    }

    pub fn merchant(&self, index: usize) -> Client {
        self.anonymous()
            .with_account(&self.credentials()["merchants"][index])
    }

    /// A browser signed in with the demo's login for `role`.
    pub fn signed_in(&self, role: Role) -> Client {
        let credentials = self.credentials();
        let mut logins = credentials["logins"].as_array().unwrap().iter();
        self.sign_in(logins.find(|login| login["role"] == role.as_str()).unwrap())
    }

    pub fn sign_in(&self, login: &Value) -> Client {
        let session = self
            .anonymous()
            .post("/rpc/sign_in", json!({ "input": login }))
            .json(200);
        self.anonymous()
            .with_cookie(cookies::SESSION, &session["token"])
    }

    pub fn credentials(&self) -> Value {
        serde_json::from_slice(&fs::read(self.data().join("demo.json")).unwrap()).unwrap()
    }
}

impl Drop for TestApp {
    fn drop(&mut self) {
        self.stop();
        if thread::panicking() {
            let log = self.log();
            let lines: Vec<_> = log.lines().filter(|line| !line.contains("INFO")).collect();
            eprintln!(
                "The server's log, less its routine lines:\n{}",
                lines.join("\n")
            );
        }
    }
}

/// Polls until `probe` gives something.
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(100));
    }
}
