//! The kind of document that an MRZ's document code stands for.
//!
//! The standard fixes only the first letter. Each state chooses the second, so some codes need the printed title.

use crate::document::Kind::{self, *};
use crate::mrz::{Layout, Zone};

/// `titled` is what the print says.
pub fn kind(zone: &Zone, titled: Option<Kind>) -> Kind {
    let unless_titled = |usual: Kind| match titled {
        Some(kind @ (DriverLicence | VoterId | ResidencePermit | NationalIdCard)) => kind,
        // Many cards mention a passport or a visa without being one.
        _ => usual,
    };
    match (zone.code.as_str(), zone.state.as_str()) {
        (code, _) if code.starts_with('V') => Visa,
        (code, _) if code.starts_with('P') => Passport,
        // Only passports and visas have rows of 44, so the code was misread.
        _ if zone.layout == Layout::Td3 => titled.filter(|&kind| kind == Visa).unwrap_or(Passport),
        ("IP", "USA" | "IRL") => Passport,
        ("IP", _) => unless_titled(Passport),
        // A permit may call itself a foreigner's identity card, so here the code outranks the title.
        ("IR" | "AR" | "CR", _) | ("C1" | "C2", "USA") | ("CA", "CAN") => ResidencePermit,
        // Germany's temporary identity card.
        ("IT", "D") => unless_titled(NationalIdCard),
        ("IT" | "AT" | "CT" | "RP" | "RT" | "TS", _)
        | ("AD" | "AF" | "AS", "D")
        | ("A1" | "A2", "USA") => unless_titled(ResidencePermit),
        _ => unless_titled(NationalIdCard),
    }
}
