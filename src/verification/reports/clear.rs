//! All that follows from a clearance, once the gate has let it through.

use sqlx::PgConnection;

use super::{draft::Draft, screen_soon};
use crate::people::screening;
use crate::verification::gate::{Pass, ServiceAnswers};
use crate::verification::records::{self, Report, Request, Reviewed};
use crate::verification::trn::{self, link};
use crate::verification::{analysis, notices};
use crate::{Actor, Platform, Result};

pub(crate) struct Clearance<'a> {
    pub pass: &'a Pass,
    pub answers: &'a ServiceAnswers,
    pub by: Actor,
    /// They go in the history and the audit log, so they must hold no personal data.
    pub remarks: Vec<String>,
}

impl Clearance<'_> {
    /// Clears the report, and tells the merchants and the customer.
    pub async fn carry_out(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        mut draft: Draft,
    ) -> Result<()> {
        let cleared_trn = self.clear(conn, platform, &mut draft).await?;
        let (report, requests) = (&draft.report, &mut draft.requests);
        if let Some(findings) = analysis::stored::findings(conn, report).await? {
            analysis::signals::cleared(conn, platform, report, &findings, requests).await?;
        }
        for request in requests.iter_mut() {
            tell_of_clearance(conn, platform, report, request, self.pass).await?;
        }
        notices::tell_customers(conn, platform, report, requests).await?;
        if let Some(cleared) = &cleared_trn {
            trn::copy_trn_to_reports(conn, platform, cleared).await?;
        }
        audit_decision(conn, platform, self.by, &draft, &self.remarks).await
    }

    /// Clears the report alone, and makes its name the customer's. Gives the TRN report that was cleared
    /// with it, whose number the caller copies to the other reports once the requests are answered.
    pub async fn clear(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        draft: &mut Draft,
    ) -> Result<Option<records::TrnReport>> {
        draft.require_name()?;
        let report = &mut draft.report;
        self.answers.keep_on(report);
        let cleared_trn = link::clear_with(conn, platform, self.by, report).await?;
        let note = Some(self.remarks.join(" ")).filter(|note| !note.is_empty());
        self.pass
            .clear(conn, platform, report, self.by, note.as_deref())
            .await?;
        let holder = &report.details.person.biography;
        let document = report.details.document.for_screening(report.document_type);
        screening::record_clearance(conn, platform, report.customer.id, holder, document).await?;
        Ok(cleared_trn)
    }
}

pub(super) async fn audit_decision(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    draft: &Draft,
    remarks: &[String],
) -> Result<()> {
    let mut remarks = remarks.to_vec();
    if !draft.corrected.is_empty() {
        remarks.push(format!("Fields entered: {}.", draft.corrected.join(", ")));
    }
    let (report, detail) = (&draft.report, remarks.join(" "));
    report.audit_decision(conn, platform, by, &detail).await
}

/// Approves the request, unless that still lacks a TRN or a proof that it requires.
pub(crate) async fn tell_of_clearance(
    conn: &mut PgConnection,
    platform: &Platform,
    report: &Report,
    request: &mut Request,
    pass: &Pass,
) -> Result<()> {
    pass.require_for(report.id, Some(request.id))?;
    if request.is_met_by(report) {
        pass.approve(conn, platform, request).await?;
    }
    screen_soon(conn, report.id).await?;
    request.emit_decision(conn, platform, report.status).await?;
    notices::publish(conn, platform, report, request, None).await
}
