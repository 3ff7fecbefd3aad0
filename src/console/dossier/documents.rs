//! The IDs, proofs and TRN reports of a dossier.

use std::cmp::Reverse;

use sqlx::PgConnection;

use super::{DocumentRow, Reach};
use crate::verification::records::{
    Proof, Record, Report, ReportStatus, Reviewed, SubjectKind, TrnReport,
};
use crate::{Platform, Result};

/// Those that were ever sent, newest first. What is deleted is masked already.
pub(crate) struct Documents {
    pub reports: Vec<Report>,
    pub proofs: Vec<Proof>,
    pub trns: Vec<TrnReport>,
}

impl Documents {
    pub async fn of(conn: &mut PgConnection, platform: &Platform, reach: &Reach) -> Result<Self> {
        let ids = sqlx::query!(
            r#"select array(select id from reports
                            where id in (select id from reports where customer_id = any($1) union all select report_id from access_grants where request_id = any($2))
                              and status <> 'skipped' and (status <> 'new' or attempt > 1) order by created_at desc) as "reports!",
                      array(select id from proofs where (customer_id = any($1) or request_id = any($2))
                              and status <> 'skipped' and (status <> 'new' or attempt > 1) order by created_at desc) as "proofs!",
                      array(select id from trn_reports where customer_id = any($1) order by created_at desc) as "trns!""#,
            &reach.identities,
            &reach.granted
        );
        let ids = ids.fetch_one(&mut *conn).await?;
        let mut all = Self {
            reports: Report::peek_all(conn, platform, &ids.reports).await?,
            proofs: Proof::peek_all(conn, platform, &ids.proofs).await?,
            trns: TrnReport::peek_all(conn, platform, &ids.trns).await?,
        };
        mask(&mut all.reports, |report| &mut report.details);
        mask(&mut all.proofs, |proof| &mut proof.details);
        mask(&mut all.trns, |report| &mut report.details);
        Ok(all)
    }

    pub fn rows(&self) -> Vec<DocumentRow> {
        let ids = self.reports.iter().map(DocumentRow::of_id);
        let others = self
            .proofs
            .iter()
            .map(DocumentRow::of_proof)
            .chain(self.trns.iter().map(DocumentRow::of_trn));
        let mut rows = Vec::from_iter(ids.chain(others));
        rows.sort_by_key(|row| Reverse(row.submitted_at));
        rows
    }
}

fn mask<R: Reviewed>(records: &mut [R], details: fn(&mut R) -> &mut R::Details) {
    for record in records
        .iter_mut()
        .filter(|record| record.status() == ReportStatus::Deleted)
    {
        let details = details(record);
        *details = R::mask(details);
    }
}

impl DocumentRow {
    pub(crate) fn of_id(report: &Report) -> Self {
        Self {
            id: report.id,
            kind: SubjectKind::Id,
            title: report
                .document_type
                .map_or("ID", |kind| kind.label())
                .into(),
            summary: report.details.document.id_number.clone(),
            status: report.status,
            submitted_at: report.submitted_at,
            cleared_at: report.cleared_at,
            rejected_at: report.rejected_at,
            rejection_reason: report
                .details
                .rejection_reason
                .clone()
                .filter(|_| report.status == ReportStatus::Rejected),
            expires_on: report.details.document.expiration_date,
        }
    }

    pub(crate) fn of_proof(proof: &Proof) -> Self {
        let kind = proof.kind.as_str().parse().unwrap_or(SubjectKind::Id);
        // What a customer prepares is theirs alone until they send it.
        let stated = (proof.status != ReportStatus::New)
            .then(|| proof.details.statement.summary(proof.kind));
        let rejection = proof
            .details
            .rejection
            .as_ref()
            .filter(|_| proof.status == ReportStatus::Rejected);
        Self {
            id: proof.id,
            kind,
            title: kind.label().into(),
            summary: stated.filter(|stated| !stated.is_empty()),
            status: proof.status,
            submitted_at: proof.submitted_at,
            cleared_at: proof.cleared_at,
            rejected_at: None,
            rejection_reason: rejection.map(|wording| wording.text_in("en").into()),
            expires_on: None,
        }
    }

    pub(crate) fn of_trn(report: &TrnReport) -> Self {
        Self {
            id: report.id,
            kind: SubjectKind::Trn,
            title: SubjectKind::Trn.label().into(),
            summary: Some(report.details.trn.clone()),
            status: report.status,
            submitted_at: Some(report.created_at),
            cleared_at: report.cleared_at,
            rejected_at: None,
            rejection_reason: report
                .details
                .rejection_reason
                .clone()
                .filter(|_| report.status == ReportStatus::Rejected),
            expires_on: None,
        }
    }
}
