//! What commands print: JSON lines on standard output, and all else on standard error.

use std::{
    fmt::Display,
    io::{self, BufWriter, ErrorKind, Write},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use countersign::kernel::tabular::{Fault, Row};
use serde::Serialize;

pub const PROGRESS_EVERY: Duration = Duration::from_secs(2);

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn print_message(message: impl Display) {
    let _ = writeln!(io::stderr(), "countersign: {message}");
}

pub fn print_lines(lines: &[impl Serialize]) -> Result<()> {
    let mut out = io::stdout().lock();
    let written = lines.iter().try_for_each(|line| write_line(&mut out, line));
    unless_closed(written).map(drop)
}

#[derive(Serialize)]
struct Refused {
    error: String,
}

/// Prints one line per row, in order. A bad row gets an `error` and the rest go on, but the
/// command fails in the end, so that a script cannot overlook a row that was never answered.
pub fn answer_rows<T: Serialize>(
    file: &str,
    rows: impl Iterator<Item = Result<Row, Fault>>,
    mut answer: impl FnMut(&Row) -> Result<T, Fault>,
) -> Result<()> {
    let (mut count, mut refused, mut first_fault) = (0_u64, 0_u64, None);
    let answer_all = || -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        let mut told = Instant::now();
        for row in rows {
            count += 1;
            match row.and_then(|row| answer(&row)) {
                Ok(line) => write_line(&mut out, &line)?,
                Err(fault) => {
                    let error = fault.to_string();
                    write_line(&mut out, &Refused { error })?;
                    refused += 1;
                    first_fault.get_or_insert(fault);
                }
            }
            if told.elapsed() >= PROGRESS_EVERY {
                out.flush()?;
                print_message(format_args!("{count} rows of {file} done"));
                told = Instant::now();
            }
        }
        out.flush()
    };
    let outcome = answer_all();
    match (unless_closed(outcome)?, first_fault) {
        (Some(()), Some(fault)) => bail!(
            "{refused} of {count} rows could not be read. The first is {}",
            fault.in_file(file)
        ),
        _ => {
            if count == 0 {
                print_message(format_args!("{file} has a header but no rows"));
            }
            Ok(())
        }
    }
}

fn write_line(out: &mut impl Write, line: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, line)?;
    out.write_all(b"\n")
}

/// `None` when the reader has gone, as `head` does once it has enough. That is no failure.
fn unless_closed(written: io::Result<()>) -> Result<Option<()>> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(None),
        other => other.map(Some).context("cannot write the results"),
    }
}
