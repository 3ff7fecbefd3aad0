//! A CSV file that the command line names.

use std::{
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, anyhow, bail};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use countersign::kernel::tabular::{DateOrder, Layout, Source, Table};

use super::output;

#[derive(Args)]
pub struct DateOptions {
    /// How to read a date such as 01/02/1990 [default: as the column's other dates show]
    #[arg(long, env = "COUNTERSIGN_DATE_ORDER", value_name = "ORDER", value_parser = date_order())]
    pub date_order: Option<DateOrder>,
}

fn date_order() -> impl TypedValueParser<Value = DateOrder> {
    PossibleValuesParser::new(DateOrder::ALL.iter().map(|order| order.as_str()))
        .try_map(|text| DateOrder::parse("date-order", &text))
}

/// A file that can be read twice, because detecting the order of its dates needs a first pass.
pub struct CsvFile {
    pub name: String,
    /// What came through a pipe is kept in memory.
    pub source: Source,
}

impl CsvFile {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        let mut name = path.display().to_string();
        let source = if path.is_file() {
            Source::OnDisk(path.into())
        } else if path.is_dir() {
            bail!("{name} is a folder; name a CSV file");
        } else if name == "-" {
            name = "standard input".into();
            let mut bytes = Vec::new();
            io::stdin()
                .read_to_end(&mut bytes)
                .context("cannot read standard input")?;
            Source::InMemory(bytes.into())
        } else {
            Source::InMemory(
                std::fs::read(path)
                    .with_context(|| format!("cannot read {name}"))?
                    .into(),
            )
        };
        Ok(Self { name, source })
    }

    /// Like [`Self::table`], and names on standard error each column that the layout leaves unused.
    pub fn rows(&self, layout: &Layout) -> Result<Table<Box<dyn Read + Send>>> {
        let table = self.table(layout)?;
        let unused = table.unused_columns();
        if !unused.is_empty() {
            let known: Vec<_> = layout.columns.iter().map(|column| column.name()).collect();
            output::print_message(format_args!(
                "{}: columns that are not used: {}. This command reads {}",
                self.name,
                unused.join(", "),
                known.join(", ")
            ));
        }
        Ok(table)
    }

    pub fn table(&self, layout: &Layout) -> Result<Table<Box<dyn Read + Send>>> {
        self.source
            .table(layout)
            .map_err(|fault| anyhow!(fault.in_file(&self.name)))
    }
}
