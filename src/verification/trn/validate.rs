//! Asking the register about a report's TRN.

use serde::{Deserialize, Serialize};

use super::{TrnCorrections, TrnQuestion, Validated, ValidatedReport, link, require_staff};
use crate::kernel::caller::Unattended;
use crate::kernel::ids::ReportId;
use crate::people::identities::Biography;
use crate::people::registers::{Lookup, ValidationStatus};
use crate::platform::audit::{Action, Entry};
use crate::platform::jobs::{Job, JobClass, Place};
use crate::verification::records::{Record, Report, ReportStatus, TrnReport, fields};
use crate::{Actor, Caller, Error, Platform, Privilege, Result, TenantScope};

const ID_CHECK: &str = "id-check";

/// For a driver licence or a national ID this also makes the TRN report, if there is none yet.
pub async fn validate_trn(
    platform: &Platform,
    caller: &Caller,
    question: TrnQuestion,
) -> Result<Validated> {
    validate_typed_trn(platform, caller, question, TrnCorrections::default()).await
}

/// The same, compared with the name and birth date as a reviewer has typed them. Those are not saved.
pub async fn validate_typed_trn(
    platform: &Platform,
    caller: &Caller,
    question: TrnQuestion,
    typed: TrnCorrections,
) -> Result<Validated> {
    let reviewer = require_staff(caller, Privilege::DecideReports)?;
    let scope = reviewer.verification_scope();
    let is_typed = !question.trn.trim().eq_ignore_ascii_case(ID_CHECK);
    let asked = is_typed.then(|| fields::trn("trn", &question.trn));
    let asked = asked.transpose()?;

    let mut tx = platform.db.begin().await?;
    let (id, trn, mut bio, has_report) =
        match TrnReport::lock(&mut tx, platform, scope, question.report_id).await {
            Ok(report) if report.status == ReportStatus::Deleted => {
                return Err(Error::conflict("This TRN report is deleted."));
            }
            Ok(report) => {
                let trn = asked.unwrap_or(report.details.trn);
                (report.id, trn, report.details.bio, true)
            }
            Err(Error::NotFound(_)) => {
                let source =
                    Report::lock_for(&mut tx, platform, reviewer, question.report_id).await?;
                if !source.status.has_own_pictures() {
                    return Err(source.refusal("it has no TRN to check"));
                }
                let (linked, trn) =
                    link::for_check(&mut tx, platform, reviewer.actor, &source, asked).await?;
                let bio = source.details.person.biography;
                (linked.unwrap_or(source.id), trn, bio, linked.is_some())
            }
            Err(error) => return Err(error),
        };
    let mut edit = fields::Editor::default();
    edit.biography(&mut bio, typed.biography(), platform.today());
    edit.finish()?;
    tx.commit().await?;

    let lookup = consult(platform, scope, reviewer.actor, id, trn, &bio, has_report).await?;
    Ok(answer(id, &lookup, &bio))
}

fn answer(id: ReportId, lookup: &Lookup, bio: &Biography) -> Validated {
    let check = lookup.against(bio);
    Validated {
        success: check.status == ValidationStatus::Completed,
        message: check.message,
        trn_report: ValidatedReport {
            id,
            result: lookup.taxpayer().cloned(),
            status: check.status,
        },
        reported_date_of_birth: bio.date_of_birth,
        comparison: check.comparison,
    }
}

/// Audits the look-up, keeps the answer on the TRN report, and flags a waiting one that it speaks against.
async fn consult(
    platform: &Platform,
    scope: TenantScope,
    by: Actor,
    id: ReportId,
    trn: String,
    bio: &Biography,
    has_report: bool,
) -> Result<Lookup> {
    let lookup = Lookup::ask(platform, trn).await?;
    let verdict = lookup.against(bio).verdict();
    let mut tx = platform.db.begin().await?;
    if has_report {
        let mut report = TrnReport::lock(&mut tx, platform, scope, id).await?;
        if report.note_answer(&lookup) {
            report.save(&mut tx, platform).await?;
        }
    }
    Entry::new(platform.operator, by, Action::TrnValidated, id)
        .with_detail(format!("{verdict}."))
        .record(&mut tx, platform)
        .await?;
    tx.commit().await?;
    Ok(lookup)
}

/// Every new TRN report is checked before a reviewer opens it.
#[derive(Serialize, Deserialize)]
pub(crate) struct ValidateTrn {
    pub id: ReportId,
}

impl Job for ValidateTrn {
    const NAME: &'static str = "validate_trn";

    fn place(&self) -> Place {
        Place::of(JobClass::Registers)
    }

    async fn run(self, platform: &Platform) -> Result<()> {
        let mut tx = platform.db.begin().await?;
        let report = TrnReport::lock(&mut tx, platform, self.scope(), self.id).await?;
        tx.rollback().await?;
        if report.status != ReportStatus::Deleted {
            let (trn, bio) = (report.details.trn, &report.details.bio);
            consult(
                platform,
                self.scope(),
                Actor::System,
                self.id,
                trn,
                bio,
                true,
            )
            .await?;
        }
        Ok(())
    }
}
