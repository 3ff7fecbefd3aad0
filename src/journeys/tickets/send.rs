//! Sending the tickets by email or SMS. Both ask the register again, so the balance never comes from the caller.

use super::{
    TicketQuestion, TicketsSent, email,
    find::{find, require_ticket_staff},
    link,
};
use crate::kernel::contact::Contact;
use crate::people::identities;
use crate::platform::audit::{Action, Entry};
use crate::platform::messaging::{self, Message};
use crate::platform::providers::Extras;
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
    let message = Message::new(to, "Your traffic ticket summary", email::text(&printout));
    let mut tx = platform.db.begin().await?;
    let extras = Extras {
        html: Some(email::html(&printout)),
        calendar: None,
    };
    messaging::send_with(&mut tx, platform, &report.customer.key, message, extras).await?;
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
    let body = format!("View your traffic ticket printout: {url}");
    let message = Message::new(to, "Your traffic tickets", body);
    messaging::send(&mut tx, platform, &report.customer.key, message).await?;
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
