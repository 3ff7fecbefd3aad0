//! What the evidence says of each document: its fields, its checks and its pictures. Other people's data stay out, such
//! as the faces and numbers that resemble the customer's.

use sqlx::PgConnection;

use super::{CheckEvidence, DocumentEvidence, FieldEvidence, PictureEvidence};
use crate::console::dossier::{DocumentRow, Documents};
use crate::journeys::rules;
use crate::kernel::ids::MediaId;
use crate::people::screening::country_name;
use crate::platform::crypto::PersonKey;
use crate::verification::analysis::{self, Analysis};
use crate::verification::records::{
    Company, Proof, Record, Report, ReportStatus, Request, StatedField, TrnReport, pictures,
};
use crate::verification::{gate, reports};
use crate::vision::{Check, CheckName, Verdict};
use crate::{Member, Platform, Result};

pub(super) struct PictureSource {
    pub file: String,
    pub id: MediaId,
    pub key: PersonKey,
}

pub(super) struct Collector<'a> {
    pub conn: &'a mut PgConnection,
    pub platform: &'a Platform,
    pub member: &'a Member,
    /// All that the documents so far name.
    pub pictures: Vec<PictureSource>,
}

/// What a customer prepares is theirs alone until they send it, and what is deleted is masked.
fn is_shown(status: ReportStatus) -> bool {
    !matches!(status, ReportStatus::New | ReportStatus::Deleted)
}

fn field(name: &str, label: impl Into<String>, value: Option<impl ToString>) -> FieldEvidence {
    FieldEvidence {
        name: name.into(),
        label: label.into(),
        read: None,
        value: value.map(|value| value.to_string()),
    }
}

fn of_check(check: &Check) -> CheckEvidence {
    let result = match check.status {
        Verdict::Passed => "Passed",
        Verdict::Failed => "Failed",
        Verdict::NotChecked => "Not checked",
    };
    CheckEvidence {
        name: check.name.label().into(),
        result: result.into(),
        evidence: check.evidence.clone(),
    }
}

fn checks_of(analysis: &Analysis) -> Vec<CheckEvidence> {
    let summed_up = |(name, check): (&str, &analysis::Check)| CheckEvidence {
        name: name.into(),
        result: check.status.label().into(),
        evidence: check
            .evidence
            .clone()
            .or(check.cause.clone())
            .unwrap_or_default(),
    };
    let of_face = [
        ("Face against the ID", &analysis.face_match),
        ("Liveness", &analysis.liveness),
        ("Document", &analysis.document_authenticity),
    ];
    of_face
        .map(summed_up)
        .into_iter()
        .chain(analysis.checks.iter().map(of_check))
        .collect()
}

fn fields_of(report: &Report) -> Vec<FieldEvidence> {
    let (details, document) = (&report.details, &report.details.document);
    let (holder, address) = (&details.person.biography, &details.person.address);
    vec![
        field("firstName", "First name", holder.first_name.as_ref()),
        field("middleName", "Middle name", holder.middle_name.as_ref()),
        field("lastName", "Last name", holder.last_name.as_ref()),
        field("dateOfBirth", "Date of birth", holder.date_of_birth),
        field("idNumber", "Document number", document.id_number.as_ref()),
        field(
            "controlNumber",
            "Control number",
            document.control_number.as_ref(),
        ),
        field("trn", "Taxpayer Registration Number", details.trn.as_ref()),
        field("issuer", "Issuer", document.issuer.as_ref()),
        field(
            "countryOfIssue",
            "Country of issue",
            document.country_of_issue.as_ref(),
        ),
        field("issueDate", "Date of issue", document.issue_date),
        field(
            "firstIssueDate",
            "Date of first issue",
            document.first_issue_date,
        ),
        field("expirationDate", "Date of expiry", document.expiration_date),
        field("line1", "Address", address.line1.as_ref()),
        field("line2", "Address, line 2", address.line2.as_ref()),
        field("town", "Town", address.town.as_ref()),
        field("parish", "Region", address.parish.as_ref()),
        field("postalCode", "Postal code", address.postal_code.as_ref()),
    ]
}

