//! The page on which the ticket team looks up a customer's traffic tickets and sends them.

use countersign::journeys::tickets::{TicketQuestion, Tickets};
use countersign::kernel::ids::ReportId;
use countersign::people::registers::Ticket;
use countersign::platform::features::Feature;
use countersign::platform::messaging::Channel;
use countersign::{Error, Privilege, Result};
use leptos::prelude::*;

use crate::{
    components::{
        Icon, Tone, callout, card, columns_with_end, console, date, empty_state, field, form_error,
        hidden, once, page_header, status_badge, submit, table, text, text_or_dash, two_lines,
    },
    functions::tickets,
    page::{Fields, Form, PageRoute, Reply, Visit},
    shared::sending,
};

pub fn routes() -> Vec<PageRoute> {
    vec![PageRoute::new("/tickets", page)]
}

/// Every look-up is a post, so that no licence number stands in an address.
pub async fn page(visit: Visit) -> Result<Reply> {
    visit.caller.require(Privilege::RetrieveTickets)?;
    if !visit.features.has(Feature::Tickets) {
        let off = || {
            empty_state(
                Icon::Lock,
                "Traffic tickets are switched off",
                "An administrator can switch them on under Settings, Features.",
                (),
            )
        };
        return Ok(console(&visit, "Traffic tickets", move || {
            (page_header("Traffic tickets").view(), off())
        }));
    }
    let (mut form, mut found, mut news) = (Form::blank(), None, None);
    if let Some(posted) = visit.form.clone() {
        let acting = async {
            let question = question(posted.get("find"))?;
            found = Some(tickets::find_tickets(question.clone()).await?);
            send(question, &posted).await
        };
        (form, news) = match acting.await {
            Ok(news) => (Form::prefilled(posted), news.map(|news| (Tone::Success, news))),
            Err(Error::NotFound(_)) => (Form::prefilled(posted), Some((Tone::Warning, "No verified customer has this licence or report. Their ID must be cleared first.".into()))),
            Err(error) => (Form::refused(posted, error)?, None),
        };
    }
    let status = form.status();
    let reply = console(&visit, "Traffic tickets", move || {
        let input = field(&form, "find", "Licence number or report id")
            .placeholder("123-456-789")
            .autocomplete("off")
            .required();
        view! {
            {page_header("Traffic tickets").description("Look up a verified customer who has asked you to. Every look-up is audited.").view()}
            <form method="post" class="ticket-search" data-lookup>{once()} {input.input("text")} {submit("Find tickets")}</form>
            {form_error(&form)}
            {news.map(|(tone, news)| callout(tone, news))}
            {found.map(|found| result(found, &form))}
        }
        .into_any()
    });
    Ok(reply.with_status(status))
}

/// A report's id has at least 24 characters, and a licence number never does.
fn question(typed: &str) -> Result<TicketQuestion> {
    Ok(match typed.trim() {
        id if id.len() >= 24 => TicketQuestion {
            identity_verification_result_id: Some(ReportId::parse("find", id)?),
            ..TicketQuestion::default()
        },
        licence => TicketQuestion {
            driver_licence_number: Some(licence.into()),
            ..TicketQuestion::default()
        },
    })
}

async fn send(question: TicketQuestion, posted: &Fields) -> Result<Option<String>> {
    let (what, channel, sent) = match posted.get("action") {
        "email" => (
            "email",
            Channel::Email,
            tickets::send_ticket_email(question).await?,
        ),
        "sms" => (
            "SMS",
            Channel::Sms,
            tickets::send_ticket_sms(TicketQuestion {
                phone_number: posted.opt("phoneNumber"),
                ..question
            })
            .await?,
        ),
        _ => return Ok(None),
    };
    Ok(Some(format!(
        "{} It gives a balance of {}.",
        sending::notice(what, Some(channel))?,
        sent.total_balance
    )))
}

fn row(ticket: Ticket) -> Vec<AnyView> {
    let day = |time: Option<chrono::DateTime<chrono::Utc>>| {
        view! { <span class="whitespace-nowrap">{text_or_dash(time.map(|time| date(time.date_naive())))}</span> }.into_any()
    };
    vec![
        two_lines(ticket.ticket_number, ticket.description.unwrap_or_default()),
        status_badge(ticket.status),
        day(ticket.issue_date),
        day(ticket.due_date),
        text_or_dash(ticket.demerit_points.map(|points| points.to_string())),
        text(ticket.fine_amount.to_string()),
    ]
}

fn result(found: Tickets, form: &Form) -> AnyView {
    let (printout, again) = (found.printout, || hidden("find", form.value("find")));
    let (finding, balance) = (
        printout.finding(),
        printout.total_outstanding_balance.to_string(),
    );
    let summary = view! {
        <div class="balance"><span>"Outstanding"</span> <strong data-testid="balance">{balance}</strong></div>
        {callout(if printout.in_register { Tone::Neutral } else { Tone::Warning }, finding)}
    };
    let columns = columns_with_end(["Ticket", "Status", "Issued", "Due", "Points", "Fine"]);
    let rows = (!printout.tickets.is_empty()).then(|| view! { <div class="card">{table(&columns, printout.tickets.into_iter().map(row).collect())}</div> }.into_any());
    let email = match found.email_address {
        Some(address) => view! {
            <form method="post" class="form">{once()} {again()} <p class="muted">{format!("The summary goes to {address}.")}</p> <button type="submit" class="btn" name="action" value="email">"Send the email"</button></form>
        }
        .into_any(),
        None => view! { <p class="muted">"This customer has no email address."</p> }.into_any(),
    };
    let phone = field(form, "phoneNumber", "Phone number")
        .hint(
            "The link opens without a sign-in for 24 hours, so check the number with the customer.",
        )
        .required();
    let sms = view! { <form method="post" class="form">{once()} {again()} {phone.input("tel")} <button type="submit" class="btn" name="action" value="sms">"Send the SMS"</button></form> };
    let title = format!(
        "{}, licence {}",
        printout.identity_info.name, printout.identity_info.driver_licence_number
    );
    view! {
        <div class="split">
            <div class="stack">{card(title, view! { <div class="stack">{summary}</div> })} {rows}</div>
            <div class="stack">{card("By email", email)} {card("By SMS", sms)}</div>
        </div>
    }
    .into_any()
}
