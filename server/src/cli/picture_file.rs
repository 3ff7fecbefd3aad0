//! A picture file that the command line names.

use std::{fs::File, io::Read, path::Path};

use countersign::vision::{RgbImage, picture};

/// The error is a sentence about the file.
pub fn read_picture(path: &Path) -> Result<RgbImage, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| {
        file.take(picture::MAX_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
    });
    read.map_err(|error| format!("The file cannot be read: {error}."))?;
    picture::decode(&bytes).map_err(|fault| match fault {
        picture::Fault::Empty => "The file is empty.".into(),
        _ => fault.to_string(),
    })
}
