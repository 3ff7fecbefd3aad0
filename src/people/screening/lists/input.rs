//! One file of a list, in memory or on disk, packed with gzip or not. It can be read any number of times.

use std::{
    fs::File,
    io::{self, Read},
    os::unix::fs::FileExt,
};

use flate2::read::MultiGzDecoder;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::kernel::tabular::Fault;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ListFile {
    /// For messages, and the name of an own list that is given no other.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl ListFile {
    /// Of an upload form that takes one file, in the field `files`.
    pub fn only(files: crate::Result<Vec<Self>>) -> crate::Result<Self> {
        let files = files.map_err(|error| Error::invalid("files", error.to_string()))?;
        let [file] = <[Self; 1]>::try_from(files).map_err(|_| {
            Error::invalid(
                "files",
                "Send one file that is not empty, in the field “files”.",
            )
        })?;
        Ok(file)
    }
}

/// A file that is read from disk as it is needed, and so may be large.
#[derive(Debug)]
pub struct OpenListFile {
    pub name: String,
    pub file: File,
}

/// Leaves out the bytes, which are personal data.
impl std::fmt::Debug for ListFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({} bytes)", self.name, self.bytes.len())
    }
}

#[derive(Clone, Copy)]
enum Content<'a> {
    InMemory(&'a [u8]),
    OnDisk(&'a File),
}

#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub name: &'a str,
    content: Content<'a>,
    /// In bytes, once unpacked.
    largest: u64,
}

pub(super) type Reader<'a> = Box<dyn Read + 'a>;

impl<'a> Input<'a> {
    pub fn all(in_memory: &'a [ListFile], on_disk: &'a [OpenListFile], largest: u64) -> Vec<Self> {
        let in_memory = in_memory
            .iter()
            .map(|one| (&one.name, Content::InMemory(&one.bytes)));
        let on_disk = on_disk
            .iter()
            .map(|one| (&one.name, Content::OnDisk(&one.file)));
        let input = |(name, content): (&'a String, _)| Self {
            name,
            content,
            largest,
        };
        in_memory.chain(on_disk).map(input).collect()
    }

    pub fn open(self) -> Reader<'a> {
        let mut mark = [0; 2];
        let is_packed = self.raw().read_exact(&mut mark).is_ok() && mark == [0x1F, 0x8B];
        match is_packed {
            true => Box::new(Unpacking {
                gzip: MultiGzDecoder::new(self.raw()),
                largest: self.largest,
                read: 0,
            }),
            false => self.raw(),
        }
    }

    /// The first `most` bytes, or all if there are fewer.
    pub fn head(self, most: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        match self.open().take(most).read_to_end(&mut bytes) {
            Ok(_) => Ok(bytes),
            Err(error) => Err(Fault::of_file(format!("The file cannot be read: {error}."))),
        }
    }

    pub fn refuse(self, fault: Fault) -> Error {
        Error::invalid("files", fault.in_file(self.name))
    }

    pub fn stem(self) -> &'a str {
        let name = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = name.strip_suffix(".gz").unwrap_or(name);
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }

    fn raw(self) -> Reader<'a> {
        match self.content {
            Content::InMemory(bytes) => Box::new(bytes),
            Content::OnDisk(file) => Box::new(FromStart { file, at: 0 }),
        }
    }
}

/// Has a position of its own, so several can read one file.
struct FromStart<'a> {
    file: &'a File,
    at: u64,
}

impl Read for FromStart<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.file.read_at(buffer, self.at)?;
        self.at += read as u64;
        Ok(read)
    }
}

struct Unpacking<'a> {
    gzip: MultiGzDecoder<Reader<'a>>,
    largest: u64,
    read: u64,
}

impl Read for Unpacking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |_| io::Error::other("its gzip packing is damaged, or was cut short");
        let read = self.gzip.read(buffer).map_err(damaged)?;
        self.read += read as u64;
        match self.read > self.largest {
            true => Err(io::Error::other(format!(
                "it unpacks to more than {} MB",
                self.largest >> 20
            ))),
            false => Ok(read),
        }
    }
}
