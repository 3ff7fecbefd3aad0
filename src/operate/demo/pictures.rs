//! The documents and selfies of the demo's customers.

use chrono::{NaiveDate, TimeDelta};

use super::cast::{Fate, Person};
use crate::platform::media::Side;
use crate::vision::{
    picture,
    specimen::{self, Holder, LOOKS},
};
use crate::{Error, Result};

const BIRTHS_AS_OF: NaiveDate = NaiveDate::from_yo_opt(2026, 1).unwrap();

pub fn holder(person: &Person, today: NaiveDate) -> Holder {
    let kind = person.document.into();
    let holder = Holder::invent(kind, person.face as u64, today)
        .named(person.name)
        .numbered(kind, person.number);
    let expires = match person.fate {
        Fate::Lapses => today + TimeDelta::days(7),
        // The same day, wherever the demo's clock stands.
        Fate::InPerson => BIRTHS_AS_OF,
        _ => holder.expires,
    };
    // The demo's clock moves, and a birth date must not move with it.
    let born = Holder::invent(kind, person.face as u64, BIRTHS_AS_OF).born;
    Holder {
        expires,
        born,
        ..holder
    }
}

/// Each `take` is another photo of the same document.
pub fn document(person: &Person, side: Side, take: u64, today: NaiveDate) -> Result<Vec<u8>> {
    let side = if side == Side::Back {
        specimen::Side::Back
    } else {
        specimen::Side::Front
    };
    let pixels = specimen::document(person.document.into(), side, &holder(person, today));
    specimen::worn(&pixels, take).map_err(Error::internal)
}

/// `turn` runs from −1 to 1.
pub fn selfie(person: &Person, face: usize, turn: f32, today: NaiveDate) -> Result<Vec<u8>> {
    let holder = Holder {
        looks: LOOKS[face],
        ..holder(person, today)
    };
    picture::jpeg(&specimen::selfie(&holder, turn), 85).map_err(Error::internal)
}
