//! The `countersign` binary.

use std::{env, os::unix::process::CommandExt, process::Command, process::ExitCode};

use countersign::platform::media::pdf;
use countersign::vision::NO_TELEMETRY;

/// By default glibc keeps each thread's largest recent block, such as a password hash's. A lower
/// threshold would slow the models down. Values that the operator has set are kept.
const ALLOCATOR: [(&str, &str); 3] = [
    ("MALLOC_ARENA_MAX", "2"),
    ("MALLOC_MMAP_THRESHOLD_", "16777216"),
    ("MALLOC_TRIM_THRESHOLD_", "16777216"),
];

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("countersign: {error:#}");
        ExitCode::FAILURE
    })
}

fn run() -> anyhow::Result<ExitCode> {
    if env::args_os()
        .nth(1)
        .is_some_and(|command| command == pdf::COMMAND)
    {
        return Ok(pdf::draw_standard_input()?.into());
    }
    // Safe Rust cannot change its own environment, so the process starts over with the variables set.
    let unset = Vec::from_iter(
        ALLOCATOR
            .into_iter()
            .filter(|(name, _)| env::var_os(name).is_none()),
    );
    if !unset.is_empty() || env::var_os(NO_TELEMETRY).is_none_or(|value| value != "1") {
        let error = Command::new(env::current_exe()?)
            .args(env::args_os().skip(1))
            .env(NO_TELEMETRY, "1")
            .envs(unset)
            .exec();
        return Err(error.into());
    }
    tokio::runtime::Runtime::new()?.block_on(countersign_server::cli::run())?;
    Ok(ExitCode::SUCCESS)
}
