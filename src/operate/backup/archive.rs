//! A tar archive that ends in a checksum of its entries.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Write},
    path::Path,
};

use sha2::{Digest, Sha256};

const CHECKSUM: &str = "SHA256";

/// Adds all that is read through it to a hash.
struct Hashing<'a, R>(R, &'a mut Sha256);

impl<R: Read> Read for Hashing<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.update(&buffer[..count]);
        Ok(count)
    }
}

pub struct Writer {
    tar: tar::Builder<BufWriter<File>>,
    hash: Sha256,
}

impl Writer {
    pub fn new(file: File) -> Self {
        Self {
            tar: tar::Builder::new(BufWriter::new(file)),
            hash: Sha256::new(),
        }
    }

    pub fn add(&mut self, name: &str, size: u64, content: impl Read) -> io::Result<()> {
        let mut header = tar::Header::new_gnu();
        header.set_size(size);
        header.set_mode(0o600);
        self.hash.update(format!("{name} {size}\n"));
        self.tar
            .append_data(&mut header, name, Hashing(content, &mut self.hash))
    }

    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.add(name, bytes.len() as u64, bytes)
    }

    pub fn finish(mut self) -> io::Result<()> {
        let checksum = hex::encode(self.hash.clone().finalize());
        self.add_bytes(CHECKSUM, checksum.as_bytes())?;
        let mut file = self.tar.into_inner()?;
        file.flush()?;
        file.get_ref().sync_all()
    }
}

/// Shows `visit` each entry, and fails unless the checksum then follows and is right.
pub fn read(
    path: &Path,
    mut visit: impl FnMut(&str, &mut dyn Read) -> io::Result<()>,
) -> io::Result<()> {
    let mut tar = tar::Archive::new(BufReader::new(File::open(path)?));
    let mut hash = Sha256::new();
    for entry in tar.entries()? {
        // tar's own words would quote the bytes that it took for a header.
        let mut entry = entry.map_err(|_| {
            io::Error::other("it is cut short, damaged, or no backup of Countersign's")
        })?;
        let name = entry.path()?.to_string_lossy().into_owned();
        if name == CHECKSUM {
            let stored = io::read_to_string(entry.take(128)).unwrap_or_default();
            return (stored == hex::encode(hash.finalize()))
                .then_some(())
                .ok_or_else(|| io::Error::other("it is damaged: its checksum is wrong"));
        }
        hash.update(format!("{name} {}\n", entry.size()));
        let mut content = Hashing(&mut entry, &mut hash);
        visit(&name, &mut content)?;
        io::copy(&mut content, &mut io::sink())?;
    }
    Err(io::Error::other("it is cut short: its checksum is missing"))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn no_cut_and_no_changed_content_passes() {
        let (folder, mut rng) = (tempfile::tempdir().unwrap(), StdRng::seed_from_u64(9));
        let path = folder.path().join("backup");
        let mut writer = Writer::new(File::create(&path).unwrap());
        writer
            .add_bytes("one", &[7; 1024])
            .and_then(|()| writer.add_bytes("two", &[8; 512]))
            .unwrap();
        writer.finish().unwrap();
        let whole = std::fs::read(&path).unwrap();
        let passes = |bytes: &[u8]| {
            std::fs::write(&path, bytes)
                .and_then(|()| read(&path, |_, _| Ok(())))
                .is_ok()
        };
        assert!(passes(&whole));
        // Up to the end of the checksum. Only padding follows it.
        let meaningful = 3 * 512 + 1024 + 512 + 64;
        for _ in 0..200 {
            let (at, mut bent) = (rng.random_range(0..meaningful), whole.clone());
            bent[at] ^= 0x41;
            assert!(!passes(&whole[..at]) && !passes(&bent), "{at}");
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_full_disk_is_an_error() {
        let mut writer = Writer::new(File::options().write(true).open("/dev/full").unwrap());
        let outcome = writer
            .add_bytes("one", b"small enough to be buffered")
            .and_then(|()| writer.finish());
        assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
    }
}
