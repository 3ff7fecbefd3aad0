//! Fictional pictures in a given name, as PNG files.

use crate::platform::media::Side;
use crate::verification::records::DocumentType;
use crate::vision::{
    document::Kind,
    picture::png,
    specimen::{self, Holder},
};
use crate::{Error, Result};

/// One name always has the same face and the same details.
fn holder(kind: Kind, name: &str) -> Holder {
    let seed = name.bytes().fold(0, |seed: u64, byte| {
        seed.wrapping_mul(31).wrapping_add(byte.into())
    });
    Holder::invent(kind, seed, chrono::Utc::now().date_naive()).named(name)
}

/// One side of a document in the name of `name`.
pub fn document(kind: DocumentType, side: Side, name: &str, number: &str) -> Result<Vec<u8>> {
    let holder = holder(kind.into(), name).numbered(kind.into(), number);
    let side = if side == Side::Back {
        specimen::Side::Back
    } else {
        specimen::Side::Front
    };
    png(&specimen::document(kind.into(), side, &holder)).map_err(Error::internal)
}

/// The same drawn face as on this person's documents.
pub fn selfie(name: &str) -> Result<Vec<u8>> {
    png(&specimen::selfie(&holder(Kind::Passport, name), 0.0)).map_err(Error::internal)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::media::picture::prepare;

    #[test]
    fn specimens_are_accepted_as_uploads_whatever_the_name() {
        let long = "Zoë 李 ".repeat(40);
        let front = document(DocumentType::Passport, Side::Front, &long, "U1234567").unwrap();
        let back = document(DocumentType::DriverLicence, Side::Back, &long, "№ 李").unwrap();
        for (png, width) in [(front, 1050), (back, 1050), (selfie("").unwrap(), 480)] {
            let kept = image::load_from_memory(&prepare(&png).unwrap().jpeg).unwrap();
            assert_eq!(kept.width(), width);
        }
    }
}
