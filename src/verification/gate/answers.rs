//! What the watchlists and the register of Taxpayer Registration Numbers (TRNs) say about a case. Either
//! may be a slow service, so they are asked while no transaction is open.

use sqlx::{Postgres, Transaction};

use super::Case;
use crate::kernel::ids::TenantId;
use crate::people::registers::Lookup;
use crate::people::screening::{self, DocumentFinding, Party, Screened};
use crate::verification::records::Report;
use crate::{ErrorCode, Platform, Result};

#[derive(Default, PartialEq)]
struct Question {
    subject: Option<Party>,
    merchants: Vec<TenantId>,
    trn: Option<String>,
}

/// It starts empty. If it is still empty when a case is judged, the answers stored with the report are used.
#[derive(Default)]
pub(crate) struct ServiceAnswers {
    question: Question,
    pub(super) screening: Option<DocumentFinding>,
    register: Option<Lookup>,
    tolerates_outage: bool,
}

impl ServiceAnswers {
    /// For work that decides nothing. A compliance service that is down is then noted and is no error, and the
    /// register is not asked again about a report that is decided.
    pub fn tolerating_outage() -> Self {
        Self {
            tolerates_outage: true,
            ..Self::default()
        }
    }

    /// Gives the transaction back if these are the answers about `case`. Otherwise it ends the
    /// transaction and asks, and the caller locks and loads the case again.
    pub async fn cover(
        &mut self,
        tx: Transaction<'static, Postgres>,
        platform: &Platform,
        case: &Case<'_>,
    ) -> Result<Option<Transaction<'static, Postgres>>> {
        let subject = case.report.party();
        let merchants = subject.iter().flat_map(|_| case.merchants(platform));
        let asks_register = !self.tolerates_outage || case.report.status.is_undecided();
        let question = Question {
            merchants: merchants.collect(),
            subject,
            trn: case.report.trn().filter(|_| asks_register),
        };
        if question == self.question {
            return Ok(Some(tx));
        }
        tx.rollback().await?;
        self.screening = match question.subject.clone() {
            Some(subject) => Some(self.screen(platform, &question.merchants, subject).await?),
            None => None,
        };
        self.register = match question.trn.clone() {
            Some(trn) => Some(Lookup::ask(platform, trn).await?),
            None => None,
        };
        self.question = question;
        Ok(None)
    }

    async fn screen(
        &self,
        platform: &Platform,
        merchants: &[TenantId],
        subject: Party,
    ) -> Result<DocumentFinding> {
        match screening::screen_document(platform, merchants, subject.clone()).await {
            Err(error)
                if self.tolerates_outage
                    && error.code() == Some(ErrorCode::ComplianceUnavailable) =>
            {
                Ok(DocumentFinding::service_down(subject))
            }
            finding => finding,
        }
    }

    /// Puts them on record with the report, which the caller saves.
    pub fn keep_on(&self, report: &mut Report) {
        report.details.screened = self.screened(report).cloned();
        report.details.register = self.lookup(report).cloned();
    }

    pub(super) fn are_for_a_decision(&self) -> bool {
        self.is_asked() && !self.tolerates_outage
    }

    fn is_asked(&self) -> bool {
        self.question != Question::default()
    }

    /// The fresh screening, or else the stored one. For an undecided report, that counts only if it is of the same name.
    pub(super) fn screened<'a>(&'a self, report: &'a Report) -> Option<&'a Screened> {
        let on_record = report.details.screened.as_ref().filter(|screened| {
            !report.status.is_undecided() || Some(&screened.subject) == report.party().as_ref()
        });
        let fresh = self.screening.as_ref().map(|finding| &finding.screened);
        fresh.or(on_record)
    }

    /// The register's fresh answer, or the stored one if there is none or the register is down. A decided report
    /// keeps its stored answer even if it was cleared without that TRN.
    pub(super) fn lookup<'a>(&'a self, report: &'a Report) -> Option<&'a Lookup> {
        let is_history = !self.is_asked() && !report.status.is_undecided();
        let on_record = report.details.register.as_ref();
        let on_record =
            on_record.filter(|lookup| is_history || Some(&lookup.trn) == report.trn().as_ref());
        match &self.register {
            Some(lookup) if !lookup.is_outage() => Some(lookup),
            asked => on_record.or(asked.as_ref()),
        }
    }
}
