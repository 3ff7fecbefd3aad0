//! Asking a customer to verify.

use std::net::IpAddr;

use chrono::{DateTime, Utc};
use sqlx::PgConnection;

use super::{Initiated, NewRequest, check::checked, link};
use crate::kernel::ids::{IdentityId, RequestId, TenantId};
use crate::people::identities::{self, Customer};
use crate::platform::audit::Action;
use crate::platform::idempotency::{self, Begun};
use crate::verification::flows;
use crate::verification::records::{
    ConsentRecord, Mode, Proof, Report, ReportStatus, Request, RequestDetails, RequestStatus,
    Reviewed,
};
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

const ACTION: Action = Action::RequestCreated;
const ATTESTATION: &str = "In person: the merchant attests the customer's consent.";

/// Makes the request and its empty reports, and sends the customer their link. For an in-person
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
        address: caller.address,
    };
    let locale = input
        .locale
        .as_deref()
        .map(str::trim)
        .filter(|tag| !tag.is_empty());
    let is_unknown = locale.is_some_and(|tag| platform.settings.languages.find(tag).is_none());
    let warning = "`locale` names no language of this installation. Pages follow the browser, or else are in English.";
    let optional = Vec::from_iter(
        input
            .verification_requests
            .iter()
            .filter(|one| one.required == Some(false))
            .map(|one| one.kind),
    );
    let request = initiate(&mut first_call.tx, platform, &requester, input).await?;
    let asked = request.details.requirements.asked();
    let overruled = asked
        .iter()
        .filter(|one| one.required && optional.contains(&one.kind) && !request.proofs.is_empty());
    let overruled = overruled.map(|one| format!("“{}” is required all the same: an ID, a type of the flow, and the only type cannot be optional.", one.kind));
    let initiated = Initiated {
        success: true,
        message: "Verification request created.".into(),
        request_id: request.id,
        result_id: request.result_id(),
        verification_url: request.url(platform),
        warnings: overruled
            .chain(is_unknown.then(|| warning.into()))
            .collect(),
    };
    first_call
        .commit(platform, &request.customer.key, initiated)
        .await
}

/// The merchant that asks, and who acts for it.
pub(crate) struct Requester<'a> {
    pub tenant: TenantId,
    pub organisation: &'a str,
    pub actor: Actor,
    pub address: Option<IpAddr>,
}

/// A request that has been checked, and is not yet stored.
pub(crate) struct Opening {
    pub customer: Customer,
    pub identity_id: Option<IdentityId>,
    pub mode: Mode,
    pub details: RequestDetails,
    pub created_at: DateTime<Utc>,
    pub expires_at: DateTime<Utc>,
}

pub(super) async fn initiate(
    conn: &mut PgConnection,
    platform: &Platform,
    requester: &Requester<'_>,
    mut input: NewRequest,
) -> Result<Request> {
    let now = platform.now();
    let flow = flows::for_request(
        conn,
        platform,
        requester.tenant,
        input.flow_id,
        input.flow.take(),
    )
    .await?;
    let (details, expires_at) = checked(platform, &input, flow, now)?;
    if let Some(id) = input.identity_id
        && !identities::exists(conn, requester.tenant, id).await?
    {
        return Err(Error::not_found("Identity"));
    }
    let mode = input.mode.unwrap_or(Mode::Full);
    let opening = Opening {
        customer: customer_for(conn, platform, mode, &details).await?,
        identity_id: input.identity_id,
        mode,
        details,
        created_at: now,
        expires_at,
    };
    open(conn, platform, requester, opening).await
}

/// Only a contact that a code is to prove may name a customer. Anyone else is a new one.
pub(crate) async fn customer_for(
    conn: &mut PgConnection,
    platform: &Platform,
    mode: Mode,
    details: &RequestDetails,
) -> Result<Customer> {
    match details.contact.primary() {
        Some(contact) if mode == Mode::Full && details.flow().contact_code => {
            identities::find_or_create(conn, platform, &details.name, &contact).await
        }
        _ => identities::create_temporary(conn, platform, &details.name).await,
    }
}

pub(crate) async fn open(
    conn: &mut PgConnection,
    platform: &Platform,
    requester: &Requester<'_>,
    opening: Opening,
) -> Result<Request> {
    let Opening {
        customer,
        mode,
        mut details,
        ..
    } = opening;
    if mode == Mode::InPerson {
        details.consent = Some(attested_consent(platform, requester, &details));
    }
    let report = details.empty_report();
    let report_id = Report::create(conn, platform, &customer, &report, requester.actor).await?;
    let mut request = Request {
        id: RequestId::new(opening.created_at),
        tenant: requester.tenant,
        organisation: requester.organisation.into(),
        customer,
        identity_id: opening.identity_id,
        report_id,
        promised_report_id: report_id,
        mode,
        status: RequestStatus::Pending,
        details,
        proofs: Vec::new(),
        created_at: opening.created_at,
        expires_at: opening.expires_at,
    };
    request.insert(conn, platform).await?;
    if !request.details.requirements.has_identity() {
        let (mut report, by) = (request.report(conn).await?, requester.actor);
        report
            .advance(conn, platform, ReportStatus::Skipped, by, None)
            .await?;
    }
    for asked in request.details.requirements.proofs() {
        request
            .proofs
            .push(Proof::create(conn, platform, &request, asked).await?);
    }

    let mut entry = request.entry(requester.actor, ACTION);
    match mode {
        Mode::Full if request.details.withholds_link => {}
        Mode::Full => link::send_link(conn, platform, &request).await?,
        Mode::InPerson => {
            request.grant_access(conn, platform).await?;
            entry = entry.with_detail(ATTESTATION);
        }
    }
    entry.record(conn, platform).await?;
    Ok(request)
}

/// With the flow's own words, which the merchant has thereby said that the customer agreed to.
fn attested_consent(
    platform: &Platform,
    requester: &Requester<'_>,
    details: &RequestDetails,
) -> ConsentRecord {
    let terms = details.flow().consent.clone().unwrap_or_default();
    let language = platform
        .settings
        .languages
        .or_english(details.locale.as_deref());
    language.during(|| {
        let own = [&terms.text, &terms.privacy_url].into_iter().flatten();
        let own = own
            .map(|wording| wording.text().to_owned())
            .chain(terms.biometrics_wording());
        let text = Vec::from_iter([ATTESTATION.to_owned()].into_iter().chain(own)).join("\n\n");
        ConsentRecord {
            biometrics: terms.biometrics,
            attested: true,
            ..ConsentRecord::of(text, platform.now(), requester.address)
        }
    })
}
