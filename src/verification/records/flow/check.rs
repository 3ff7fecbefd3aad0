//! Refuses a flow that is malformed, or that nobody could satisfy.

use std::collections::BTreeSet;

use super::{ConsentTerms, FlowDefinition, UTOPIA, country_code, questions};
use crate::kernel::language::Wording;
use crate::kernel::validate::{self, Faults};
use crate::verification::records::RequestType;
use crate::{Error, Platform, Result};

const MOST_ORIGINS: usize = 20;
const LONGEST_CONSENT: usize = 4000;

impl FlowDefinition {
    /// In its usual spelling. A refusal names each field, behind `prefix`.
    pub(crate) fn checked(mut self, platform: &Platform, prefix: &str) -> Result<Self> {
        let mut faults = Faults::default();
        let at = |field: &str| format!("{prefix}{field}");
        let name = validate::optional_line(&at("name"), Some(&self.name), 80);
        self.name = faults.check(name).flatten().unwrap_or_default();
        for (field, number, range) in [
            ("minimumAge", self.minimum_age, 0..=120),
            ("reuseDays", self.reuse_days, 0..=36_500),
            ("reverifyMonths", self.reverify_months, 1..=240),
            ("linkHours", self.link_hours, 1..=720),
            ("recentDays", self.recent_days, 1..=3650),
        ] {
            number.map(|number| faults.check(validate::within(&at(field), number, range)));
        }
        self.minimum_age = self.minimum_age.filter(|&age| age > 0);

        self.types = without_repeats(self.types);
        self.optional_types = without_repeats(self.optional_types);
        self.optional_types
            .retain(|kind| !self.types.contains(kind));
        if self.types.is_empty() {
            faults.add(
                &at("types"),
                "Require at least one type, or anybody would be verified.",
            );
        } else if !self.asks_for_id() && self.is_selective() {
            faults.add(&at("types"), "The documents, the countries, the age and a live selfie are demands on an ID. Require the type “identity” too, or drop them.");
        }
        if self.optional_types.contains(&RequestType::Identity) {
            faults.add(
                &at("optionalTypes"),
                "An ID cannot be optional. Require it, or leave it out.",
            );
        }
        self.document_types = self.document_types.map(without_repeats);
        if self.documents().is_empty() {
            faults.add(
                &at("documentTypes"),
                "Accept at least one document, or nobody can be verified.",
            );
        }
        if let Some(given) = &self.countries {
            self.countries = faults.check(countries(platform, &at("countries"), given));
        }
        if self.live_selfie && !platform.engine.has_models() {
            let message =
                "This installation has no models to judge head turns, so nobody could be verified.";
            faults.add(&at("liveSelfie"), message);
        }

        self.questions = questions::checked(&mut faults, &at("questions"), self.questions);
        self.consent = self
            .consent
            .map(|terms| terms.checked(&mut faults, &at("consent")));
        if self.allowed_origins.len() > MOST_ORIGINS {
            faults.add(
                &at("allowedOrigins"),
                format!("Give at most {MOST_ORIGINS} sites."),
            );
        }
        let origins = self.allowed_origins.iter().take(MOST_ORIGINS).enumerate();
        let origins = origins.filter_map(|(index, text)| {
            faults.check(origin(&at(&format!("allowedOrigins[{index}]")), text))
        });
        self.allowed_origins = without_repeats(origins.collect());
        faults.finish().map(|()| self)
    }
}

impl ConsentTerms {
    fn checked(self, faults: &mut Faults, field: &str) -> Self {
        let text =
            |field: &str, text: &str| validate::optional_text(field, Some(text), LONGEST_CONSENT);
        let url = |field: &str, text: &str| match text.trim() {
            "" => Ok(None),
            text => validate::safe_url(field, text).map(|url| Some(url.into())),
        };
        let mut checked =
            |name,
             wording: Option<Wording>,
             check: &dyn Fn(&str, &str) -> Result<Option<String>>| {
                faults.check(wording?.checked(&format!("{field}.{name}"), check))?
            };
        let biometrics_text = checked("biometricsText", self.biometrics_text, &text);
        Self {
            text: checked("text", self.text, &text),
            privacy_url: checked("privacyUrl", self.privacy_url, &url),
            biometrics: self.biometrics || biometrics_text.is_some(),
            biometrics_text,
        }
    }
}

fn without_repeats<T: Clone + Ord>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = BTreeSet::new();
    items.retain(|item| seen.insert(item.clone()));
    items
}

fn countries(platform: &Platform, field: &str, given: &[String]) -> Result<Vec<String>> {
    if given.is_empty() {
        return Err(Error::invalid(
            field,
            "Accept at least one country, or nobody can be verified.",
        ));
    }
    let code = |(index, text): (usize, &String)| {
        let code = country_code(text).filter(|&code| code != UTOPIA || platform.settings.sandbox);
        code.map(str::to_owned).ok_or_else(|| {
            let message = format!(
                "“{:.40}” is no country. Give its two letters, such as JM.",
                text.trim()
            );
            Error::invalid(format!("{field}[{index}]"), message)
        })
    };
    given
        .iter()
        .enumerate()
        .map(code)
        .collect::<Result<_>>()
        .map(without_repeats)
}

/// It goes into a `Content-Security-Policy` header, where a star or a semicolon has a meaning.
fn origin(field: &str, text: &str) -> Result<String> {
    let url = validate::safe_url(field, text)?;
    let origin = url.origin().ascii_serialization();
    if url.as_str() != format!("{origin}/") {
        return Err(Error::invalid(
            field,
            format!("A site has no path. Give {origin} alone."),
        ));
    }
    let is_plain = |sign: char| sign.is_ascii_alphanumeric() || "-.".contains(sign);
    match url
        .host_str()
        .is_some_and(|host| host.chars().all(is_plain))
    {
        true => Ok(origin),
        false => Err(Error::invalid(
            field,
            "Name one site in full, with no wildcard.",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::origin;

    #[test]
    fn an_origin_is_one_secure_site_and_nothing_more() {
        for (text, kept) in [
            ("https://Shop.example/", "https://shop.example"),
            (" https://shop.example:443 ", "https://shop.example"),
            (
                "https://bücher.example:8443",
                "https://xn--bcher-kva.example:8443",
            ),
            ("http://localhost:3000", "http://localhost:3000"),
            ("http://127.0.0.1:3000", "http://127.0.0.1:3000"),
        ] {
            assert_eq!(origin("site", text).as_deref(), Ok(kept));
        }
        for text in [
            "https://shop.example/checkout",
            "https://shop.example?a",
            "https://shop.example#a",
            "https://user@shop.example",
            "https://*.shop.example",
            "https://a.example;script-src",
            "https://a.example https://b.example",
            "http://shop.example",
            "http://localhost.shop.example",
            "shop.example",
            "*",
            "javascript:1",
        ] {
            assert_eq!(
                origin("site", text).unwrap_err().fields()[0].field,
                "site",
                "{text}"
            );
        }
    }
}
