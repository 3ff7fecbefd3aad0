//! The `countersign` binary.

use std::{env, os::unix::process::CommandExt, process::Command, process::ExitCode};

use countersign::{media::pdf, vision::NO_TELEMETRY};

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
    // Safe Rust cannot change its own environment, so the process starts over with the variable set.
    if env::var_os(NO_TELEMETRY).is_none_or(|value| value != "1") {
        let error = Command::new(env::current_exe()?)
            .args(env::args_os().skip(1))
            .env(NO_TELEMETRY, "1")
            .exec();
        return Err(error.into());
    }
    tokio::runtime::Runtime::new()?.block_on(countersign_server::cli::run())?;
    Ok(ExitCode::SUCCESS)
}
