//! A case file: who is working on the case, what waits for approval, and its history.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::journeys::rules::{self, RuleAction};
use crate::kernel::ids::{ReportId, SubjectId};
use crate::platform::audit::{Action, Entry};
use crate::verification::approvals::{self, Approval};
use crate::verification::cases::{
    self, CaseEvent, Colleague, OpenCase, assign, presence, queue::open_case, subject::Subject,
};
use crate::verification::records::{SubjectKind, require_reviewer};
use crate::{Caller, Member, Platform, Privilege, Result};

/// What staff have done with a case, open or not.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CaseFile {
    pub id: SubjectId,
    pub kind: SubjectKind,
    pub name: String,
    /// Of a recovery, the report that was sent for it.
    pub report_id: Option<ReportId>,
    /// Absent when nothing waits.
    pub open: Option<OpenCase>,
    /// The proposal that waits for a second person.
    pub approval: Option<Approval>,
    /// What a rule did with the current try.
    pub rule: Option<RuleAction>,
    /// Newest first.
    pub timeline: Vec<CaseEvent>,
    /// Whom an open case can be assigned to.
    pub reviewers: Vec<Colleague>,
}

/// Audited. It renews the caller's claim, if they hold one. A reviewer then has the case open, so
/// colleagues are not given it.
pub async fn view_case_file(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
) -> Result<CaseFile> {
    let member = require_reviewer(caller, Privilege::ViewReport)?;
    let subject = Subject::case(&mut *platform.db.acquire().await?, platform, member, id).await?;
    let entry = Entry::by(member, Action::CaseViewed, subject.id());
    let audit = async {
        let conn = &mut *platform.db.acquire().await?;
        entry.record(conn, platform).await
    };
    // The file is read while the audit entry waits for the disk.
    let (audited, file) = tokio::join!(audit, read(platform, member, subject));
    audited.and(file)
}

async fn read(platform: &Platform, member: &Member, subject: Subject) -> Result<CaseFile> {
    let conn = &mut *platform.db.acquire().await?;
    cases::renew(conn, platform, member, subject.id()).await?;
    presence::arrive(conn, platform, member, subject.id()).await?;
    let open = open_case(conn, platform, member, subject.id()).await?;
    Ok(CaseFile {
        approval: approvals::waiting_on(conn, platform, member, subject.id()).await?,
        rule: rules::action_on(conn, subject.row).await?,
        timeline: cases::of(conn, platform, &subject).await?,
        reviewers: match open {
            Some(_) => assign::assignees(conn, platform, subject.id()).await?,
            None => Vec::new(),
        },
        open,
        report_id: (subject.named.kind == SubjectKind::Recovery).then(|| subject.row.into()),
        id: subject.named.id,
        kind: subject.named.kind,
        name: subject.named.name,
    })
}
