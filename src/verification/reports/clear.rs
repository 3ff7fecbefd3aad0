//! All that follows from a clearance, once the gate has let it through.

use sqlx::PgConnection;

use super::draft::Draft;
use crate::people::identities;
use crate::platform::audit::{self, Entry};
use crate::verification::gate::{Answers, Pass};
use crate::verification::records::trn_report;
use crate::verification::trn::{self, link};
use crate::verification::{analysis, notices as outcome};
use crate::{Actor, Platform, Result};

pub(crate) struct Clearance<'a> {
    pub pass: &'a Pass,
    pub answers: &'a Answers,
    pub by: Actor,
    /// For the history and the audit log, so in fixed words.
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
            outcome::tell_of_clearance(conn, platform, report, request, self.pass).await?;
        }
        outcome::tell_customers(conn, platform, report, requests).await?;
        if let Some(cleared) = &cleared_trn {
            trn::spread(conn, platform, cleared).await?;
        }
        audit_decision(
            conn,
            platform,
            self.by,
            "report.cleared",
            &draft,
            &self.remarks,
        )
        .await
    }

    /// Clears the report alone, and makes its name the customer's. Gives the TRN report that was cleared
    /// with it, which the caller spreads once the requests are answered.
    pub async fn clear(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        draft: &mut Draft,
    ) -> Result<Option<trn_report::TrnReport>> {
        draft.require_name()?;
        let report = &mut draft.report;
        self.answers.keep_on(report);
        let cleared_trn = link::clear_with(conn, platform, self.by, report).await?;
        let note = Some(self.remarks.join(" ")).filter(|note| !note.is_empty());
        report
            .clear(conn, platform, self.pass, self.by, note.as_deref())
            .await?;
        identities::record_clearance(
            conn,
            platform,
            report.customer.id,
            &report.details.person.biography,
        )
        .await?;
        Ok(cleared_trn)
    }
}

pub(super) async fn audit_decision(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    action: &'static str,
    draft: &Draft,
    remarks: &[String],
) -> Result<()> {
    let mut remarks = remarks.to_vec();
    remarks.extend(
        (!draft.corrected.is_empty())
            .then(|| format!("Fields entered: {}.", draft.corrected.join(", "))),
    );
    let entry = Entry::new(platform.operator, by, action, draft.report.id);
    audit::record(conn, platform, entry.with_detail(remarks.join(" "))).await
}
