//! Traffic tickets. Only the operations check the privilege, because the API specifies their 403.

use countersign::Result;
use countersign::journeys::tickets::{TicketQuestion, Tickets, TicketsSent};
use countersign_app::functions::tickets;
use serde::Serialize;
use utoipa::ToSchema;

use super::{IDENTITY, Section, endpoint::Endpoint, input::Body};
use crate::refusal::envelope::Envelope;

pub fn section() -> Section {
    let path = |rest| format!("{IDENTITY}/ticket-retrieval/{rest}");
    let endpoints = [
        Endpoint::post(path("find-by-licence"), "Find tickets", find)
            .notes("For a customer whose ID is cleared. Without a register, or with its gateway down, the answer is a 503. Needs the privilege `retrieve_traffic_tickets`."),
        Endpoint::post(path("send-email"), "Email the tickets", email)
            .notes("To the customer's own address. Needs the privilege `retrieve_traffic_tickets`."),
        Endpoint::post(path("send-sms"), "Text a link to the tickets", sms)
            .notes("The link opens without a sign-in for 24 hours. Needs the privilege `retrieve_traffic_tickets`."),
    ];
    Section {
        title: "Traffic tickets",
        endpoints: endpoints
            .map(|endpoint| endpoint.refuses_with(Envelope::Success))
            .into(),
    }
}

#[derive(Serialize, ToSchema)]
struct FoundTickets {
    success: bool,
    data: Tickets,
}

async fn find(Body(question): Body<TicketQuestion>) -> Result<FoundTickets> {
    Ok(FoundTickets {
        success: true,
        data: tickets::find_tickets(question).await?,
    })
}

async fn email(Body(question): Body<TicketQuestion>) -> Result<TicketsSent> {
    Ok(tickets::send_ticket_email(question).await?)
}

async fn sms(Body(question): Body<TicketQuestion>) -> Result<TicketsSent> {
    Ok(tickets::send_ticket_sms(question).await?)
}
