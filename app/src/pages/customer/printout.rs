//! The printable page behind the link in a ticket SMS.

use countersign::journeys::tickets::Printout;
use countersign::people::registers::Ticket;
use countersign::say;
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{screen::Screen, status};
use crate::{
    components::{Icon, Status, Tone, badge, definitions, text},
    functions::tickets,
    islands::PrintButton,
    page::{Reply, Visit},
};

pub async fn page(visit: Visit) -> Result<Reply> {
    let (screen, status) = match tickets::view_printout(visit.param("token").into())
        .await
        .map_err(Error::from)
    {
        Ok(Some(printout)) => (screen(printout), 200),
        Ok(None) => {
            let has_expired = tickets::has_link_expired(visit.param("token").into()).await?;
            (closed(has_expired), 410)
        }
        Err(Error::NotFound(_)) => (status::unknown(), 404),
        Err(error) => return Err(error),
    };
    Ok(screen
        .reply_as_operator(&visit, None)
        .await?
        .with_status(status))
}

fn closed(has_expired: bool) -> Screen {
    match has_expired {
        true => status::expired(say!("tickets-expired-lead")),
        false => Screen::new(say!("tickets-ended-heading"), say!("tickets-ended-lead"))
            .mark(Icon::Lock, Tone::Neutral),
    }
}

fn screen(printout: Printout) -> Screen {
    let holder = &printout.identity_info;
    let lead = say!(
        "tickets-holder",
        name = &holder.name,
        licence = &holder.driver_licence_number
    );
    Screen::new(say!("tickets-heading"), lead).body(move || {
        let (balance, finding) = (printout.total_outstanding_balance.to_string(), printout.finding());
        view! {
            <div class="balance"><span>{say!("tickets-outstanding")}</span> <strong data-testid="balance">{balance}</strong></div>
            <p>{finding}</p>
            {printout.tickets.into_iter().map(ticket).collect::<Vec<_>>()}
            <p class="muted text-sm">{say!("tickets-notice")}</p>
            <PrintButton label=say!("print") />
        }
    })
}

fn ticket(ticket: Ticket) -> AnyView {
    let facts = definitions(
        ticket
            .facts_for_customer()
            .into_iter()
            .map(|(label, value)| (label, text(value)))
            .collect(),
    );
    let status = badge(
        ticket.status.tone(),
        say!("ticket-status", status = ticket.status.as_str()),
    );
    view! { <section class="ticket"><header><h2>{ticket.ticket_number}</h2> {status}</header> {facts}</section> }.into_any()
}
