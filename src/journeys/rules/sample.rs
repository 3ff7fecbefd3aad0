//! Spot checks of what rules cleared.

use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use utoipa::ToSchema;
use uuid::Uuid;

use super::manage;
use crate::kernel::ids::{RuleId, SubjectId};
use crate::kernel::validate;
use crate::platform::audit::{Action, Entry};
use crate::verification::cases::{
    notes::{self, NoteKind},
    subject::Subject,
};
use crate::verification::proofs;
use crate::verification::records::{
    Proof, Record, Report, RetractionCause, SubjectKind, require_reviewer,
};
use crate::verification::reports::overturn::overturn;
use crate::{Actor, Caller, Error, Platform, Privilege, Result};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SampleVerdict {
    /// The reviewer would have cleared it too.
    pub is_right: bool,
    /// Needed when it is not right.
    pub note: Option<String>,
}

/// What a rule did with one report.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RuleAction {
    pub rule_id: RuleId,
    pub rule_name: String,
    pub is_sampled: bool,
    /// What the spot check found, once it is made.
    pub is_right: Option<bool>,
}

pub(crate) async fn action_on(conn: &mut PgConnection, report: Uuid) -> Result<Option<RuleAction>> {
    let action = sqlx::query_as!(
        RuleAction,
        "select a.rule_id, a.rule_name, a.is_sampled, a.is_right
         from rule_actions a where a.report_id = $1
           and a.attempt in (select attempt from reports where id = $1 union all select attempt from proofs where id = $1)",
        report
    );
    Ok(action.fetch_optional(conn).await?)
}

/// A wrong clearance is overturned, and switches its rule off.
pub async fn judge_sample(
    platform: &Platform,
    caller: &Caller,
    id: SubjectId,
    verdict: SampleVerdict,
) -> Result<()> {
    let member = require_reviewer(caller, Privilege::DecideReports)?;
    let note = validate::optional_text("note", verdict.note.as_deref(), notes::LONGEST)?;
    if !verdict.is_right && note.is_none() {
        return Err(Error::invalid("note", "Say what the rule missed."));
    }
    let mut tx = platform.db.begin().await?;
    let subject = Subject::case(&mut tx, platform, member, id).await?;
    // The customer is locked first, as for every change to their reports.
    let scope = member.verification_scope();
    let report = match subject.named.kind {
        SubjectKind::Id => Some(Report::lock(&mut tx, platform, scope, subject.row.into()).await?),
        _ => None,
    };
    let is_proof = SubjectKind::PROOFS.contains(&subject.named.kind);
    if is_proof {
        Proof::lock_with_request(&mut tx, platform, scope, subject.row.into()).await?;
    }
    let rule = sqlx::query_scalar!(
        "update rule_actions set is_right = $2 where report_id = $1 and is_sampled and is_right is null returning rule_id",
        subject.row,
        verdict.is_right
    );
    let rule = rule
        .fetch_optional(&mut *tx)
        .await?
        .ok_or_else(|| Error::conflict("This case waits for no spot check."))?;
    if !verdict.is_right
        && manage::switch(&mut tx, platform, rule.into(), false)
            .await?
            .is_some()
    {
        Entry::by(member, Action::RuleSwitchedOff, rule)
            .with_detail("A spot check failed.")
            .record(&mut tx, platform)
            .await?;
    }
    let kind = if verdict.is_right {
        NoteKind::SampleRight
    } else {
        NoteKind::SampleWrong
    };
    notes::add(&mut tx, platform, &subject, member.actor, kind, note).await?;
    if let Some(report) = report {
        overturn_if_disputed(&mut tx, platform, member.actor, report).await?;
    } else if is_proof && !verdict.is_right {
        proofs::overturn::end(
            &mut tx,
            platform,
            subject.row.into(),
            member.actor,
            RetractionCause::Overturned,
        )
        .await?;
    }
    Ok(tx.commit().await?)
}

/// Overturns a rule's clearance that a spot check has found wrong.
pub(crate) async fn overturn_if_disputed(
    conn: &mut PgConnection,
    platform: &Platform,
    by: Actor,
    report: Report,
) -> Result<()> {
    let action = action_on(conn, report.id.uuid()).await?;
    if report.status.is_clearance() && action.is_some_and(|action| action.is_right == Some(false)) {
        let reason = "A spot check found the rule wrong.";
        overturn(conn, platform, by, report, reason).await?;
    }
    Ok(())
}
