//! Email addresses and phone numbers, each reduced to one spelling.

use phonenumber::{Mode, country};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Contact {
    /// Trimmed and in lower case.
    Email(String),
    /// In E.164.
    Phone(String),
}

impl Contact {
    pub fn email(field: &str, text: &str) -> Result<Self> {
        let address = text.trim().to_lowercase();
        let well_formed = address.len() <= 254
            && !address
                .contains(|c: char| c.is_whitespace() || c.is_control() || "\"<>[]".contains(c))
            && address
                .parse::<lettre::Address>()
                .is_ok_and(|parsed| parsed.domain().contains('.'));
        if !well_formed {
            return Err(Error::invalid(
                field,
                "Enter an email address such as name@example.com.",
            ));
        }
        Ok(Self::Email(address))
    }

    /// `home` is the country of a number that is written without its country code.
    pub fn phone(field: &str, text: &str, home: &str) -> Result<Self> {
        let home = region(home)?;
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        let plain = !text.contains(char::is_alphabetic) && (7..=17).contains(&digits.len());
        let read = |text: String| {
            phonenumber::parse(Some(home), text)
                .ok()
                .filter(|number| number.is_valid())
        };
        let national = plain && !text.contains('+');
        national
            .then(|| read(digits.clone()))
            .flatten()
            .or_else(|| plain.then(|| read(format!("+{digits}"))).flatten())
            .map(|number| Self::Phone(number.format().mode(Mode::E164).to_string()))
            .ok_or_else(|| Error::invalid(field, "Enter a phone number such as +1 876 555 0123."))
    }

    /// Like [`Self::phone`], but any number in E.164's shape will do: a merchant's own records may
    /// hold a range that is newer than our numbering plans.
    pub(crate) fn recorded_phone(field: &str, text: &str, home: &str) -> Result<Self> {
        Self::phone(field, text, home).or_else(|refusal| {
            let number = text.replace([' ', '-', '.', '(', ')'], "");
            let is_e164 = number.strip_prefix('+').is_some_and(|digits| {
                (8..=15).contains(&digits.len())
                    && !digits.starts_with('0')
                    && digits.bytes().all(|byte| byte.is_ascii_digit())
            });
            is_e164.then_some(Self::Phone(number)).ok_or(refusal)
        })
    }

    /// Whichever of the two the text looks like.
    pub fn either(field: &str, text: &str, home: &str) -> Result<Self> {
        match text.contains(|sign: char| sign == '@' || sign.is_alphabetic()) {
            true => Self::email(field, text),
            false => Self::phone(field, text, home),
        }
    }

    pub fn as_str(&self) -> &str {
        match self {
            Self::Email(text) | Self::Phone(text) => text,
        }
    }

    /// Enough for its owner to recognise it.
    pub fn masked(&self) -> String {
        match self {
            Self::Email(address) => {
                let (name, domain) = address.rsplit_once('@').unwrap_or_default();
                format!("{}•••@{domain}", name.chars().take(1).collect::<String>())
            }
            Self::Phone(number) => format!("••• {}", &number[number.len().saturating_sub(4)..]),
        }
    }
}

pub(crate) fn region(code: &str) -> Result<country::Id> {
    code.to_uppercase().parse().map_err(|_| {
        Error::internal(format!(
            "the phone region “{code}” is no two-letter country code"
        ))
    })
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    use super::*;

    #[test]
    fn usual_spellings_are_one_contact() {
        for text in [
            "(876) 555-0123",
            "18765550123",
            "+1 876 555 0123",
            " 876.555.0123 ",
        ] {
            assert_eq!(
                Contact::phone("p", text, "JM"),
                Ok(Contact::Phone("+18765550123".into()))
            );
        }
        assert_eq!(
            Contact::phone("p", "+44 20 7946 0958", "JM")
                .unwrap()
                .as_str(),
            "+442079460958"
        );
        assert_eq!(
            Contact::email("e", " Ann@Example.COM ").unwrap().as_str(),
            "ann@example.com"
        );
    }

    #[test]
    fn what_is_no_contact_is_refused() {
        for text in [
            "",
            "ann",
            "ann@host",
            "a@b.com\r\nBcc: c@d.com",
            "Ann <a@b.com>",
            "12",
            "876 CALL NOW",
        ] {
            assert!(
                Contact::email("e", text).is_err() && Contact::phone("p", text, "JM").is_err(),
                "{text}"
            );
        }
    }

    #[test]
    fn an_accepted_number_reads_back_as_itself() {
        let mut rng = StdRng::seed_from_u64(2);
        let numbers = (0..100).map(|_| format!("876 {}", rng.random_range(1_000_000..9_999_999)));
        let accepted: Vec<_> = numbers
            .filter_map(|text| Contact::phone("p", &text, "JM").ok())
            .collect();
        assert!(accepted.len() > 20);
        for contact in accepted {
            assert_eq!(Contact::phone("p", contact.as_str(), "GB"), Ok(contact));
        }
    }
}
