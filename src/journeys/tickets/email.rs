//! The summary as an email.

use super::Printout;
use crate::kernel::language::short_date;
use crate::people::registers::Ticket;
use crate::say;
use crate::tenancy::branding::Letter;

impl Ticket {
    /// The details that are known, each with its label in English.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let day = |time: chrono::DateTime<chrono::Utc>| short_date(time.date_naive());
        let facts = [
            ("Offence", self.description.clone()),
            ("Fine", Some(self.fine_amount.to_string())),
            ("Issued", self.issue_date.map(day)),
            ("Due", self.due_date.map(day)),
            (
                "Demerit points",
                self.demerit_points.map(|points| points.to_string()),
            ),
            ("Court", self.assigned_court.clone()),
        ];
        facts
            .into_iter()
            .filter_map(|(label, value)| Some((label, value?)))
            .collect()
    }

    /// The same, in the current language. The catalogues know each label by its first word.
    pub fn facts_for_customer(&self) -> Vec<(String, String)> {
        let label = |english: &str| {
            say!(
                "ticket-fact",
                fact = english.split(' ').next().unwrap_or(english)
            )
        };
        self.facts()
            .into_iter()
            .map(|(english, value)| (label(english), value))
            .collect()
    }
}

pub(super) fn summary(printout: &Printout) -> Letter {
    let (holder, balance) = (
        &printout.identity_info,
        printout.total_outstanding_balance.to_string(),
    );
    let lines = [
        holder.name.clone(),
        say!("tickets-licence", licence = &holder.driver_licence_number),
        say!("tickets-balance", balance = &balance),
        printout.finding(),
    ];
    let letter = Letter::new(say!("mail-tickets-subject"), lines.join("\n")).highlight(balance);
    let letter = printout.tickets.iter().fold(letter, |letter, ticket| {
        let status = say!("ticket-status", status = ticket.status.as_str());
        letter.section(
            format!("{}: {status}", ticket.ticket_number),
            ticket.facts_for_customer(),
        )
    });
    letter.closing(say!("tickets-notice"))
}
