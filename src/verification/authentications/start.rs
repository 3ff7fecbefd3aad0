//! Asking a customer to authenticate.

use sqlx::PgConnection;

use super::{
    AuthenticationStatus, NewAuthentication, Started,
    stored::{Authentication, AuthenticationDetails},
};
use crate::kernel::ids::AuthenticationId;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::features::Feature;
use crate::platform::messaging::MessagePurpose;
use crate::platform::{crypto, retry_after};
use crate::tenancy::{accounts, branding::Letter};
use crate::verification::records::{
    Details, FlowDefinition, PersonalInfo, Record, Request, RequestOutcome, RequestStatus,
};
use crate::{Caller, Error, Member, Platform, Privilege, Result, say};

/// Each is a message to the customer and a try at their face.
const MOST_A_DAY: u32 = 20;

/// Sends the customer their link.
pub async fn start_authentication(
    platform: &Platform,
    caller: &Caller,
    input: NewAuthentication,
) -> Result<Started> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let authentication = start(&mut tx, platform, member, &input).await?;
    tx.commit().await?;
    Ok(Started {
        success: true,
        request_id: input.request_id,
        result_id: authentication.id,
        authentication_url: authentication.url(platform),
    })
}

pub(super) async fn start(
    conn: &mut PgConnection,
    platform: &Platform,
    member: &Member,
    input: &NewAuthentication,
) -> Result<Authentication> {
    platform.require_feature(Feature::Authentications)?;
    let now = platform.now();
    let scope = member.verification_scope();
    let request = Request::lock(conn, platform, scope, input.request_id).await?;
    accounts::require_open(conn, request.tenant).await?;
    let expiration = input.expiration.clone().unwrap_or_default();
    let expires_at = expiration.resolve("expiration.expiresAt", now, &FlowDefinition::default())?;
    if request.outcome(conn).await? == RequestOutcome::Revoked {
        return Err(Error::conflict(
            "The customer has revoked access to this verification. Only a new request can follow.",
        ));
    }
    if let RequestStatus::Denied | RequestStatus::Withdrawn = request.status {
        return Err(request.already());
    }
    if identities::is_gone(conn, request.customer.id).await? {
        return Err(Error::conflict(
            "This customer is deleted. Make a new request.",
        ));
    }
    let started = sqlx::query_scalar!(
        "select created_at from authentications where request_id = $1 order by created_at desc limit $2",
        request.id.uuid(),
        i64::from(MOST_A_DAY)
    );
    let started = started.fetch_all(&mut *conn).await?;
    if let Some(until) = retry_after::daily_cap(platform, MOST_A_DAY, &started) {
        return Err(retry_after::refusal(
            platform,
            until,
            format!("A request may have {MOST_A_DAY} authentications a day. Try again tomorrow."),
        ));
    }

    let (contact, language) = (
        request.details.contact.primary(),
        request.language(platform),
    );
    let mut authentication = Authentication {
        id: AuthenticationId::new(now),
        tenant: request.tenant,
        organisation: request.organisation,
        request: request.id,
        request_status: request.status,
        is_revoked: false,
        customer: request.customer,
        status: AuthenticationStatus::Waiting,
        details: AuthenticationDetails {
            requested_name: request.details.name,
            reference_number: request.details.reference_number,
            link_token: crypto::random_token(),
            require_liveness: input.require_liveness.unwrap_or(true),
            person: PersonalInfo::with_contact(request.details.contact),
            ..AuthenticationDetails::default()
        },
        document: None,
        selfie: None,
        created_at: now,
        expires_at,
        decided_at: None,
    };
    if let Some(report) = authentication.clearance(conn, platform).await? {
        authentication.details.requested_name = report.details.name();
        authentication.details.document_type = report.document_type;
        authentication.details.document.id_number = report.details.document.id_number;
    }
    authentication.save(conn, platform).await?;

    if let Some(to) = contact {
        let merchant = &authentication.organisation;
        let letter = language.during(|| {
            Letter::new(
                say!("mail-face-subject", merchant = merchant),
                say!("mail-face", merchant = merchant),
            )
        });
        let letter = letter
            .link(authentication.url(platform))
            .about(request.id, MessagePurpose::Authentication);
        letter
            .send(
                conn,
                platform,
                request.tenant,
                &authentication.customer.key,
                to,
            )
            .await?;
    }
    let entry = authentication.entry(member.actor, Action::AuthenticationStarted);
    entry.record(conn, platform).await?;
    Ok(authentication)
}
