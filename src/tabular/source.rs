//! A file that can be read more than once, as CSV, whether it is CSV or an Excel workbook.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Cursor, PipeReader, Read, Seek, Write},
    path::PathBuf,
    sync::Arc,
    thread::{self, JoinHandle},
};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::{Fault, Layout, Table};

#[derive(Clone)]
pub enum Source {
    OnDisk(PathBuf),
    InMemory(Arc<[u8]>),
}

trait Rewindable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Rewindable for T {}

impl Source {
    /// Of a workbook, the first visible sheet. Its row numbers are the line numbers.
    pub fn table(&self, layout: &Layout) -> Result<Table<Box<dyn Read + Send>>, Fault> {
        let unreadable =
            |error: io::Error| Fault::of_file(format!("The file cannot be read: {error}."));
        let mut file: Box<dyn Rewindable> = match self {
            Self::OnDisk(path) => Box::new(File::open(path).map_err(unreadable)?),
            Self::InMemory(bytes) => Box::new(Cursor::new(bytes.clone())),
        };
        let mut start = Vec::new();
        file.by_ref()
            .take(4)
            .read_to_end(&mut start)
            .and_then(|_| file.rewind())
            .map_err(unreadable)?;
        if start != b"PK\x03\x04" {
            return Table::open(file, layout);
        }
        let workbook = Xlsx::new(BufReader::new(file))
            .map_err(|_| Fault::of_file("This is a damaged workbook, or an archive of another kind. Save the sheet as .xlsx or as CSV."))?;
        let (pipe, writer) = io::pipe().map_err(unreadable)?;
        let writing = thread::spawn(move || write_sheet(workbook, BufWriter::new(writer)));
        Table::open(
            Box::new(Sheet {
                pipe,
                writing: Some(writing),
            }),
            layout,
        )
    }
}

/// A sheet that breaks off is an error, not a short sheet.
struct Sheet {
    pipe: PipeReader,
    writing: Option<JoinHandle<io::Result<()>>>,
}

impl Read for Sheet {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.pipe.read(buffer)?;
        if let Some(writing) = self.writing.take_if(|_| read == 0 && !buffer.is_empty()) {
            writing.join().map_err(|_| damaged(()))??;
        }
        Ok(read)
    }
}

fn damaged<T>(_: T) -> io::Error {
    io::Error::other("the workbook is damaged")
}

fn write_sheet(mut workbook: Xlsx<impl Read + Seek>, mut out: impl Write) -> io::Result<()> {
    /// The bounds of a sheet.
    const LAST: (u32, u32) = (1 << 20, 1 << 14);
    let visible = workbook
        .sheets_metadata()
        .iter()
        .find(|sheet| sheet.visible == SheetVisible::Visible);
    let name = visible.map(|sheet| sheet.name.clone()).unwrap_or_default();
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    out.write_all("\u{FEFF}".as_bytes())?;
    let (mut row, mut column) = (0, 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (at_row, at_column) = cell.get_position();
        if (at_row, at_column) < (row, column) || at_row > LAST.0 || at_column > LAST.1 {
            return Err(damaged(()));
        }
        if at_row > row {
            out.write_all(&b"\n".repeat((at_row - row) as usize))?;
            (row, column) = (at_row, 0);
        }
        out.write_all(&b",".repeat((at_column - column) as usize))?;
        column = at_column;
        write!(
            out,
            "\"{}\"",
            text_of(cell.get_value())
                .replace(['\r', '\n'], " ")
                .replace('"', "\"\"")
        )?;
    }
    out.write_all(b"\n")?;
    out.flush()
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => number.to_string(),
        // A spreadsheet shows fifteen digits, and what lies beyond them is the noise of its sums.
        DataRef::Float(number) => format!("{number:.14e}")
            .parse()
            .unwrap_or(*number)
            .to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) => time
            .as_datetime()
            .map_or_else(|| time.as_f64().to_string(), |time| time.date().to_string()),
        DataRef::Error(error) => error.to_string(),
    }
}
