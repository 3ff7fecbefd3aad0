//! Where each field stands in each kind of MRZ.

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub const FILLER: u8 = b'<';

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    /// Cards: three lines of 30.
    Td1,
    /// Larger cards: two lines of 36.
    Td2,
    /// Passports: two lines of 44.
    Td3,
    /// Visas: two lines of 44.
    MrvA,
    /// Visas: two lines of 36.
    MrvB,
}

/// Positions in the MRZ's lines, joined end to end.
pub(crate) type Span = Range<usize>;

/// What a position may hold, beside the filler.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Letter,
    Digit,
    /// In a date of birth, where some issuers write X for what they do not know.
    DigitOrX,
    Either,
}

impl Class {
    pub const ALL: [Self; 4] = [Self::Letter, Self::Digit, Self::DigitOrX, Self::Either];

    pub fn allows(self, sign: u8) -> bool {
        match self {
            _ if sign == FILLER => true,
            Self::Letter => sign.is_ascii_uppercase(),
            Self::Digit => sign.is_ascii_digit(),
            Self::DigitOrX => sign.is_ascii_digit() || sign == b'X',
            Self::Either => sign.is_ascii_uppercase() || sign.is_ascii_digit(),
        }
    }

    /// The sign, or what it must have been where this class forbids it.
    pub fn nearest(self, sign: u8) -> u8 {
        const ALIKE: [(u8, u8); 9] = [
            (b'O', b'0'),
            (b'I', b'1'),
            (b'Z', b'2'),
            (b'S', b'5'),
            (b'G', b'6'),
            (b'B', b'8'),
            (b'Q', b'0'),
            (b'D', b'0'),
            (b'L', b'1'),
        ];
        let swap = ALIKE.into_iter().find_map(|(letter, digit)| match self {
            Self::Letter if sign == digit => Some(letter),
            Self::Digit | Self::DigitOrX if sign == letter => Some(digit),
            _ => None,
        });
        swap.unwrap_or(sign)
    }
}

/// The number, both dates and a passport's personal number are each followed by a check digit. A field
/// that the format lacks is empty.
pub(crate) struct Spans {
    pub name: Span,
    /// Where they have a field of their own, and `name` holds only the surname.
    pub given_names: Span,
    pub number: Span,
    pub nationality: Span,
    pub birth: Span,
    pub sex: usize,
    pub expiry: Span,
    /// On cards, a number of more than nine characters goes on here.
    pub optional: Span,
    /// What the last digit covers, and where it stands. Visas have none.
    pub composite: Option<(Vec<Span>, usize)>,
}

impl Layout {
    pub fn of(lines: usize, width: usize, is_visa: bool) -> Option<Self> {
        Some(match (lines, width, is_visa) {
            (3, 30, _) => Self::Td1,
            (2, 36, false) => Self::Td2,
            (2, 44, false) => Self::Td3,
            (2, 44, true) => Self::MrvA,
            (2, 36, true) => Self::MrvB,
            _ => return None,
        })
    }

    pub const fn width(self) -> usize {
        match self {
            Self::Td1 => 30,
            Self::Td2 | Self::MrvB => 36,
            Self::Td3 | Self::MrvA => 44,
        }
    }

    pub const fn lines(self) -> usize {
        if matches!(self, Self::Td1) { 3 } else { 2 }
    }

    pub(crate) fn spans(self) -> Spans {
        if self == Self::Td1 {
            return Spans {
                name: 60..90,
                given_names: 0..0,
                number: 5..14,
                nationality: 45..48,
                birth: 30..36,
                sex: 37,
                expiry: 38..44,
                optional: 15..30,
                composite: Some((vec![5..37, 38..45, 48..59], 59)),
            };
        }
        let (second, end) = (self.width(), 2 * self.width());
        let closing_digits = match self {
            Self::Td3 => 2,
            Self::Td2 => 1,
            _ => 0,
        };
        let covered = vec![
            second..second + 10,
            second + 13..second + 20,
            second + 21..end - 1,
        ];
        Spans {
            name: 5..second,
            given_names: 0..0,
            number: second..second + 9,
            nationality: second + 10..second + 13,
            birth: second + 13..second + 19,
            sex: second + 20,
            expiry: second + 21..second + 27,
            optional: second + 28..end - closing_digits,
            composite: (closing_digits > 0).then_some((covered, end - 1)),
        }
    }
}

/// Weights 7, 3, 1; letters count from 10 and the filler as 0.
pub fn check_digit(signs: impl IntoIterator<Item = u8>) -> u8 {
    let value = |sign: u8| char::from(sign).to_digit(36).unwrap_or(0);
    let sum: u32 = signs
        .into_iter()
        .zip([7, 3, 1].into_iter().cycle())
        .map(|(sign, weight)| value(sign) * weight)
        .sum();
    b'0' + (sum % 10) as u8
}
