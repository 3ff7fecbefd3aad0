//! The version of the findings that a reviewer saw.
//!
//! It is a digest of the stored report followed by one for each concern, so that a decision can be
//! told exactly what its reviewer has not seen. A concern that has gone changes nothing.

use sqlx::PgConnection;

use crate::kernel::error::{Concern, Stop};
use crate::verification::analysis::{self, stored::State};
use crate::verification::records::{Proof, Report};
use crate::{Error, ErrorCode, Platform, Result};

/// A digest of the try, its fields as they are stored, and how far its analysis has come.
#[derive(Clone, Default)]
pub(crate) struct ReportDigest(String);

impl ReportDigest {
    /// Take it before any correction.
    pub async fn of(conn: &mut PgConnection, platform: &Platform, report: &Report) -> Result<Self> {
        let analysis = match analysis::stored::load(conn, report).await? {
            State::NeverAsked => "none",
            State::Waiting => "waiting",
            State::Done(findings) if findings.gap.is_some() => "partial",
            State::Done(_) => "done",
        };
        let (details, person) = (&report.details, &report.details.person);
        let fields = serde_json::json!([
            report.document_type,
            person.biography,
            person.address,
            details.document,
            details.trn
        ]);
        let text = format!("{} {} {analysis} {fields}", report.id, report.attempt);
        Ok(Self(digest(platform, &text)))
    }

    pub fn of_proof(platform: &Platform, proof: &Proof) -> Self {
        Self(digest(
            platform,
            &format!("{} {} {}", proof.id, proof.attempt, proof.is_analysing),
        ))
    }

    /// Refuses a decision whose reviewer saw the report in another state. `concerns` are the present ones.
    pub fn require_seen(&self, platform: &Platform, concerns: &[Concern]) -> Result<()> {
        match platform.findings_version.as_deref() {
            Some(seen) if seen.split('.').next() != Some(&self.0) => {
                let cause = "This report's analysis or details have changed since you opened it.";
                Err(changed(platform, self, seen, concerns, cause))
            }
            _ => Ok(()),
        }
    }
}

fn digest(platform: &Platform, text: &str) -> String {
    hex::encode(&platform.keyring.digest("findings.version", text)[..6])
}

fn digest_of(platform: &Platform, concern: &Concern) -> String {
    let text = format!("{} {} {}", concern.kind, concern.title, concern.message);
    digest(platform, &text)
}

pub(super) fn of(
    platform: &Platform,
    report_digest: &ReportDigest,
    concerns: &[Concern],
) -> String {
    let digests = concerns.iter().map(|concern| digest_of(platform, concern));
    Vec::from_iter([report_digest.0.clone()].into_iter().chain(digests)).join(".")
}

/// Marks the concerns that the version `seen` lacks.
pub(super) fn marked(
    platform: &Platform,
    seen: Option<&str>,
    mut concerns: Vec<Concern>,
) -> Vec<Concern> {
    for concern in &mut concerns {
        let own = digest_of(platform, concern);
        concern.is_new = seen.is_some_and(|seen| seen.split('.').all(|part| part != own));
    }
    concerns
}

/// The refusal, which names what is new after `cause`.
pub(super) fn changed(
    platform: &Platform,
    report_digest: &ReportDigest,
    seen: &str,
    concerns: &[Concern],
    cause: &str,
) -> Error {
    let concerns = marked(platform, Some(seen), concerns.into());
    let new = concerns.iter().filter(|concern| concern.is_new);
    let new: Vec<&str> = new.map(|concern| concern.title.as_str()).collect();
    let news = if new.is_empty() {
        String::new()
    } else {
        format!(" New: {}.", new.join("; "))
    };
    Error::Stopped(Box::new(Stop {
        code: ErrorCode::FindingsChanged,
        message: format!("{cause}{news} Nothing was decided."),
        findings_version: of(platform, report_digest, &concerns),
        concerns,
    }))
}
