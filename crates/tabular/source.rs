//! A file that can be read more than once, as CSV, whether it is CSV or an Excel workbook.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Cursor, PipeReader, Read, Seek, Write},
    path::PathBuf,
    sync::Arc,
    thread::{self, JoinHandle},
};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use super::{
    Fault, Layout, Table,
    unpacked::{self, DAMAGED, LARGEST_UNPACKED},
};

const OTHER_SHEETS: &str =
    " Only the first sheet is read: if the rows are on another, move it to the front.";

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
        // A file on disk is the operator's own, and may be of any size.
        let largest = match self {
            Self::OnDisk(_) => u64::MAX,
            Self::InMemory(bytes) => {
                unpacked::check(Cursor::new(&bytes[..]))?;
                LARGEST_UNPACKED
            }
        };
        let workbook = Xlsx::new(BufReader::new(file)).map_err(|_| Fault::of_file(DAMAGED))?;
        let mut visible = (workbook.sheets_metadata().iter())
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .map(|sheet| sheet.name.clone());
        let (name, has_others) = (visible.next().unwrap_or_default(), visible.next().is_some());
        let (pipe, writer) = io::pipe().map_err(unreadable)?;
        let writing = thread::spawn(move || write_sheet(workbook, &name, BufWriter::new(writer)));
        let sheet: Box<dyn Read + Send> = Box::new(Sheet {
            pipe,
            room: largest,
            writing: Some(writing),
        });
        Table::open_advising(sheet, layout, if has_others { OTHER_SHEETS } else { "" })
    }
}

/// A sheet that breaks off is an error, not a short sheet.
struct Sheet {
    pipe: PipeReader,
    /// In bytes. A small sheet can repeat a long text in every cell.
    room: u64,
    writing: Option<JoinHandle<io::Result<()>>>,
}

impl Read for Sheet {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.pipe.read(buffer)?;
        self.room = self
            .room
            .checked_sub(read as u64)
            .ok_or_else(|| io::Error::other("the sheet holds too much text"))?;
        if let Some(writing) = self.writing.take_if(|_| read == 0 && !buffer.is_empty()) {
            writing.join().map_err(|_| damaged(()))??;
        }
        Ok(read)
    }
}

fn damaged<T>(_: T) -> io::Error {
    io::Error::other("the workbook is damaged")
}

fn write_sheet(
    mut workbook: Xlsx<impl Read + Seek>,
    name: &str,
    mut out: impl Write,
) -> io::Result<()> {
    /// The bounds of a sheet.
    const LAST: (u32, u32) = (1 << 20, 1 << 14);
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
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

#[cfg(test)]
mod tests {
    use zip::{ZipWriter, write::SimpleFileOptions};

    use super::*;
    use crate::people::{FULL_NAME, NAMED};

    fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
        let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in parts {
            writer
                .start_file(*name, SimpleFileOptions::default())
                .unwrap();
            writer.write_all(content.as_bytes()).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }

    fn refusal(file: Vec<u8>) -> String {
        let layout = Layout {
            columns: &[FULL_NAME],
            needs: NAMED,
        };
        Source::InMemory(file.into())
            .table(&layout)
            .err()
            .unwrap()
            .cause
    }

    #[test]
    fn a_workbook_that_would_unpack_too_far_is_not_opened() {
        let mut file = archive(&[("xl/sharedStrings.xml", "<sst/>")]);
        // The unpacked size, in the part's own header and in the directory.
        for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
            let at = file
                .windows(4)
                .position(|bytes| bytes == signature)
                .unwrap()
                + offset;
            file[at..at + 4].copy_from_slice(&1_000_000_000_u32.to_le_bytes());
        }
        assert!(refusal(file).contains("256 MB"));

        let (font, styles) = ("a".repeat(50_000), "<xf/>".repeat(6000));
        let file = archive(&[("xl/styles.xml", &format!("<name val='{font}'/>{styles}"))]);
        assert!(refusal(file).contains("too many styles"));
    }

    #[test]
    fn a_cover_sheet_is_named_as_the_cause() {
        let link = |kind: &str, target: &str| {
            let kind = format!(
                "http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
            );
            format!(
                "<Relationships><Relationship Id='a' Type='{kind}' Target='{target}'/></Relationships>"
            )
        };
        let with_second_sheet = |state: &str| {
            let sheets = format!(
                "<sheet name='Cover' r:id='a'/><sheet name='Rows' r:id='a' state='{state}'/>"
            );
            refusal(archive(&[
                ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
                (
                    "xl/_rels/workbook.xml.rels",
                    &link("worksheet", "worksheets/a.xml"),
                ),
                (
                    "xl/workbook.xml",
                    &format!("<workbook><sheets>{sheets}</sheets></workbook>"),
                ),
                (
                    "xl/worksheets/a.xml",
                    "<worksheet><sheetData><row><c><v>2026</v></c></row></sheetData></worksheet>",
                ),
            ]))
        };
        let plain = with_second_sheet("hidden");
        assert!(
            plain.starts_with("No header row") && !plain.contains("sheet"),
            "{plain}"
        );
        assert!(with_second_sheet("visible").ends_with("move it to the front."));
    }

    #[test]
    fn a_sheet_is_read_no_further_than_its_room() {
        let (pipe, mut writer) = io::pipe().unwrap();
        writer.write_all(b"Ann\nBo\n").unwrap();
        drop(writer);
        let mut sheet = Sheet {
            pipe,
            room: 4,
            writing: None,
        };
        let error = sheet.read_to_end(&mut Vec::new()).unwrap_err();
        assert_eq!(error.to_string(), "the sheet holds too much text");
    }
}
