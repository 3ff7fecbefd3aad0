//! The evidence in words, for a reader who has never seen the console.

use chrono::{DateTime, NaiveDate, Utc};
use chrono_tz::Tz;
use countersign_typeset::{Document, Picture, Unwritable, is_printable};
use serde_json::Value;

use super::{DocumentEvidence, Evidence, RequestEvidence};
use crate::console::dossier::{Bearing, TimelineEntry};
use crate::kernel::dates::day;
use crate::people::identities::ImportedVerification;
use crate::people::screening::{Hit, HitStatus, country_name, lists::Edition};
use crate::verification::records::{ReportStatus, SubjectKind};
use crate::verification::requests::RequestRow;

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
    writer.pdf.section("Requests and consent");
    writer.if_none(&customer.requests, "No request was made.");
    for (row, request) in customer.requests.iter().zip(&evidence.requests) {
        writer.request(row, request);
    }
    writer.pdf.section("Documents");
    writer.if_none(
        &evidence.documents,
        if evidence.is_merchants_copy {
            "The merchant has access to no document."
        } else {
            "No document was sent."
        },
    );
    for document in &evidence.documents {
        writer.document(document, pictures)?;
    }
    writer.ties();
    writer.pdf.section("Timeline");
    writer.story(customer.timeline.iter());
    writer.integrity();
    writer.pdf.finish()
}

fn text(value: &Option<String>) -> String {
    value.clone().unwrap_or_default()
}

/// A field's value, with a date in words.
fn value(value: &Option<String>) -> String {
    let date = value.as_deref().and_then(|text| {
        NaiveDate::parse_from_str(text, "%Y-%m-%d")
            .ok()
            .filter(|date| date.to_string() == text)
    });
    date.map(day).or(value.clone()).unwrap_or("—".into())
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

    fn screening(&mut self) {
        let customer = &self.evidence.customer;
        self.pdf.section("Screening");
        if self.evidence.is_merchants_copy && customer.identity_id.is_none() {
            return self.pdf.note("The merchant keeps no record of its own on this customer, so this copy has no screening.");
        }
        self.pdf.note("Screening compares the name and birth date with watchlists, such as sanctions lists. A hit is a possible match, which a reviewer confirms or dismisses.");
        self.if_none(&customer.hits, "There is no hit.");
        customer.hits.iter().for_each(|hit| self.hit(hit));
        if !customer.screenings.is_empty() {
            self.pdf.heading("Each screening of the record");
            let rows = customer.screenings.iter().rev().map(|result| {
                let decision = &result.decision;
                let found = decision
                    .reason
                    .as_deref()
                    .unwrap_or("Nothing found that needs a review");
                [
                    self.time(result.checked_at),
                    format!("{}: {found}", decision.outcome.label()),
                    editions(&decision.editions),
                ]
            });
            self.pdf.table(
                [
                    ("When", 0.23),
                    ("Result", 0.37),
                    ("Lists, in the edition that was searched", 0.4),
                ],
                Vec::from_iter(rows),
            );
        }
    }

    fn hit(&mut self, hit: &Hit) {
        let (matched, entry) = (&hit.matched, &hit.matched.entry);
        self.pdf.heading(&format!(
            "Hit on {}: {}",
            hit.list,
            hit.status.label().to_lowercase()
        ));
        let decision = |status: HitStatus, by: &Option<String>, at, comment: &Option<String>| {
            let by = by
                .as_ref()
                .map(|by| format!(" by {by}"))
                .unwrap_or_default();
            format!(
                "{}{by} on {}. {}",
                status.label(),
                self.time(at),
                text(comment)
            )
        };
        let earlier = hit
            .earlier_decisions
            .iter()
            .map(|one| decision(one.status, &one.decided_by, one.decided_at, &one.comment));
        let facts = [
            (
                "Decision",
                hit.decided_at.map_or("None yet.".into(), |at| {
                    decision(hit.status, &hit.decided_by, at, &hit.comment)
                }),
            ),
            ("Earlier decisions", Vec::from_iter(earlier).join("\n")),
            (
                "Listed as",
                format!("{} (entry {})", matched.matched_name.text, entry.id),
            ),
            ("Kind of list", matched.category.label().into()),
            ("Programmes", entry.programs.join(", ")),
            ("Edition of the list", editions(hit.edition.as_slice())),
            ("Name that was screened", hit.name.clone()),
            (
                "Likeness",
                format!(
                    "{:.1} of 100. {}",
                    matched.score,
                    matched.explanation.join(" ")
                ),
            ),
            ("Opened", self.time(hit.opened_at)),
        ];
        self.pdf.facts(&facts);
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
