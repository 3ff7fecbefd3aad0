//! The columns that the export of results has beyond the list's.

use chrono::NaiveDate;
use serde::Serialize;

use crate::platform::audit;
use crate::platform::listing::Paged;
use crate::verification::records::{HISTORY_NOTE, Record, Report, ReportStatus, Request};
use crate::verification::reports::ReportRow;
use crate::{Actor, Member, Platform, Result};

#[derive(Serialize)]
pub(super) struct ExportedResult {
    #[serde(flatten)]
    row: ReportRow,
    #[serde(flatten)]
    more: Particulars,
}

#[derive(Default, Serialize)]
struct Particulars {
    /// Of each request that the member may see, oldest first.
    references: Vec<String>,
    outcomes: Vec<String>,
    /// Staff only: who made the decision that stands.
    reviewer: Option<String>,
    /// Of a rejection, what the customer was told. Of a clearance, for staff, what it was made against.
    reason: Option<String>,
    country: Option<String>,
    expiry: Option<NaiveDate>,
}

pub(super) async fn with_particulars(
    platform: &Platform,
    member: &Member,
    Paged { records, paging }: Paged<ReportRow>,
) -> Result<Paged<ExportedResult>> {
    let shown = records
        .iter()
        .filter(|row| row.status != ReportStatus::Deleted);
    let ids = Vec::from_iter(shown.map(|row| row.id.uuid()));
    let conn = &mut *platform.db.acquire().await?;
    let reports = Report::peek_all(conn, platform, &ids).await?;
    let outcomes = sqlx::query!(
        "select id, outcome from requests where report_id = any($1) and ($2::uuid is null or tenant_id = $2) order by created_at",
        &ids,
        member.verification_scope().tenant()
    );
    let outcomes = outcomes.fetch_all(&mut *conn).await?;
    let request_ids = Vec::from_iter(outcomes.iter().map(|row| row.id));
    let requests = Request::peek_all(conn, platform, &request_ids).await?;
    let decisions = sqlx::query!(
        "select distinct on (report_id) report_id, actor_kind, actor_id, note from report_history
         where report_id = any($1) and $2 and status in ('cleared', 'rejected') and not is_remark order by report_id, position desc",
        &ids,
        member.is_operator
    );
    let decisions = decisions.fetch_all(&mut *conn).await?;
    let actors = Vec::from_iter(
        decisions
            .iter()
            .map(|row| Actor::from_columns(&row.actor_kind, row.actor_id)),
    );
    let names = audit::actor_names(conn, platform, member.tenant, &actors).await?;

    let particulars = |report: &Report| -> Result<Particulars> {
        let own = requests
            .iter()
            .filter(|request| request.report_id == report.id);
        let outcome = |request: &Request| {
            outcomes
                .iter()
                .find(|row| row.id == request.id.uuid())
                .map(|row| row.outcome.clone())
        };
        let is_decided = report.status != ReportStatus::New && !report.status.is_undecided();
        let decision = decisions
            .iter()
            .zip(&actors)
            .find(|(row, _)| is_decided && row.report_id == report.id.uuid());
        let note = decision
            .and_then(|(row, _)| row.note.as_ref())
            .map(|note| report.customer.key.open(HISTORY_NOTE, report.id, note));
        let rejection = report
            .details
            .rejection_reason
            .clone()
            .filter(|_| report.status == ReportStatus::Rejected);
        Ok(Particulars {
            references: own
                .clone()
                .filter_map(|request| request.details.reference_number.clone())
                .collect(),
            outcomes: own.filter_map(outcome).collect(),
            reviewer: decision.and_then(|(_, actor)| names.get(actor).cloned()),
            reason: rejection.or(note.transpose()?),
            country: report.details.document.country_of_issue.clone(),
            expiry: report.details.document.expiration_date,
        })
    };
    let records = records.into_iter().map(|row| {
        let more = reports
            .iter()
            .find(|report| report.id == row.id)
            .map(particulars)
            .transpose()?;
        Ok(ExportedResult {
            row,
            more: more.unwrap_or_default(),
        })
    });
    Ok(Paged {
        records: records.collect::<Result<_>>()?,
        paging,
    })
}
