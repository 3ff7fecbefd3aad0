//! Sending a request's link: at first, once more, or to a corrected contact.

use sqlx::PgConnection;

use super::{
    ContactCorrection, Corrected, RequestRow, RequestType, check::checked_contact,
    initiate::customer_for, read::row,
};
use crate::kernel::ids::RequestId;
use crate::kernel::language::all_of;
use crate::kernel::validate::Faults;
use crate::platform::audit::Action;
use crate::platform::installation::Change;
use crate::platform::messaging::{self, MessagePurpose};
use crate::platform::retry_after;
use crate::tenancy::branding::Letter;
use crate::verification::records::{Mode, Record, Request, RequestOutcome, RequestStatus};
use crate::{Caller, Error, Platform, Privilege, Result, say};

/// For one request, the first link included, so that a merchant cannot flood a customer.
const LINKS_A_DAY: u32 = 5;

/// Sends the same link to the same contact again.
pub async fn resend_link(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
) -> Result<RequestRow> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    may_resend(&mut tx, platform, &request).await??;
    send_another_link(&mut tx, platform, &request).await?;
    let entry = request.entry(member.actor, Action::RequestLinkResent);
    entry.record(&mut tx, platform).await?;
    let row = row(&mut tx, platform, member, id).await?;
    tx.commit().await?;
    Ok(row)
}

/// Replaces the contact of a request that the customer has not answered yet, and sends a new link to it. The old
/// link, its codes and its sessions stop working. The request and its report keep their ids.
pub async fn correct_contact(
    platform: &Platform,
    caller: &Caller,
    id: RequestId,
    correction: ContactCorrection,
) -> Result<Corrected> {
    let member = caller.require(Privilege::ManageRequests)?;
    let mut tx = platform.db.begin().await?;
    let mut request = Request::lock(&mut tx, platform, member.verification_scope(), id).await?;
    may_correct(&mut tx, platform, &request).await??;
    let mut faults = Faults::default();
    let (email, phone) = (&correction.email_address, &correction.phone_number);
    let contact = checked_contact(platform, &mut faults, email, phone);
    faults.finish()?;
    let before = &request.details.contact;
    if (&contact.email_address, &contact.phone_number)
        == (&before.email_address, &before.phone_number)
    {
        return Err(Error::invalid(
            "emailAddress",
            "The request has this contact already. Change it, or send the link again.",
        ));
    }

    let former = request.customer.clone();
    request.details.contact = contact;
    let customer = customer_for(&mut tx, platform, request.mode, &request.details).await?;
    messaging::void_messages(&mut tx, id, &former.key, &customer.key).await?;
    request.readdress(&mut tx, platform, customer).await?;
    let change = Change::ContactCorrected {
        request: id,
        former: former.id,
    };
    platform.announce(&mut tx, change).await?;
    if !request.details.withholds_link {
        send_another_link(&mut tx, platform, &request).await?;
    }
    let entry = request.entry(member.actor, Action::RequestContactCorrected);
    entry.record(&mut tx, platform).await?;
    let row = row(&mut tx, platform, member, id).await?;
    tx.commit().await?;
    Ok(Corrected {
        success: true,
        request: row,
        verification_url: request.url(platform),
    })
}

/// The inner error says why the link cannot be sent again.
pub(super) async fn may_resend(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<Result<()>> {
    let is_for_recovery = sqlx::query_scalar!(
        "select id from recovery_cases where request_id = $1",
        request.id.uuid()
    );
    let is_for_recovery = is_for_recovery.fetch_optional(&mut *conn).await?.is_some();
    let why_not = match request.outcome(conn).await? {
        _ if request.mode == Mode::InPerson => "An in-person request has no link.",
        _ if is_for_recovery => {
            "This request belongs to a recovery, which only the customer can begin again."
        }
        _ if request.has_lapsed(&request.report(conn).await?, platform.now()) => {
            "The link has expired. Extend the request first."
        }
        RequestOutcome::Waiting | RequestOutcome::Retry => return Ok(Ok(())),
        _ => "This request no longer waits for the customer.",
    };
    Ok(Err(Error::conflict(why_not)))
}

/// The inner error says why the contact cannot be corrected.
pub(super) async fn may_correct(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<Result<()>> {
    let resend = may_resend(conn, platform, request).await?;
    Ok(resend.and(match request.status {
        RequestStatus::Pending => Ok(()),
        _ => Err(Error::conflict(
            "The customer has agreed already. To reach someone else, make a new request.",
        )),
    }))
}

async fn send_another_link(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<()> {
    // Counted in the audit log, which no retention period empties.
    let again = [Action::RequestLinkResent, Action::RequestContactCorrected];
    let again = again.map(Action::as_str);
    let sent = sqlx::query_scalar!(
        "select created_at from audit_entries where subject_id = $1 and action = any($2) order by created_at desc",
        request.id.uuid(),
        &again as &[&str]
    );
    let mut sent = sent.fetch_all(&mut *conn).await?;
    sent.push(request.created_at);
    if let Some(until) = retry_after::daily_cap(platform, LINKS_A_DAY, &sent) {
        let message = format!(
            "This request has had {LINKS_A_DAY} links in 24 hours. If its contact is right, pass the link on yourself. If not, withdraw it and make a new request."
        );
        return Err(retry_after::refusal(platform, until, message));
    }
    send_link(conn, platform, request).await
}

pub(super) async fn send_link(
    conn: &mut PgConnection,
    platform: &Platform,
    request: &Request,
) -> Result<()> {
    let write = || {
        let (merchant, deadline) = (&request.organisation, request.deadline(platform));
        let types = request.details.requirements.types();
        let letter = match (request.details.follows, &request.details.owner_of) {
            (_, Some((_, company))) => Letter::new(
                say!("mail-link-subject", merchant = merchant),
                say!(
                    "mail-owner",
                    merchant = merchant,
                    company = company,
                    deadline = deadline
                ),
            ),
            _ if types != [RequestType::Identity] => Letter::new(
                say!("mail-documents-subject", merchant = merchant),
                say!(
                    "mail-documents",
                    merchant = merchant,
                    documents = all_of(types.into_iter().map(RequestType::noun)),
                    deadline = deadline
                ),
            ),
            (None, _) => Letter::new(
                say!("mail-link-subject", merchant = merchant),
                say!("mail-link", merchant = merchant, deadline = deadline),
            ),
            (Some(_), _) => Letter::new(
                say!("mail-again-subject", merchant = merchant),
                say!("mail-again", merchant = merchant, deadline = deadline),
            ),
        };
        letter.link(request.url(platform))
    };
    request
        .send(conn, platform, MessagePurpose::Link, write)
        .await
}
