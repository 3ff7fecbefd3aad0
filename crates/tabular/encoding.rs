//! Finds how a file's bytes spell text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Fault;

/// How many bytes [`sniff`] looks at.
pub(super) const HEAD: usize = 4096;
pub(super) const NOT_TEXT: &str = "This is binary data, not text. Save the file as CSV.";

const WORKBOOK: &str = "This is a spreadsheet workbook or a ZIP archive. Save the sheet as CSV, or unpack the archive.";
const DAMAGED: &str = "This text is damaged, or not in the encoding that the file names. Use the file as it was published.";
const UTF_32: &str = "This text is in UTF-32. Save it as UTF-8.";
const SIGNATURES: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", WORKBOOK),
    (
        b"\xD0\xCF\x11\xE0",
        "This is an Excel workbook. Save the sheet as CSV.",
    ),
    (b"\x1F\x8B", "This file is compressed. Unpack it first."),
    (b"%PDF-", "This is a PDF document. Use a CSV file."),
    (b"{\\rtf", "This is rich text. Save it as plain text."),
    (b"\xFF\xFE\0\0", UTF_32),
    (b"\0\0\xFE\xFF", UTF_32),
];

/// The encoding and the length of its byte-order mark. UTF-8 stands for Windows-1252 as well,
/// which may show itself only on the last line.
pub(super) fn sniff(bytes: &[u8]) -> Result<(&'static Encoding, usize), Fault> {
    let head = &bytes[..bytes.len().min(HEAD)];
    if let Some((_, cause)) = SIGNATURES.iter().find(|(mark, _)| head.starts_with(mark)) {
        return Err(Fault::of_file(*cause));
    }
    let (encoding, mark) = Encoding::for_bom(head).unwrap_or_else(|| (unmarked(head), 0));
    let (text, _) = encoding.decode_without_bom_handling(&head[mark..]);
    let is_stray = |letter: &char| letter.is_ascii_control() && !"\t\n\r\x1A".contains(*letter);
    if text.chars().filter(is_stray).count() * 50 > text.len() {
        return Err(Fault::of_file(NOT_TEXT));
    }
    Ok((encoding, mark))
}

/// In UTF-16 every comma, digit and line end has a zero byte, always on the same side.
fn unmarked(head: &[u8]) -> &'static Encoding {
    let zeros = |side: usize| {
        let bytes = head.iter().skip(side).step_by(2);
        bytes.filter(|byte| **byte == 0).count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if (even + odd) * 25 <= head.len() => UTF_8,
        (even, odd) if odd > even * 4 => UTF_16LE,
        (even, odd) if even > odd * 4 => UTF_16BE,
        _ => UTF_8,
    }
}

/// A whole file as text, for formats that are not read by the line. `declared` is the encoding
/// that the file names, which counts when the bytes are not Unicode.
pub fn decode<'a>(bytes: &'a [u8], declared: Option<&str>) -> Result<Cow<'a, str>, Fault> {
    let (encoding, mark) = sniff(bytes)?;
    let bytes = &bytes[mark..];
    // A file that was cut inside a character is still UTF-8.
    let is_utf_8 = || !std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some());
    if encoding != UTF_8 || is_utf_8() {
        return Ok(encoding.decode_without_bom_handling(bytes).0);
    }
    let declared = declared
        .and_then(|label| Encoding::for_label(label.as_bytes()))
        .filter(|named| mark == 0 && named.is_ascii_compatible() && *named != UTF_8);
    if let Some(declared) = declared {
        return Ok(declared.decode_without_bom_handling(bytes).0);
    }
    // By the line, so that one stray byte cannot garble every accent in the file.
    let lines = bytes.split_inclusive(|byte| *byte == b'\n').zip(1..);
    lines
        .map(|(line, number)| match decode_line(line) {
            (text, true) => Ok(text),
            (_, false) => Err(Fault::at(number, DAMAGED)),
        })
        .collect()
}

/// One line as text, and whether that reading can be trusted.
pub(super) fn decode_line(bytes: &[u8]) -> (String, bool) {
    match std::str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), !text.contains('\u{FFFD}')),
        Err(_) => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
            let is_sound = looks_western(&text);
            (text.into_owned(), is_sound)
        }
    }
}

/// Any bytes decode as Windows-1252. Another code page gives itself away by runs of accented
/// letters or marks, or by symbols and capitals inside words.
fn looks_western(text: &str) -> bool {
    const PUNCTUATION: &str = "‘’“”„–—…€£¥©®™°§«»·´•¡¿\u{A0}\u{AD}";
    let is_symbol = |letter: char| {
        !letter.is_ascii() && !letter.is_alphabetic() && !PUNCTUATION.contains(letter)
    };
    let (mut before, mut run, mut beyond_ascii) = (' ', 0, 0);
    text.chars().all(|letter| {
        let is_accented = !letter.is_ascii() && letter.is_alphabetic();
        run = if is_accented { run + 1 } else { 0 };
        beyond_ascii = if letter.is_ascii() || letter.is_whitespace() {
            0
        } else {
            beyond_ascii + 1
        };
        let is_odd = run > 3
            || beyond_ascii > 5
            || (is_accented && letter.is_uppercase() && before.is_lowercase())
            || (is_symbol(letter) && before.is_alphabetic())
            || (is_symbol(before) && letter.is_alphabetic());
        before = letter;
        !is_odd
    })
}
