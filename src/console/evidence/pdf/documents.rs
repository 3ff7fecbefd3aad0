//! The section on documents: each with its decisions, fields, checks and pictures.

use chrono::NaiveDate;
use countersign_typeset::{Picture, Unwritable};

use super::{Writer, editions, text};
use crate::console::dossier::{Bearing, TimelineEntry};
use crate::console::evidence::DocumentEvidence;
use crate::kernel::dates::day;
use crate::verification::records::{ReportStatus, SubjectKind};

/// A field's value, with a date in words.
fn value(value: &Option<String>) -> String {
    let date = value.as_deref().and_then(|text| {
        NaiveDate::parse_from_str(text, "%Y-%m-%d")
            .ok()
            .filter(|date| date.to_string() == text)
    });
    date.map(day).or(value.clone()).unwrap_or("—".into())
}

impl Writer<'_> {
    pub fn documents(&mut self, pictures: &[(String, Vec<u8>)]) -> Result<(), Unwritable> {
        let documents = &self.evidence.documents;
        let otherwise = match self.evidence.is_merchants_copy {
            true => "The merchant has access to no document.",
            false => "No document was sent.",
        };
        self.pdf.section("Documents");
        self.if_none(documents, otherwise);
        documents
            .iter()
            .try_for_each(|document| self.document(document, pictures))
    }

    fn document(
        &mut self,
        evidence: &DocumentEvidence,
        pictures: &[(String, Vec<u8>)],
    ) -> Result<(), Unwritable> {
        let (row, customer) = (&evidence.document, &self.evidence.customer);
        let state = match row.status {
            ReportStatus::Cleared if customer.standing.kind.is_barred() => format!(
                "no longer counts, since the customer is {}",
                customer.standing.label.to_lowercase()
            ),
            ReportStatus::New => "waits for a new try".into(),
            ReportStatus::Deleted => "deleted, so its contents are masked".into(),
            status => status.label().to_lowercase(),
        };
        self.pdf.heading(&format!("{}: {state}", row.title));
        let rule = evidence.rule.as_ref().map(|rule| {
            let check = match (rule.is_sampled, rule.is_right) {
                (false, _) => "It was not drawn for a spot check",
                (true, None) => "Its spot check is still to be made",
                (true, Some(true)) => "A spot check found it right",
                (true, Some(false)) => "A spot check found it wrong",
            };
            format!("“{}”. {check}.", rule.rule_name)
        });
        let facts = [
            ("Sent", self.time_if(row.submitted_at)),
            ("Rejection, as it was told", text(&row.rejection_reason)),
            ("Automatic rule", rule.unwrap_or_default()),
            ("Last screened against", editions(&evidence.editions)),
            ("Report's id", row.id.to_string()),
        ];
        self.pdf.facts(&facts);
        let is_decision = |entry: &&TimelineEntry| {
            entry.bearing != Bearing::Neutral
                || [
                    "case.proposed",
                    "case.approved",
                    "case.declined",
                    "case.commented",
                ]
                .contains(&entry.kind.as_str())
        };
        let decisions = Vec::from_iter(
            customer
                .timeline
                .iter()
                .filter(|entry| entry.subject_id.uuid() == row.id.uuid())
                .filter(is_decision),
        );
        if !decisions.is_empty() {
            self.pdf.label("Who decided, and why");
            self.story(decisions.into_iter());
        }
        self.fields(evidence);
        if !evidence.checks.is_empty() {
            self.pdf.label("Checks");
            self.pdf.note("The findings on the pictures are those of their analysis. Whatever depends on a watchlist or on today's date is as it stands now.");
            let rows = evidence.checks.iter().map(|check| {
                [
                    check.name.clone(),
                    check.result.clone(),
                    check.evidence.clone(),
                ]
            });
            self.pdf.table(
                [("Check", 0.28), ("Result", 0.16), ("What was found", 0.56)],
                rows,
            );
        }
        for caption in &evidence.lost_pictures {
            self.pdf.note(&format!(
                "The picture “{caption}” is on record, but its file is missing from the store."
            ));
        }
        let shown = evidence.pictures.iter().filter_map(|picture| {
            let (file, jpeg) = pictures.iter().find(|(file, _)| *file == picture.file)?;
            Some(Picture {
                caption: format!("{} ({file})", picture.caption),
                jpeg: jpeg.clone(),
            })
        });
        self.pdf.pictures(shown.collect())
    }

    fn fields(&mut self, evidence: &DocumentEvidence) {
        let fields = &evidence.fields;
        if fields.is_empty() {
            return;
        }
        let is_stated = SubjectKind::PROOFS.contains(&evidence.document.kind);
        self.pdf.label(if is_stated {
            "As the customer stated"
        } else {
            "Details"
        });
        if fields.iter().any(|field| field.read.is_some()) {
            let rows = fields
                .iter()
                .map(|field| [field.label.clone(), value(&field.read), value(&field.value)]);
            self.pdf.table(
                [
                    ("Field", 0.28),
                    ("Read from the document", 0.36),
                    ("On record", 0.36),
                ],
                rows,
            );
        } else {
            self.pdf.facts(&Vec::from_iter(
                fields
                    .iter()
                    .map(|field| (&field.label, value(&field.value))),
            ));
        }
        if !evidence.corrections.is_empty() {
            self.pdf.label("Entered or corrected by staff");
            let rows = evidence.corrections.iter().map(|one| {
                let label = fields
                    .iter()
                    .find(|field| field.name == one.field)
                    .map_or(&one.field, |field| &field.label);
                [
                    label.clone(),
                    value(&one.read),
                    value(&one.value),
                    format!("{}, {}", one.by, self.time(one.at)),
                ]
            });
            self.pdf.table(
                [
                    ("Field", 0.2),
                    ("Before", 0.22),
                    ("After", 0.22),
                    ("By", 0.36),
                ],
                Vec::from_iter(rows),
            );
        }
    }
}
