//! The demo's customers, and what becomes of each. All are fictional.

use Fate::*;
use Merchant::*;

use crate::verification::records::{
    DocumentType::{self, *},
    RejectionCode,
};

pub const FOUNDED_HOURS_AGO: i64 = 21 * 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Merchant {
    CreditUnion,
    CarHire,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    /// Never opens the link, which lapses after a day.
    Silent,
    Withdrawn,
    Refuses,
    /// Consents and sends no pictures.
    Consents,
    Waits,
    /// Waits, and staff have put the customer in review.
    Held,
    /// A reviewer has opened the report and not yet decided.
    Opened,
    /// The merchant takes the pictures, and a reviewer proposes to clear them although the ID has expired.
    InPerson,
    Cleared,
    /// Cleared with a document that has expired since.
    Lapses,
    /// Cleared although someone else was cleared with the same number.
    Overridden,
    /// Cleared, until a reviewer takes it back.
    Overturned,
    /// Shares an earlier clearance.
    Shares,
    Rejected(RejectionCode),
    /// Rejected once, then waits with new pictures.
    Retries,
    Deleted,
    /// Seen in person, then merged into the clearance that they already hold.
    Merged,
}

pub struct Person {
    pub hours_ago: i64,
    pub merchant: Merchant,
    pub name: &'static str,
    pub document: DocumentType,
    pub number: &'static str,
    pub fate: Fate,
    /// Which of the drawn faces is theirs.
    pub face: usize,
}

const fn person(
    hours_ago: i64,
    merchant: Merchant,
    name: &'static str,
    document: DocumentType,
    number: &'static str,
    face: usize,
    fate: Fate,
) -> Person {
    Person {
        hours_ago,
        merchant,
        name,
        document,
        number,
        fate,
        face,
    }
}

/// Oldest first. Andre Whitlock's number and face come back twice: once overridden, once still to be found.
/// Quillon Drathmore is on the watchlist.
#[rustfmt::skip]
pub const PEOPLE: &[Person] = &[
    person(410, CreditUnion, "Winston Garrick",   Passport,       "U4410276",  0,  Lapses),
    person(335, CreditUnion, "Marcia Ellington",  DriverLicence,  "900418263", 1,  Cleared),
    person(290, CarHire,     "Andre Whitlock",    Passport,       "U7302915",  2,  Cleared),
    person(262, CreditUnion, "Paulette Sinclair", Passport,       "U1186420",  12, Silent),
    person(215, CarHire,     "Dwight Farrow",     ResidencePermit, "U5529041", 3,  Rejected(RejectionCode::FaceMismatch)),
    person(190, CreditUnion, "Renée Beaumont",    Passport,       "U8260337",  4,  Cleared),
    person(166, CarHire,     "Colin Ashby",       Passport,       "U3047718",  5,  Deleted),
    person(143, CreditUnion, "Tamika Holloway",   Passport,       "U6693104",  12, Refuses),
    person(120, CarHire,     "Marcia Ellington",  DriverLicence,  "900418263", 1,  Shares),
    person(97,  CreditUnion, "Andrew Whitlock",   Passport,       "U7302915",  2,  Overridden),
    person(88,  CarHire,     "Lloyd Prentice",    Passport,       "U7764209",  15, Overturned),
    person(75,  CreditUnion, "Everton Lyle",      Passport,       "U2875560",  12, Withdrawn),
    person(60,  CarHire,     "Renée Beaumont",    Passport,       "U8260337",  4,  Merged),
    person(52,  CreditUnion, "Shanice O'Connell", Passport,       "U9014482",  6,  Rejected(RejectionCode::Incomplete)),
    person(30,  CreditUnion, "Kemar Thorne",      Passport,       "U4758823",  7,  Retries),
    person(26,  CarHire,     "Priya Ramdeen",     Passport,       "U6120957",  8,  Cleared),
    person(20,  CarHire,     "Gregory Lindo",     Passport,       "U3391608",  12, Consents),
    person(9,   CarHire,     "Damian Rooke",      Passport,       "U7302915",  2,  Held),
    person(6,   CreditUnion, "Hyacinth Mowbray",  VoterId,        "V2048861",  9,  InPerson),
    person(4,   CreditUnion, "Odane",             Passport,       "U5506739",  10, Opened),
    person(3,   CreditUnion, "Quillon Drathmore", Passport,       "U2093358",  11, Waits),
    person(3,   CarHire,     "Mei-Lin Chung",     Passport,       "U8847102",  12, Silent),
    person(2,   CreditUnion, "Alicia Fairweather", NationalIdCard, "900735194", 14, Waits),
    person(1,   CreditUnion, "Jerome Blackwood",  Passport,       "U1963475",  12, Silent),
];

/// The face of nobody in the cast.
pub const STRANGER: usize = 13;

/// The address at example.com of a customer or a team member.
pub fn email_of(name: &str) -> String {
    let mut latin = deunicode::deunicode(name).to_lowercase();
    latin.retain(|letter| letter.is_ascii_alphanumeric() || " -".contains(letter));
    let words: Vec<_> = latin.split_whitespace().collect();
    format!("{}@example.com", words.join("."))
}
