//! The command line.

mod data_dir;
mod options;
mod providers;
mod serve;

use std::io::IsTerminal;

use clap::{Parser, Subcommand};
use tracing_subscriber::EnvFilter;

const DEFAULT_LOG: &str = "warn,countersign=info,countersign_server=info";

/// Self-hosted identity verification
#[derive(Parser)]
#[command(name = "countersign", version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,

    /// What to log on standard error, as a tracing filter
    #[arg(long, env = "COUNTERSIGN_LOG", global = true, default_value = DEFAULT_LOG, value_name = "FILTER")]
    log: String,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the console, the customer pages and the API, and run the jobs
    Serve(options::Options),
}

pub async fn run() -> anyhow::Result<()> {
    // cargo-leptos starts the binary with no arguments.
    let is_under_cargo_leptos =
        std::env::args_os().len() == 1 && std::env::var_os("LEPTOS_SITE_ADDR").is_some();
    let line = if is_under_cargo_leptos {
        CommandLine::parse_from(["countersign", "serve"])
    } else {
        CommandLine::parse()
    };
    tracing_subscriber::fmt()
        .with_env_filter(
            EnvFilter::try_new(&line.log).map_err(|error| anyhow::anyhow!("--log: {error}"))?,
        )
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        .init();
    match line.command {
        Command::Serve(options) => serve::serve(options).await,
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_flag_has_a_variable() {
        let line = super::CommandLine::command();
        line.clone().debug_assert();
        let flags = line
            .get_subcommands()
            .flat_map(|command| command.get_arguments());
        for flag in flags {
            let expected = format!("COUNTERSIGN_{}", flag.get_id().as_str().to_uppercase());
            assert_eq!(flag.get_env(), Some(expected.as_ref()));
        }
    }
}
