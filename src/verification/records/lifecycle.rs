//! The steps that every kind of report takes on its way to a decision.

use sqlx::PgConnection;

use super::{Details, Index, Record, ReportKind, ReportStatus};
use crate::kernel::ids::ReportId;
use crate::platform::audit::{self, Entry};
use crate::{Actor, Error, Member, Platform, Privilege, Result};

/// A record that staff decide. Its customer is locked for every step.
pub(crate) trait Reviewed: Record<Id = ReportId> {
    const KIND: &'static ReportKind;

    fn id(&self) -> ReportId;

    fn status(&self) -> ReportStatus;

    /// What is shown of a deleted report: initials, and the end of a number.
    fn mask(details: &Self::Details) -> Self::Details;

    /// Stores a step that the lifecycle allows, with any other change. `note` is for a kind that keeps a history.
    async fn store_step(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()>;

    /// Takes a step of the lifecycle, and saves. A step that ends the report also ends what was proposed about it.
    async fn advance(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        next: ReportStatus,
        by: Actor,
        note: Option<&str>,
    ) -> Result<()> {
        use ReportStatus::{Deleted, Duplicated, Rejected};
        self.require_step(next)?;
        if matches!(next, Deleted | Duplicated | Rejected) {
            sqlx::query!(
                "update approvals set outcome = 'lapsed' where report_id = $1 and outcome is null",
                self.id().uuid()
            )
            .execute(&mut *conn)
            .await?;
        }
        self.store_step(conn, platform, next, by, note).await
    }

    fn require_step(&self, next: ReportStatus) -> Result<()> {
        let (noun, status) = (Self::KIND.noun, self.status());
        match status.may_become(next) {
            true => Ok(()),
            false => Err(Error::conflict(format!(
                "This {noun} is {status}, so it cannot become {next}."
            ))),
        }
    }

    /// Audits a view. A reviewer who opens a waiting report thereby starts processing it.
    async fn note_view(
        &mut self,
        conn: &mut PgConnection,
        platform: &Platform,
        member: &Member,
    ) -> Result<()> {
        let mut entry = Entry::by(member, Self::KIND.actions.viewed, self.id());
        let next = ReportStatus::Processing;
        if member.can(Privilege::DecideReports) && self.status().may_become(next) {
            self.advance(conn, platform, next, member.actor, None)
                .await?;
            entry = entry.with_detail("Processing started.");
        }
        entry.record(conn, platform).await
    }

    /// Refuses a decision on a report that waits for none. A reviewer whose page was stale is told who decided it.
    async fn require_undecided(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
    ) -> Result<()> {
        let (ReportKind { noun, actions, .. }, status) = (Self::KIND, self.status());
        if status.is_undecided() {
            return Ok(());
        }
        audit::refuse_if_stale(conn, platform, by, actions.cleared, self.id().uuid()).await?;
        Err(Error::conflict(match status {
            ReportStatus::New | ReportStatus::Skipped => {
                format!("The customer has not submitted this {noun} yet.")
            }
            _ => format!("This {noun} is already {status}."),
        }))
    }

    /// Audits the clearance, rejection or deletion that the report has just had.
    async fn audit_decision(
        &self,
        conn: &mut PgConnection,
        platform: &Platform,
        by: Actor,
        detail: &str,
    ) -> Result<()> {
        let action = match self.status() {
            ReportStatus::Cleared => Self::KIND.actions.cleared,
            ReportStatus::Rejected => Self::KIND.actions.rejected,
            ReportStatus::Deleted => Self::KIND.actions.deleted,
            status => return Err(Error::internal(format!("{status} is no decision"))),
        };
        let entry = Entry::new(platform.operator, by, action, self.id());
        entry.with_detail(detail).record(conn, platform).await
    }

    /// A deleted report sorts by what is shown of it, and no search finds it, which would undo its masking.
    fn index(platform: &Platform, status: ReportStatus, details: &Self::Details) -> Index {
        match status {
            ReportStatus::Deleted | ReportStatus::Skipped => Index {
                terms: Vec::new(),
                ..Self::mask(details).index(platform)
            },
            _ => details.index(platform),
        }
    }
}
