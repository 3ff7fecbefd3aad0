//! The flags that say how a person's details are read and screened, which `serve` and an import share.

use anyhow::Result;
use clap::Args;
use countersign::Settings;
use countersign::people::screening;
use countersign::platform::providers::ComplianceService;

use super::non_blank;

#[derive(Args)]
pub struct PeopleOptions {
    /// The time zone of pages and of "today" [default: America/Jamaica]
    #[arg(long, env = "COUNTERSIGN_TIME_ZONE", value_name = "ZONE")]
    time_zone: Option<chrono_tz::Tz>,

    /// The installation's country, as two letters. Only in Jamaica are TRNs asked for [default: JM]
    #[arg(long, env = "COUNTERSIGN_COUNTRY", value_name = "CODE", value_parser = country)]
    country: Option<&'static str>,

    /// The country of phone numbers written without a country code [default: the installation's]
    #[arg(long, env = "COUNTERSIGN_PHONE_REGION", value_name = "CODE")]
    phone_region: Option<String>,

    /// A compliance service that screens people in place of the built-in matcher
    #[arg(
        long,
        env = "COUNTERSIGN_COMPLIANCE_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    compliance_url: Option<String>,

    /// The bearer token for the compliance service
    #[arg(
        long,
        env = "COUNTERSIGN_COMPLIANCE_TOKEN",
        value_name = "TOKEN",
        hide_env_values = true
    )]
    compliance_token: Option<String>,
}

fn country(text: &str) -> Result<&'static str, &'static str> {
    screening::country_code(text).ok_or("expected a country's two letters, such as JM or GB")
}

impl PeopleOptions {
    /// What puts the given flags in place of the defaults.
    pub fn adjustment(&self) -> Result<impl FnOnce(&mut Settings)> {
        let service = |url: String| ComplianceService::new(&url, non_blank(&self.compliance_token));
        let service = non_blank(&self.compliance_url).map(service).transpose()?;
        Ok(|settings: &mut Settings| {
            settings.compliance_service = service;
            settings.time_zone = self.time_zone.unwrap_or(settings.time_zone);
            if let Some(country) = self.country {
                settings.country = country.into();
            }
            if let Some(region) = self.phone_region.as_deref().or(self.country) {
                settings.phone_region = region.to_uppercase();
            }
        })
    }
}
