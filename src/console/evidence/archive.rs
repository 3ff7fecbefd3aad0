//! The ZIP file, and the manifest that gives each file's SHA-256 digest.

use std::io::{self, Cursor, Read, Seek, Write};

use chrono::{DateTime, Datelike, Timelike, Utc};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::Evidence;
use crate::kernel::tabular::quoted;
use crate::{Error, Result};

const MANIFEST: &str = "manifest.json";
const FORMAT: &str = "countersign-evidence-1";
const LARGEST_MANIFEST: u64 = 4 << 20;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    format: String,
    drawn_up_at: DateTime<Utc>,
    audit_checkpoint: Option<String>,
    files: Vec<Listed>,
}

#[derive(Serialize, Deserialize)]
struct Listed {
    path: String,
    bytes: u64,
    sha256: String,
}

/// An archive whose files are all as its manifest says.
#[derive(Debug)]
pub struct VerifiedArchive {
    pub files: usize,
    pub drawn_up_at: DateTime<Utc>,
    pub checkpoint: Option<String>,
    pub manifest_digest: String,
}

fn digest(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

/// Gives the archive, and the digest of its manifest.
pub(super) fn pack(
    evidence: &Evidence,
    pdf: Vec<u8>,
    pictures: Vec<(String, Vec<u8>)>,
) -> Result<(Vec<u8>, String)> {
    let json = serde_json::to_vec_pretty(evidence).map_err(Error::internal)?;
    let mut files = vec![("evidence.pdf".into(), pdf), ("evidence.json".into(), json)];
    files.extend(pictures);
    let listed = |(path, content): &(String, Vec<u8>)| Listed {
        path: path.clone(),
        bytes: content.len() as u64,
        sha256: digest(content),
    };
    let manifest = Manifest {
        format: FORMAT.into(),
        drawn_up_at: evidence.drawn_up_at,
        audit_checkpoint: evidence.audit_checkpoint.clone(),
        files: files.iter().map(listed).collect(),
    };
    let manifest = serde_json::to_vec_pretty(&manifest).map_err(Error::internal)?;
    let manifest_digest = digest(&manifest);
    files.push((MANIFEST.into(), manifest));

    let at = evidence.drawn_up_at;
    let at = zip::DateTime::from_date_and_time(
        at.year() as u16,
        at.month() as u8,
        at.day() as u8,
        at.hour() as u8,
        at.minute() as u8,
        0,
    );
    let options = SimpleFileOptions::default().last_modified_time(at.unwrap_or_default());
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in files {
        let method = if path.ends_with(".json") {
            CompressionMethod::Deflated
        } else {
            CompressionMethod::Stored
        };
        archive
            .start_file(path, options.compression_method(method))
            .map_err(Error::internal)?;
        archive.write_all(&content).map_err(Error::internal)?;
    }
    Ok((
        archive.finish().map_err(Error::internal)?.into_inner(),
        manifest_digest,
    ))
}

/// Needs no installation. A refusal has a sentence for each file that is changed, missing or not listed.
pub fn verify_archive(file: impl Read + Seek) -> Result<VerifiedArchive, Vec<String>> {
    let only = |fault: &str| vec![fault.to_owned()];
    let mut archive = ZipArchive::new(file)
        .map_err(|_| only("This is not a whole ZIP file. Download the evidence again."))?;
    let mut text = Vec::new();
    let manifest = archive
        .by_name(MANIFEST)
        .map_err(|_| only("The archive has no manifest.json at its top."))?;
    let read = manifest.take(LARGEST_MANIFEST).read_to_end(&mut text).ok();
    let manifest = read.and_then(|_| serde_json::from_slice::<Manifest>(&text).ok());
    let manifest =
        manifest.filter(|manifest| manifest.format == FORMAT && !manifest.files.is_empty());
    let manifest = manifest.ok_or_else(|| {
        only("Its manifest.json is damaged, or is not that of a customer's evidence.")
    })?;

    let mut faults = Vec::new();
    for listed in &manifest.files {
        match archive
            .by_name(&listed.path)
            .map(|file| digest_of(file.take(listed.bytes.saturating_add(1))))
        {
            Ok(Ok(found)) if found == listed.sha256 => {}
            Ok(_) => faults.push(format!("{} was changed.", quoted(&listed.path))),
            Err(_) => faults.push(format!("{} is missing.", quoted(&listed.path))),
        }
    }
    for at in 0..archive.len() {
        let file = archive
            .by_index_raw(at)
            .map_err(|_| only("The archive's directory is damaged."))?;
        let path = String::from_utf8_lossy(file.name_raw());
        if !file.is_dir()
            && path != MANIFEST
            && !manifest.files.iter().any(|listed| listed.path == path)
        {
            faults.push(format!("{} was added.", quoted(&path)));
        }
    }
    match faults.is_empty() {
        true => Ok(VerifiedArchive {
            files: manifest.files.len(),
            drawn_up_at: manifest.drawn_up_at,
            checkpoint: manifest.audit_checkpoint,
            manifest_digest: digest(&text),
        }),
        false => Err(faults),
    }
}

fn digest_of(mut file: impl Read) -> io::Result<String> {
    let (mut hasher, mut buffer) = (Sha256::new(), [0; 16 << 10]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex::encode(hasher.finalize())),
            read => hasher.update(&buffer[..read]),
        }
    }
}
