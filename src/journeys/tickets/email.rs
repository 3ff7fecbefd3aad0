//! The summary as an email: one narrow column with inline styles, which is what phones' mail programs show well.

use super::{NOTICE, Printout};
use crate::kernel::html::escape;
use crate::people::registers::Ticket;

impl Ticket {
    /// The details that are known, each with its label.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let day = |time: chrono::DateTime<chrono::Utc>| time.format("%-d %b %Y").to_string();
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
}

pub(super) fn text(printout: &Printout) -> String {
    let Printout {
        identity_info: holder,
        total_outstanding_balance: balance,
        ..
    } = printout;
    let mut parts = vec![format!(
        "{}\nLicence {}\nOutstanding: {balance}\n{}",
        holder.name,
        holder.driver_licence_number,
        printout.finding()
    )];
    for ticket in &printout.tickets {
        let facts: String = ticket
            .facts()
            .iter()
            .map(|(label, value)| format!("\n{label}: {value}"))
            .collect();
        parts.push(format!(
            "{}: {}{facts}",
            ticket.ticket_number,
            ticket.status.label()
        ));
    }
    parts.push(NOTICE.into());
    parts.join("\n\n")
}

fn card(ticket: &Ticket) -> String {
    let colour = if ticket.status.is_owed() {
        "#b42318"
    } else {
        "#067647"
    };
    let row = |(label, value): (&str, String)| {
        format!(
            r#"<tr><td style="padding:3px 12px 3px 0;color:#59616e;vertical-align:top">{label}</td><td align="right" style="padding:3px 0">{}</td></tr>"#,
            escape(&value)
        )
    };
    format!(
        r#"<div style="margin:12px 0;padding:14px;background:#fff;border:1px solid #dfe3e8;border-radius:8px">
<p style="margin:0 0 8px"><strong>{}</strong> &middot; <strong style="color:{colour}">{}</strong></p>
<table role="presentation" width="100%" style="border-collapse:collapse;font-size:15px">{}</table></div>"#,
        escape(&ticket.ticket_number),
        ticket.status.label(),
        ticket.facts().into_iter().map(row).collect::<String>()
    )
}

pub(super) fn html(printout: &Printout) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Your traffic tickets</title></head>
<body style="margin:0;background:#f4f5f7;color:#171b22;font:16px/1.45 -apple-system,'Segoe UI',Roboto,Arial,sans-serif">
<div style="max-width:520px;margin:0 auto;padding:20px 14px;overflow-wrap:anywhere">
<h1 style="margin:0;font-size:22px">Your traffic tickets</h1>
<p style="margin:4px 0 16px;color:#59616e">{}<br>Licence {}</p>
<p style="margin:0;color:#59616e">Outstanding</p>
<p style="margin:0;font-size:30px;font-weight:bold">{}</p>
<p>{}</p>
{}
<p style="color:#59616e;font-size:13px">{NOTICE}</p>
</div></body></html>"#,
        escape(&printout.identity_info.name),
        printout.identity_info.driver_licence_number,
        printout.total_outstanding_balance,
        printout.finding(),
        printout.tickets.iter().map(card).collect::<String>()
    )
}
