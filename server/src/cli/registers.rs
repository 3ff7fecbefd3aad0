//! `countersign registers`: imports the TRN register and the ticket register.

use std::{
    io::{self, Write},
    path::PathBuf,
    time::Instant,
};

use anyhow::{Result, bail};
use clap::{
    Args, Subcommand,
    builder::{BoolishValueParser, PossibleValuesParser, TypedValueParser},
};
use countersign::kernel::tabular::Fault;
use countersign::kernel::validate;
use countersign::people::registers::{self, Edition, ImportStatus, Register};

use super::{
    csv_file::{CsvFile, DateOptions},
    output::{self, PROGRESS_EVERY},
    storage::Storage,
};

#[derive(Subcommand)]
pub enum Command {
    /// Replace a register with a CSV or .xlsx file: all of it, or nothing if a row is bad
    Import(Box<Options>),
    /// Print a register's CSV template
    Template {
        #[arg(value_parser = register())]
        register: Register,
    },
}

#[derive(Args)]
pub struct Options {
    #[arg(value_parser = register())]
    register: Register,

    /// The file, or - for standard input
    file: PathBuf,

    /// The date of the data, as YYYY-MM-DD [default: today]
    #[arg(long, env = "COUNTERSIGN_AS_OF", value_name = "DATE")]
    as_of: Option<String>,

    /// Check the file and show its first rows, without changing the register
    #[arg(long, env = "COUNTERSIGN_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,

    #[command(flatten)]
    dates: DateOptions,

    #[command(flatten)]
    storage: Storage,
}

fn register() -> impl TypedValueParser<Value = Register> {
    PossibleValuesParser::new(Register::ALL.iter().map(|register| register.as_str()))
        .try_map(|text| Register::parse("register", &text))
}

pub async fn run(command: Command) -> Result<()> {
    match command {
        Command::Import(options) => import(*options).await,
        Command::Template { register } => {
            Ok(io::stdout().write_all(registers::template(register).as_bytes())?)
        }
    }
}

async fn import(options: Options) -> Result<()> {
    let CsvFile { name, source } = CsvFile::open(&options.file)?;
    let edition = Edition {
        register: options.register,
        file_name: options
            .file
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        as_of: options
            .as_of
            .map(|day| validate::date("--as-of", &day))
            .transpose()?,
        date_order: options.dates.date_order,
    };
    let mut told = Instant::now();
    let progress = |rows| {
        if told.elapsed() >= PROGRESS_EVERY {
            output::print_message(format_args!("{rows} rows of {name} read"));
            told = Instant::now();
        }
    };
    let importing = async |platform: &_| {
        registers::import_as_operator(platform, edition, source, options.dry_run, progress).await
    };
    let import = options.storage.with_platform(importing).await?;
    if import.status == ImportStatus::Refused {
        for fault in import.details.faults {
            output::print_message(
                Fault {
                    line: fault.line,
                    cause: fault.cause,
                }
                .in_file(&name),
            );
        }
        bail!(
            "nothing was imported; faults in {name}: {}",
            import.details.fault_count
        );
    }
    output::print_lines(&[import])
}
