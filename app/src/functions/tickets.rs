//! Traffic tickets.

use countersign::journeys::tickets::{self, Printout, TicketQuestion, Tickets, TicketsSent};

use super::server_functions;

server_functions! {
    read "find_tickets" fn find_tickets(question: TicketQuestion) -> Tickets = tickets::find_tickets(question);
    write "send_ticket_email" fn send_ticket_email(question: TicketQuestion) -> TicketsSent
        = tickets::send_ticket_email(question);
    write "send_ticket_sms" fn send_ticket_sms(question: TicketQuestion) -> TicketsSent
        = tickets::send_ticket_sms(question);
    read "view_printout" fn view_printout(token: String) -> Option<Printout> = tickets::view_printout(token);
    read "has_ticket_link_expired" fn has_link_expired(token: String) -> bool = tickets::has_link_expired(token);
}
