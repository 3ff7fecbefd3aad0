//! Judges what a workbook would unpack to, before it is opened.

use std::io::{BufReader, Read, Seek};

use quick_xml::{Reader, events::Event};
use zip::ZipArchive;

use super::Fault;

/// Ten times the largest upload, which is about how well a sheet packs.
pub(super) const LARGEST_UNPACKED: u64 = 256 * 1024 * 1024;
pub(super) const DAMAGED: &str =
    "This is a damaged workbook, or an archive of another kind. Save the sheet as .xlsx or as CSV.";
/// About what one style takes in memory.
const STYLE_BYTES: u64 = 512;

pub(super) fn check(file: impl Read + Seek) -> Result<(), Fault> {
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    let mut unpacked = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        // The archive's reader holds a part to the size that it declares.
        unpacked = unpacked.saturating_add(part.size());
        if unpacked > LARGEST_UNPACKED {
            let megabytes = LARGEST_UNPACKED / (1024 * 1024);
            return Err(Fault::of_file(format!(
                "This workbook unpacks to more than {megabytes} MB. Save the sheet as CSV."
            )));
        }
        let name = part.name().map_err(damaged)?.to_lowercase();
        if name.ends_with("styles.xml") {
            check_styles(part)?;
        }
    }
    Ok(())
}

/// Each style gets its own copy of a font and a format, so their number multiplies the longest.
fn check_styles(part: impl Read) -> Result<(), Fault> {
    let mut reader = Reader::from_reader(BufReader::new(part));
    let (mut buffer, mut elements, mut longest) = (Vec::new(), 0_u64, STYLE_BYTES);
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => {
                elements += 1;
                longest = longest.max(tag.len() as u64);
            }
            _ => {}
        }
        if elements * longest > LARGEST_UNPACKED {
            let cause = "This workbook has too many styles. Save the sheet as CSV.";
            return Err(Fault::of_file(cause));
        }
        buffer.clear();
    }
}

fn damaged<T>(_: T) -> Fault {
    Fault::of_file(DAMAGED)
}
