//! The merchants' own records of people, and what becomes of each. All are fictional.

use Course::*;

use super::cast::Merchant::{self, *};
use crate::people::identities::{
    IdentityStatus::{self, *},
    IdentityType::{self, *},
};

#[derive(Clone, Copy)]
pub enum Course {
    /// Stays as screening left them, with a hit open if they resemble an entry.
    Screened,
    /// Proves their email address, at the second try.
    ProvesEmail,
    /// Is sent a text message, and never answers.
    IgnoresCode,
    Dismissed(&'static str),
    Confirmed(&'static str),
    Moved(&'static [(IdentityStatus, &'static str)]),
}

pub struct Record {
    pub hours_ago: i64,
    pub merchant: Merchant,
    pub kind: IdentityType,
    pub name: &'static str,
    pub born: &'static str,
    pub course: Course,
}

const fn record(
    hours_ago: i64,
    merchant: Merchant,
    kind: IdentityType,
    name: &'static str,
    born: &'static str,
    course: Course,
) -> Record {
    Record {
        hours_ago,
        merchant,
        kind,
        name,
        born,
        course,
    }
}

const CHARGEBACKS: Course = Moved(&[(Blocked, "Three chargebacks in one month.")]);
const TAKEOVER: Course = Moved(&[
    (InReview, "Sign-ins from two countries within an hour."),
    (
        Frozen,
        "The customer did not recognise them. Frozen until they visit a branch.",
    ),
]);
const FUNDS: Course = Moved(&[(InReview, "Waiting for proof of the source of funds.")]);

/// If someone in the cast has the same name and merchant, their verification is requested for that record.
#[rustfmt::skip]
pub const RECORDS: &[Record] = &[
    record(480, CreditUnion, Staff,         "Lorna Pettigrew",       "1979-02-11", ProvesEmail),
    record(470, CarHire,     MerchantAdmin, "Desmond Achebe",        "1983-06-24", ProvesEmail),
    record(440, CreditUnion, Individual,    "Ignatius Blackfable",   "1952-12-05", Screened),
    record(380, CarHire,     Developer,     "Søren Lindqvist",       "1991-10-03", Screened),
    record(340, CreditUnion, Individual,    "Marcia Ellington",      "1996-10-10", ProvesEmail),
    record(320, CreditUnion, Individual,    "Peregrine Oxmantle",    "1999-02-12", Dismissed("Born 22 years after the listed person. Passport seen at the branch.")),
    record(300, CarHire,     Individual,    "Trevor Mallory",        "1988-01-27", CHARGEBACKS),
    record(275, CarHire,     Individual,    "Zoltar Vexmore",        "1961-03-04", Confirmed("The licence shows the listed birth date. It was mistyped in the booking.")),
    record(240, CreditUnion, Individual,    "Ελένη Παπαδάκη",        "1987-05-30", IgnoresCode),
    record(228, CreditUnion, Individual,    "Morvana Skelthorn",     "",           Confirmed("Gave the listed alias as her maiden name.")),
    record(214, CreditUnion, Individual,    "Horatio Pennywhistle",  "1959-02-17", Confirmed("He is the minister. His source of funds is on file.")),
    record(207, CarHire,     Individual,    "Seraphina Wickerbough", "1968-10-29", Screened),
    record(200, CreditUnion, Individual,    "Renée Beaumont",        "1956-09-15", ProvesEmail),
    record(180, CreditUnion, Individual,    "Calvin Prescod",        "1972-09-15", CHARGEBACKS),
    record(155, CarHire,     Individual,    "Tess Wormquist",        "1963-03-22", Dismissed("A customer since 2009, and 27 years older than the listed person.")),
    record(132, CarHire,     Individual,    "小雨 林",               "1995-12-01", IgnoresCode),
    record(110, CreditUnion, Individual,    "Yvonne Delacroix",      "1968-07-08", TAKEOVER),
    record(88,  CarHire,     Individual,    "Наталья Соколова",      "1993-11-19", TAKEOVER),
    record(64,  CreditUnion, Individual,    "Балтазар Гримволд",     "1969-07-12", Screened),
    record(45,  CarHire,     Individual,    "زرقون الوهمي",          "",           Screened),
    record(36,  CreditUnion, Individual,    "Kemar Thorne",          "1997-03-09", FUNDS),
    record(28,  CarHire,     Individual,    "Priya Ramdeen",         "1973-01-04", ProvesEmail),
    record(22,  CreditUnion, Individual,    "Isolde Thrumblewick",   "1985-09-07", Screened),
    record(14,  CarHire,     Individual,    "Quillon Drathmoor",     "1958-06-02", Screened),
    record(11,  CreditUnion, Developer,     "Nguyễn Minh Châu",      "1992-01-23", ProvesEmail),
    record(7,   CreditUnion, Individual,    "Xenophon Fantastikos",  "1991-10-16", Screened),
];
