//! A picture file that the command line names. Each error is a sentence about the file.

use std::{fs::File, io::Read, path::Path};

use countersign::vision::{RgbImage, picture};

pub fn read_picture(path: &Path) -> Result<RgbImage, String> {
    picture::decode(&read_bytes(path)?).map_err(|fault| fault.to_string())
}

/// Of a file that is too large, only enough to show that.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| {
        file.take(picture::MAX_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    });
    match read {
        Ok(0) => Err("The file is empty.".into()),
        Ok(_) => Ok(bytes),
        Err(error) => Err(format!("The file cannot be read: {error}.")),
    }
}
