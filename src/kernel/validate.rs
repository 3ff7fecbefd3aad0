//! Checks on input. [`Faults`] collects their failures, so that one error names every invalid field.

use std::{collections::BTreeMap, ops::RangeInclusive};

use chrono::{Datelike, NaiveDate};
use url::{Host, Url};

use crate::kernel::language::{Wording, well_formed};
use crate::say;
use crate::{Error, FieldError, Result};

const MOST_LANGUAGES: usize = 50;

#[derive(Default)]
pub struct Faults(Vec<FieldError>);

impl Faults {
    pub fn add(&mut self, field: &str, message: impl Into<String>) {
        self.0.push(FieldError {
            field: field.into(),
            message: message.into(),
        });
    }

    /// The value of a check, or `None` with its faults noted.
    pub fn check<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome
            .map_err(|error| self.0.extend_from_slice(error.fields()))
            .ok()
    }

    pub fn finish(self) -> Result<()> {
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(Error::Invalid(self.0))
        }
    }
}

/// One trimmed line of at most `limit` characters; `None` when blank.
pub fn optional_line(field: &str, text: Option<&str>, limit: usize) -> Result<Option<String>> {
    let text = optional_text(field, text, limit)?;
    if text.as_deref().unwrap_or_default().contains(['\n', '\r']) {
        return Err(Error::invalid(field, say!("field-one-line")));
    }
    Ok(text)
}

pub fn line(field: &str, text: &str, limit: usize) -> Result<String> {
    optional_line(field, Some(text), limit)?
        .ok_or_else(|| Error::invalid(field, say!("field-required")))
}

/// Like [`optional_line`], with line breaks allowed.
pub fn optional_text(field: &str, text: Option<&str>, limit: usize) -> Result<Option<String>> {
    let Some(text) = text.map(str::trim).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    if text.chars().count() > limit {
        return Err(Error::invalid(field, say!("field-too-long", limit = limit)));
    }
    if text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\r' | '\t')) {
        return Err(Error::invalid(field, say!("field-control-characters")));
    }
    Ok(Some(text.to_owned()))
}

pub fn date(field: &str, text: &str) -> Result<NaiveDate> {
    NaiveDate::parse_from_str(text.trim(), "%Y-%m-%d")
        .ok()
        .filter(|date| (1800..=9998).contains(&date.year()))
        .ok_or_else(|| Error::invalid(field, say!("field-date")))
}

pub fn within(field: &str, number: i32, range: RangeInclusive<i32>) -> Result<i32> {
    if range.contains(&number) {
        return Ok(number);
    }
    let (least, most) = range.into_inner();
    let message = format!("Give a whole number from {least} to {most}.");
    Err(Error::invalid(field, message))
}

/// `None` unless it is an http or https URL.
pub(crate) fn web_url(text: &str) -> Option<Url> {
    Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))
}

/// An address to which a customer's browser may be sent: HTTPS, or plain HTTP on the browser's own machine.
pub(crate) fn safe_url(field: &str, text: &str) -> Result<Url> {
    let is_loopback = |url: &Url| match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    };
    let url = web_url(&line(field, text, 2000)?)
        .filter(|url| url.scheme() == "https" || is_loopback(url));
    let url = url.ok_or_else(|| {
        Error::invalid(
            field,
            "Give a full URL that starts with https://. Only localhost may use http://.",
        )
    })?;
    match url.username().is_empty() && url.password().is_none() {
        true => Ok(url),
        false => Err(Error::invalid(
            field,
            "Leave the user name and password out of the URL.",
        )),
    }
}

impl Wording {
    /// With each text as `check` gives it back, and without the blank ones. `None` if none is left.
    pub(crate) fn checked(
        &self,
        field: &str,
        check: impl Fn(&str, &str) -> Result<Option<String>>,
    ) -> Result<Option<Self>> {
        let given = match self {
            Self::ForAll(text) => return Ok(check(field, text)?.map(Self::ForAll)),
            Self::ByLanguage(given) => given,
        };
        if given.len() > MOST_LANGUAGES {
            return Err(Error::invalid(
                field,
                format!("Give at most {MOST_LANGUAGES} languages."),
            ));
        }
        let mut texts = BTreeMap::new();
        for (tag, text) in given {
            let field = format!("{field}.{tag}");
            let tag = well_formed(tag).ok_or_else(|| {
                Error::invalid(&field, "Name the language by its tag, such as es or pt-BR.")
            })?;
            texts.extend(check(&field, text)?.map(|text| (tag, text)));
        }
        Ok((!texts.is_empty()).then_some(Self::ByLanguage(texts)))
    }
}
