//! Email addresses and phone numbers, normalised so that two ways of writing one [`Contact`] compare equal.

use phonenumber::{Mode, PhoneNumber, country, metadata::DATABASE};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::say;
use crate::{Error, Result};

#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Contact {
    /// As [`canonical_email`] spells it, unless an earlier release stored it.
    Email(String),
    /// In E.164.
    Phone(String),
}

impl PartialEq for Contact {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Email(one), Self::Email(other)) => {
                canonical_email(one) == canonical_email(other)
            }
            (Self::Phone(one), Self::Phone(other)) => one == other,
            _ => false,
        }
    }
}

impl Contact {
    pub fn email(field: &str, text: &str) -> Result<Self> {
        let address = canonical_email(text);
        let well_formed = address.len() <= 254
            && !address
                .contains(|c: char| c.is_whitespace() || c.is_control() || "\"<>[]".contains(c))
            && address
                .parse::<lettre::Address>()
                .is_ok_and(|parsed| parsed.domain().contains('.'));
        if !well_formed {
            return Err(Error::invalid(field, say!("field-email")));
        }
        Ok(Self::Email(address))
    }

    /// `home` is the country of a number that is written without its country code.
    pub fn phone(field: &str, text: &str, home: &str) -> Result<Self> {
        let (home, text) = (region(home)?, as_typed(text));
        let digits: String = text.chars().filter(char::is_ascii_digit).collect();
        let plain = !text.contains(char::is_alphabetic) && (7..=17).contains(&digits.len());
        let read = || match text.contains('+') {
            true => international(&digits),
            false => dialled_in(home, &digits).or_else(|| international(&digits)),
        };
        plain
            .then(read)
            .flatten()
            .map(|number| Self::Phone(number.format().mode(Mode::E164).to_string()))
            .ok_or_else(|| Error::invalid(field, say!("field-phone")))
    }

