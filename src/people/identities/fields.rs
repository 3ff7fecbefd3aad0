//! What an identity's personal data, profile and metadata may hold.

use chrono::NaiveDate;

use super::{Correction, Metadata, Profile, stored::IdentityDetails};
use crate::kernel::contact::Contact;
use crate::kernel::validate::{self, Faults};
use crate::{Error, Result};

const LONGEST_NAME: usize = 200;
const MOST_KEYS: usize = 100;
const LONGEST_KEY: usize = 64;
const LONGEST_VALUE: usize = 1000;

/// A test of a field's text, and the advice to give when it fails.
type Rule = (fn(&str) -> bool, &'static str);

/// `details` with the given fields replaced.
pub fn corrected(
    faults: &mut Faults,
    details: &IdentityDetails,
    given: &Correction,
    today: NaiveDate,
) -> IdentityDetails {
    let mut details = details.clone();
    if let Some(email) = &given.email {
        let email = faults.check(Contact::email("email", email));
        details.email = email.map(|email| email.as_str().to_owned());
    }
    let mut names_are_readable = true;
    for (field, name, given) in [
        ("firstName", &mut details.first_name, &given.first_name),
        ("middleName", &mut details.middle_name, &given.middle_name),
        ("lastName", &mut details.last_name, &given.last_name),
    ] {
        if let Some(given) = given {
            let checked = faults.check(checked_name(field, given));
            names_are_readable &= checked.is_some();
            *name = checked.flatten();
        }
    }
    if names_are_readable && details.first_name.is_none() && details.last_name.is_none() {
        faults.add("firstName", "Give a first name, a last name or both.");
    }
    if let Some(date) = &given.date_of_birth {
        details.date_of_birth = faults.check(birth_date(date, today)).flatten();
    }
    details
}

/// A name without a letter could not be screened, and would pass.
fn checked_name(field: &str, text: &str) -> Result<Option<String>> {
    match validate::optional_line(field, Some(text), LONGEST_NAME)? {
        Some(name) if !name.contains(char::is_alphabetic) => Err(Error::invalid(
            field,
            "A name has at least one letter. Leave out a name that the person lacks.",
        )),
        name => Ok(name),
    }
}

fn birth_date(text: &str, today: NaiveDate) -> Result<Option<NaiveDate>> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let date = validate::date("dateOfBirth", text)?;
    if date > today {
        let message = "A birth date cannot be in the future.";
        return Err(Error::invalid("dateOfBirth", message));
    }
    Ok(Some(date))
}

/// `prefix` leads the name of each field in a refusal.
pub fn profile(faults: &mut Faults, prefix: &str, given: &Profile) -> Profile {
    let mut read = |name: &str, text: &Option<String>, limit, rule: Option<Rule>| {
        let field = format!("{prefix}{name}");
        let text = faults.check(validate::optional_line(&field, text.as_deref(), limit))??;
        if let Some((fits, advice)) = rule
            && !fits(&text)
        {
            faults.add(&field, advice);
        }
        Some(text)
    };
    let url: Rule = (is_https, "Enter a URL that starts with https://.");
    let tag: Rule = (is_language_tag, "Enter a language tag such as en or pt-BR.");
    let language = &given.preferred_language;
    Profile {
        display_name: read("displayName", &given.display_name, LONGEST_NAME, None),
        avatar_url: read("avatarUrl", &given.avatar_url, 2000, Some(url)),
        preferred_language: read("preferredLanguage", language, 35, Some(tag)),
    }
}

fn is_https(text: &str) -> bool {
    url::Url::parse(text).is_ok_and(|url| url.scheme() == "https")
}

fn is_language_tag(text: &str) -> bool {
    let mut parts = text.split('-');
    let language = parts.next().unwrap_or_default();
    (2..=3).contains(&language.len())
        && language.bytes().all(|byte| byte.is_ascii_alphabetic())
        && parts.all(|part| {
            (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
        })
}

pub fn check_metadata(faults: &mut Faults, metadata: &Metadata) {
    if metadata.len() > MOST_KEYS {
        return faults.add("metadata", format!("Use at most {MOST_KEYS} keys."));
    }
    for (key, value) in metadata {
        let shown: String = key.chars().take(LONGEST_KEY).collect();
        let field = format!("metadata.{shown}");
        let is_well_formed = key.starts_with(|c: char| c.is_ascii_lowercase())
            && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_well_formed {
            faults.add(
                &field,
                "A key starts with a small letter, and goes on in letters, digits and underscores.",
            );
        } else if key.len() > LONGEST_KEY {
            let message = format!("A key has at most {LONGEST_KEY} characters.");
            faults.add(&field, message);
        }
        if value.chars().count() > LONGEST_VALUE {
            let message = format!("A value has at most {LONGEST_VALUE} characters.");
            faults.add(&field, message);
        }
    }
}
