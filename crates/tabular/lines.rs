//! Numbered lines of text, whatever the encoding and the line ends.

use std::io::Read;

use encoding_rs::{Decoder, UTF_8};

use super::{Fault, encoding};

const CHUNK: u64 = 64 * 1024;
pub(super) const LONGEST_ROW: usize = 1024 * 1024;

pub struct Line {
    pub number: u64,
    pub text: String,
    /// False of a last line that no line end follows.
    pub is_ended: bool,
    /// False when the text is in an encoding that we cannot name.
    pub is_legible: bool,
}

pub struct Lines<R> {
    source: R,
    /// Turns UTF-16 into UTF-8 on its way into the buffer.
    wide: Option<Decoder>,
    buffer: Vec<u8>,
    start: usize,
    number: u64,
    is_drained: bool,
}

impl<R: Read> Lines<R> {
    pub fn open(mut source: R) -> Result<Self, Fault> {
        let head = read_chunk(&mut source)?;
        let (encoding, mark) = encoding::sniff(&head)?;
        let mut lines = Self {
            source,
            wide: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
            buffer: Vec::new(),
            start: 0,
            number: 0,
            is_drained: false,
        };
        lines.accept(&head[mark..]);
        Ok(lines)
    }

    /// A fault ends the file: nothing after it could be trusted to be a line.
    pub fn next_line(&mut self) -> Result<Option<Line>, Fault> {
        self.read_line().map_err(|fault| {
            (self.start, self.is_drained) = (self.buffer.len(), true);
            let cause = format!("{} Nothing from here on was read.", fault.cause);
            Fault::at(self.number + 1, cause)
        })
    }

    fn read_line(&mut self) -> Result<Option<Line>, Fault> {
        let (length, ending) = loop {
            let rest = &self.buffer[self.start..];
            match rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
                Some(at) if rest[at..].starts_with(b"\r\n") => break (at, 2),
                // The second half of a CRLF may be in the next chunk.
                Some(at) if at + 1 < rest.len() || self.is_drained => break (at, 1),
                None if self.is_drained && rest.is_empty() => return Ok(None),
                None if self.is_drained => break (rest.len(), 0),
                _ if rest.len() > LONGEST_ROW => {
                    return Err(Fault::of_file("This line is longer than 1 MB."));
                }
                _ => {
                    let chunk = read_chunk(&mut self.source)?;
                    self.accept(&chunk);
                }
            }
        };
        let bytes = &self.buffer[self.start..self.start + length];
        if bytes.contains(&0) {
            return Err(Fault::of_file(encoding::NOT_TEXT));
        }
        // DOS programs end a file with Ctrl-Z, and joined files keep their byte-order marks.
        let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let (text, is_legible) = encoding::decode_line(bytes);
        self.start += length + ending;
        self.number += 1;
        Ok(Some(Line {
            number: self.number,
            text,
            is_ended: ending > 0,
            is_legible,
        }))
    }

    fn accept(&mut self, chunk: &[u8]) {
        self.buffer.drain(..self.start);
        self.start = 0;
        self.is_drained = chunk.is_empty();
        match &mut self.wide {
            None => self.buffer.extend_from_slice(chunk),
            Some(decoder) => {
                let room = decoder.max_utf8_buffer_length(chunk.len());
                let mut text = String::with_capacity(room.unwrap_or_default());
                // There is room for all of it, and a damaged unit becomes U+FFFD, which is refused.
                let _ = decoder.decode_to_string(chunk, &mut text, self.is_drained);
                self.buffer.extend_from_slice(text.as_bytes());
            }
        }
    }
}

fn read_chunk(source: &mut impl Read) -> Result<Vec<u8>, Fault> {
    let mut chunk = Vec::new();
    match source.take(CHUNK).read_to_end(&mut chunk) {
        Ok(_) => Ok(chunk),
        Err(error) => Err(Fault::of_file(format!("The file cannot be read: {error}."))),
    }
}
