//! The command line, with a file for each subcommand or group of flags. Start with [`run`], which
//! dispatches to them, then `serve`.

mod audit;
mod backup;
mod bucket;
mod check_paper;
mod compare_faces;
mod compare_names;
mod crowd;
mod csv_file;
mod customers;
mod data_dir;
mod doctor;
mod evidence;
mod gateways;
mod inspect;
mod keys;
mod labels;
mod lists;
mod models;
mod network;
mod options;
mod output;
mod people;
mod picture_file;
mod providers;
mod registers;
mod rewriter;
mod screen;
mod secret_files;
mod serve;
mod setup;
mod sign_on;
mod spelling;
mod stop;
mod storage;
mod video;
mod watchlists;

use std::io::IsTerminal;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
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

    /// The form of the log's lines
    #[arg(
        long,
        env = "COUNTERSIGN_LOG_FORMAT",
        global = true,
        default_value = "text",
        value_name = "FORMAT"
    )]
    log_format: LogFormat,

    #[command(flatten)]
    network: network::NetworkOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

#[derive(Subcommand)]
enum Command {
    /// Serve the console, the customer pages and the API, and run the jobs
    Serve(Box<options::Options>),
    /// Run the jobs alone, beside servers that share the database; it takes the settings of serve
    Worker(Box<options::Options>),
    /// Check the database, storage, keys, models and providers; it takes the settings of serve
    Doctor(Box<options::Options>),
    /// Install the models
    Setup(setup::Options),
    /// Write the database and the pictures to one file, while the servers run
    Backup(backup::Options),
    /// Restore a backup into an empty directory
    Restore(backup::Options),
    /// Manage the master key
    #[command(subcommand)]
    Keys(keys::Command),
    /// Check the audit log
    #[command(subcommand)]
    Audit(audit::Command),
    /// Check an archive of evidence on a customer
    #[command(subcommand)]
    Evidence(evidence::Command),
    /// Bring customers in from another vendor
    #[command(subcommand)]
    Customers(customers::Command),
    /// Read identity documents, a JSON line per file
    Inspect(inspect::Options),
    /// Check a bill, a statement or a letter against a name and an address
    CheckPaper(Box<check_paper::Options>),
    /// Compare the faces of a CSV file of photo pairs, a JSON line per row
    CompareFaces(compare_faces::Options),
    /// Manage the operator's watchlists
    #[command(subcommand)]
    Lists(lists::Command),
    /// Manage the registers of TRNs, tickets and companies
    #[command(subcommand)]
    Registers(registers::Command),
    /// Screen a CSV file of people or organisations against the operator's watchlists, a JSON line per row
    Screen(screen::Options),
    /// Score a CSV file of name pairs, a JSON line per row
    CompareNames(compare_names::Options),
    /// Add fictional people in bulk to a stopped demo, to try it at size
    Crowd(crowd::Options),
}

pub async fn run() -> anyhow::Result<()> {
    // cargo-leptos starts the binary with no arguments.
    let is_under_cargo_leptos =
        std::env::args_os().len() == 1 && std::env::var_os("LEPTOS_SITE_ADDR").is_some();
    let command = secret_files::apply(CommandLine::command(), &|name| std::env::var_os(name))?;
    let line = CommandLine::from_arg_matches(&match is_under_cargo_leptos {
        true => command.get_matches_from(["countersign", "serve"]),
        false => command.get_matches(),
    })?;
    let filter =
        EnvFilter::try_new(&line.log).map_err(|error| anyhow::anyhow!("--log: {error}"))?;
    let log = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr);
    match line.log_format {
        LogFormat::Text => log.with_ansi(std::io::stderr().is_terminal()).init(),
        LogFormat::Json => log.json().flatten_event(true).with_span_list(false).init(),
    }
    spelling::check(
        &CommandLine::command(),
        std::env::vars_os().filter_map(|(name, _)| name.into_string().ok()),
    )?;
    line.network.install()?;
    match line.command {
        Command::Serve(options) => serve::serve(*options).await,
        Command::Worker(options) => serve::work(*options).await,
        Command::Doctor(options) => doctor::doctor(*options).await,
        Command::Setup(options) => setup::setup(options),
        Command::Backup(options) => backup::take(options).await,
        Command::Restore(options) => backup::restore(options).await,
        Command::Keys(command) => keys::run(command).await,
        Command::Audit(command) => audit::run(command).await,
        Command::Evidence(command) => evidence::run(command).await,
        Command::Customers(command) => customers::run(command).await,
        Command::Crowd(options) => crowd::add(options).await,
        Command::Inspect(options) => inspect::inspect(&options),
        Command::CheckPaper(options) => check_paper::check_paper(*options),
        Command::CompareFaces(options) => compare_faces::compare_faces(&options),
        Command::Lists(command) => lists::run(command).await,
        Command::Registers(command) => registers::run(command).await,
        Command::Screen(options) => screen::screen(options).await,
        Command::CompareNames(options) => compare_names::compare_names(&options),
    }
}

/// Shows an error's internal cause, which is hidden from HTTP callers but not from the operator.
fn with_cause(error: countersign::Error) -> anyhow::Error {
    anyhow::anyhow!(error.cause())
}

/// Parses a flag whose values are the stored spellings of an enum, and lists them in the help.
fn one_of<T>(all: &'static [T], spelling: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = countersign::Error> + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&one| spelling(one)))
        .try_map(|text| text.parse::<T>())
}

/// A flag that is blank, as an unset variable of a service file is, counts as absent.
fn non_blank(text: &Option<String>) -> Option<String> {
    text.clone().filter(|text| !text.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    #[derive(Parser)]
    struct Serve {
        #[command(flatten)]
        options: super::options::Options,
    }

    #[test]
    fn a_blank_flag_counts_as_absent() {
        let line = Serve::parse_from(["serve", "--operator-name", " ", "--smtp-url", " "]);
        let bound = std::net::SocketAddr::from(([127, 0, 0, 1], 8080));
        let settings = line.options.settings("data".into(), bound).unwrap();
        assert_eq!(settings.operator_name, "Countersign");
    }

    #[test]
    fn every_flag_has_a_variable() {
        let line = super::CommandLine::command();
        line.clone().debug_assert();
        let flags = line
            .get_subcommands()
            .flat_map(|command| command.get_subcommands().chain([command]))
            .flat_map(|command| command.get_arguments())
            .filter(|argument| !argument.is_positional());
        for flag in flags {
            let expected = format!("COUNTERSIGN_{}", flag.get_id().as_str().to_uppercase());
            assert_eq!(flag.get_env(), Some(expected.as_ref()));
        }
    }
}
