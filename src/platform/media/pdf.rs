//! Draws an uploaded PDF in a process of its own.
//!
//! A PDF is a program. A small one can ask for endless time or memory, and a thread cannot be
//! stopped, but a process can. This one is also given no key and no setting.

use std::{
    io::{self, Read, Write},
    path::Path,
    process::Stdio,
    time::Duration,
};

use nix::sys::resource::{Resource, setrlimit};
use tokio::{io::AsyncWriteExt, process::Command};

use super::pages;
use super::picture::{in_words, name_of};
use crate::vision::picture;
use crate::{Error, Result};

/// The argument with which the program in [`Settings::pdf_program`](crate::Settings) is started.
pub const COMMAND: &str = "draw-pdf";
/// After [`COMMAND`], it asks for each page by itself, with the text.
const PAGES: &str = "--pages";
/// The limit is on work, so that a busy server refuses no PDF that an idle one would draw.
const MOST_CPU_SECONDS: u64 = 4;
/// For a process that hangs without working.
const TIME_LIMIT: Duration = Duration::from_secs(30);
/// Enough for two pages that were scanned in colour at 600 dots an inch.
pub(super) const MOST_MEGABYTES: u32 = 400;
const REFUSED: u8 = 3;

/// Returns the pages as one PNG file.
pub(super) async fn draw_in_subprocess(program: &Path, pdf: Vec<u8>) -> Result<Vec<u8>> {
    run(program, &[], pdf).await
}

/// Returns what [`pages::draw_pdf`] gives.
pub(super) async fn draw_pages_in_subprocess(program: &Path, pdf: Vec<u8>) -> Result<Vec<u8>> {
    run(program, &[PAGES], pdf).await
}

async fn run(program: &Path, arguments: &[&str], pdf: Vec<u8>) -> Result<Vec<u8>> {
    let mut command = Command::new(program);
    command
        .arg(COMMAND)
        .args(arguments)
        .env_clear()
        .kill_on_drop(true);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().map_err(Error::internal)?;
    let drawing = async move {
        if let Some(mut input) = child.stdin.take() {
            input.write_all(&pdf).await?;
        }
        child.wait_with_output().await
    };
    match tokio::time::timeout(TIME_LIMIT, drawing).await {
        Ok(Ok(output)) if output.status.success() => Ok(output.stdout),
        Ok(Ok(output)) if output.status.code() == Some(REFUSED.into()) => Err(Error::invalid(
            "picture",
            in_words(&String::from_utf8_lossy(&output.stdout)),
        )),
        _ => Err(Error::invalid("picture", in_words("complexPdf"))),
    }
}

/// The subprocess's side: reads a PDF from standard input, and writes what it has drawn, or the name of its fault, to standard
/// output. Returns the exit status.
pub fn draw_standard_input() -> io::Result<u8> {
    // Not every system enforces this limit; the time limit holds everywhere.
    let bytes = u64::from(MOST_MEGABYTES) << 20;
    let _ = setrlimit(Resource::RLIMIT_DATA, bytes, bytes);
    setrlimit(Resource::RLIMIT_CPU, MOST_CPU_SECONDS, MOST_CPU_SECONDS)?;
    setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
    let mut pdf = Vec::new();
    io::stdin().read_to_end(&mut pdf)?;
    let drawn = match std::env::args_os().any(|argument| argument == PAGES) {
        true => pages::draw_pdf(&pdf),
        false => picture::decode(&pdf)
            .map_err(|fault| name_of(&fault))
            .and_then(|pixels| picture::png(&pixels).map_err(|_| "complexPdf")),
    };
    let (status, output) = drawn.map_or_else(|fault| (REFUSED, fault.into()), |output| (0, output));
    let mut out = io::stdout();
    out.write_all(&output)
        .and_then(|()| out.flush())
        .map(|()| status)
}
