//! Asking a customer to verify.

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::{Initiated, NewRequest, RequestType, TrnRequirement, link};
use crate::kernel::contact::Contact;
use crate::kernel::ids::{RequestId, TenantId};
use crate::kernel::validate::{self, Faults};
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::crypto;
use crate::platform::idempotency::{self, Begun};
use crate::verification::records::{
    ContactInfo, Mode, Report, Request, RequestDetails, RequestStatus, Requirement, Requirements,
    fields,
};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

const ACTION: Action = Action::RequestCreated;

/// Makes the request and its empty report, and sends the customer their link. For an in-person
/// request nothing is sent: the merchant attests the consent and uploads the pictures.
pub async fn initiate_request(
    platform: &Platform,
    caller: &Caller,
    input: NewRequest,
) -> Result<Initiated> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut first_call = match idempotency::begin(platform, caller, ACTION.as_str(), &input).await?
    {
        Begun::Replay(reply) => return Ok(reply),
        Begun::Fresh(first_call) => first_call,
    };
    let requester = Requester {
        tenant: member.tenant,
        organisation: &member.tenant_name,
        actor: member.actor,
    };
    let request = initiate(&mut first_call.tx, platform, &requester, input).await?;
    let initiated = Initiated {
        success: true,
        message: "Verification request created.".into(),
        request_id: request.id,
        result_id: request.report_id,
        verification_url: request.url(platform),
    };
    first_call
        .commit(platform, &request.customer.key, initiated)
        .await
}

/// The merchant that asks, and who acts for it.
pub(super) struct Requester<'a> {
    pub tenant: TenantId,
    pub organisation: &'a str,
    pub actor: Actor,
}

pub(super) async fn initiate(
    conn: &mut PgConnection,
    platform: &Platform,
    requester: &Requester<'_>,
    input: NewRequest,
) -> Result<Request> {
    let now = platform.now();
    let (details, expires_at) = checked(platform, &input, now)?;
    let contact = details.contact.primary().ok_or_else(no_contact)?;
    let mode = input.mode.unwrap_or(Mode::Full);

    if let Some(id) = input.identity_id
        && !identities::exists(conn, requester.tenant, id).await?
    {
        return Err(Error::not_found("Identity"));
    }
    let customer = match mode {
        Mode::Full => identities::find_or_create(conn, platform, &details.name, &contact).await?,
        Mode::InPerson => identities::create_temporary(conn, platform, &details.name).await?,
    };
    let report = details.empty_report();
    let report_id = Report::create(conn, platform, &customer, &report, requester.actor).await?;
    let mut request = Request {
        id: RequestId::new(now),
        tenant: requester.tenant,
        organisation: requester.organisation.into(),
        customer,
        identity_id: input.identity_id,
        report_id,
        promised_report_id: report_id,
        mode,
        status: RequestStatus::Pending,
        details,
        created_at: now,
        expires_at,
    };
    request.insert(conn, platform).await?;

    let mut entry = request.entry(requester.actor, ACTION);
    match mode {
        Mode::Full => link::send_link(conn, platform, &request).await?,
        Mode::InPerson => {
            request.grant_access(conn, platform).await?;
            entry = entry.with_detail("In person: the merchant attests the customer's consent.");
        }
    }
    entry.record(conn, platform).await?;
    Ok(request)
}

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

pub(super) fn checked(
    platform: &Platform,
    input: &NewRequest,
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

    if input.verification_requests.is_empty() {
        faults.add("verificationRequests", "Ask for the type “identity”.");
    }
    for (index, wanted) in input.verification_requests.iter().enumerate() {
        if wanted.kind != RequestType::Identity {
            let message = format!(
                "The type “{}” cannot be requested here; only “identity” can.",
                wanted.kind
            );
            faults.add(&format!("verificationRequests[{index}].type"), message);
        }
    }
    let mut requirements = vec![Requirement::Identity];
    requirements.extend(match &input.trn {
        Some(TrnRequirement::Stated(text)) if !text.trim().is_empty() => Some(Requirement::Trn {
            stated: faults.check(fields::trn("trn", text)),
        }),
        Some(TrnRequirement::Asked(true)) => Some(Requirement::Trn { stated: None }),
        _ => None,
    });
    let mut optional_line = |field, text: &Option<String>| {
        let line = validate::optional_line(field, text.as_deref(), 100);
        faults.check(line).flatten()
    };
    let details = RequestDetails {
        name: name.unwrap_or_default(),
        contact,
        reference_number: optional_line("referenceNumber", &input.reference_number),
        originator: optional_line("originator", &input.originator),
        requirements: Requirements(requirements),
        link_token: crypto::random_token(),
    };
    let expiration = input.expiration.clone().unwrap_or_default();
    let expires_at = faults.check(expiration.resolve("expiration.expiresAt", now));
    faults.finish()?;
    Ok((details, expires_at.unwrap_or(now)))
}
