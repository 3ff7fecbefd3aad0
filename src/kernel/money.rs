//! Jamaican dollars, counted in whole cents.

use std::{fmt, iter::Sum};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use unicode_normalization::UnicodeNormalization;
use utoipa::ToSchema;

use crate::kernel::tabular::quoted;

/// Far above any fine, and low enough that a JSON number holds any sum of them exactly.
const MOST_CENTS: i64 = 100_000_000_000;

/// In dollars, with at most two decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, ToSchema)]
#[schema(value_type = f64, example = 5000)]
pub struct Money(i64);

impl Money {
    pub const fn from_cents(cents: i64) -> Self {
        Self(cents)
    }

    /// Reads an amount as people write it. A refusal names the value and the remedy.
    pub fn parse(text: &str) -> Result<Self, String> {
        let refusal = |cause: &str| format!("The amount {} {cause}", quoted(text));
        let mut plain = text.nfkc().collect::<String>().to_uppercase();
        plain.retain(|sign| !sign.is_whitespace() && !"'’".contains(sign));
        let plain = ["JMD", "JA$", "J$", "$"]
            .iter()
            .fold(plain.as_str(), |rest, unit| {
                rest.strip_prefix(unit)
                    .or(rest.strip_suffix(unit))
                    .unwrap_or(rest)
            });
        if plain.contains("E+") {
            return Err(refusal(
                "may have lost digits. Format the column as a number with two decimals.",
            ));
        }
        if plain.contains(['-', '−', '(']) {
            return Err(refusal("is negative."));
        }
        if !plain.contains(|sign: char| sign.is_ascii_digit())
            || plain.contains(|sign: char| !sign.is_ascii_digit() && !".,".contains(sign))
        {
            return Err(refusal(
                "is not in Jamaican dollars. Write it as 5000 or J$5,000.00.",
            ));
        }
        let (whole, fraction) = match plain
            .rfind(['.', ','])
            .map(|at| (&plain[..at], &plain[at..=at], &plain[at + 1..]))
        {
            Some((whole, ".", fraction))
                if fraction.len() == 3 && whole.len() <= 3 && !whole.contains([',', '.']) =>
            {
                return Err(refusal(
                    "could be thousands or decimals. Write it without a separator, or with two decimals.",
                ));
            }
            Some((whole, mark, fraction))
                if !whole.contains(mark)
                    && (fraction.len() != 3 || mark == "." || whole.contains('.')) =>
            {
                (whole, fraction.trim_end_matches('0'))
            }
            _ => (plain, ""),
        };
        let groups = whole.split(['.', ',']);
        if fraction.len() > 2 || groups.clone().skip(1).any(|group| group.len() != 3) {
            return Err(refusal(
                "has more than two decimals, or a misplaced separator.",
            ));
        }
        let digits = format!("{}{fraction:0<2}", groups.collect::<String>());
        digits
            .parse()
            .ok()
            .filter(|&cents| cents <= MOST_CENTS)
            .map(Self)
            .ok_or_else(|| refusal("is too large."))
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        Self(amounts.map(|amount| amount.0).sum())
    }
}

/// "J$5,000.00".
impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dollars = (self.0 / 100).to_string();
        let groups: Vec<_> = dollars
            .as_bytes()
            .rchunks(3)
            .rev()
            .map(String::from_utf8_lossy)
            .collect();
        write!(f, "J${}.{:02}", groups.join(","), self.0 % 100)
    }
}

impl Serialize for Money {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % 100 {
            0 => serializer.serialize_i64(self.0 / 100),
            _ => serializer.serialize_f64(self.0 as f64 / 100.0),
        }
    }
}

/// From a number or from text.
impl<'de> Deserialize<'de> for Money {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(deserializer)? {
            serde_json::Value::String(text) => Self::parse(&text),
            other => Self::parse(&other.to_string()),
        }
        .map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::Money;

    #[test]
    fn amounts_are_read_as_people_write_them() {
        for text in [
            "5000",
            "５０００",
            "J$5,000.00",
            "$5,000",
            "JMD 5 000",
            "5.000,00",
            "5000,0",
            "5000.000",
            "5,000.00 JMD",
            "5'000.",
            "JMD $5,000",
        ] {
            assert_eq!(Money::parse(text), Ok(Money(500_000)), "{text}");
        }
        assert_eq!(
            [".5", "1.234.567", "12,5"].map(Money::parse),
            [50, 123_456_700, 1250].map(|cents| Ok(Money(cents)))
        );
        for text in [
            "",
            "$",
            "5.000",
            "US$50",
            "-5",
            "(5.00)",
            "1.0055",
            "5,00,0",
            "1e5",
            "5,000.00.",
            "99999999999999999999",
        ] {
            assert!(Money::parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn any_amount_survives_text_and_json_to_the_cent() {
        let mut rng = StdRng::seed_from_u64(876);
        for _ in 0..5000 {
            let digits = rng.random_range(1..12);
            let amount = Money(rng.random_range(0..10_i64.pow(digits)));
            assert_eq!(Money::parse(&amount.to_string()), Ok(amount));
            assert_eq!(
                serde_json::from_str::<Money>(&serde_json::to_string(&amount).unwrap()).unwrap(),
                amount
            );
        }
        assert_eq!(
            serde_json::to_string(&[Money(10), Money(20)].into_iter().sum::<Money>()).unwrap(),
            "0.3"
        );
    }
}