    /// Like [`Self::phone`], but any number in E.164's shape will do: a merchant's own records may
    /// hold a range that is newer than our numbering plans.
    pub(crate) fn recorded_phone(field: &str, text: &str, home: &str) -> Result<Self> {
        Self::phone(field, text, home).or_else(|refusal| {
            let number = as_typed(text).replace([' ', '-', '.', '(', ')'], "");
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

    /// As a provider takes it: a domain goes in ASCII, which every mail server accepts.
    pub(crate) fn for_delivery(&self) -> String {
        let encoded = self.as_str().rsplit_once('@').and_then(|(name, domain)| {
            Some(format!("{name}@{}", idna::domain_to_ascii(domain).ok()?))
        });
        encoded.unwrap_or_else(|| self.as_str().into())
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

/// The one spelling of an address: in lower case, with composed letters and a domain in Unicode, and without what
/// pasting adds. It does not check that the text is an address.
pub(crate) fn canonical_email(text: &str) -> String {
    let text: String = as_typed(text).to_lowercase().nfkc().collect();
    let bracketed = text
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    let text = bracketed.unwrap_or(&text);
    let text = text.strip_prefix("mailto:").unwrap_or(text);
    let Some((name, domain)) = text.rsplit_once('@') else {
        return text.into();
    };
    let (decoded, validity) = idna::domain_to_unicode(domain);
    let domain = validity.map_or(domain, |()| &decoded);
    format!("{name}@{}", domain.trim_end_matches('.'))
}

/// The text, with each word that looks like an email address in its one spelling.
pub(crate) fn with_canonical_emails(text: &str) -> String {
    let words = text
        .split_whitespace()
        .map(|word| match word.contains(['@', '＠']) {
            true => canonical_email(word),
            false => word.into(),
        });
    Vec::from_iter(words).join(" ")
}

/// Without the invisible marks that come along with copied text, and with full-width signs and ligatures made plain.
fn as_typed(text: &str) -> String {
    let is_mark = |c: &char| matches!(c, '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}');
    let plain: String = text.chars().filter(|c| !is_mark(c)).nfkc().collect();
    // Inside a word, the two joiners are part of the spelling in some scripts.
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{200C}' | '\u{200D}');
    plain.trim_matches(is_padding).into()
}

/// The digits as a phone in `home` would take them: a national number, or a call abroad.
fn dialled_in(home: country::Id, digits: &str) -> Option<PhoneNumber> {
    let exit_code = DATABASE
        .by_id(home.as_ref())
        .and_then(|plan| plan.international_prefix()?.find(digits))
        .filter(|found| found.start() == 0);
    exit_code
        .and_then(|found| international(&digits[found.end()..]))
        .or_else(|| valid(Some(home), digits))
}

/// `digits` start with the country code. A trunk prefix after it, as in +44 (0)20, is dropped.
fn international(digits: &str) -> Option<PhoneNumber> {
    // The library strips the trunk prefix of whichever region it is given, even from a foreign
    // number. Spain has none, so this reads the digits as they are written.
    let text = format!("+{digits}");
    let written = valid(Some(country::Id::ES), &text);
    let stripped = || valid(None, &text);
    match written {
        // The library passes a leading zero that is no part of the number.
        Some(number) if number.national().zeros() > 0 => stripped().or(Some(number)),
        written => written.or_else(stripped),
    }
}

fn valid(region: Option<country::Id>, text: &str) -> Option<PhoneNumber> {
    phonenumber::parse(region, text)
        .ok()
        .filter(PhoneNumber::is_valid)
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
    fn an_address_has_one_spelling_and_is_delivered_with_an_ascii_domain() {
        for text in [
            "zoë@bücher.example",
            "zoe\u{308}@bu\u{308}cher.example",
            "ZOË@XN--BCHER-KVA.example",
            "\u{FEFF}zoë@bü\u{AD}cher.example\u{200B}\u{A0}",
            "\u{202A}zoë@bücher.example\u{202C}",
            "ｚｏë＠bücher。example",
            "<mailto:zoë@bücher.example>",
            "zoë@bücher.example.",
        ] {
            let contact = Contact::either("e", text, "JM").unwrap();
            assert_eq!(contact.as_str(), "zoë@bücher.example", "{text}");
            assert_eq!(contact.for_delivery(), "zoë@xn--bcher-kva.example");
            assert_eq!(contact, Contact::Email(text.into()));
        }
        let zoe = Contact::email("e", "zoë@bücher.example");
        for other in [
            "zoe@bücher.example",
            "zoë@bucher.example",
            "zoë+shop@bücher.example",
        ] {
            assert_ne!(Contact::email("e", other), zoe);
        }
    }

    #[test]
    fn a_foreign_number_keeps_its_digits_and_loses_its_trunk_prefix() {
        for (text, stored) in [
            ("+49 171 3920012", "+491713920012"),
            ("011 49 171 3920012", "+491713920012"),
            ("49 171 3920012", "+491713920012"),
            ("+86 131 2345 6789", "+8613123456789"),
            ("+55 11 96123 4567", "+5511961234567"),
            ("+60 12 345 6789", "+60123456789"),
            ("+44 (0)20 7946 0123", "+442079460123"),
            ("+33 06 12 34 56 78", "+33612345678"),
            ("+39 02 1234 5678", "+390212345678"),
            ("+7 800 123 4567", "+78001234567"),
            ("\u{202A}＋４９ 171\u{A0}3920012\u{202C}", "+491713920012"),
        ] {
            let read = Contact::phone("p", text, "JM");
            assert_eq!(read, Ok(Contact::Phone(stored.into())), "{text}");
        }
    }

    #[test]
    fn every_regions_example_number_is_stored_as_itself() {
        let (mut tried, mut changed) = (0, Vec::new());
        for plan in DATABASE.iter() {
            let kinds = [plan.descriptors().mobile(), plan.descriptors().fixed_line()];
            for example in kinds
                .into_iter()
                .flatten()
                .filter_map(|kind| kind.example())
            {
                let number = format!("+{}{example}", plan.country_code());
                for home in ["JM", "GB", "RU"] {
                    tried += 1;
                    if Contact::phone("p", &number, home) != Ok(Contact::Phone(number.clone())) {
                        changed.push(format!("{number} in {home}"));
                    }
                }
            }
        }
        assert_eq!(changed, [""; 0]);
        assert!(tried > 1200, "{tried}");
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
