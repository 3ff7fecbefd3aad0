//! From a licence number or a report to the tickets.

use sqlx::PgConnection;

use super::{IdentityInfo, Printout, TicketQuestion, Tickets};
use crate::kernel::contact::Contact;
use crate::kernel::ids::ReportId;
use crate::people::identities::{self, stored::Identity};
use crate::people::registers::{self, Answer, trn_number};
use crate::platform::audit::{Action, Entry};
use crate::platform::features::Feature;
use crate::platform::messaging::replaced_contacts;
use crate::verification::records::{self, Details, Report};
use crate::{Caller, Error, ErrorCode, Member, Platform, Privilege, Result};

pub(super) fn require_ticket_staff(caller: &Caller) -> Result<&Member> {
    caller.require_staff_saying(
        Privilege::RetrieveTickets,
        "You are not authorised to access this resource",
    )
}

pub(super) struct Found {
    pub report: Report,
    pub email: Option<Contact>,
    pub printout: Printout,
}

pub async fn find_tickets(
    platform: &Platform,
    caller: &Caller,
    question: TicketQuestion,
) -> Result<Tickets> {
    let found = find(platform, require_ticket_staff(caller)?, &question).await?;
    Ok(Tickets {
        user_id: found.report.customer.id,
        identity_verification_result_id: found.report.id,
        email_address: found.email.as_ref().map(Contact::masked),
        printout: found.printout,
    })
}

/// Every look-up is audited, one that finds nobody included, before the register is asked.
pub(super) async fn find(
    platform: &Platform,
    officer: &Member,
    question: &TicketQuestion,
) -> Result<Found> {
    platform.require_feature(Feature::Tickets)?;
    let typed = question
        .driver_licence_number
        .as_deref()
        .filter(|text| !text.trim().is_empty());
    let typed = typed.map(trn_number::read).transpose().map_err(|cause| {
        Error::invalid(
            "driverLicenceNumber",
            format!("A licence number is its holder's TRN. {cause}"),
        )
    })?;
    let mut tx = platform.db.begin().await?;
    let id = question.identity_verification_result_id;
    let Some((report, licence)) = holder(&mut tx, platform, officer, typed, id).await? else {
        Entry::by(officer, Action::TicketsLookedUp, officer.tenant)
            .with_detail("No verified customer was found.")
            .record(&mut tx, platform)
            .await?;
        tx.commit().await?;
        return Err(Error::NotFound(
            "No identity verification result found".into(),
        ));
    };
    let identity = Identity::lock_customer(&mut tx, platform, report.customer.id).await?;
    let email = identity
        .and_then(|identity| identity.details.email)
        .or(report.details.person.contact.email_address.clone());
    let email = match email {
        Some(address) => {
            replaced_contacts::in_place_of(&mut tx, &report.customer.key, Contact::Email(address))
                .await?
        }
        None => None,
    };
    let entry = Entry::by(officer, Action::TicketsLookedUp, report.id);
    entry
        .with_detail("The customer's consent is asserted by the staff member.")
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;

    let (mut tickets, in_register, origin) = match registers::tickets(platform, &licence).await? {
        Answer::Found(tickets, origin) => (tickets, true, origin),
        Answer::NotInRegister(origin) => (Vec::new(), false, origin),
        Answer::NoRegister => return Err(ErrorCode::NoRegister.because("No ticket register is loaded, so nothing was checked. An administrator can import one.")),
        Answer::GatewayDown(cause) => return Err(ErrorCode::GatewayDown.because(format!("The ticket gateway is down, so nothing was checked. {cause}."))),
    };
    tickets.sort_by_key(|ticket| std::cmp::Reverse((ticket.status.is_owed(), ticket.issue_date)));
    let owed = tickets.iter().filter(|ticket| ticket.status.is_owed());
    let printout = Printout {
        total_outstanding_balance: owed.map(|ticket| ticket.fine_amount).sum(),
        tickets,
        identity_info: IdentityInfo {
            name: report.details.name(),
            driver_licence_number: licence.replace('-', ""),
        },
        in_register,
        origin,
        retrieved_at: platform.now(),
    };
    Ok(Found {
        report,
        email: email.filter(|contact| matches!(contact, Contact::Email(_))),
        printout,
    })
}

/// Only a report that staff have cleared counts, or anyone could claim a number and be sent its tickets. A deleted
/// customer's does not.
async fn holder(
    conn: &mut PgConnection,
    platform: &Platform,
    officer: &Member,
    typed: Option<String>,
    id: Option<ReportId>,
) -> Result<Option<(Report, String)>> {
    let id = match (id, &typed) {
        (Some(id), _) => Some(id),
        (None, Some(licence)) => {
            let found = sqlx::query_scalar!(
                "select id from reports where trn_digest = $1 and status in ('cleared', 'expired')
                   and not is_gone(customer_id)
                 order by status, document_type = 'driverLicence' desc, cleared_at desc limit 1",
                records::trn_digest(platform, licence)
            );
            found.fetch_optional(&mut *conn).await?.map(Into::into)
        }
        (None, None) => {
            return Err(Error::invalid(
                "driverLicenceNumber",
                "Give a licence number or the id of a report.",
            ));
        }
    };
    let Some(id) = id else { return Ok(None) };
    let report = match Report::lock_for(conn, platform, officer, id).await {
        Ok(report) if report.status.is_clearance() => report,
        Ok(_) | Err(Error::NotFound(_)) => return Ok(None),
        Err(error) => return Err(error),
    };
    if identities::is_gone(conn, report.customer.id).await? {
        return Ok(None);
    }
    match report.trn() {
        None => Err(Error::invalid(
            "identityVerificationResultId",
            "This report has neither a licence number nor a TRN.",
        )),
        Some(own) if typed.is_some_and(|typed| typed != own) => Err(Error::invalid(
            "driverLicenceNumber",
            "This is not the licence number of that report.",
        )),
        Some(own) => Ok(Some((report, own))),
    }
}
