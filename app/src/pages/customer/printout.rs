//! The printable page behind the link in a ticket SMS.

use countersign::journeys::tickets::{NOTICE, Printout};
use countersign::people::registers::Ticket;
use countersign::{Error, Result};
use leptos::prelude::*;

use super::{screen::Screen, status};
use crate::{
    components::{Icon, Tone, definitions, status_badge, text},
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
            let lead = "To keep your details safe, it worked for 24 hours only. Nothing is lost: ask whoever sent it, and they can send a new one.";
            (
                Screen::new("This link has expired", lead).mark(Icon::Clock, Tone::Neutral),
                410,
            )
        }
        Err(Error::NotFound(_)) => (status::unknown(), 404),
        Err(error) => return Err(error),
    };
    Ok(screen
        .reply_as_operator(&visit, None)
        .await?
        .with_status(status))
}

fn screen(printout: Printout) -> Screen {
    let holder = &printout.identity_info;
    Screen::new("Your traffic tickets", format!("{}, licence {}", holder.name, holder.driver_licence_number)).body(move || {
        let (balance, finding) = (printout.total_outstanding_balance.to_string(), printout.finding());
        view! {
            <div class="balance"><span>"Outstanding"</span> <strong data-testid="balance">{balance}</strong></div>
            <p>{finding}</p>
            {printout.tickets.into_iter().map(ticket).collect::<Vec<_>>()}
            <p class="muted text-sm">{NOTICE}</p>
            <PrintButton />
        }
    })
}

fn ticket(ticket: Ticket) -> AnyView {
    let facts = definitions(
        ticket
            .facts()
            .into_iter()
            .map(|(label, value)| (label, text(value)))
            .collect(),
    );
    view! { <section class="ticket"><header><h2>{ticket.ticket_number}</h2> {status_badge(ticket.status)}</header> {facts}</section> }.into_any()
}