impl Collector<'_> {
    /// IDs first.
    pub async fn all(&mut self, documents: Documents) -> Result<Vec<DocumentEvidence>> {
        let mut all = Vec::new();
        for report in documents.reports {
            all.push(self.of_id(report).await?);
        }
        for proof in &documents.proofs {
            all.push(self.of_proof(proof).await?);
        }
        for report in &documents.trns {
            all.push(self.of_trn(report).await?);
        }
        for document in &mut all {
            document
                .fields
                .retain(|field| field.read.is_some() || field.value.is_some());
        }
        Ok(all)
    }

    async fn begin(&mut self, document: DocumentRow) -> Result<DocumentEvidence> {
        let rule = match self.member.is_operator {
            true => rules::action_on(self.conn, document.id.uuid()).await?,
            false => None,
        };
        Ok(DocumentEvidence {
            document,
            fields: Vec::new(),
            corrections: Vec::new(),
            checks: Vec::new(),
            editions: Vec::new(),
            rule,
            pictures: Vec::new(),
            lost_pictures: Vec::new(),
        })
    }

    fn picture(
        &mut self,
        id: MediaId,
        key: &PersonKey,
        stem: &str,
        caption: String,
    ) -> PictureEvidence {
        let file = format!("pictures/{:02}-{stem}.jpg", self.pictures.len() + 1);
        self.pictures.push(PictureSource {
            file: file.clone(),
            id,
            key: key.clone(),
        });
        PictureEvidence { file, caption }
    }

    async fn of_id(&mut self, mut report: Report) -> Result<DocumentEvidence> {
        let is_staff = self.member.is_operator;
        let mut evidence = self.begin(DocumentRow::of_id(&report)).await?;
        evidence.fields = fields_of(&report);
        let mut stored = pictures::of_all_tries(self.conn, report.id).await?;
        stored.retain(|picture| match picture.slot.attempt == report.attempt {
            true => is_shown(report.status),
            false => is_staff && report.status != ReportStatus::Deleted,
        });
        stored.sort_by_key(|picture| -picture.slot.attempt);
        for picture in stored {
            let origin = match picture.slot {
                slot if slot.merged_from.is_some() => ", from a report that was merged in".into(),
                slot if slot.attempt < report.attempt => format!(", from try {}", slot.attempt),
                _ => String::new(),
            };
            let caption = format!("{}{origin}", picture.side.label());
            evidence.pictures.push(self.picture(
                picture.id,
                &report.customer.key,
                picture.side.as_str(),
                caption,
            ));
        }
        if !is_staff || !is_shown(report.status) {
            return Ok(evidence);
        }
        let corrections = std::mem::take(&mut report.details.corrections);
        evidence.corrections =
            reports::name_correctors(self.conn, self.platform, corrections).await?;
        let (analysis, assessment) =
            reports::assess(self.conn, self.platform, self.member, report).await?;
        let read = serde_json::json!(analysis.fields);
        for field in &mut evidence.fields {
            field.read = read[&field.name]["value"].as_str().map(Into::into);
        }
        (evidence.checks, evidence.editions) = (checks_of(&analysis), assessment.editions);
        Ok(evidence)
    }

    async fn of_proof(&mut self, proof: &Proof) -> Result<DocumentEvidence> {
        let mut evidence = self.begin(DocumentRow::of_proof(proof)).await?;
        if !is_shown(proof.status) {
            return Ok(evidence);
        }
        let stated = &proof.details.statement;
        let fields = StatedField::of(proof.kind).iter();
        let in_words = |name: &str| {
            stated.0.get(name).map(|value| {
                if name == StatedField::COUNTRY {
                    country_name(value)
                } else {
                    value
                }
            })
        };
        evidence.fields = fields
            .map(|one| field(one.name, one.label(), in_words(one.name)))
            .collect();
        let parties = proof.details.company.iter().flat_map(|company| {
            company
                .ownership(self.platform, &Company::of(stated))
                .parties
        });
        evidence.fields.extend(parties.skip(1).map(|party| {
            let role = if party.is_director {
                "Director"
            } else {
                "Owner"
            };
            let share = (party.owns > 0.0)
                .then(|| format!(", owns {}%", (party.owns * 100.0).round() / 100.0));
            field(
                "party",
                role,
                Some(party.entry.name + &share.unwrap_or_default()),
            )
        }));
        for (number, id) in proof.kept_pages(self.conn).await? {
            evidence.pictures.push(self.picture(
                id,
                &proof.customer.key,
                proof.kind.as_str(),
                format!("Page {number}"),
            ));
        }
        if self.member.is_operator {
            let request = Request::peek(self.conn, self.platform, proof.request).await?;
            let judgement = gate::judge_proof(self.conn, self.platform, proof, &request).await?;
            let of_check = |check: &Check| match check.name {
                CheckName::Register => CheckEvidence {
                    name: "Company register".into(),
                    ..of_check(check)
                },
                _ => of_check(check),
            };
            evidence.checks = judgement.checks().iter().map(of_check).collect();
        }
        Ok(evidence)
    }

    async fn of_trn(&mut self, report: &TrnReport) -> Result<DocumentEvidence> {
        let mut evidence = self.begin(DocumentRow::of_trn(report)).await?;
        let details = &report.details;
        evidence.fields = vec![
            FieldEvidence {
                read: details.trn_on_picture.clone(),
                ..field("trn", "Taxpayer Registration Number", Some(&details.trn))
            },
            field("name", "Name", details.bio.full_name()),
            field(
                "documentType",
                "Shown by",
                Some(report.document_type.label()),
            ),
            field(
                "reviewNotes",
                "Reviewer's notes",
                details.review_notes.as_ref(),
            ),
        ];
        evidence
            .checks
            .extend(details.check().map(|check| CheckEvidence {
                name: "TRN register".into(),
                result: check.status.label().into(),
                evidence: check.message,
            }));
        if let Some(id) = report.picture.filter(|_| is_shown(report.status)) {
            evidence.pictures.push(self.picture(
                id,
                &report.customer.key,
                "trn",
                report.document_type.label().into(),
            ));
        }
        Ok(evidence)
    }
}
