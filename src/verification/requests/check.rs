//! Checks what a merchant has sent, and makes a request's details of it.

use chrono::{DateTime, Utc};

use super::{NewRequest, RequestType, TrnRequirement, types};
use crate::kernel::contact::Contact;
use crate::kernel::language;
use crate::kernel::validate::{self, Faults};
use crate::platform::crypto;
use crate::verification::records::{
    Company, ContactInfo, Mode, RequestDetails, RequestFlow, Requirement, Requirements, fields,
};
use crate::{Error, Platform, Result};

pub(super) const NO_TRN: &str =
    "Only an installation in Jamaica asks for a TRN, and only while TRNs are switched on.";
const MOST_METADATA_BYTES: usize = 8 * 1024;

fn no_contact() -> Error {
    Error::invalid("emailAddress", "Give an email address or a phone number.")
}

/// At least one of the two must be given.
pub(super) fn checked_contact(
    platform: &Platform,
    faults: &mut Faults,
    email: &Option<String>,
    phone: &Option<String>,
) -> ContactInfo {
    let given = |text: &Option<String>| text.clone().filter(|text| !text.trim().is_empty());
    let email = given(email).map(|text| Contact::email("emailAddress", &text));
    let phone = given(phone)
        .map(|text| Contact::phone("phoneNumber", &text, &platform.settings.phone_region));
    let email = if email.is_none() && phone.is_none() {
        Some(Err(no_contact()))
    } else {
        email
    };
    let [email_address, phone_number] =
        [email, phone].map(|contact| Some(faults.check(contact?)?.as_str().to_owned()));
    ContactInfo {
        email_address,
        phone_number,
    }
}

fn checked_company(
    platform: &Platform,
    company: &Company,
    requirements: &Requirements,
) -> Result<Company> {
    if !requirements.types().contains(&RequestType::Company) {
        return Err(Error::invalid(
            "company",
            "Ask for the type “company” too, or leave this out.",
        ));
    }
    company
        .checked(platform)
        .map_err(|error| error.within("company"))
}

/// Also gives the time at which the link expires.
pub(super) fn checked(
    platform: &Platform,
    input: &NewRequest,
    flow: Option<RequestFlow>,
    now: DateTime<Utc>,
) -> Result<(RequestDetails, DateTime<Utc>)> {
    let mut faults = Faults::default();
    let name = faults.check(validate::line("name", &input.name, 200));
    let contact = checked_contact(
        platform,
        &mut faults,
        &input.email_address,
        &input.phone_number,
    );

    let definition = flow.as_ref().map(|flow| &flow.definition);
    let mut requirements = types::requirements_of(&input.verification_requests, definition);
    if requirements.is_empty() {
        faults.add(
            "verificationRequests",
            "Ask for at least one type, such as “identity”.",
        );
    }
    requirements.extend(match &input.trn {
        Some(TrnRequirement::Stated(text)) if !text.trim().is_empty() => Some(Requirement::Trn {
            stated: faults.check(fields::trn("trn", text)),
        }),
        Some(TrnRequirement::Asked(true)) => Some(Requirement::Trn { stated: None }),
        _ => None,
    });
    let requirements = Requirements(requirements);
    if requirements.has_trn() && !platform.offers_trns() {
        faults.add("trn", NO_TRN);
    } else if requirements.has_trn() && !requirements.has_identity() {
        faults.add(
            "trn",
            "A TRN is checked against an ID. Ask for the type “identity” too.",
        );
    }
    let company = input
        .company
        .as_ref()
        .and_then(|company| faults.check(checked_company(platform, company, &requirements)));
    let return_url = input
        .return_url
        .as_deref()
        .filter(|text| !text.trim().is_empty());
    let return_url =
        return_url.and_then(|text| faults.check(validate::safe_url("returnUrl", text)));
    let metadata = input.metadata.clone().unwrap_or_default();
    if serde_json::to_vec(&metadata)
        .map_err(Error::internal)?
        .len()
        > MOST_METADATA_BYTES
    {
        faults.add(
            "metadata",
            format!("Give at most {} kB of JSON.", MOST_METADATA_BYTES / 1024),
        );
    }
    let mut optional_line = |field, text: &Option<String>| {
        let line = validate::optional_line(field, text.as_deref(), 100);
        faults.check(line).flatten()
    };
    let details = RequestDetails {
        name: name.unwrap_or_default(),
        contact,
        reference_number: optional_line("referenceNumber", &input.reference_number),
        originator: optional_line("originator", &input.originator),
        requirements,
        company,
        link_token: crypto::random_token(),
        flow,
        return_url: return_url.map(Into::into),
        metadata,
        withholds_link: input.notify == Some(false),
        locale: input.locale.as_deref().and_then(language::well_formed),
        ..RequestDetails::default()
    };
    if input.mode == Some(Mode::InPerson) && details.flow().live_selfie {
        faults.add(
            "mode",
            "The flow demands a live selfie, which only the customer's link can take.",
        );
    }
    let expiration = input.expiration.clone().unwrap_or_default();
    let expires_at = faults.check(expiration.resolve("expiration.expiresAt", now, details.flow()));
    faults.finish()?;
    Ok((details, expires_at.unwrap_or(now)))
}
