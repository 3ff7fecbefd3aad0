//! Sending the tickets by email or SMS. Both ask the register again, so the balance never comes from the caller.

use super::{
    TicketQuestion, TicketsSent, email,
    find::{find, require_ticket_staff},
    link,
};
use crate::kernel::contact::Contact;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::say;
use crate::tenancy::branding::Letter;
use crate::verification::records::Request;
use crate::{Caller, Error, Platform, Result};

pub async fn send_ticket_email(
    platform: &Platform,
    caller: &Caller,
    question: TicketQuestion,
) -> Result<TicketsSent> {
    let officer = require_ticket_staff(caller)?;
    let found = find(platform, officer, &question).await?;
    let (report, printout) = (found.report, found.printout);
    let to = found.email.ok_or_else(|| {
        Error::conflict("This customer has no email address. Send an SMS instead.")
    })?;
    let mut tx = platform.db.begin().await?;
    let language = Request::language_of(&mut tx, platform, &report.customer).await?;
    let letter = language.during(|| email::summary(&printout));
    letter
        .send(&mut tx, platform, officer.tenant, &report.customer.key, to)
        .await?;
    Entry::by(officer, Action::TicketsEmailed, report.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(TicketsSent {
        success: true,
        message: "Email sent successfully".into(),
        total_balance: printout.total_outstanding_balance,
        token: None,
    })
}

/// The number joins the customer's phones. It is unverified, replaces none, and signs nobody in.
pub async fn send_ticket_sms(
    platform: &Platform,
    caller: &Caller,
    question: TicketQuestion,
) -> Result<TicketsSent> {
    let officer = require_ticket_staff(caller)?;
    let number = question.phone_number.as_deref().unwrap_or_default();
    let to = Contact::phone("phoneNumber", number, &platform.settings.phone_region)?;
    let found = find(platform, officer, &question).await?;
    let (report, printout) = (found.report, found.printout);
    let mut tx = platform.db.begin().await?;
    identities::note_phone(&mut tx, platform, report.customer.id, to.as_str()).await?;
    let token = link::create(&mut tx, platform, &report.customer, &printout).await?;
    let url = platform.url(&format!("/tickets/view/{token}"));
    let language = Request::language_of(&mut tx, platform, &report.customer).await?;
    // The API contract gives this text whole, with the link on the same line.
    let letter = language.during(|| {
        Letter::new(
            say!("tickets-heading"),
            format!("{} {url}", say!("mail-tickets-link")),
        )
    });
    letter
        .send(&mut tx, platform, officer.tenant, &report.customer.key, to)
        .await?;
    Entry::by(officer, Action::TicketsTexted, report.id)
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(TicketsSent {
        success: true,
        message: "SMS sent successfully".into(),
        total_balance: printout.total_outstanding_balance,
        token: Some(token),
    })
}
