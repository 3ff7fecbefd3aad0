//! The evidence in words, for a reader who has never seen the console. [`write`] has the sections in their order.

mod documents;
mod requests;
mod screening;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;
use countersign_typeset::{Document, Unwritable, is_printable};

use super::Evidence;
use crate::console::dossier::TimelineEntry;
use crate::kernel::dates::day;
use crate::people::identities::ImportedVerification;
use crate::people::screening::{country_name, lists::Edition};

struct Writer<'a> {
    pdf: Document,
    evidence: &'a Evidence,
    zone: Tz,
}

pub(super) fn write(
    evidence: &Evidence,
    pictures: &[(String, Vec<u8>)],
    zone: Tz,
) -> Result<Vec<u8>, Unwritable> {
    let customer = &evidence.customer;
    let footer = format!("Evidence {} · {}", customer.id, customer.name);
    let pdf = Document::new(&format!("Evidence on {}", customer.name), &footer);
    let mut writer = Writer {
        pdf,
        evidence,
        zone,
    };
    writer.summary();
    writer.screening();
    writer.requests();
    writer.documents(pictures)?;
    writer.ties();
    writer.pdf.section("Timeline");
    writer.story(customer.timeline.iter());
    writer.integrity();
    writer.pdf.finish()
}

fn text(value: &Option<String>) -> String {
    value.clone().unwrap_or_default()
}

fn editions(all: &[Edition]) -> String {
    Vec::from_iter(all.iter().map(Edition::to_string)).join("\n")
}

impl Writer<'_> {
    fn time(&self, at: DateTime<Utc>) -> String {
        at.with_timezone(&self.zone)
            .format("%-d %b %Y, %H:%M:%S")
            .to_string()
    }

    fn time_if(&self, at: Option<DateTime<Utc>>) -> String {
        at.map(|at| self.time(at)).unwrap_or_default()
    }

    fn if_none<T>(&mut self, all: &[T], note: &str) {
        if all.is_empty() {
            self.pdf.note(note);
        }
    }

    fn summary(&mut self) {
        let (evidence, customer) = (self.evidence, &self.evidence.customer);
        let Evidence {
            operator,
            organisation,
            drawn_up_for,
            ..
        } = evidence;
        self.pdf.note(&format!(
            "What {operator} holds on the verification of this customer's identity. Drawn up for {drawn_up_for} of {organisation} on {}. Times are in the zone {}.",
            self.time(evidence.drawn_up_at),
            self.zone
        ));
        if evidence.is_merchants_copy {
            self.pdf.note(&format!(
                "This copy holds only what {organisation} may see. The checks of the documents, who decided them and why, and {operator}'s own screening of the customer are in {operator}'s copy."
            ));
        }
        if evidence.is_sandbox {
            self.pdf.paragraph("It is from a sandbox, which is for testing. It proves nothing about a real person.");
        }
        self.pdf
            .section(&format!("Standing: {}", customer.standing.label));
        self.pdf.paragraph(&customer.standing.reason);
        let hold = customer.legal_hold.as_ref().map(|hold| {
            format!(
                "Since {}. {}",
                self.time(hold.placed_at),
                text(&hold.reason)
            )
        });
        let others = customer
            .other_records
            .iter()
            .map(|other| format!("{}: {}", other.relation, other.name));
        self.pdf.facts(&[
            ("Name", customer.name.clone()),
            (
                "Date of birth",
                customer.date_of_birth.map(day).unwrap_or_default(),
            ),
            ("Contacts", customer.contacts.join("\n")),
            ("Other records", Vec::from_iter(others).join("\n")),
            ("Legal hold", hold.unwrap_or_default()),
        ]);
        if let Some(imported) = &customer.imported_verification {
            self.imported(imported);
        }
    }

    fn imported(&mut self, imported: &ImportedVerification) {
        self.pdf
            .heading(&format!("Verified by {}", imported.verified_by));
        self.pdf.note(&format!("This was imported from a file. {} did not see the document, and holds no picture of it.", self.evidence.operator));
        self.pdf.facts(&[
            ("Verified on", day(imported.verified_on)),
            ("Document", text(&imported.document_type)),
            ("Document number", text(&imported.document_number)),
            (
                "Country of issue",
                imported
                    .document_country
                    .as_deref()
                    .map(country_name)
                    .unwrap_or_default()
                    .into(),
            ),
            (
                "Date of expiry",
                imported.document_expires_on.map(day).unwrap_or_default(),
            ),
            (
                "Lapses on",
                imported.lapses_on().map(day).unwrap_or_default(),
            ),
        ]);
    }

    fn ties(&mut self) {
        let customer = &self.evidence.customer;
        if !customer.companies.is_empty() {
            self.pdf.section("Companies");
            let rows = customer.companies.iter().map(|tie| {
                [
                    tie.name.clone(),
                    tie.role.clone(),
                    tie.status.label().into(),
                ]
            });
            self.pdf.table(
                [
                    ("Company", 0.4),
                    ("The customer is", 0.4),
                    ("Its report", 0.2),
                ],
                rows,
            );
        }
        if !customer.devices.is_empty() {
            self.pdf.section("Devices");
            let rows = customer.devices.iter().map(|device| {
                [
                    self.time(device.seen_at),
                    device
                        .description
                        .clone()
                        .unwrap_or("A browser that they signed in with".into()),
                ]
            });
            self.pdf
                .table([("Seen", 0.23), ("Device", 0.77)], Vec::from_iter(rows));
        }
    }

    /// `entries` come newest first, and are written oldest first.
    fn story<'e>(&mut self, entries: impl DoubleEndedIterator<Item = &'e TimelineEntry>) {
        let rows = entries.rev().map(|entry| {
            [
                self.time(entry.at),
                entry.title.clone(),
                text(&entry.by),
                text(&entry.detail),
            ]
        });
        self.pdf.table(
            [
                ("When", 0.23),
                ("What", 0.28),
                ("Who", 0.17),
                ("Why, or with what note", 0.32),
            ],
            Vec::from_iter(rows),
        );
    }

    fn integrity(&mut self) {
        let operator = &self.evidence.operator;
        self.pdf.section("Checking this file");
        self.pdf.paragraph(
            "This PDF came in an archive with the pictures, the same data in evidence.json, and manifest.json, which gives the SHA-256 digest of each file. \
             The command “countersign evidence verify ARCHIVE” compares them, and so can any tool for SHA-256.",
        );
        self.pdf.paragraph(&format!(
            "{operator}'s audit log is a chain in which each entry depends on all before it. The checkpoint below was its end when this was drawn up, and a later \
             entry records the manifest's digest. With the option --issued-here, {operator} can show that both are still in the log, and so that the archive is the one it issued."
        ));
        self.pdf.paragraph(&format!(
            "Audit checkpoint: {}",
            text(&self.evidence.audit_checkpoint)
        ));
        if !is_printable(&serde_json::json!(self.evidence).to_string()) {
            self.pdf.note("Characters that this typeface lacks stand in square brackets, as their Unicode numbers and then their sound in Latin letters. evidence.json has them as they were written.");
        }
    }
}
