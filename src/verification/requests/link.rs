//! Sending a request's link: at first, once more, or to a corrected contact.

use sqlx::PgConnection;

use super::{ContactCorrection, Corrected, RequestRow, initiate::checked_contact, read::row};
use crate::kernel::ids::RequestId;
use crate::kernel::validate::Faults;
use crate::people::identities;
use crate::platform::audit::Action;
use crate::platform::installation::Change;
use crate::platform::messaging::{self, Message, MessagePurpose};
use crate::platform::retry_after;
use crate::verification::records::{Mode, Record, Request, RequestOutcome, RequestStatus};
use crate::{Caller, Error, Platform, Privilege, Result};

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
    let (name, to) = (&request.details.name, request.contact()?);
    let customer = identities::find_or_create(&mut tx, platform, name, &to).await?;
    messaging::void_messages(&mut tx, id, &former.key, &customer.key).await?;
    request.readdress(&mut tx, platform, customer).await?;
    let change = Change::ContactCorrected {
        request: id,
        former: former.id,
    };
    platform.announce(&mut tx, change).await?;
    send_another_link(&mut tx, platform, &request).await?;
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
            "The customer has proved this contact and agreed. To reach someone else, make a new request.",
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
    let until = request.deadline(platform);
    let subject = format!("{} asks you to verify your identity", request.organisation);
    let body = format!(
        "{subject}. Have your ID ready, and open this link on your phone by {until}:\n{}",
        request.url(platform)
    );
    let message = Message::new(request.contact()?, subject, body);
    request
        .send(conn, platform, MessagePurpose::Link, message)
        .await
}
