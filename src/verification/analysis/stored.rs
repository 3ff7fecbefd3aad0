//! A report's analysis in the database.

use sqlx::PgConnection;

use super::{Findings, view::Analysis};
use crate::platform::crypto::PersonKey;
use crate::platform::installation::NO_MODELS;
use crate::verification::records::{Report, ReportStatus};
use crate::vision::CheckName;
use crate::{Platform, Result, vision};

pub const FINDINGS: &str = "report_analyses.findings";

pub enum State {
    NeverAsked,
    Waiting,
    Done(Box<Findings>),
}

pub async fn load(conn: &mut PgConnection, report: &Report) -> Result<State> {
    let row = sqlx::query_scalar!(
        "select findings from report_analyses where report_id = $1 and attempt = $2",
        report.id.uuid(),
        report.attempt
    );
    Ok(match row.fetch_optional(conn).await? {
        None => State::NeverAsked,
        Some(None) => State::Waiting,
        Some(Some(encrypted)) => {
            State::Done(report.customer.key.open(FINDINGS, report.id, &encrypted)?)
        }
    })
}

pub async fn findings(conn: &mut PgConnection, report: &Report) -> Result<Option<Findings>> {
    Ok(match load(conn, report).await? {
        State::Done(findings) => Some(*findings),
        _ => None,
    })
}

/// `None` marks it as waiting.
pub async fn save(
    conn: &mut PgConnection,
    report: &Report,
    findings: Option<&Findings>,
) -> Result<()> {
    sqlx::query!(
        "insert into report_analyses (report_id, attempt, findings) values ($1, $2, $3)
         on conflict (report_id, attempt) do update set findings = excluded.findings",
        report.id.uuid(),
        report.attempt,
        findings
            .map(|findings| report.customer.key.seal(FINDINGS, report.id, findings))
            .transpose()?
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Replaces the check of the name in every try, whose evidence quotes the name in the request.
pub async fn check_name_again(
    conn: &mut PgConnection,
    report: &Report,
    requested: &str,
) -> Result<()> {
    let rows = sqlx::query!(
        r#"select attempt, findings as "findings!" from report_analyses where report_id = $1 and findings is not null"#,
        report.id.uuid()
    );
    let (key, on_document) = (
        &report.customer.key,
        report.details.person.biography.full_name(),
    );
    for row in rows.fetch_all(&mut *conn).await? {
        let mut findings: Findings = key.open(FINDINGS, report.id, &row.findings)?;
        for check in findings
            .checks
            .iter_mut()
            .filter(|check| check.name == CheckName::Name)
        {
            *check = super::check_name(on_document.as_deref(), requested);
        }
        let encrypted = key.seal(FINDINGS, report.id, &findings)?;
        sqlx::query!(
            "update report_analyses set findings = $3 where report_id = $1 and attempt = $2",
            report.id.uuid(),
            row.attempt,
            encrypted
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}

/// Encrypts the findings of every try under the key of the report's next customer.
pub async fn reseal(conn: &mut PgConnection, report: &Report, key: &PersonKey) -> Result<()> {
    let rows = sqlx::query!(
        r#"select attempt, findings as "findings!" from report_analyses where report_id = $1 and findings is not null"#,
        report.id.uuid()
    );
    let old_key = &report.customer.key;
    for row in rows.fetch_all(&mut *conn).await? {
        let plain = old_key.open_bytes(FINDINGS, report.id, &row.findings)?;
        let encrypted = key.seal_bytes(FINDINGS, report.id, &plain)?;
        sqlx::query!(
            "update report_analyses set findings = $3 where report_id = $1 and attempt = $2",
            report.id.uuid(),
            row.attempt,
            encrypted
        )
        .execute(&mut *conn)
        .await?;
    }
    Ok(())
}

impl State {
    pub fn findings(&self) -> Option<&Findings> {
        match self {
            Self::Done(findings) => Some(findings),
            _ => None,
        }
    }

    /// As staff see it on a report of this `status`, with the `checks` as the gate has judged them.
    pub fn view(
        self,
        platform: &Platform,
        status: ReportStatus,
        checks: Vec<vision::Check>,
    ) -> Analysis {
        let (cause, pending) = match (status, self) {
            (ReportStatus::New, _) => ("The customer has not sent their pictures yet.", false),
            (ReportStatus::Deleted, _) => ("The report is deleted.", false),
            (_, Self::Done(findings)) => {
                return Findings {
                    checks,
                    ..*findings
                }
                .into();
            }
            (_, Self::Waiting) => ("The pictures are being analysed.", true),
            (_, Self::NeverAsked) if platform.engine.has_models() => {
                ("This report came in while no models were installed.", false)
            }
            (_, Self::NeverAsked) => (NO_MODELS, false),
        };
        Analysis {
            pending,
            checks,
            ..Analysis::not_checked(cause)
        }
    }
}
