//! `countersign check-paper`: checks a bill, a statement or a letter. It needs no database.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use chrono::Local;
use clap::Args;
use countersign::vision::paper::{Paper, StatedAddress, Statement};

use super::{models::ModelOptions, output, picture_file::read_bytes};

#[derive(Args)]
pub struct Options {
    /// A PDF of up to ten pages, or a JPEG, PNG, WebP or HEIC photo
    file: PathBuf,

    /// The customer's full name
    #[arg(long, env = "COUNTERSIGN_NAME")]
    name: String,

    /// The street and house number, and any flat
    #[arg(
        long,
        env = "COUNTERSIGN_STREET",
        value_name = "TEXT",
        requires = "town"
    )]
    street: Option<String>,

    /// The town of that address
    #[arg(
        long,
        env = "COUNTERSIGN_TOWN",
        value_name = "TEXT",
        requires = "street"
    )]
    town: Option<String>,

    /// Its postal code
    #[arg(
        long,
        env = "COUNTERSIGN_POSTAL_CODE",
        value_name = "TEXT",
        requires = "street"
    )]
    postal_code: Option<String>,

    /// Its country's two letters, which say how to read a date such as 03/04/2026
    #[arg(
        long,
        env = "COUNTERSIGN_ADDRESS_COUNTRY",
        value_name = "CODE",
        requires = "street"
    )]
    address_country: Option<String>,

    /// An amount, a date as YYYY-MM-DD, or a phrase that it must show; may be repeated
    #[arg(long, env = "COUNTERSIGN_FACT", value_name = "TEXT")]
    fact: Vec<String>,

    /// How many days old it may be
    #[arg(
        long,
        env = "COUNTERSIGN_MOST_DAYS",
        value_name = "DAYS",
        default_value_t = 90
    )]
    most_days: u32,

    #[command(flatten)]
    models: ModelOptions,
}

/// Prints a line for each check. A check that fails is a result, and no failure of the command.
pub fn check_paper(options: Options) -> Result<()> {
    let (models, file) = (options.models.open()?, options.file.display());
    let bytes = read_bytes(&options.file).map_err(|cause| anyhow!("{file}: {cause}"))?;
    let mut paper = Paper::open(&models, &bytes).with_context(|| file.to_string())?;
    let address = options.street.map(|line1| StatedAddress {
        line1,
        town: options.town.unwrap_or_default(),
        postal_code: options.postal_code.unwrap_or_default(),
        country: options.address_country.unwrap_or_default(),
        ..StatedAddress::default()
    });
    let statement = Statement {
        name: options.name,
        address,
        facts: options.fact,
        most_days: Some(options.most_days),
        ..Statement::default()
    };
    output::print_lines(&paper.check(&models, &statement, Local::now().date_naive())?)
}
