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
    let (heading, lead, picture) = match has_expired {
        true => (
            "This link has expired",
            "To keep your details safe, such a link works for 24 hours at most. Ask whoever sent it for a new one.",
            Icon::Clock,
        ),
        false => (
            "This link was ended",
            "To keep your details safe, it stopped working when the account behind it changed. Ask whoever sent it for a new one.",
            Icon::Lock,
        ),
    };
    Screen::new(heading, lead).mark(picture, Tone::Neutral)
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
