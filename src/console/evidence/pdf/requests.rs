//! The section on requests: each with its consent, its answers and any retraction.

use serde_json::Value;

use super::{Writer, text};
use crate::console::dossier::TimelineEntry;
use crate::console::evidence::RequestEvidence;
use crate::verification::requests::RequestRow;

impl Writer<'_> {
    pub fn requests(&mut self) {
        let rows = &self.evidence.customer.requests;
        self.pdf.section("Requests and consent");
        self.if_none(rows, "No request was made.");
        for (row, request) in rows.iter().zip(&self.evidence.requests) {
            self.request(row, request);
        }
    }

    fn request(&mut self, row: &RequestRow, request: &RequestEvidence) {
        self.pdf.heading(&format!(
            "Request by {}: {}",
            row.organisation,
            row.outcome.label().to_lowercase()
        ));
        let is_retraction = |entry: &&TimelineEntry| {
            entry.subject_id.uuid() == row.id.uuid() && entry.kind == "request.retracted"
        };
        let retraction = self.evidence.customer.timeline.iter().find(is_retraction);
        let retraction = retraction.map(|entry| {
            format!(
                "On {}, by {}. {}",
                self.time(entry.at),
                text(&entry.by),
                text(&entry.detail)
            )
        });
        let contact = &request.contact;
        let facts = [
            ("Retracted", retraction.unwrap_or_default()),
            ("Made", self.time(row.created_at)),
            (
                "For",
                Vec::from_iter(
                    [&row.name]
                        .into_iter()
                        .chain(&contact.email_address)
                        .chain(&contact.phone_number)
                        .cloned(),
                )
                .join(", "),
            ),
            (
                "Asked for",
                Vec::from_iter(row.all_types.iter().map(|kind| kind.label())).join(", "),
            ),
            ("How", row.mode.label().into()),
            ("Flow", text(&request.flow_name)),
            ("Merchant's reference", text(&row.reference_number)),
            ("Request's id", row.id.to_string()),
        ];
        self.pdf.facts(&facts);
        match &request.consent {
            None if request.is_withheld => self.pdf.note("The merchant has no access under this request, so this copy has no consent for it."),
            None => self.pdf.note("No wording of a consent is on record for this request."),
            Some(consent) => {
                self.pdf.label("Consent");
                let facts = [
                    ("Given", self.time(consent.given_at)),
                    ("By", if consent.attested { "The customer, in person, as the merchant attests" } else { "The customer, on their own screen" }.into()),
                    ("From the IP address", text(&consent.network_address)),
                    ("Biometrics", if consent.biometrics { "Agreed to in a box of its own" } else { "" }.into()),
                    ("Language and version", format!("{}, {}", consent.language, consent.version)),
                    ("Word for word", consent.text.clone()),
                ];
                self.pdf.facts(&facts);
            }
        }
        if !request.answers.is_empty() {
            let answer = |value: &Value| match value {
                Value::String(text) => text.clone(),
                Value::Bool(is_yes) => if *is_yes { "Yes" } else { "No" }.into(),
                _ => "Not answered".into(),
            };
            let rows = request
                .answers
                .iter()
                .map(|one| [one.question.clone(), answer(&one.answer)]);
            self.pdf
                .table([("Question", 0.5), ("The customer's answer", 0.5)], rows);
        }
    }
}
